use std::f32::consts::TAU;

use imago_dsp::simd::{dispatch, levels};
use imago_dsp::{DcFilter, Decimator};
use imago_testkit::{amplitude_at, db, peak};

use crate::sine;

#[test]
fn the_dc_filter_follows_its_transfer_function() {
    let (corner_hz, rate_hz) = (20.0, 48_000.0);
    let pole = f64::from(1.0 - TAU * corner_hz / rate_hz);
    for hz in [5.0, 20.0, 100.0, 5000.0] {
        let mut filter = DcFilter::new(corner_hz, rate_hz);
        let output: Vec<f32> =
            sine(1.0, hz, rate_hz, 96_000).iter().map(|x| filter.process(x + 1.0)).collect();
        let cos = f64::from(TAU * hz / rate_hz).cos();
        let expected = ((2.0 - 2.0 * cos) / (1.0 - 2.0 * pole * cos + pole * pole)).sqrt() as f32;
        assert!(db(amplitude_at(&output[48_000..], hz, rate_hz) / expected).abs() < 0.01, "{hz} Hz");
        assert!((output[48_000..].iter().sum::<f32>() / 48_000.0).abs() < 1e-4);
    }
}

#[test]
fn the_decimator_is_flat_to_22_khz_and_rejects_what_would_fold_below_that() {
    for (name, level) in levels() {
        let decimate = |hz| -> [Vec<f32>; 2] {
            let mut decimator = Decimator::default();
            let input = sine(1.0, hz, 96_000.0, 20_000);
            let frames = input
                .chunks(2)
                .map(|x| dispatch!(level, simd => decimator.process(simd, [x[0], 0.0], [x[1], 0.0])));
            frames.skip(2000).map(|[left, right]| (left, right)).collect::<(Vec<_>, Vec<_>)>().into()
        };
        for hz in [100.0, 10_000.0, 22_000.0] {
            let [left, right] = decimate(hz);
            assert!(db(amplitude_at(&left, hz, 48_000.0)).abs() < 0.01, "{name}, {hz} Hz");
            assert_eq!(peak(&right), 0.0);
        }
        for hz in [26_000.0, 28_000.0, 33_000.0, 47_000.0] {
            assert!(db(peak(&decimate(hz)[0])) < -98.0, "{name}, {hz} Hz");
        }
    }
}
