//! The user's own presets and favourites, on the disk.

use std::fs;
use std::path::Path;

use egui::{Event, Key, Role};
use egui_kittest::kittest::Queryable;
use imago_bob::BOB;
use imago_catalog::{ALL, PresetFolder, factory_presets};
use imago_core::{Attachment, Descriptor, Preset};
use imago_editor::Host;

use crate::presets::{listed, shown_name};
use crate::rig::Rig;

fn own(descriptor: &'static Descriptor, folder: &Path) -> Vec<Preset> {
    PresetFolder::new(descriptor, folder.into()).presets().into_iter().flatten().map(|it| it.preset).collect()
}

fn save_as(rig: &mut Rig, name: &str) {
    rig.click(Role::Button, "Save preset");
    rig.window.step();
    rig.send(Event::Text(name.into()));
    rig.window.key_press(Key::Enter);
    rig.window.step();
    rig.wait_for(|rig| !rig.shows("Saving…"));
}

#[test]
fn every_instrument_saves_its_sound_as_it_is_heard() {
    for descriptor in ALL {
        let folder = tempfile::tempdir().unwrap();
        let mut rig = Rig::with_folder(descriptor, Some(folder.path().join("new")));
        rig.click(Role::Button, "Next preset");
        let first = descriptor.params[0];
        rig.automate(first.id, if rig.value(first.id) == first.max { first.min } else { first.max });
        rig.automate("volume", 0.25);
        save_as(&mut rig, "Bjørk's \"a/b\"");
        assert_eq!(shown_name(&rig), "Bjørk's \"a/b\"", "{descriptor:?}");
        assert!(!rig.wants_keyboard());

        let [preset] = &own(descriptor, &folder.path().join("new"))[..] else { panic!("{descriptor:?}") };
        assert_eq!(preset.name, "Bjørk's \"a/b\"");
        assert!(preset.settings().all(|(index, value)| value == rig.host().value(index)), "{descriptor:?}");
        assert_eq!(preset.attachment.is_some(), descriptor.preset_form().is_some());
    }
}

#[test]
fn nothing_is_replaced_or_hidden_unasked() {
    let folder = tempfile::tempdir().unwrap();
    let mut rig = Rig::with_folder(&BOB, Some(folder.path().into()));
    let resonances = || {
        own(&BOB, folder.path())
            .iter()
            .map(|it| it.values[BOB.index_of("resonance").unwrap()])
            .collect::<Vec<_>>()
    };
    // Another instance saves it after this one has looked.
    PresetFolder::new(&BOB, folder.path().into()).save(&Preset::new(&BOB, "Mine"), false).unwrap();
    rig.automate("resonance", 0.75);
    for name in ["MINE", &factory_presets(&BOB)[0].name] {
        save_as(&mut rig, name);
        rig.window.key_press(Key::Enter);
        rig.find(Role::Button, "Replace");
        rig.click(Role::Button, "Cancel");
        assert_eq!(resonances(), [0.2]);
    }
    save_as(&mut rig, "mine");
    rig.click(Role::Button, "Replace");
    rig.wait_for(|rig| shown_name(rig) == "mine");
    assert_eq!(resonances(), [0.75]);
}

#[test]
fn a_folder_that_cannot_be_written_is_reported_and_the_dialog_stays() {
    let file = tempfile::NamedTempFile::new().unwrap();
    let mut rig = Rig::with_folder(&BOB, Some(file.path().join("bob")));
    save_as(&mut rig, "Mine");
    assert!(rig.shows("Not saved") && rig.shows("Mine"));
    assert_eq!(rig.host().preset_name(), None);
}

