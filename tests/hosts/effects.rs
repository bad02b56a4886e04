//! Effects: ports, latency, bypass, bad input, and the notes that they send.

use std::collections::BTreeSet;
use std::fs;
use std::process::Command;

use clack_extensions::audio_ports_config::{AudioPortsConfigBuffer, PluginAudioPortsConfig};
use clack_extensions::latency::PluginLatency;
use clack_extensions::note_ports::PluginNotePorts;
use clack_extensions::params::{ParamInfoBuffer, ParamInfoFlags};
use imago_core::{Instrument, SentNote, Setup};
use imago_manifest::Role;
use serde_json::json;
use tempfile::TempDir;

use crate::support::audio::{Audio, RATE_HZ, assert_same, input_at, peak, read_wav, write_wav};
use crate::support::bundle::{BUNDLED, Plugin, bundle, plugins, root};
use crate::support::clap::{Instance, Processor, sent_note};
use crate::support::process::{output_of, pedalboard_python};
use crate::support::script::{Action, Bare, FROM_THE_TOP};

const FRAMES: usize = RATE_HZ / 2 + 11;

fn effects() -> impl Iterator<Item = Plugin> {
    plugins().filter(|plugin| plugin.is_effect())
}

fn bare(plugin: Plugin, values: &[f32]) -> Box<dyn Instrument> {
    let mut instrument = plugin.descriptor.create(Setup::new(RATE_HZ as f32));
    values.iter().enumerate().for_each(|(index, &value)| instrument.set(index, value));
    instrument.set_transport(FROM_THE_TOP);
    instrument
}

/// The notes of the next frames, each with its frame since activation.
fn notes_during(processor: &mut Processor, frames: usize) -> Vec<(usize, SentNote)> {
    let (mut notes, end) = (Vec::new(), processor.frame + frames);
    while processor.frame < end {
        let start = processor.frame;
        processor.process(processor.block_frames.min(end - start));
        notes.extend(
            processor.outgoing.iter().filter_map(sent_note).map(|(frame, note)| (start + frame, note)),
        );
        processor.outgoing.clear();
    }
    notes
}

#[test]
fn the_host_learns_the_ports_the_latency_and_the_bypass() {
    for plugin in plugins() {
        let role = match (plugin.is_effect(), plugin.descriptor.sends_notes) {
            (false, _) => Role::Instrument,
            (true, false) => Role::Effect,
            (true, true) => Role::NoteDetector,
        };
        assert_eq!(plugin.entry.role, role);
        let mut instance = Instance::new(plugin);
        for rate_hz in [44_100, 96_000] {
            let processor = instance.activate(rate_hz);
            let handle = instance.clap.plugin_handle();
            let latency = handle.get_extension::<PluginLatency>().unwrap().get(&handle);
            assert_eq!(
                latency as usize,
                plugin.descriptor.create(Setup::new(rate_hz as f32)).latency_frames()
            );
            instance.deactivate(processor);
        }
        let handle = instance.clap.plugin_handle();
        let note_ports = handle.get_extension::<PluginNotePorts>();
        let counts =
            [true, false].map(|is_input| note_ports.map_or(0, |ports| ports.count(&handle, is_input)));
        assert_eq!(counts, [!plugin.is_effect(), plugin.descriptor.sends_notes].map(u32::from));
        let is_bypass = |&index: &usize| {
            let mut buffer = ParamInfoBuffer::default();
            let info = instance.params.get_info(&handle, index as u32, &mut buffer).unwrap();
            info.flags.contains(ParamInfoFlags::IS_BYPASS)
        };
        assert_eq!((0..instance.listed.len()).find(is_bypass), plugin.descriptor.index_of("bypass"));
    }
}

#[test]
fn a_mono_input_is_heard_on_both_sides() {
    for plugin in effects() {
        let values = plugin.seeded();
        let mut left: Vec<f32> = (0..FRAMES).map(|frame| input_at(frame)[0]).collect();
        let mut right = left.clone();
        bare(plugin, &values).process(&mut left, &mut right);
        let stereo: Audio = left.into_iter().zip(right).map(<[f32; 2]>::from).collect();

        for (index, layout) in [(1, [1, 2]), (2, [1, 1])] {
            let mut instance = Instance::with_values(plugin, &values);
            let handle = instance.clap.plugin_handle();
            let configs: PluginAudioPortsConfig = handle.get_extension().unwrap();
            let mut buffer = AudioPortsConfigBuffer::new();
            let config = configs.get(&handle, index, &mut buffer).unwrap();
            assert_eq!(
                [config.main_input, config.main_output].map(|port| port.unwrap().channel_count as usize),
                layout
            );
            configs.select(&handle, config.id).unwrap();
            instance.layout = layout;
            let mix = |&[left, right]: &[f32; 2]| {
                if layout[1] == 1 { [0.5 * (left + right), 0.0] } else { [left, right] }
            };
            assert_same(&instance.play(&[], FRAMES), &stereo.iter().map(mix).collect::<Audio>());
        }
    }
}

