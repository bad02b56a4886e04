//! Nothing but the pitch changes.

use imago_core::Dice;
use imago_testkit::{Audio, RATES_HZ, Rig, db, rms};

use crate::{tone, wobble};

fn noise(rate_hz: f32) -> Audio {
    let mut dice = Dice::new(1, 0);
    let [mut left, right] =
        [(); 2].map(|()| (0..rate_hz as usize).map(|_| dice.bipolar()).collect::<Vec<_>>());
    left[100..104].copy_from_slice(&[-0.0, 0.0, 1e-30, -50.0]);
    Audio { left, right, rate_hz }
}

/// Whether the next second, of an input that repeats each second, is that input after the latency.
fn is_transparent(rig: &mut Rig, input: &Audio) -> bool {
    let (latency, output) = (rig.instrument.latency_frames(), rig.render(1.0));
    [(&output.left, &input.left), (&output.right, &input.right)]
        .iter()
        .all(|(output, input)| output[latency..].iter().zip(*input).all(|(a, b)| a.to_bits() == b.to_bits()))
}

#[test]
fn with_no_depth_every_bit_comes_out_10_ms_later() {
    for rate_hz in RATES_HZ {
        let input = noise(rate_hz);
        for settings in ["", "mix=0.3 stereo=free wow_warp=1", "bypass=on wow_cents=50 volume=0.1"] {
            let mut rig = wobble(rate_hz, input.clone(), settings);
            assert_eq!(rig.instrument.latency_frames(), (0.01 * rate_hz).round() as usize);
            assert!(is_transparent(&mut rig, &input), "{settings} at {rate_hz} Hz");
            assert!(is_transparent(rig.locate(120.0, 0.0), &input), "{settings} through a start");
        }
        assert!(!is_transparent(&mut wobble(rate_hz, input.clone(), "flutter_cents=0.01"), &input));
    }
}

#[test]
fn it_becomes_transparent_again_when_the_depths_return_to_zero() {
    let input = noise(48_000.0);
    let mut rig =
        wobble(48_000.0, input.clone(), "wow_cents=20 flutter_cents=5 drift_cents=5 volume=0.3 mix=0.7");
    rig.render(1.0);
    rig.set("wow_cents=0 flutter_cents=0 drift_cents=0 volume=1 mix=1").render(5.0);
    assert!(is_transparent(&mut rig, &input));
}

#[test]
fn the_top_octave_keeps_its_level_at_every_moment() {
    for (rate_hz, hz, bound_db) in [
        (48_000.0, 10_000.0, 0.02),
        (48_000.0, 20_000.0, 0.02),
        (44_100.0, 18_000.0, 0.02),
        (44_100.0, 20_000.0, 0.02),
    ] {
        // So slow that the delay stays near each fraction of a frame for a whole window.
        let audio = tone(rate_hz, hz, "wow_cents=0.01 wow_freq=0.1").render(10.0);
        for window in audio.left.chunks_exact(rate_hz as usize / 10).skip(1) {
            let loss_db = db(rms(window) / (0.5 * std::f32::consts::FRAC_1_SQRT_2));
            assert!(loss_db.abs() < bound_db, "{hz} Hz at {rate_hz} Hz: {loss_db} dB");
        }
    }
}

#[test]
fn a_high_tone_gains_no_noise_or_images() {
    for hz in [1000.0, 10_000.0, 18_000.0] {
        let spectrum =
            tone(48_000.0, hz, "wow_cents=8 flutter_cents=3 drift_cents=4").render(3.0).spectrum(0.5..3.0);
        let dirt =
            spectrum.band_rms(0.0..0.97 * hz - 100.0).hypot(spectrum.band_rms(1.03 * hz + 100.0..24_000.0));
        let dirt_db = db(dirt / spectrum.band_rms(0.0..24_000.0));
        assert!(dirt_db < -68.0, "{hz} Hz: {dirt_db} dB");
    }
}

#[test]
fn the_deepest_and_slowest_setting_plays_out_and_falls_silent() {
    let settings =
        "wow_cents=100 wow_freq=0.1 drift_cents=100 drift_freq=0.05 flutter_cents=100 flutter_freq=2";
    let mut rig = tone(48_000.0, 1000.0, settings);
    rig.render(1.0);
    assert!(rig.unplug().render(0.05).peak() > 0.4 && !rig.instrument.is_silent());
    rig.render(0.6);
    assert!(rig.instrument.is_silent() && rig.render(2.0).peak() == 0.0);
}
