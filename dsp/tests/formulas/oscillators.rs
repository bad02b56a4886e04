use std::f32::consts::{PI, TAU};

use imago_dsp::simd::{Level, SimdBase, dispatch, f32x4, levels};
use imago_dsp::{LANES, Oscillator, Pulse, shapes};
use imago_testkit::{Spectrum, amplitude_at, cents, db, peak};

const RATE_HZ: f32 = 96_000.0;

#[derive(Clone, Copy, Debug)]
enum Shape {
    Sine,
    Saw,
    Pulse(f32),
}

fn play(level: Level, shape: Shape, hz: f32) -> Vec<f32> {
    let mut frames = vec![[0.0; LANES]; 48_000 / LANES];
    let mut oscillator = Oscillator::default();
    oscillator.aim(hz / RATE_HZ, 1.0, 0);
    dispatch!(level, simd => match shape {
        Shape::Sine => oscillator.add_sine(simd, &mut frames, 48_000),
        Shape::Saw => oscillator.add_saw(simd, &mut frames, 48_000),
        Shape::Pulse(width) => {
            let mut pulse = Pulse::default();
            pulse.oscillator = oscillator;
            pulse.aim_width(width, 0);
            pulse.add(simd, &mut frames, 48_000);
        }
    });
    frames.into_flattened()
}

#[test]
fn sine_and_tanh_are_as_close_as_they_claim() {
    for (name, level) in levels() {
        for step in -5000..=5000 {
            let x = step as f32 / 10_000.0;
            let (sine, tanh) = dispatch!(level, simd => {
                (shapes::sine(f32x4::splat(simd, x))[0], shapes::tanh(f32x4::splat(simd, 20.0 * x))[0])
            });
            assert!((sine - (TAU * x).sin()).abs() < 2e-6, "{name}: sine at {x}");
            assert!((tanh - (20.0 * x).tanh()).abs() < 0.0014, "{name}: tanh at {}", 20.0 * x);
        }
    }
}

#[test]
fn every_shape_is_in_tune() {
    for shape in [Shape::Sine, Shape::Saw, Shape::Pulse(0.5)] {
        for hz in [27.5, 440.0, 12_543.85] {
            let measured = Spectrum::new(&play(Level::new(), shape, hz), RATE_HZ).peak_hz();
            assert!(cents(measured, hz).abs() < 0.2, "{shape:?} at {hz} Hz: {measured}");
        }
    }
}

#[test]
fn harmonics_follow_the_fourier_series_under_sinc_to_the_fourth() {
    let hz = 1003.0;
    for (name, level) in levels() {
        for shape in [Shape::Saw, Shape::Pulse(0.5), Shape::Pulse(0.2)] {
            let signal = play(level, shape, hz);
            for harmonic in (1..20).map(|n| n as f32) {
                let series = match shape {
                    Shape::Pulse(width) => 4.0 / (PI * harmonic) * (PI * harmonic * width).sin().abs(),
                    _ => 2.0 / (PI * harmonic),
                };
                let angle = PI * harmonic * hz / RATE_HZ;
                let expected = series * (angle.sin() / angle).powi(4);
                let measured = amplitude_at(&signal, harmonic * hz, RATE_HZ);
                assert!((measured - expected).abs() < 1e-4, "{name}, {shape:?}, harmonic {harmonic}");
            }
            assert!(db(amplitude_at(&signal, 0.0, RATE_HZ)) < -80.0, "{name}, {shape:?} has an offset");
        }
    }
}

#[test]
fn the_shapes_add_up_in_phase() {
    let [sine, saw, square] =
        [Shape::Sine, Shape::Saw, Shape::Pulse(0.5)].map(|shape| play(Level::new(), shape, 500.0));
    let sum: Vec<f32> = (0..sine.len()).map(|frame| sine[frame] + saw[frame] + square[frame]).collect();
    assert!((amplitude_at(&sum, 500.0, RATE_HZ) - (1.0 + 6.0 / PI)).abs() < 0.01);
}

#[test]
fn a_pitch_beyond_the_output_rate_is_silent() {
    for shape in [Shape::Sine, Shape::Saw, Shape::Pulse(0.3)] {
        assert_eq!(peak(&play(Level::new(), shape, 30_000.0)), 0.0);
    }
}

#[test]
fn the_wrapped_sine_holds_over_many_turns() {
    use imago_dsp::simd::{SimdBase, f32x16};

    for (name, level) in levels() {
        for step in -2000..2000 {
            let turns: [f32; 16] = std::array::from_fn(|lane| step as f32 * 0.5137 + lane as f32 / 32.0);
            let found = dispatch!(level, simd => imago_dsp::shapes::wrapped_sine(f32x16::load_array(simd, turns)).to_array());
            for (turns, found) in turns.into_iter().zip(found) {
                let expected = (std::f64::consts::TAU * f64::from(turns)).sin();
                assert!((f64::from(found) - expected).abs() < 2e-6, "{name}, {turns} turns");
            }
        }
    }
}
