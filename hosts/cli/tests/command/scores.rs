//! Rendering a score: its controls by name, and its stems.

use serde_json::Value;

use crate::sound::Sound;
use crate::studio::Studio;

const PIECE: &str = r#"version = 1
instrument = "score"
seed = 9
[controls.depth]
description = "How far down."
min = 100
max = 300
default = 150
[controls.hit]
return = 0.1
[tracks.wind]
instrument = "weather"
reverb = 0.5
delay = 0.5
[vignettes.beep]
control = "hit"
stem = "audio/beep.wav"
[delay]
beats = 0.1
[sheets.depth]
wind.level = [[100, 0], [300, -60]]
"#;

fn studio() -> Studio {
    let studio = Studio::new();
    studio.write("piece/piece.toml", PIECE);
    studio.run("render bob --seconds 0.05 -o beep.wav");
    studio.write("piece/audio/beep.wav", studio.read("beep.wav"));
    studio
}

#[test]
fn controls_are_listed_and_set_by_name_in_their_own_range() {
    let studio = studio();
    let (text, _) = studio.run("params piece/piece.toml");
    assert!(
        text.contains("depth    150      100 to 300  How far down.") && !text.contains("control_"),
        "{text}"
    );
    let json: Value = serde_json::from_str(&studio.run("params piece/piece.toml --json").0).unwrap();
    assert!(json[0]["id"] == "depth" && json[0]["max"] == 300 && json[2]["id"] == "lfo", "{json}");

    let render = |flags: &str| studio.render(&format!("piece/piece.toml --seconds 0.2 {flags}"));
    let middle = render("--set Depth=200");
    assert!(middle == render("--set depth=50%") && middle == render("--automate depth=0:200"));
    assert!((20.0 * (middle.peak() / render("").peak()).log10() + 15.0).abs() < 0.01);
    assert!(render("") == render("--seed 9") && render("") != render("--seed 1"));

    let refuses =
        |flags, cause| studio.assert_refuses(&format!("render piece/piece.toml -o x.wav {flags}"), cause);
    refuses("--set depth=1", "`depth` takes 100 to 300");
    refuses("--automate detph=0:100", "did you mean `depth`?");
    refuses("--set xyz=1", "its controls are depth, hit");
}

#[test]
fn each_point_of_an_automation_fires_once() {
    let sound = studio()
        .render("piece/piece.toml --seconds 0.5 --set depth=300 --automate hit=0:0,0.1:0,0.1:1,0.3:1");
    let (beep, first) = (&sound.frames[4800..7200], sound.onset());
    assert!((4800..4810).contains(&first), "{first}");
    assert!(
        sound.frames[7200..14_400].iter().all(|frame| *frame == [0.0; 2])
            && sound.frames[14_400..16_800] == *beep
    );
}

#[test]
fn the_buses_stems_add_up_to_the_mix_and_the_tracks_to_the_dry_bus() {
    let studio = studio();
    let mix = studio.render("piece/piece.toml --seconds 0.3 --set hit=1 --block 77 --stems new/stems");
    let stem = |name: &str| Sound::open(&studio.path(&format!("new/stems/{name}.wav")));
    for (whole, parts) in [(&mix, &["dry", "reverb", "delay"][..]), (&stem("dry"), &["wind", "beep"])] {
        let parts: Vec<Sound> = parts.iter().map(|name| stem(name)).collect();
        assert!(parts.iter().all(|part| part.frames.len() == 14_400 && part.peak() > 1e-3));
        for (at, frame) in whole.frames.iter().enumerate() {
            assert!(
                (frame[1] - parts.iter().map(|part| part.frames[at][1]).sum::<f32>()).abs() < 1e-6,
                "{at}"
            );
        }
    }
}

#[test]
fn nothing_replaces_a_scores_own_files_and_a_missing_one_is_named() {
    let studio = studio();
    studio
        .assert_refuses("render piece/piece.toml -o x.wav --stems piece/audio", "beep.wav is also an input");
    studio.assert_refuses("render piece/piece.toml -o piece/audio/beep.wav", "beep.wav is also an input");
    studio.assert_refuses("render piece/piece.toml -o s/dry.wav --stems s", "is also a stem");
    studio.assert_refuses("render bob -o x.wav --stems s", "has no stems");
    studio.write("moved.toml", PIECE);
    studio
        .assert_refuses("render moved.toml -o x.wav", "moved.toml: line 17, column 8: stem `audio/beep.wav`");
    assert_eq!(studio.files(), ["beep.wav", "moved.toml", "piece"]);
}

#[test]
fn the_shipped_pieces_render_from_any_folder_and_a_score_finds_the_users_presets() {
    let studio = Studio::new();
    assert!(studio.run("params score --preset boss-fight").0.contains("bullet_fired"));
    assert!(studio.render("score --preset boss-fight --set intensity=1 --seconds 0.3").peak() > 0.05);
    studio.write("presets/bob/Mine.toml", "version = 1\ninstrument = \"bob\"\n[params]\nvolume = 0");
    studio.write(
        "a.toml",
        "version = 1\ninstrument = \"score\"\n[tracks.a]\ninstrument = \"bob\"\npreset = \"mine\"",
    );
    assert_eq!(studio.render("a.toml --seconds 0.1").peak(), 0.0);
}
