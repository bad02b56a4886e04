//! The output is the same to the bit however the host cuts its blocks.

use imago_core::{Dice, Kind};
use imago_testkit::peak;

use crate::performance::Performance;
use crate::{instruments, playing, sounds, usual};

#[test]
fn block_size_changes_nothing() {
    for descriptor in instruments() {
        let mut loudest: f32 = 0.0;
        for seed in 0..16 {
            let performance = Performance::new(descriptor, seed, 72_000);
            let render = |block: &mut dyn FnMut() -> usize| {
                performance.render(descriptor.create(usual()).as_mut(), block)
            };
            let reference = render(&mut || 4096);
            loudest = loudest.max(peak(&reference));
            let mut dice = Dice::new(seed, 1);
            for (name, output) in [
                ("1", render(&mut || 1)),
                ("64", render(&mut || 64)),
                ("any size", render(&mut || dice.below(100) as usize)),
            ] {
                let differs = output.iter().zip(&reference).position(|(a, b)| a.to_bits() != b.to_bits());
                assert_eq!(differs, None, "{}, performance {seed}, blocks of {name}", descriptor.id);
            }
        }
        assert!(loudest > 0.05, "{} hardly played", descriptor.id);
    }
}

#[test]
fn a_reset_instance_is_like_a_new_one() {
    for descriptor in instruments() {
        for (seed, preset) in (0..).zip(sounds(descriptor)) {
            let mut used = playing(&preset, usual());
            Performance::new(descriptor, seed, 24_000).render(used.instrument.as_mut(), || 256);
            preset.values.iter().enumerate().for_each(|(index, &value)| used.instrument.set(index, value));
            used.load(&preset);
            match descriptor.kind {
                Kind::Instrument => used.set("trigger=free seed=1").instrument.reset(),
                Kind::Effect => used.set("seed=1").instrument.reset(),
            }
            assert!(
                used.render(1.0) == playing(&preset, usual()).render(1.0),
                "{}: {}",
                descriptor.id,
                preset.name
            );
        }
    }
}
