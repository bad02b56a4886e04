//! A fixed seed repeats from each start of the transport, and seed 0 never does.

use crate::{every_sound, generators, instruments, playing, sounds, usual};

#[test]
fn a_fixed_seed_repeats_from_each_start_even_over_a_ringing_tail() {
    for descriptor in generators() {
        for preset in sounds(descriptor) {
            for trigger in ["trigger=transport", "trigger=free"] {
                let mut rig = playing(&preset, usual());
                let first = rig.set(trigger).locate(120.0, 0.0).render(1.0);
                rig.halt().render(0.0513);
                let second = rig.locate(120.0, 0.0).render(1.0);
                // The old sound fades out over the first 8 ms.
                assert!(
                    first.left[384..] == second.left[384..],
                    "{}: {}, {trigger}",
                    descriptor.id,
                    preset.name
                );
            }
        }
    }
}

#[test]
fn two_instances_with_seed_0_differ() {
    for descriptor in instruments() {
        let presets = every_sound(descriptor);
        let differing = presets.iter().filter(|preset| {
            let render = || playing(preset, usual()).set("seed=0").render(2.0);
            render() != render()
        });
        // In Stack only noise is left to chance.
        let share = if descriptor.id == "stack" { 5 } else { 2 };
        assert!(share * differing.count() >= presets.len(), "{}", descriptor.id);
    }
}
