//! Note expressions, MPE, modulation of single notes, and what a controller's knobs reach.

use clack_extensions::params::{ParamInfoBuffer, ParamInfoFlags};
use clack_extensions::remote_controls::{PluginRemoteControls, RemoteControlsPageBuffer};
use clack_extensions::voice_info::{PluginVoiceInfo, VoiceInfoFlags};
use clack_host::events::spaces::CoreEventSpace;
use imago_core::{Dimension, NoteMatch};

use crate::support::audio::{RATE_HZ, assert_same, null_db};
use crate::support::bundle::{Plugin, instruments, plugins};
use crate::support::clap::{Instance, Processor};
use crate::support::script::Action::{self, Choke, Express, Midi, Modulate, NoteOff, NoteOn};
use crate::support::script::{Bare, Cue};

const FRAMES: usize = RATE_HZ / 2;
const CHORD: [Action; 2] = [NoteOn { channel: 1, key: 48, id: 10 }, NoteOn { channel: 2, key: 67, id: 11 }];
/// To CLAP, every note.
const ALL_NOTES: i32 = -1;
const NONE: [i32; 0] = [];

fn polyphonic() -> impl Iterator<Item = Plugin> {
    instruments().filter(|plugin| plugin.descriptor.params.iter().any(|param| param.is_per_note))
}

fn cues(actions: &[&[Action]]) -> Vec<Cue> {
    (37..).step_by(1301).zip(actions.concat()).collect()
}

/// The plugin plays the actions as its bare instrument does. Tells whether the last is heard.
#[track_caller]
fn is_passed_on(plugin: Plugin, actions: &[&[Action]]) -> bool {
    let (cues, values) = (cues(actions), plugin.seeded());
    let played = Instance::with_values(plugin, &values).play(&cues, FRAMES);
    assert_same(&played, &Bare::default().play(plugin, &values, &cues, FRAMES));
    null_db(&played, &Bare::default().play(plugin, &values, &cues[..cues.len() - 1], FRAMES)) > -40.0
}

/// The first parameter in the host's list that a note can have to itself. Weather's rate is passed over, since
/// the rounding of its last digit adds up in the grains' times.
fn foremost(plugin: Plugin) -> usize {
    plugin
        .descriptor
        .host_order()
        .into_iter()
        .find(|&index| {
            plugin.descriptor.params[index].is_per_note && plugin.descriptor.params[index].id != "grain_freq"
        })
        .unwrap()
}

#[test]
fn every_note_expression_is_passed_on() {
    use Dimension::*;
    for plugin in polyphonic() {
        for (dimension, value) in
            [(Pitch, 2.5), (Volume, 0.25), (Pan, -0.5), (Brightness, -0.75), (Pressure, 0.5)]
        {
            assert!(
                is_passed_on(plugin, &[&CHORD, &[Express(NoteMatch::id(11), dimension, value)]]),
                "{dimension:?}"
            );
        }
    }
}

#[test]
fn mpe_is_passed_on() {
    let zone = [[0xB0, 101, 0], [0xB0, 100, 6], [0xB0, 6, 15]].map(Midi);
    for plugin in polyphonic() {
        for gesture in [[0xE2, 0, 0x44], [0xB2, 74, 0], [0xD2, 127, 0], [0xA2, 67, 127], [0xE0, 0, 0]] {
            assert!(is_passed_on(plugin, &[&zone, &CHORD, &[Midi(gesture)]]), "{gesture:?}");
        }
    }
}

#[test]
fn a_notes_modulation_is_passed_on_and_replaces_that_of_all_notes() {
    for plugin in polyphonic() {
        let (index, values) = (foremost(plugin), plugin.seeded());
        let is_heard = is_passed_on(plugin, &[&CHORD, &[Modulate(11, index, 0.5)]]);
        // With no bank, Stack's macros move nothing.
        assert!(is_heard || plugin.descriptor.id == "stack");

        let play = |shared| {
            let actions = [Modulate(ALL_NOTES, index, shared), CHORD[1], Modulate(11, index, 0.125)];
            Instance::with_values(plugin, &values).play(&actions.map(|action| (0, action)), FRAMES)
        };
        let null_db = null_db(&play(0.25), &play(0.0));
        assert!(null_db < -30.0, "{null_db} dB");
    }
}

