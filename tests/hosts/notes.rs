//! Notes and controllers reach the instrument as they were meant.

use imago_core::NoteMatch;

use crate::support::audio::{RATE_HZ, assert_same, peak};
use crate::support::bundle::{instruments, plugins};
use crate::support::clap::Instance;
use crate::support::script::Action::{self, Choke, Midi, NoteOff, NoteOn};
use crate::support::script::{Bare, Cue, KEY_DOWN};

const FRAMES: usize = RATE_HZ;
const ANY: NoteMatch = NoteMatch { channel: None, key: None, id: None };

/// Every plugin plays the actions as its bare instrument does, and in at least one the last is heard.
#[track_caller]
fn check(actions: &[Action]) {
    let cues: Vec<Cue> = (37..).step_by(7001).zip(actions.iter().copied()).collect();
    let mut is_heard = false;
    for plugin in instruments() {
        let values = plugin.seeded();
        let played = Instance::with_values(plugin, &values).play(&cues, FRAMES);
        assert_same(&played, &Bare::default().play(plugin, &values, &cues, FRAMES));
        is_heard |= played != Bare::default().play(plugin, &values, &cues[..cues.len() - 1], FRAMES);
    }
    assert!(is_heard, "{actions:?}");
}

#[test]
fn notes_are_released_and_choked_by_wildcards() {
    let chord = [NoteOn { channel: 0, key: 48, id: 10 }, NoteOn { channel: 9, key: 55, id: 11 }];
    for notes in [
        ANY,
        NoteMatch { channel: Some(9), ..ANY },
        NoteMatch { key: Some(55), ..ANY },
        NoteMatch { id: Some(11), ..ANY },
        NoteMatch::key(9, 55),
    ] {
        check(&[chord[0], chord[1], NoteOff(notes)]);
        check(&[chord[0], chord[1], Choke(notes)]);
    }
}

#[test]
fn bend_and_sustain_work_on_every_channel() {
    for channel in 0..16 {
        let [down, up] = [100, 0].map(|velocity| Midi([0x90 | channel, 60, velocity]));
        let [pedal_down, pedal_up] = [127, 0].map(|value| Midi([0xB0 | channel, 64, value]));
        check(&[down, Midi([0xE0 | channel, 0x7F, 0x7F]), Midi([0xE0 | channel, 0x00, 0x40])]);
        check(&[down, pedal_down, up, pedal_up]);
    }
}

#[test]
fn a_velocity_of_zero_and_the_panic_controllers_end_notes() {
    for ending in [[0x90, 57, 0], [0xB0, 120, 0], [0xB0, 123, 0]] {
        check(&[KEY_DOWN, Midi(ending)]);
    }
}

#[test]
fn a_program_change_leaves_the_sound_alone() {
    for plugin in instruments() {
        let values = plugin.seeded();
        let played =
            Instance::with_values(plugin, &values).play(&[(0, Midi([0xC0, 5, 0])), (9, KEY_DOWN)], FRAMES);
        assert_same(&played, &Bare::default().play(plugin, &values, &[(9, KEY_DOWN)], FRAMES));
    }
}

#[test]
fn a_new_instance_waits_in_silence_for_a_key() {
    for plugin in instruments() {
        assert_eq!(peak(&Instance::new(plugin).play(&[], FRAMES)), 0.0);
    }
}

#[test]
fn instances_differ_at_seed_zero_and_agree_at_another() {
    for plugin in plugins() {
        // Enough of them that even the sparsest sound cannot come out the same by luck.
        let instances_differ = |state: &[u8], seed| {
            let play = || {
                let mut instance = Instance::new(plugin);
                assert!(instance.load(state));
                instance.play(&[(0, Action::Set(plugin.index("seed"), seed)), (0, KEY_DOWN)], 4 * FRAMES)
            };
            let first = play();
            (0..15).any(|_| play() != first)
        };
        // Not every sound leaves anything to chance.
        let presets = imago_catalog::factory_presets(plugin.descriptor);
        let mut states = presets.iter().map(|preset| crate::support::clap::state_of(plugin, preset));
        let by_chance = states.find(|state| instances_differ(state, 0.0)).unwrap();
        assert!(!instances_differ(&by_chance, 999_999.0));
    }
}
