use std::f64::consts::{FRAC_PI_2, PI, TAU};

use imago_dsp::simd::{dispatch, levels};
use imago_dsp::{Wavelet, Wavelets};

fn formula(wavelet: &Wavelet, frame: usize) -> f64 {
    let Wavelet { start, frames, amplitude, turns, cycles, sweep, decay, pulse_depth, pulse_cycles } =
        *wavelet;
    let t = frame as f64 - f64::from(start);
    let (x, rise) = (t / f64::from(frames), f64::from(Wavelet::rise(decay)));
    let height = (x / rise).min((1.0 - x) / (1.0 - rise)).max(0.0);
    let window = (FRAC_PI_2 * height).sin().powi(2) * (1.0 - 0.85 * f64::from(decay) * x).powi(4);
    let pulse = 1.0 - f64::from(pulse_depth) * (1.0 - (PI * f64::from(pulse_cycles) * t).sin().powi(4));
    let phase = f64::from(turns) + f64::from(cycles) * t * (1.0 + f64::from(sweep) * x / 2.0);
    f64::from(amplitude) * window * pulse * (TAU * phase).cos()
}

#[test]
fn a_crowd_of_plain_wavelets_follows_the_formula_at_every_pitch_and_length() {
    for (name, level) in levels() {
        let wavelet = |index: usize| {
            let part = index as f32 / 21.0;
            // Multiples of a sixteenth of a cycle are the hardest for a recurrence over eight frames.
            let cycles = [0.001, 0.0625, 0.125, 0.2, 0.3751, 0.47, 0.01][index % 7];
            Wavelet {
                start: 31.0 * part,
                frames: 16.0 + 460.0 * part * part,
                amplitude: 0.5,
                turns: part,
                cycles,
                ..Wavelet::default()
            }
        };
        let mut sum = Wavelets::default();
        (0..=21).for_each(|index| dispatch!(level, simd => sum.add(simd, &wavelet(index))));
        for (frame, sample) in (0..40).flat_map(|_| dispatch!(level, simd => sum.take(simd))).enumerate() {
            let expected: f64 = (0..=21).map(|index| formula(&wavelet(index), frame)).sum();
            assert!((f64::from(sample) - expected).abs() < 3e-4, "{name}, at {frame}");
        }
    }
}

#[test]
fn short_and_long_wavelets_follow_their_formula_from_starts_between_frames() {
    let plain = Wavelet { amplitude: 0.5, turns: 0.3, cycles: 0.21, ..Wavelet::default() };
    let shaped = Wavelet { sweep: 0.5, decay: 0.7, pulse_depth: 0.8, pulse_cycles: 0.004, ..plain };
    for (name, level) in levels() {
        for (start, frames) in [(0.0, 5.5), (15.4, 96.0), (31.9, 479.0), (31.9, 481.0), (7.25, 40_000.0)] {
            let pair = [plain, shaped].map(|wavelet| Wavelet { start, frames, ..wavelet });
            let mut sum = Wavelets::default();
            dispatch!(level, simd => {
                sum.take(simd);
                sum.add(simd, &pair[0]);
                sum.add(simd, &pair[1]);
            });
            let sound = (0..1300).flat_map(|_| dispatch!(level, simd => sum.take(simd)));
            for (frame, sample) in sound.enumerate() {
                let expected = formula(&pair[0], frame) + formula(&pair[1], frame);
                assert!((f64::from(sample) - expected).abs() < 3e-4, "{name}, {frames} frames, at {frame}");
            }
        }
    }
}
