//! The analysis against its formulas.

use imago_dsp::key_to_hz;
use imago_testkit::{Audio, RATES_HZ, Rig, db};
use imago_vocoder::VocoderPicture;

use crate::{RATE_HZ, chord, keys_on, strikes, vocoder};

fn levels(rig: &Rig) -> [f32; 64] {
    rig.picture().get::<VocoderPicture>().unwrap().levels
}

#[test]
fn a_chord_of_three_sines_comes_out_as_those_three_keys_above_all_others() {
    for (rate_hz, keys) in
        RATES_HZ.into_iter().zip([[60, 64, 67], [57, 60, 64], [40, 41, 103], [45, 69, 93], [40, 43, 47]])
    {
        let mut rig = vocoder(chord(&keys, 0.25, rate_hz), "");
        rig.render(2.0);
        let mut loudest = [0.0_f32; 128];
        for (_, key, velocity) in strikes(&rig) {
            loudest[usize::from(key)] = loudest[usize::from(key)].max(velocity);
        }
        let weakest =
            keys.map(|key| std::mem::take(&mut loudest[usize::from(key)])).into_iter().fold(1.0, f32::min);
        let other = loudest.into_iter().fold(0.0, f32::max);
        assert!(
            weakest > 0.47 && other < 0.6 * weakest,
            "{keys:?} at {rate_hz} Hz: {weakest} against {other}"
        );
    }
}

#[test]
fn each_band_is_four_second_order_band_passes() {
    for (rate_hz, lowest, key, q) in [
        (48_000.0, 40, 69, 12.0),
        (192_000.0, 12, 40, 12.0),
        (22_050.0, 40, 60, 4.0),
        (96_000.0, 64, 100, 48.0),
    ] {
        let settings = format!("lowest_key={lowest} sharpness={q} smoothness=0.2 monitor=off");
        let mut rig = vocoder(chord(&[key], 0.5, rate_hz), &settings);
        rig.render(2.5);
        for (band, level) in (lowest..).zip(levels(&rig)) {
            let ratio = key_to_hz(key.into()) / key_to_hz(band as f32);
            let expected_db = db(0.5 / (1.0 + (q * (ratio - 1.0 / ratio)).powi(2)).powi(2));
            let is_right =
                if expected_db > -70.0 { (db(level) - expected_db).abs() < 0.5 } else { db(level) < -69.0 };
            assert!(is_right, "{settings}, band {band}: {} dB for {expected_db}", db(level));
        }
    }
}

#[test]
fn every_band_hears_its_own_key_at_full_level() {
    for key in 40..104 {
        let mut rig =
            vocoder(chord(&[key], 0.25, 22_050.0), "peaks=on note_chance=1 smoothness=0.1 monitor=off");
        rig.render(0.8);
        assert_eq!(Vec::from_iter(keys_on(&rig)), [key]);
        assert!((strikes(&rig).pop().unwrap().2 - 0.5).abs() < 0.01, "key {key}");
    }
}

#[test]
fn smoothness_is_the_window_of_the_level() {
    for window_s in [0.2, 1.0] {
        let mut rig = vocoder(chord(&[100], 0.5, RATE_HZ), &format!("smoothness={window_s}"));
        rig.render(window_s);
        let expected = 0.5 * (1.0 - (-2.0_f32).exp()).sqrt();
        assert!((levels(&rig)[60] / expected - 1.0).abs() < 0.01, "{}", levels(&rig)[60]);
    }
}

#[test]
fn velocity_follows_level_gain_and_threshold() {
    for (amplitude, settings, expected) in [
        (0.01, "", Some(0.1)),
        (0.01, "gain=20", Some(0.316)),
        (0.5, "gain=36", Some(1.0)),
        (0.01, "threshold=-41", Some(0.1)),
        (0.01, "threshold=-39", None),
    ] {
        let mut rig = vocoder(chord(&[81], amplitude, RATE_HZ), "voices=1 note_chance=1");
        rig.set(settings).render(0.5);
        let velocity = strikes(&rig).pop().map(|strike| (strike.2 * 1000.0).round() / 1000.0);
        assert!(velocity.is_some() == expected.is_some(), "{settings}");
        assert!(
            velocity.zip(expected).is_none_or(|(a, b)| (a / b - 1.0).abs() < 0.01),
            "{settings}: {velocity:?}"
        );
    }
}

#[test]
fn both_channels_are_heard() {
    let (left, right) = (chord(&[60], 0.5, RATE_HZ).left, chord(&[79], 0.5, RATE_HZ).left);
    let mut rig = vocoder(Audio { left, right, rate_hz: RATE_HZ }, "peaks=on note_chance=1");
    rig.render(0.5);
    assert_eq!(Vec::from_iter(keys_on(&rig)), [60, 79]);
}
