use imago_core::Event;
use imago_testkit::{cents, db, peak, rms};

use crate::{chroma, weather};

const TONE: &str = "filter_mode=off spread=0 base_freq=440 grain_ms=1000 grain_freq=0.1";

#[test]
fn keys_octave_semitone_and_bend_transpose_from_key_60() {
    for (key, settings, bend, semitones) in [
        (60, "", 0.0, 0.0),
        (67, "", 0.0, 7.0),
        (60, "octave=5 semitone=-2", 0.0, 10.0),
        (48, "", 1.0, -10.0),
    ] {
        let mut rig = weather(TONE);
        let audio = rig.set(settings).send(Event::Bend { channel: 0, value: bend }).press(key).render(1.0);
        assert!((cents(audio.spectrum(0.0..1.0).peak_hz(), 440.0) - 100.0 * semitones).abs() < 0.1);
    }
    let whistle = "grain_freq=5000 grain_ms=0.5 base_q=500 min_freq=700 max_freq=700";
    assert!(cents(weather(whistle).press(72).render(2.0).spectrum(0.0..2.0).peak_hz(), 1400.0).abs() < 5.0);
}

#[test]
fn the_first_grain_comes_with_the_key_at_the_lowest_rate() {
    let audio = weather("grain_freq=0.1 size_spread=1 filter_mode=off").press(60).render(0.02);
    assert!(peak(&audio.left) > 0.1 && peak(&audio.right) > 0.1);
}

#[test]
fn a_quantised_chord_sounds_its_own_notes_and_the_scale_returns_after_it() {
    let mut rig =
        weather("pitch_quantize=on filter_mode=off grain_ms=400 grain_freq=100 base_freq=1200 release=0");
    let chord = chroma(&rig.press(62).press(66).press(69).render(4.0), 0.0..4.0);
    let shares = [2, 6, 9].map(|class| chord[class]);
    assert!(shares.iter().sum::<f32>() > 0.99 && shares.iter().all(|&share| share > 0.2), "{chord:?}");
    let alone = chroma(&rig.lift(66).lift(69).render(5.0), 1.0..5.0);
    assert!([2, 5, 9, 0].iter().all(|&class| alone[class] > 0.1), "{alone:?}");
}

#[test]
fn velocity_attack_and_release_shape_the_level() {
    let level = |velocity| {
        let mut rig = weather("velocity=1");
        rms(&rig.send(Event::NoteOn { channel: 0, key: 60, velocity, id: None }).render(0.5).left)
    };
    assert!((db(level(0.5) / level(1.0)) + 12.04).abs() < 0.1);
    let mut rig = weather("attack=2 release=0.5 filter_mode=off");
    let swell = rig.press(60).render(3.0);
    assert!(rms(swell.during(0.0..0.3)) < 0.2 * rms(swell.during(2.0..3.0)));
    let tail = rig.lift(60).render(0.6);
    assert!(peak(tail.during(0.45..0.49)) > 0.0 && peak(tail.during(0.505..0.6)) == 0.0);
}
