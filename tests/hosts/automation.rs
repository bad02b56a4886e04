//! Parameters that the host moves.

use clack_host::events::event_types::ParamModEvent;
use clack_host::prelude::Pckn;

use crate::support::audio::{RATE_HZ, assert_same, first_difference};
use crate::support::bundle::plugins;
use crate::support::clap::{Instance, Processor};
use crate::support::script::{Action, Bare, KEY_DOWN};

const FRAMES: usize = RATE_HZ;

#[test]
fn automation_lands_on_its_frame_in_any_block() {
    for plugin in plugins() {
        let (values, volume) = (plugin.seeded(), plugin.index("volume"));
        let untouched = Instance::with_values(plugin, &values).play(&[(0, KEY_DOWN)], FRAMES);
        // In the middle of a block, at its last frame and at its first.
        for frame in [30_011, 8 * 4096 - 1, 8 * 4096] {
            let cues = [(0, KEY_DOWN), (frame, Action::Set(volume, 0.1))];
            for block_frames in [1, 61, Processor::LARGEST_BLOCK] {
                let mut instance = Instance::with_values(plugin, &values);
                let mut processor = instance.activate(RATE_HZ);
                processor.block_frames = block_frames;
                let played = processor.play(&cues, FRAMES);
                instance.deactivate(processor);

                assert_same(&played, &Bare::default().play(plugin, &values, &cues, FRAMES));
                // A glide leaves from the old value, so its first frame may be unchanged.
                let heard_at = first_difference(&played, &untouched).unwrap();
                assert!((frame..=frame + 1).contains(&heard_at), "sent at {frame}, heard at {heard_at}");
            }
        }
    }
}

#[test]
fn a_note_on_the_frame_of_a_change_is_played_whichever_comes_first() {
    for plugin in plugins() {
        let (values, change) = (plugin.seeded(), Action::Set(plugin.index("volume"), 0.3));
        for cues in [[(500, KEY_DOWN), (500, change)], [(500, change), (500, KEY_DOWN)]] {
            let played = Instance::with_values(plugin, &values).play(&cues, FRAMES);
            assert_same(&played, &Bare::default().play(plugin, &values, &cues, FRAMES));
        }
    }
}

#[test]
fn modulation_is_heard_but_not_saved() {
    for plugin in plugins() {
        let (mut values, volume) = (plugin.seeded(), plugin.index("volume"));
        let param = &plugin.descriptor.params[volume];
        values[volume] = param.min;
        let mut instance = Instance::with_values(plugin, &values);
        let saved = instance.save();
        let mut processor = instance.activate(RATE_HZ);
        processor.incoming.push(&ParamModEvent::new(0, instance.listed[volume].id, Pckn::match_all(), 0.5));
        let played = processor.play(&[(0, KEY_DOWN)], FRAMES);
        instance.deactivate(processor);

        values[volume] = param.denormalize(0.5);
        assert_same(&played, &Bare::default().play(plugin, &values, &[(0, KEY_DOWN)], FRAMES));
        assert_eq!(instance.save(), saved);
    }
}
