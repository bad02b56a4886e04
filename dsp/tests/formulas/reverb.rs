//! The reverb decays as it is told to, and its tail is like noise: dense in time, and with no tone standing out.

use imago_dsp::simd::{Level, dispatch};
use imago_dsp::{Reverb, ReverbTuning};
use imago_testkit::{Audio, Spectrum, db, peak, rms};

use crate::{in_blocks, noise};

const RATE_HZ: f32 = 48_000.0;
const HALL: ReverbTuning = ReverbTuning {
    decay_s: 5.0,
    size: 0.7,
    damping_hz: 5000.0,
    low_cut_hz: 20.0,
    predelay_s: 0.0,
    modulation: 0.5,
};

fn reverberated(tuning: ReverbTuning, input: &[f32], rate_hz: f32) -> Audio {
    let mut reverb = Reverb::new(rate_hz);
    in_blocks(
        input,
        input,
        rate_hz,
        |block| dispatch!(Level::new(), simd => reverb.process(simd, &tuning, block)),
    )
}

fn response(tuning: ReverbTuning, seconds: f32, rate_hz: f32) -> Audio {
    let mut impulse = vec![0.0; ((seconds * rate_hz) as usize).next_multiple_of(32)];
    impulse[0] = 1.0;
    reverberated(tuning, &impulse, rate_hz)
}

#[test]
fn the_tail_falls_by_60_db_in_the_decay_time_and_twice_as_fast_at_the_damping() {
    for (decay_s, rate_hz) in [(1.5, 48_000.0), (6.0, 22_050.0), (3.0, 96_000.0)] {
        let audio = response(ReverbTuning { decay_s, damping_hz: 3000.0, ..HALL }, 0.8 * decay_s, rate_hz);
        for (band_hz, expected_db) in [(100.0..600.0, 30.0), (2800.0..3200.0, 60.0)] {
            let level =
                |from: f32| audio.spectrum(from * decay_s..(from + 0.15) * decay_s).band_rms(band_hz.clone());
            let fall_db = db(level(0.12) / level(0.62));
            assert!((fall_db / expected_db - 1.0).abs() < 0.1, "{decay_s} s, {band_hz:?}: {fall_db} dB");
        }
    }
}

#[test]
fn the_level_depends_on_neither_decay_nor_size() {
    let input = noise(4 * 48_000);
    let level = |signal: &[f32]| Spectrum::new(&signal[3 * 48_000..], RATE_HZ).band_rms(100.0..1500.0);
    for (decay_s, size) in [(0.5, 0.0), (1.0, 1.0), (10.0, 0.0), (10.0, 1.0)] {
        let audio =
            reverberated(ReverbTuning { decay_s, size, damping_hz: 20_000.0, ..HALL }, &input, RATE_HZ);
        for gain_db in [&audio.left, &audio.right].map(|side| db(level(side) / level(&input))) {
            assert!(gain_db.abs() < 2.0, "{decay_s} s at size {size}: {gain_db} dB");
        }
    }
}

/// The share of samples beyond a standard deviation, against that in Gaussian noise (Abel and Huang, 2006).
fn echo_density(signal: &[f32]) -> f32 {
    let deviation = rms(signal);
    signal.iter().filter(|sample| sample.abs() > deviation).count() as f32 / signal.len() as f32 / 0.3173
}

/// How far the strongest tone stands above its neighbourhood, through three seconds heard half a second at a time.
fn ring_db(signal: &[f32]) -> f32 {
    let mut powers = vec![0.0; 2400];
    for part in signal[..3 * 48_000].chunks(24_000) {
        let (spectrum, level) = (Spectrum::new(part, RATE_HZ), rms(part));
        for (hz, amplitude) in spectrum.bins().filter(|(hz, _)| (200.0..5000.0).contains(hz)) {
            powers[(hz - 200.0) as usize / 2] += (amplitude / level).powi(2);
        }
    }
    let stand_out = |near: &[f32]| 0.5 * db(peak(near) * near.len() as f32 / near.iter().sum::<f32>());
    powers.chunks(200).map(stand_out).fold(0.0, f32::max)
}

#[test]
fn the_tail_is_dense_wide_and_does_not_ring() {
    let noises_db = ring_db(&noise(3 * 48_000));
    // Four combs, as in the first digital reverbs, show that the measure finds a ring.
    let comb = |period: usize, frame: usize| if frame.is_multiple_of(period) { 1.0 } else { 0.0 };
    let combs: Vec<f32> =
        (0..3 * 48_000).map(|at| [1427, 1781, 1973, 2099].map(|it| comb(it, at)).iter().sum()).collect();
    println!("noise: {noises_db:.1} dB; four combs: {:.1} dB", ring_db(&combs));
    assert!(ring_db(&combs) > noises_db + 3.0 && echo_density(&combs[9600..12_000]) < 0.1);

    for (decay_s, size) in [(5.0, 0.7), (20.0, 1.0), (8.0, 0.3)] {
        let audio = response(ReverbTuning { decay_s, size, ..HALL }, 4.0, RATE_HZ);
        let (left, right) = (&audio.left[48_000..], &audio.right[48_000..]);
        let density = (4..20).map(|at| echo_density(&audio.left[2400 * at..][..2400])).fold(1.0, f32::min);
        let product =
            left.iter().zip(right).map(|(left, right)| left * right).sum::<f32>() / left.len() as f32;
        let (ring_db, correlation) = (ring_db(left).max(ring_db(right)), product / (rms(left) * rms(right)));
        println!(
            "{decay_s} s at size {size}: density {density:.2}, ring {ring_db:.1} dB, correlation {correlation:.3}"
        );
        assert!(density > 0.85 && ring_db < noises_db + 2.0 && correlation.abs() < 0.1);
    }
}

#[test]
fn the_longest_tail_dies_while_everything_moves() {
    let (mut reverb, mut blocks) = (Reverb::new(8000.0), 0);
    let mut input = noise(32 * 7500);
    input[8000..].fill(0.0);
    let audio = in_blocks(&input, &input, 8000.0, |block| {
        blocks += 1;
        let size = (blocks / 1500 % 2) as f32;
        let tuning = ReverbTuning { decay_s: 60.0, size, damping_hz: 20_000.0, modulation: 1.0, ..HALL };
        dispatch!(Level::new(), simd => reverb.process(simd, &tuning, block));
    });
    assert!(db(rms(audio.during(28.0..30.0)) / rms(audio.during(1.0..3.0))) < -24.0);
}
