use std::f32::consts::PI;

use imago_dsp::Svf;
use imago_dsp::simd::{SimdBase, dispatch, f32x4, levels};
use imago_testkit::{amplitude_at, db};

use crate::sine;

#[test]
fn all_three_outputs_follow_the_prewarped_analogue_response() {
    let (cutoff_hz, rate_hz) = (2000.0, 48_000.0);
    for (name, level) in levels() {
        for (q, hz) in [0.707, 10.0].into_iter().flat_map(|q| [200.0, 2000.0, 9000.0].map(|hz| (q, hz))) {
            let mut filter = Svf::default();
            filter.aim(2, 0.3, 1.0, 0);
            filter.aim(2, cutoff_hz / rate_hz, q, 32);
            let mut outputs = [const { Vec::new() }; 3];
            for (frame, x) in sine(1.0, hz, rate_hz, 9600).into_iter().enumerate() {
                if frame == 32 {
                    filter.aim(2, cutoff_hz / rate_hz, q, 1_000_000);
                }
                let frames = dispatch!(level, simd => {
                    let output = filter.process(simd, f32x4::splat(simd, x));
                    [output.low[2], output.band[2], output.high[2]]
                });
                outputs.iter_mut().zip(frames).for_each(|(output, frame)| output.push(frame));
            }
            let ratio = (PI * hz / rate_hz).tan() / (PI * cutoff_hz / rate_hz).tan();
            for (output, expected) in outputs.iter().zip(Svf::response(ratio, q)) {
                let error_db = db(amplitude_at(&output[4800..], hz, rate_hz) / expected);
                assert!(error_db.abs() < 0.01, "{name}, Q {q}, {hz} Hz: {error_db} dB");
            }
        }
    }
}
