//! What Stack's sixteen voices cost beside one.

use imago_core::Setup;
use imago_testkit::Rig;

use crate::workloads::RATE_HZ;
use crate::{RUNS, cpu_seconds, median};

const PAD: &str = "Warm Pad";
const TARGET: f64 = 4.0;

pub fn report() {
    let stack = imago_catalog::find("stack").expect("Stack is in the catalogue");
    let pad = imago_catalog::factory_presets(stack)
        .into_iter()
        .find(|preset| preset.name == PAD)
        .expect("the pad ships");
    // At its own rate there is no resampler, whose fixed cost would flatter the ratio.
    for rate_hz in [RATE_HZ as f32, imago_stack::RATE_HZ] {
        let chord = |keys: u8| {
            let mut rig = Rig::with_setup(stack, Setup::new(rate_hz), "");
            (0..keys).map(|key| 40 + 2 * key).fold(rig.load(&pad), Rig::press);
            rig.instrument
        };
        let runs = [(); RUNS].map(|()| {
            [1, 16].map(|keys| {
                // Compiling is left out for the same reason.
                let playing = chord(keys);
                cpu_seconds(false, || playing)
            })
        });
        let [one, all] = [0, 1].map(|case| median(runs.map(|run| run[case]).into()).unwrap_or(f64::NAN));
        let verdict = if all / one < TARGET { "met" } else { "MISSED" };
        println!(
            "stack, {PAD} at {rate_hz} Hz: 1 voice {one:.4} s, 16 voices {all:.4} s, {:.2} times as much (target under {TARGET}: {verdict})",
            all / one
        );
    }
}
