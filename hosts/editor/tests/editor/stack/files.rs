//! Loading, saving and export.

use std::fs;

use egui::Role;
use egui_kittest::kittest::Queryable;
use imago_core::Event;

use imago_stack::Document;

use crate::legibility::assert_legible;
use crate::rig::Rig;

#[test]
fn an_instrument_goes_through_a_file_to_another_channel_and_a_bad_file_changes_nothing() {
    let (mut rig, folder) = (Rig::wah(), tempfile::tempdir().unwrap());
    let [instrument, bank] = ["wah.4ki", "song.4kp"].map(|name| folder.path().join(name));
    rig.enter("Instrument name", "Wah/2");
    rig.press("Save instrument");
    assert_eq!(rig.host().request.borrow().as_ref().unwrap().save_as.as_deref(), Some("Wah_2.4ki"));
    rig.pick_file(&instrument);

    rig.tap(Role::RadioButton, "Instrument 6");
    rig.press("Load instrument");
    // The dialog does not block the panel.
    rig.tap(Role::RadioButton, "Polyphony: 2");
    rig.pick_file(&instrument);
    let loaded = rig.document();
    assert_eq!((loaded.bank.instruments[5].name.as_str(), loaded.bank.voices(5)), ("Wah/2", 2));
    assert!(loaded.wires().any(|(from, to)| (from.program, to.program, to.slot) == (5, 5, 4)));

    rig.press("Save bank");
    rig.pick_file(&bank);
    rig.press("Reset bank");
    assert_eq!(rig.document(), Document::default());
    rig.press("Load bank");
    rig.pick_file(&bank);
    let reloaded = rig.document();
    assert_eq!(reloaded.bank.instruments[5], loaded.bank.instruments[5]);

    fs::write(&bank, b"4k14 cut off").unwrap();
    rig.press("Load bank");
    rig.pick_file(&bank);
    assert!(rig.shows("it is cut off or damaged") && rig.document() == reloaded);
    rig.press("Undo");
    assert_eq!(rig.document(), Document::default());
}

#[test]
fn a_recorded_chord_is_reported_and_exported() {
    let (mut rig, folder) = (Rig::wah(), tempfile::tempdir().unwrap());
    rig.press("Record");
    rig.update_engine();
    [60, 64]
        .into_iter()
        .for_each(|key| rig.instrument.send(Event::NoteOn { channel: 0, key, velocity: 1.0, id: None }));
    rig.play(0.14);
    rig.press("Stop");
    rig.play(0.06);
    assert!(rig.shows("2 notes"));
    rig.pick("Pattern size", "32 ticks");

    let behind = rig.texts().len();
    rig.press("Export");
    rig.wait(0.2);
    assert!(rig.shows("Total") && rig.shows("chord") && rig.shows("Instrument 1, slot 6"));
    assert_legible(&rig.texts().split_off(behind));
    rig.press("Save 4klang.inc");
    rig.pick_file(&folder.path().join("song.inc"));
    let include = fs::read_to_string(folder.path().join("song.inc")).unwrap();
    assert!(include.lines().any(|line| line.split_whitespace().eq(["%define", "PATTERN_SIZE_SHIFT", "5"])));
    assert!(fs::read_to_string(folder.path().join("song.h")).unwrap().contains("SAMPLES_PER_TICK"));
}

#[test]
fn the_preset_bar_names_a_file_and_marks_an_edited_sound() {
    let shown = |rig: &Rig| rig.window.get_by_role_and_label(Role::ComboBox, "Presets").value().unwrap();
    let mut rig = Rig::wah();
    assert_eq!(shown(&rig), "test.toml");
    rig.press("Next preset");
    let name = shown(&rig);
    rig.tap(Role::RadioButton, "Polyphony: 2");
    assert_eq!(shown(&rig), format!("{name} *"));
    rig.tap(Role::RadioButton, "Polyphony: 1");
    assert_eq!(shown(&rig), name);
}

#[test]
fn toml_keeps_the_macros_where_they_stood() {
    let (mut rig, folder) = (Rig::wah(), tempfile::tempdir().unwrap());
    rig.pick("Assign Attack", "Macro 2");
    for (what, volume) in [("instrument", 1.0), ("bank", 0.5)] {
        let (path, saved) = (folder.path().join("wah.toml"), rig.document());
        rig.automate("macro_2", 0.75);
        rig.automate("volume", 0.5);
        rig.press(&format!("Save {what}"));
        rig.pick_file(&path);
        rig.press("Reset bank");
        rig.automate("macro_2", 0.0);
        rig.automate("volume", 1.0);
        rig.press(&format!("Load {what}"));
        rig.pick_file(&path);
        assert_eq!((rig.document(), rig.value("macro_2"), rig.value("volume")), (saved, 0.75, volume));
    }
    rig.press("Undo");
    assert_eq!((rig.document(), rig.value("macro_2")), (Document::default(), 0.0));
}
