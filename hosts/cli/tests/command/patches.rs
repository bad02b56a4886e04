//! 4klang's files, through `render` and `convert`.

use std::path::Path;

use crate::sound::Sound;
use crate::studio::{Studio, midi_file};

const ORGAN: &str = r#"version = 1
instrument = "stack"
name = "Flöte"
units = [
    { unit = "envelope", attack = 0, sustain = 128 },
    { unit = "oscillator", colour = 128 },
    { unit = "arithmetic" },
    { unit = "panning" },
    { unit = "output", gain = 128 },
]

[params]
mode = "classic"
"#;

/// Key 81 from half a second to one.
fn studio() -> Studio {
    let studio = Studio::new();
    studio.write("organ.toml", ORGAN);
    studio.write("note.mid", midi_file([0, 100], &[100, 0x90, 81, 100, 100, 0x80, 81, 0, 0, 0xFF, 0x2F, 0]));
    studio
}

#[test]
fn every_form_of_a_patch_plays_the_same() {
    let studio = studio();
    for words in ["organ.toml -o ORGAN.4KI", "ORGAN.4KI -o bank.4Kp", "bank.4Kp -o bank.toml"] {
        studio.run(&format!("convert {words}"));
    }
    studio.write("renamed.bin", studio.read("ORGAN.4KI"));
    let utf16: Vec<u8> = format!("\u{FEFF}{}", ORGAN.replace('\n', "\r\n"))
        .encode_utf16()
        .flat_map(u16::to_le_bytes)
        .collect();
    studio.write("notepad.toml", utf16);
    assert!(studio.read("ORGAN.4KI").starts_with(b"4k14Fl\xF6te\0"));

    let render = |file| studio.render(&format!("{file} --midi note.mid --rate 44100"));
    let sound = render("organ.toml");
    assert_eq!((sound.onset(), sound.keys(0.6..0.9)), (22_050, vec![69]));
    assert!((sound.peak() - 0.25).abs() < 1e-4 && (2.5..2.6).contains(&sound.length_s()));
    assert!(
        ["ORGAN.4KI", "bank.4Kp", "bank.toml", "renamed.bin", "notepad.toml"]
            .into_iter()
            .all(|file| render(file) == sound)
    );
}

#[test]
fn the_latency_is_removed_at_any_block_size() {
    let studio = studio();
    let render = |flags| studio.render(&format!("organ.toml --midi note.mid --seconds 1 {flags}"));
    let (own, doubled) = (render("--rate 44100"), render("--rate 88200"));
    assert_eq!(doubled.frames.len(), 88_200);
    let mut pairs = own.frames.iter().zip(doubled.frames.iter().step_by(2)).skip(23_000).take(20_000);
    assert!(pairs.all(|(own, doubled)| (own[0] - doubled[0]).abs() < 1e-4));
    assert!(render("--rate 88200 --block 7") == doubled);
}

#[test]
fn a_bad_patch_is_refused_and_an_invalid_one_is_explained() {
    let studio = studio();
    studio.run("convert organ.toml -o organ.4kp");
    studio.write("cut.4kp", &studio.read("organ.4kp")[..2000]);
    studio.write("slip.toml", ORGAN.replace("colour", "color"));
    studio.write("out.wav", "old");
    studio.assert_refuses("render cut.4kp -o out.wav", "cut.4kp: it is cut off");
    studio.assert_refuses("render slip.toml -o out.wav", "slip.toml: slot 1: oscillator's `color`");
    studio.write("two.toml", "version = 1\ninstrument = 'stack'\npolyphony = 2");
    studio.assert_refuses("convert two.toml -o organ.4ki", "a bank does not fit");
    studio.assert_refuses("convert organ.4kp -o organ.4kp", "also an input");
    studio.assert_refuses("convert organ.4kp -o out.wav", "must end in .4ki, .4kp or .toml");
    studio.assert_refuses("convert note.mid -o note.4ki", "note.mid: not a .4ki");
    assert_eq!(studio.read("out.wav"), b"old");

    studio.write("invalid.toml", ORGAN.replace("panning", "filter"));
    let (_, warning) = studio.run("render invalid.toml --seconds 1 -o out.wav");
    assert!(warning.contains("instrument 0 is silent: slot 4 (output) underflows the stack"), "{warning}");
}

#[test]
fn a_song_nulls_against_4klangs_recording_at_its_own_tempo() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../../shared/4klang");
    if !folder.is_dir() {
        return println!("SKIPPED: ../shared/4klang is missing");
    }
    let studio = Studio::new();
    for (patch, midi, render) in
        [("baghdad.4kp", "song_baghdad", "song_baghdad"), ("pad.4ki", "instrument", "inst_pad")]
    {
        studio.write(patch, std::fs::read(folder.join("patches").join(patch)).unwrap());
        studio.write("song.mid", std::fs::read(folder.join(format!("midi/{midi}.mid"))).unwrap());
        let original = Sound::open(&folder.join(format!("renders/{render}.flac"))).frames.into_flattened();
        let ours =
            studio.render(&format!("{patch} --midi song.mid --rate 44100 --frames {}", original.len() / 2));
        let error: f32 = ours.frames.as_flattened().iter().zip(&original).map(|(a, b)| (a - b).powi(2)).sum();
        assert!(error < 1e-9 * original.iter().map(|x| x * x).sum::<f32>(), "{patch}");
    }
}