#[test]
fn bypass_and_bad_input_play_as_in_the_bare_effect() {
    for plugin in effects() {
        let (values, bypass) = (plugin.seeded(), plugin.index("bypass"));
        let cues = [(7001, Action::Set(bypass, 1.0)), (15_013, Action::Set(bypass, 0.0))];
        let mut instance = Instance::with_values(plugin, &values);
        assert_same(&instance.play(&cues, FRAMES), &Bare::default().play(plugin, &values, &cues, FRAMES));

        let mut processor = instance.activate(RATE_HZ);
        processor.input = |frame| [[f32::NAN, 1e-41], [f32::INFINITY, f32::MIN]][frame % 2];
        assert_eq!(peak(&processor.play(&[(FRAMES / 2, Action::Set(bypass, 1.0))], FRAMES)), 0.0);
        processor.input = input_at;
        assert!(peak(&processor.play(&[(0, Action::Set(bypass, 0.0))], FRAMES)) > 0.05);
        instance.deactivate(processor);
    }
}

#[test]
fn the_command_and_pedalboard_give_the_plugin_s_sound_without_its_latency() {
    let (folder, python) = (TempDir::new().unwrap(), pedalboard_python());
    let [input, output, job_file] = ["in.wav", "out.wav", "job.json"].map(|name| folder.path().join(name));
    write_wav(&input, &(0..FRAMES).map(input_at).collect::<Audio>());
    for plugin in effects() {
        let (name, values) = plugin.presets().swap_remove(1);
        let latency = bare(plugin, &values).latency_frames();
        let played = Instance::with_values(plugin, &values).play(&[], FRAMES).split_off(latency);

        let mut command = Command::new(BUNDLED.join("imago"));
        command.args(["render", plugin.descriptor.id, "--seed=7", "--preset", &name]);
        output_of(command.arg("--input").arg(&input).arg("-o").arg(&output));
        assert_same(&read_wav(&output)[..played.len()], &played);

        let Some(python) = &python else { continue };
        let settings = plugin.descriptor.params.iter().zip(&values);
        let settings =
            settings.map(|(param, &value)| json!({ "param": param.name, "place": param.normalize(value) }));
        let job = json!({
            "bundle": bundle("vst3"),
            "name": plugin.entry.name,
            "rate_hz": RATE_HZ,
            "settings": settings.collect::<Vec<_>>(),
            "input": input,
        });
        fs::write(&job_file, job.to_string()).unwrap();
        output_of(Command::new(python).arg(root().join("tests/play_vst3.py")).args([&job_file, &output]));
        let samples: Vec<f32> =
            fs::read(&output).unwrap().as_chunks().0.iter().copied().map(f32::from_le_bytes).collect();
        assert_same(&samples.as_chunks().0[..played.len()], &played);
    }
}

#[test]
fn notes_reach_the_host_at_their_frames_in_any_block() {
    for plugin in effects().filter(|plugin| plugin.descriptor.sends_notes) {
        let (values, mut expected) = (plugin.seeded(), Vec::new());
        let (mut left, mut right): (Vec<f32>, Vec<f32>) =
            (0..FRAMES).map(|frame| input_at(frame).into()).unzip();
        bare(plugin, &values)
            .process_sending(&mut left, &mut right, &mut |frame, note| expected.push((frame, note)));
        assert!(expected.len() > 100);
        for block_frames in [1, 61, Processor::LARGEST_BLOCK] {
            let mut instance = Instance::with_values(plugin, &values);
            let mut processor = instance.activate(RATE_HZ);
            processor.block_frames = block_frames;
            // It splits the first block, and changes no note.
            processor.queue(block_frames / 3, Action::Set(plugin.index("volume"), 0.5));
            assert_eq!(notes_during(&mut processor, FRAMES), expected, "blocks of {block_frames}");
            instance.deactivate(processor);
        }
    }
}

#[test]
fn no_note_is_left_on_by_stop_bypass_reset_or_reactivation() {
    for plugin in effects().filter(|plugin| plugin.descriptor.sends_notes) {
        for ending in ["stop", "bypass", "reset", "reactivation"] {
            let mut instance = Instance::with_values(plugin, &plugin.seeded());
            let mut processor = instance.activate(RATE_HZ);
            let mut keys = BTreeSet::new();
            let mut keys_after = |notes: Vec<(usize, SentNote)>| {
                for (_, SentNote { key, velocity }) in notes {
                    assert!(
                        if velocity > 0.0 { keys.insert(key) } else { keys.remove(&key) },
                        "{ending}: key {key}"
                    );
                }
                keys.len()
            };
            assert!(keys_after(notes_during(&mut processor, FRAMES)) > 2);
            match ending {
                "stop" => processor.transport.playing = false,
                "bypass" => processor.queue(0, Action::Set(plugin.index("bypass"), 1.0)),
                "reset" => processor.clap.reset(),
                _ => {
                    instance.deactivate(processor);
                    processor = instance.activate(44_100);
                }
            }
            assert_eq!(keys_after(notes_during(&mut processor, 1)), 0, "{ending}");
            keys_after(notes_during(&mut processor, FRAMES));
            instance.deactivate(processor);
        }
    }
}
