use imago_dsp::Resampler;
use imago_dsp::simd::{Level, levels};
use imago_testkit::{db, difference_db, peak};

use crate::sine;

/// A sine from 44.1 kHz, with the latency taken off.
fn resample(level: Level, hz: f32, rate_hz: f32, block: usize) -> Vec<f32> {
    let mut resampler = Resampler::new(44_100.0, rate_hz, level);
    let mut source = sine(1.0, hz, 44_100.0, 20_000).into_iter();
    let frames = (0.25 * rate_hz) as usize + resampler.latency_frames();
    let (mut left, mut right) = (vec![0.0; frames], vec![0.0; frames]);
    for (left, right) in left.chunks_mut(block).zip(right.chunks_mut(block)) {
        resampler.process(left, right, |left, right| {
            left.fill_with(|| source.next().unwrap());
            right.fill(0.0);
        });
    }
    assert_eq!(peak(&right), 0.0);
    left.split_off(resampler.latency_frames())
}

#[test]
fn a_sine_comes_out_as_the_same_sine_after_the_latency() {
    for (name, level) in levels() {
        for rate_hz in [1000.0, 22_050.0, 32_000.0, 48_000.0, 88_200.0, 192_000.0, 12_345.678] {
            for part in [0.01, 0.3, 0.45] {
                let hz = part * f32::min(rate_hz, 44_100.0);
                let output = resample(level, hz, rate_hz, 4096);
                let settled = output.len() / 2;
                let error_db =
                    difference_db(&output[settled..], &sine(1.0, hz, rate_hz, output.len())[settled..]);
                assert!(error_db < -85.0, "{name}, {hz} Hz at {rate_hz}: {error_db} dB");
            }
        }
    }
}

#[test]
fn what_a_lower_rate_cannot_hold_is_removed() {
    for hz in [11_400.0, 15_000.0, 22_000.0] {
        assert!(db(peak(&resample(Level::new(), hz, 22_050.0, 4096)[1000..])) < -90.0, "{hz} Hz");
    }
}

#[test]
fn block_size_changes_nothing() {
    for rate_hz in [1000.0, 22_050.0, 48_000.0, 192_000.0] {
        let reference = resample(Level::new(), 200.0, rate_hz, 100_000);
        assert!([1, 37].iter().all(|&block| resample(Level::new(), 200.0, rate_hz, block) == reference));
    }
}
