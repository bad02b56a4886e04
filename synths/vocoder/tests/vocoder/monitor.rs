//! The sines, and the input that is passed on.

use imago_dsp::key_to_hz;
use imago_testkit::{amplitude_at, db, rms};

use crate::{RATE_HZ, chord, noise, vocoder};

#[test]
fn the_monitor_plays_the_sent_keys_in_tune_at_the_input_s_level() {
    let audio = vocoder(chord(&[60, 64, 67], 0.2, RATE_HZ), "peaks=on note_chance=1 width=0 transpose=12")
        .render(1.5);
    for key in [72, 76, 79] {
        let amplitude = amplitude_at(audio.during(0.5..1.5), key_to_hz(key as f32), RATE_HZ);
        assert!(db(amplitude / 0.2).abs() < 0.2, "key {key}: {amplitude}");
    }
    assert!(db(audio.spectrum(0.5..1.5).band_rms(0.0..400.0)) < -60.0);
    assert!(audio.left == audio.right);
}

#[test]
fn the_release_is_the_time_to_fall_60_db() {
    let mut rig = vocoder(chord(&[81], 0.4, RATE_HZ), "peaks=on note_chance=1 release=2");
    rig.render(0.5);
    let audio = rig.set("note_chance=0").render(1.5);
    let fall_db = db(rms(audio.during(0.2..0.3)) / rms(audio.during(1.2..1.3)));
    assert!((fall_db - 30.0).abs() < 0.3, "{fall_db}");
}

#[test]
fn the_monitor_changes_no_note_and_the_dry_input_passes_untouched() {
    let [mut with, mut without] = ["", "monitor=off dry=1"].map(|settings| vocoder(noise(), settings));
    assert!(with.render(1.0).peak() > 0.05 && without.render(1.0) == noise());
    assert!(with.sent == without.sent);
    assert_eq!(vocoder(noise(), "monitor=off").render(0.2).peak(), 0.0);
}