#[test]
fn any_name_gives_a_portable_file_of_its_own_and_is_kept() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("BROKEN.toml"), "[").unwrap();
    let long = "长".repeat(200);
    let mut names = vec![
        "../up",
        "a/b",
        "a\\b",
        "A:B",
        "CON",
        "nul.txt",
        "Com1",
        "LPT²",
        ".hidden",
        "dot.",
        "*?<>|",
        "..",
        "🎹",
        "broken",
        "$(x) `y`",
        "\"\"\" = '",
        &long,
    ];
    for name in &names {
        PresetFolder::new(&BOB, folder.path().into()).save(&Preset::new(&BOB, name), false).unwrap().unwrap();
    }
    let mut read: Vec<String> = own(&BOB, folder.path()).into_iter().map(|preset| preset.name).collect();
    read.sort();
    names.sort();
    assert_eq!(read, names);
    assert_eq!(fs::read_to_string(folder.path().join("BROKEN.toml")).unwrap(), "[");

    let files =
        fs::read_dir(folder.path()).unwrap().map(|entry| entry.unwrap().file_name().into_string().unwrap());
    let files: std::collections::BTreeSet<String> = files.map(|file| file.to_lowercase()).collect();
    assert_eq!(files.len(), names.len() + 1);
    for file in &files {
        let stem = file.strip_suffix(".toml").unwrap();
        assert!(file.len() < 128 && !stem.contains(|letter| "/\\:*?\"<>|.".contains(letter)), "{file}");
        assert!(!["con", "com1", "lpt²", ""].contains(&stem) && stem.trim() == stem, "{file}");
    }
}

#[test]
fn a_broken_file_is_named_and_hides_no_other() {
    let folder = tempfile::tempdir().unwrap();
    let mut rig = Rig::with_folder(&BOB, Some(folder.path().into()));
    fs::write(folder.path().join("a.toml"), "version = 1\ninstrument = \"bob\"\n[params]\ncutof = 3")
        .unwrap();
    fs::write(folder.path().join("Late.toml"), "version = 1\ninstrument = \"bob\"").unwrap();
    rig.open_browser();
    rig.wait_for(|rig| rig.shows("a.toml: line 4"));
    rig.click(Role::RadioButton, "Show Yours");
    assert_eq!(listed(&rig), ["Late"]);
}

#[test]
fn favourites_are_shared_by_instances_and_a_newer_file_is_left_alone() {
    let folder = tempfile::tempdir().unwrap();
    let (disk, file) =
        (PresetFolder::new(&BOB, folder.path().into()), folder.path().join(".favourites.toml"));
    let mut rig = Rig::with_folder(&BOB, Some(folder.path().into()));
    // The first version of the file, as Notepad would save it.
    fs::write(&file, "\u{FEFF}version = 1\r\nNames = [\"wire harp\"]\r\n").unwrap();
    rig.click(Role::CheckBox, "Favourite");
    rig.open_browser();
    rig.click(Role::RadioButton, "Show Favourites");
    rig.wait_for(|rig| listed(rig) == ["Init", "Wire Harp"]);
    rig.click(Role::CheckBox, "Favourite Init");
    rig.wait_for(|_| disk.favourites().unwrap() == ["wire harp"]);

    fs::write(&file, "version = 2").unwrap();
    rig.click(Role::CheckBox, "Favourite");
    rig.wait_for(|rig| rig.shows("newer Imago"));
    assert_eq!(fs::read_to_string(&file).unwrap(), "version = 2");
}

#[test]
fn the_mark_sees_an_attachment_change_but_not_one_that_came_back_from_a_project() {
    for descriptor in ALL.iter().filter(|it| it.preset_form().is_some()) {
        let mut rig = Rig::new(descriptor);
        rig.click(Role::Button, "Next preset");
        let (name, attachment) = (shown_name(&rig), rig.host().attachment().current.unwrap());
        let restored = (descriptor.attachment.unwrap().restore)(&attachment.to_bytes()).unwrap();
        let other = factory_presets(descriptor).pop().unwrap().attachment;
        for (attachment, mark) in [(other, " *"), (Some(Attachment::new("restored", restored)), "")] {
            rig.host().set_attachment(attachment);
            rig.window.step();
            assert_eq!(shown_name(&rig), format!("{name}{mark}"));
        }
    }
    let mut rig = Rig::new(imago_catalog::find("k88").unwrap());
    rig.host()
        .set_attachment(Some(Attachment::new("cello.wav", std::sync::Arc::new(crate::attachment::Nothing))));
    rig.window.step();
    assert_eq!(shown_name(&rig), "Init *");
    rig.click(Role::Button, "Next preset");
    assert!(!shown_name(&rig).ends_with('*') && rig.window.query_by_label("Built-in").is_some());
}
