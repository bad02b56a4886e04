//! Events act at their own frame, and silence costs nothing.

use imago_testkit::Rig;

use crate::{generators, instruments, playing, sounds, usual};

#[test]
fn a_note_starts_at_its_own_frame() {
    for descriptor in generators() {
        let first_sound = |delay: usize| {
            // At any other rate, Stack's resampler rings before the note.
            let mut rig = Rig::with_setup(descriptor, imago_core::Setup::new(imago_stack::RATE_HZ), "");
            assert_eq!(rig.render_frames(delay).peak(), 0.0);
            let first = rig.press(60).render(0.03).left.iter().position(|&sample| sample != 0.0);
            first?.checked_sub(rig.instrument.latency_frames())
        };
        for delay in [0, 1, 17, 31, 32, 1001] {
            assert!(first_sound(delay).is_some_and(|frame| frame <= 2), "{} at frame {delay}", descriptor.id);
        }
    }
}

#[test]
fn a_change_starts_at_its_own_frame() {
    for descriptor in instruments() {
        let preset = &sounds(descriptor)[0];
        for delay in [24_000, 24_001, 24_017, 24_031] {
            let [mut changed, mut untouched] = [(); 2].map(|()| playing(preset, usual()));
            assert!(changed.render_frames(delay) == untouched.render_frames(delay));
            let first = changed.set("volume=0").render_frames(1);
            assert!(first != untouched.render_frames(1), "{} at frame {delay}", descriptor.id);
        }
    }
}

/// That the player then leaves the engine alone is shown in the contract's own tests.
#[test]
fn every_sound_ends_and_goes_to_sleep() {
    for descriptor in generators() {
        for preset in sounds(descriptor) {
            let mut rig = Rig::new(descriptor, "");
            rig.load(&preset).press(60).press(67).render(1.0);
            assert!(
                !rig.instrument.is_silent(),
                "{}: {} sleeps under a held key",
                descriptor.id,
                preset.name
            );
            rig.lift(60).lift(67);
            let asleep = (0..60).any(|_| rig.render(1.0).peak() == 0.0 && rig.instrument.is_silent());
            assert!(asleep, "{}: {} rings for over a minute", descriptor.id, preset.name);
        }
    }
}

#[test]
fn a_note_ends_after_a_preset_change_and_controller_120_ends_everything() {
    for descriptor in generators() {
        for pair in sounds(descriptor).windows(2) {
            let mut rig = Rig::new(descriptor, "");
            rig.load(&pair[0]).press(60).render(0.2);
            rig.load(&pair[1]).render(0.2);
            rig.lift(60);
            assert!((0..60).any(|_| rig.render(1.0).peak() == 0.0), "{}: {}", descriptor.id, pair[1].name);
            rig.press(64).render(0.3);
            rig.control(120, 0).render(0.01);
            assert!(rig.instrument.is_silent(), "{}: {}", descriptor.id, pair[1].name);
        }
    }
}
