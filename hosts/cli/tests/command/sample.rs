//! `--sample`.

use crate::studio::{SINE, Studio};

#[test]
fn k88_plays_the_file_at_its_own_pitch_whatever_its_rate_and_format() {
    let studio = Studio::new();
    for (file, flags) in [("low.wav", "--rate 22050 --bits 16"), ("high.flac", "--rate 192000")] {
        studio.run(&format!("render bob {SINE} --set semitone=7 --seconds 2 {flags} -o {file}"));
        let unison = "--set mode=swarm --set pitch_min=0 --set pitch_max=0 --set detune=0 --set vibrato=0 \
            --set octave=4 --set offset=0.3 --set grain_ms=400 --set voices=1 --set delay_mod_strength=0";
        let pitch = studio.render(&format!("k88 {unison} --sample {file} --seconds 4")).pitch(1.0..4.0);
        assert!((pitch - 67.0).abs() < 0.2, "{file}: key {pitch}");
    }
}

#[test]
fn a_bad_sample_is_named_and_the_old_output_survives() {
    let studio = Studio::new();
    studio.write("notes.wav", "not audio at all");
    studio.write("out.wav", "old");
    studio.assert_refuses("render k88 --sample notes.wav -o out.wav", "notes.wav: ");
    studio.assert_refuses("render k88 --sample missing.wav -o out.wav", "missing.wav: ");
    studio.assert_refuses("render k88 --sample out.wav -o out.wav", "also an input");
    studio.assert_refuses("render bob --sample notes.wav -o out.wav", "BOB does not take --sample");
    assert_eq!(studio.read("out.wav"), b"old");
}