/// The ids of the notes that end within `frames`.
fn ends(processor: &mut Processor, actions: &[Action], frames: usize) -> Vec<i32> {
    processor.outgoing.clear();
    processor.play(&actions.iter().map(|&action| (0, action)).collect::<Vec<_>>(), frames);
    let ended = processor.outgoing.iter().filter_map(|event| match event.as_core_event()? {
        CoreEventSpace::NoteEnd(end) => Some(end.pckn().raw_note_id()),
        _ => None,
    });
    ended.collect()
}

#[test]
fn each_note_ends_once_when_it_has_died_away() {
    for plugin in polyphonic() {
        let mut instance = Instance::with_values(plugin, &plugin.seeded());
        let mut processor = instance.activate(RATE_HZ);
        processor.block_frames = 100;
        let lift = |id| NoteOff(NoteMatch::id(id));
        assert_eq!(ends(&mut processor, &CHORD, 4800), NONE);
        assert_eq!(ends(&mut processor, &[lift(11)], 100), NONE, "its release rings");
        assert_eq!(ends(&mut processor, &[], 2 * RATE_HZ), [11]);
        assert_eq!(ends(&mut processor, &[Midi([0xB1, 64, 127]), lift(10)], 2 * RATE_HZ), NONE, "sustained");
        assert_eq!(ends(&mut processor, &[Choke(NoteMatch::id(10))], 2400), [10]);
        assert_eq!(ends(&mut processor, &[CHORD[1], Midi([0xB0, 120, 0])], 2400), [11]);
        assert_eq!(ends(&mut processor, &CHORD, 100), NONE);
        instance.deactivate(processor);
        let mut processor = instance.activate(RATE_HZ);
        assert_eq!(ends(&mut processor, &[], 100), [10, 11]);
        instance.deactivate(processor);
    }
}

#[test]
fn a_note_that_plays_nothing_ends_with_its_key() {
    for plugin in instruments() {
        let mut instance = Instance::with_values(plugin, &plugin.triggered(plugin.seeded(), "free"));
        let mut processor = instance.activate(RATE_HZ);
        assert_eq!(ends(&mut processor, &CHORD, 1000), NONE);
        assert_eq!(ends(&mut processor, &[NoteOff(NoteMatch::default())], 1000), [10, 11]);
        instance.deactivate(processor);
    }
}

#[test]
fn the_host_learns_of_voices_pages_and_the_order() {
    for plugin in plugins() {
        let (mut instance, descriptor) = (Instance::new(plugin), plugin.descriptor);
        let handle = instance.clap.plugin_handle();
        let voices = handle.get_extension::<PluginVoiceInfo>().and_then(|voices| voices.get(&handle));
        assert_eq!(voices.is_none(), plugin.is_effect());
        assert!(voices.is_none_or(|it| it.voice_count > 1 && it.flags == VoiceInfoFlags::SUPPORTS_OVERLAPPING_NOTES));

        for (place, index) in (0..).zip(descriptor.host_order()) {
            let (mut buffer, param) = (ParamInfoBuffer::default(), &descriptor.params[index]);
            let info = instance.params.get_info(&handle, place, &mut buffer).unwrap();
            assert_eq!(info.name, param.name.as_bytes());
            assert_eq!(info.flags.contains(ParamInfoFlags::IS_MODULATABLE_PER_NOTE_ID), param.is_per_note);
        }

        let remote: PluginRemoteControls = handle.get_extension().unwrap();
        assert_eq!(remote.count(&handle) as usize, descriptor.pages.len());
        for (number, page) in (0..).zip(descriptor.pages) {
            let mut buffer = RemoteControlsPageBuffer::new();
            let found = remote.get(&handle, number, &mut buffer).unwrap();
            assert_eq!(found.page_name, page.name.as_bytes());
            let ids = page.ids().map(|id| instance.listed[plugin.index(id)].id);
            assert!(found.param_ids.into_iter().flatten().eq(ids), "{}", page.name);
        }
    }
}
