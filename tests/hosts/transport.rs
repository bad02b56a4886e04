//! The host's tempo, position and play button.

use clack_host::prelude::ProcessStatus;
use imago_core::{Param, ParamKind, Transport};

use crate::support::audio::{RATE_HZ, assert_same, first_difference, peak};
use crate::support::bundle::{instruments, plugins};
use crate::support::clap::{Instance, Processor};
use crate::support::script::{Action, Bare, Cue, FROM_THE_TOP, KEY_DOWN};

const FRAMES: usize = 2 * RATE_HZ;

#[test]
fn tempo_and_position_hold_in_blocks_that_automation_splits() {
    let transport = Transport { playing: true, bpm: 93.0, beats: Some(17.3125) };
    let others = [Transport { bpm: 120.0, ..transport }, Transport { beats: Some(0.0), ..transport }];
    let mut is_heard = [false; 2];
    for plugin in instruments() {
        let nudge = |step: usize| (step * 2999, Action::Set(plugin.index("volume"), [0.4, 0.5][step % 2]));
        let cues: Vec<Cue> = (1..FRAMES / 2999).map(nudge).collect();
        let switch_on =
            |(param, value): (&Param, f32)| if param.kind == ParamKind::Switch { 1.0 } else { value };
        let all_on = plugin.descriptor.params.iter().zip(plugin.seeded()).map(switch_on).collect();
        for (name, values) in plugin.presets().into_iter().chain([("every switch on".into(), all_on)]) {
            let values = plugin.with(values, "trigger", "transport");
            let mut instance = Instance::with_values(plugin, &values);
            let mut processor = instance.activate(RATE_HZ);
            (processor.transport, processor.block_frames) = (transport, Processor::LARGEST_BLOCK);
            let played = processor.play(&cues, FRAMES);
            instance.deactivate(processor);

            let bare = |transport| Bare { transport, ..Bare::default() }.play(plugin, &values, &cues, FRAMES);
            assert_eq!(first_difference(&played, &bare(transport)), None, "{name}");
            for (is_heard, other) in is_heard.iter_mut().zip(others) {
                *is_heard = *is_heard || played != bare(other);
            }
        }
    }
    assert_eq!(is_heard, [true; 2], "no sound follows the host's tempo, or its position");
}

#[test]
fn a_silent_plugin_stays_awake_for_the_play_button() {
    for plugin in instruments() {
        let values = plugin.with(plugin.seeded(), "trigger", "transport");
        let mut instance = Instance::with_values(plugin, &values);
        let mut processor = instance.activate(RATE_HZ);
        processor.transport.playing = false;
        assert_eq!(peak(&processor.play(&[], FRAMES)), 0.0);
        assert_eq!(processor.process(64), ProcessStatus::Continue);

        processor.transport = FROM_THE_TOP;
        assert_same(&processor.play(&[], FRAMES), &Bare::default().play(plugin, &values, &[], FRAMES));
        instance.deactivate(processor);
    }
}

#[test]
fn a_bounce_after_a_reset_equals_the_first_playback() {
    for plugin in plugins() {
        let mut instance = Instance::with_values(plugin, &plugin.seeded());
        let mut processor = instance.activate(RATE_HZ);
        let playback = processor.play(&[(100, KEY_DOWN)], FRAMES);
        processor.clap.reset();
        processor.transport = FROM_THE_TOP;
        assert_same(&processor.play(&[(100, KEY_DOWN)], FRAMES), &playback);
        instance.deactivate(processor);
    }
}
