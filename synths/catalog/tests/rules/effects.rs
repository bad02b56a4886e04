//! What an effect owes besides: bypass, its latency, rest in silence, and notes at any block size.

use imago_core::{Descriptor, Kind};
use imago_testkit::Rig;

use crate::performance::Performance;
use crate::{chord, instruments, playing, sounds, usual};

fn effects() -> impl Iterator<Item = &'static Descriptor> {
    instruments().filter(|descriptor| descriptor.kind == Kind::Effect)
}

#[test]
fn bypass_passes_every_bit_after_the_latency_and_sends_nothing() {
    for descriptor in effects() {
        let input = chord(usual());
        for preset in sounds(descriptor) {
            let mut rig = playing(&preset, usual());
            rig.render(0.3);
            rig.set("volume=0.3 bypass=on").render(0.1);
            let (notes, latency) = (rig.sent.len(), rig.instrument.latency_frames());
            let output = rig.render(0.5);
            assert!(output.right[latency..].starts_with(&input.right), "{}: {}", descriptor.id, preset.name);
            assert_eq!(rig.sent.len(), notes);
        }
    }
}

#[test]
fn silence_gives_silence_and_input_wakes_it_at_any_time() {
    for descriptor in effects() {
        for preset in sounds(descriptor) {
            let mut rig = Rig::new(descriptor, "");
            assert!(rig.load(&preset).render(0.1).peak() == 0.0 && rig.instrument.is_silent());
            for _ in 0..2 {
                assert!(rig.feed(chord(usual())).render(0.7).peak() > 0.005 && !rig.instrument.is_silent());
                rig.unplug();
                let rests = (0..40).any(|_| rig.render(0.5).peak() == 0.0 && rig.instrument.is_silent());
                assert!(rests, "{}: {} rings for over 20 s", descriptor.id, preset.name);
            }
        }
    }
}

#[test]
fn a_fixed_seed_repeats_from_each_start_after_silence() {
    for descriptor in effects() {
        let mut rig = Rig::new(descriptor, "");
        let [first, second] = [(); 2].map(|()| {
            rig.halt().unplug().render(1.0513);
            rig.locate(120.0, 0.0).feed(chord(usual())).render(0.5)
        });
        assert!(first.peak() > 0.01 && first == second, "{}", descriptor.id);
    }
}

#[test]
fn notes_are_sent_at_the_same_frames_at_every_block_size() {
    for descriptor in effects() {
        let mut any_was_sent = false;
        for seed in 0..8 {
            let performance = Performance::new(descriptor, seed, 48_000);
            let [first, others @ ..] = [4096, 1, 61].map(|block| {
                let (mut left, mut right) = (vec![0.0; performance.frames], vec![0.0; performance.frames]);
                performance
                    .play(descriptor.create(usual()).as_mut(), &mut [], &mut left, &mut right, || block)
            });
            assert_eq!(others, [first; 2], "{}, performance {seed}", descriptor.id);
            any_was_sent |= first != 0;
        }
        assert_eq!(any_was_sent, descriptor.sends_notes, "{}", descriptor.id);
    }
}
