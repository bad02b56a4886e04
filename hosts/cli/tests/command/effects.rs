//! `imago vocode`, and `imago render` through the effects.

use std::f32::consts::TAU;

use crate::studio::{SINE, Studio};

/// Sines for a second, then silence for `rest_s`, as a mono 16-bit file.
fn studio_with(keys: &[u8], rest_s: u32) -> Studio {
    let studio = Studio::new();
    let spec = hound::WavSpec {
        channels: 1,
        sample_rate: 44_100,
        bits_per_sample: 16,
        sample_format: hound::SampleFormat::Int,
    };
    let mut writer = hound::WavWriter::create(studio.path("in.wav"), spec).unwrap();
    for frame in 0..44_100 * (1 + rest_s) {
        let sine = |&key: &u8| {
            (TAU * 440.0 * ((f32::from(key) - 69.0) / 12.0).exp2() * frame as f32 / 44_100.0).sin()
        };
        let sample: f32 = if frame < 44_100 { keys.iter().map(sine).sum() } else { 0.0 };
        writer.write_sample((8000.0 * sample) as i16).unwrap();
    }
    writer.finalize().unwrap();
    studio
}

#[test]
fn a_vocoded_chord_plays_back_as_that_chord_and_ends_in_time() {
    let studio = studio_with(&[60, 64, 67], 9);
    let (_, report) = studio.run("vocode in.wav -o out.mid --preset chords --set transpose=7");
    assert!(report.starts_with("out.mid: 10.00 s, "), "{report}");
    let sound = studio.render(&format!("bob --midi out.mid --set arp=off --set voices=8 {SINE}"));
    assert_eq!(sound.keys(0.6..0.9), [67, 71, 74]);
    assert!(sound.keys(2.5..3.0).is_empty() && (sound.length_s() - 10.0).abs() < 0.02);
}

#[test]
fn notes_that_sound_at_the_end_of_the_input_are_ended_there() {
    let studio = studio_with(&[69], 0);
    studio
        .run("vocode in.wav -o out.mid --set voices=1 --set legato=on --set note_freq=4 --set note_chance=1");
    // A quarter of a second is 480 ticks, and the sine's amplitude gives a velocity of 63.
    let track = [
        0, 0xFF, 0x51, 3, 7, 0xA1, 0x20, 0x83, 0x60, 0x90, 69, 63, 0x8B, 0x20, 0x80, 69, 64, 0, 0xFF, 0x2F, 0,
    ];
    assert_eq!(studio.read("out.mid"), crate::studio::midi_file(960_u16.to_be_bytes(), &track));
}

#[test]
fn the_seed_decides_the_notes() {
    let studio = studio_with(&[60, 64, 67], 0);
    let [first, again, other] = ["", "--seed 1", "--seed 2"].map(|flags| {
        studio.run(&format!("vocode in.wav -o out.mid {flags}"));
        studio.read("out.mid")
    });
    assert!(first == again && first != other);
    assert!(studio.run("vocode in.wav -o out.mid --set note_chance=0").1.contains("warning: no note"));
}

#[test]
fn a_mistake_in_vocode_is_named_and_loses_nothing() {
    let studio = studio_with(&[60], 0);
    studio.write("cut.wav", &studio.read("in.wav")[..50_000]);
    studio.write("out.mid", "earlier");
    for (words, cause) in [
        ("in.wav -o out.wav", "must end in .mid"),
        ("out.mid -o out.mid", "is also an input"),
        ("none.wav -o out.mid", "none.wav"),
        ("cut.wav -o out.mid", "cut off"),
        ("in.wav -o out.mid --set note_chanse=1", "did you mean `note_chance`?"),
        ("in.wav -o out.mid --preset chord", "did you mean `Chords`?"),
        ("in.wav -o out.mid --seed 1000000", "--seed"),
    ] {
        studio.assert_refuses(&format!("vocode {words}"), cause);
    }
    assert_eq!(studio.files(), ["cut.wav", "in.wav", "out.mid"]);
    assert_eq!(studio.read("out.mid"), b"earlier");
}

#[test]
fn render_gives_the_vocoder_s_sines_and_a_still_wobble_s_input() {
    let studio = studio_with(&[60, 64, 67], 0);
    let sines = studio.render("vocoder --input in.wav --set transpose=12 --set peaks=on --set note_chance=1");
    assert_eq!(sines.keys(0.3..0.9), [72, 76, 79]);
    let still =
        studio.render("wobble --input in.wav --set wow_cents=0 --set flutter_cents=0 --set drift_cents=0");
    assert!(still == crate::sound::Sound::open(&studio.path("in.wav")));
    assert!(studio.render("wobble --input in.wav").frames[..44_100] != still.frames);
}
