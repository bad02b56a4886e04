//! Factory presets, the user's presets and preset files.

use imago_core::Preset;

use crate::studio::Studio;

fn preset_file(name: &str, octave: u8) -> String {
    format!("version = 1\ninstrument = \"bob\"\nname = \"{name}\"\n[params]\noctave = {octave}\n")
}

fn factory() -> Vec<Preset> {
    imago_catalog::factory_presets(imago_catalog::find("bob").unwrap())
}

#[test]
fn a_factory_preset_sounds_the_same_by_name_and_as_a_file_however_it_was_saved() {
    let studio = Studio::new();
    let preset = &factory()[0];
    let by_name =
        studio.render(&format!("bob --preset {} --seconds 1", preset.name.to_uppercase().replace(' ', "-")));
    assert!(by_name != studio.render("bob --seconds 1"));
    let text = preset.to_toml().unwrap();
    let shouted = format!("\u{FEFF}{}", text.replace('\n', "\r\n").to_uppercase());
    for bytes in [text.into_bytes(), shouted.encode_utf16().flat_map(u16::to_le_bytes).collect()] {
        studio.write("mine.toml", bytes);
        assert!(studio.render("mine.toml --seconds 1") == by_name);
    }
    studio.assert_refuses("render mine.toml --preset x -o a.wav", "--preset goes with an instrument's id");
}

#[test]
fn users_presets_follow_the_factorys_and_a_broken_one_hides_no_other() {
    let studio = Studio::new();
    studio.write("presets/bob/a.toml", preset_file("Broken", 99));
    studio.write("presets/bob/b.toml", preset_file("Zebra", 2));
    studio.write("presets/bob/b copy.toml", preset_file("Zebra", 3));
    studio.write("presets/bob/Nameless.TOML", preset_file("", 5));
    studio.write("presets/bob/._b.toml", [0, 5, 22, 7]);
    studio.write("presets/bob/notes.txt", "not a preset");
    let (names, warnings) = studio.run("presets bob");
    let expected = factory()
        .into_iter()
        .map(|preset| preset.name)
        .chain(["Zebra", "b copy", "Nameless"].map(String::from));
    assert!(names.lines().eq(expected), "{names}");
    assert!(
        warnings.starts_with("warning: ") && warnings.contains("a.toml: line 5: `octave` takes"),
        "{warnings}"
    );
    assert_eq!(warnings.lines().count(), 1);

    let with = |flags| studio.render(&format!("bob --frames 2000 {flags}"));
    assert!(with("--preset zEBRA") == with("--set octave=2"));
    assert!(with("--set octave=4 --preset zebra") == with(""));
    studio.assert_refuses("render bob --preset zebre -o a.wav", "did you mean `Zebra`?");
}

#[test]
fn a_users_preset_replaces_a_factory_preset_of_the_same_name() {
    let studio = Studio::new();
    let name = &factory()[0].name;
    studio.write("presets/bob/mine.toml", preset_file(name, 2));
    assert_eq!(studio.run("presets bob").0.lines().count(), factory().len());
    let chosen = studio.render(&format!("bob --frames 2000 --preset {}", name.replace(' ', "_")));
    assert!(chosen == studio.render("bob --frames 2000 --set octave=2"));
}

#[cfg(target_os = "linux")]
#[test]
fn the_usual_folder_is_in_the_systems_data_folder() {
    let studio = Studio::new();
    studio.write("data/Imago/presets/bob/mine.toml", preset_file("Zebra", 2));
    let mut command = studio.command("presets bob");
    let output =
        command.env_remove("IMAGO_PRESETS").env("XDG_DATA_HOME", studio.path("data")).output().unwrap();
    assert!(output.stdout.ends_with(b"\nZebra\n"));
}
