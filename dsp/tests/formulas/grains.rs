use std::f32::consts::{FRAC_1_SQRT_2, PI};

use imago_dsp::simd::{SimdBase, dispatch, f32x8, levels};
use imago_dsp::{OnePole, SampleHold, Sampler, hann, hann_vector};
use imago_testkit::{amplitude_at, db};

use crate::sine;

#[test]
fn the_hann_window_is_a_squared_sine_and_zero_outside() {
    for phase in (-1000..=2000).map(|step| step as f32 / 1000.0) {
        let expected = (PI * phase.clamp(0.0, 1.0)).sin().powi(2);
        assert!((hann(phase) - expected).abs() < 2e-5, "{phase}");
        for (name, level) in levels() {
            let window = dispatch!(level, simd => hann_vector(f32x8::splat(simd, phase)).to_array());
            assert!((window[3] - expected).abs() < 2e-5, "{name}, {phase}");
        }
    }
    assert_eq!([-0.5, 0.0, 1.0, 1.5].map(hann), [0.0; 4]);
}

#[test]
fn the_sampler_interpolates_linearly_round_a_loop_of_any_length() {
    for length in [1, 2, 77, 10_000] {
        let frames: Vec<i16> = (0..length).map(|frame: i32| (frame * 7919 + 32_768) as i16).collect();
        let mut bytes: Vec<u8> = frames.iter().flat_map(|frame| frame.to_le_bytes()).collect();
        Sampler::add_guard(&mut bytes);
        let sampler = Sampler::new(&bytes);
        assert_eq!(sampler.frames(), frames.len());
        let at = |frame: f64| f64::from(frames[frame.rem_euclid(length.into()) as usize]) / 32_768.0;
        for (name, level) in levels() {
            for (start, step) in [
                (0.0, 1.0),
                (-3.25, 0.3),
                (9999.9, 2.7),
                (1e6, 0.0),
                (-1e-20, 1.5),
                (0.999, Sampler::FASTEST_STEP),
            ] {
                let block = dispatch!(level, simd => sampler.read(simd, sampler.wrap(start), step));
                for (frame, value) in block.as_flattened().iter().enumerate() {
                    let place = start + step * frame as f64;
                    let whole = place.floor();
                    let expected = at(whole) + (at(whole + 1.0) - at(whole)) * (place - whole);
                    assert!(
                        (f64::from(*value) - expected).abs() < 4e-5,
                        "{name}, {length} frames, at {place}"
                    );
                }
            }
        }
    }
}

#[test]
fn the_one_pole_follows_its_transfer_function_and_is_3_db_down_at_its_cutoff() {
    for (cutoff_hz, rate_hz) in [(50.0, 192_000.0), (1000.0, 48_000.0), (9000.0, 22_050.0)] {
        let pole = OnePole::pole(cutoff_hz, rate_hz);
        let gain_at = |hz: f32| {
            let mut filter = OnePole::default();
            filter.aim(pole, 0);
            let output: Vec<f32> =
                sine(1.0, hz, rate_hz, 96_000).iter().map(|x| filter.process(*x)).collect();
            amplitude_at(&output[20_000..], hz, rate_hz)
        };
        assert!(db(gain_at(cutoff_hz) / FRAC_1_SQRT_2).abs() < 0.01, "{cutoff_hz} Hz");
        for hz in [100.0, 5000.0] {
            let expected = (1.0 - pole) / (1.0 - pole).hypot(2.0 * pole.sqrt() * (PI * hz / rate_hz).sin());
            assert!(db(gain_at(hz) / expected).abs() < 0.01, "{hz} Hz under {cutoff_hz} Hz");
        }
    }
}

#[test]
fn the_sample_and_hold_draws_at_each_wrap_and_moves_at_its_speed_in_any_strides() {
    assert_eq!([0.0, 1.0].map(SampleHold::speed), [100.0, 0.1]);
    assert!((SampleHold::speed(0.5) - (100.0 - 99.9 * (1.0 - 0.5_f64.powi(4)))).abs() < 1e-9);
    let after = |smoothness: f32, seconds: f64, strides: u32| {
        let mut values = [0.5, 1.0, 0.0, 0.25, 0.75].into_iter().cycle();
        let mut draw = || values.next().unwrap();
        let mut hold = SampleHold::new(&mut draw);
        (0..strides).for_each(|_| hold.advance(2.0, smoothness, seconds / f64::from(strides), &mut draw));
        hold
    };
    for strides in [1, 7, 1000] {
        for (smoothness, seconds, expected) in [
            (0.0, 0.002, 0.7),
            (0.0, 0.49, 1.0),
            (0.0, 0.505, 0.5),
            (0.0, 1.4, 0.25),
            (0.0, 1.6, 0.75),
            (1.0, 0.4, 0.54),
            (1.0, 1.2, 0.48),
        ] {
            let value = after(smoothness, seconds, strides).value();
            assert!((value - expected).abs() < 1e-6, "{value} after {seconds} s in {strides} strides");
        }
    }
    assert!((after(0.0, 0.499, 3).value_ahead(2.0, 0.0, 0.006) - 0.5).abs() < 1e-6);
}
