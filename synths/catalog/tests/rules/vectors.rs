//! One binary serves every CPU, on the best vectors that it has.

use std::mem::discriminant;

use imago_dsp::simd::levels;
use imago_testkit::difference_db;

use crate::{assert_none, instruments, playing, sounds, usual};

#[test]
fn the_best_level_is_chosen_at_run_time() {
    let (name, best) = *levels().last().unwrap();
    println!("this CPU plays on {name}");
    assert_eq!(discriminant(&usual().level), discriminant(&best));
    let built_for_this_cpu = cfg!(target_feature = "avx");
    assert!(!built_for_this_cpu, "the build must not assume a CPU: remove target-cpu from RUSTFLAGS");
}

#[test]
fn every_level_gives_the_same_sound() {
    let mut findings = Vec::new();
    for descriptor in instruments() {
        for preset in sounds(descriptor) {
            let reference = playing(&preset, usual()).render(6.0);
            for (name, level) in levels().into_iter().rev().skip(1) {
                let difference = difference_db(
                    &playing(&preset, usual().with_level(level)).render(6.0).left,
                    &reference.left,
                );
                if difference.is_nan() || difference > -60.0 {
                    findings.push(format!(
                        "{}: {} on {name} differs by {difference:.1} dB",
                        descriptor.id, preset.name
                    ));
                }
            }
        }
    }
    assert_none(&findings);
}
