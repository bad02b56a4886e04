//! A user's sample, bank or score travels inside the project.

use std::path::{Path, PathBuf};

use base64::prelude::{BASE64_STANDARD, Engine};
use imago_core::{Attachment, Dice};
use serde_json::{Value, json};

use crate::support::audio::{RATE_HZ, assert_same, null_db, peak};
use crate::support::bundle::{Plugin, plugins};
use crate::support::clap::{Instance, pack, state_of, unpack};
use crate::support::script::{Bare, Cue, KEY_DOWN};

const NOTE: &[Cue] = &[(0, KEY_DOWN)];

fn takers() -> Vec<Plugin> {
    let takers: Vec<_> = plugins().filter(|plugin| plugin.takes_samples()).collect();
    assert!(!takers.is_empty());
    takers
}

/// Writes a sine at 8 kHz.
pub fn write_tone(folder: &Path, name: &str, hz: f32, seconds: usize) -> PathBuf {
    let spec = hound::WavSpec {
        channels: 1,
        sample_rate: 8000,
        bits_per_sample: 16,
        sample_format: hound::SampleFormat::Int,
    };
    let mut file = hound::WavWriter::create(folder.join(name), spec).unwrap();
    for frame in 0..8000 * seconds {
        let turns = (f64::from(hz) * frame as f64 / 8000.0).fract() as f32;
        file.write_sample((9000.0 * (std::f32::consts::TAU * turns).sin()) as i16).unwrap();
    }
    file.finalize().unwrap();
    folder.join(name)
}

/// A sample whose file is gone, and a state that holds it.
fn project(plugin: Plugin, hz: f32, seconds: usize) -> (Attachment, Value) {
    let folder = tempfile::tempdir().unwrap();
    let file = write_tone(folder.path(), "l'été.wav", hz, seconds);
    let attachment = Attachment::import(&plugin.descriptor.attachment.unwrap(), &file).unwrap();
    let mut state = unpack(&Instance::with_values(plugin, &plugin.seeded()).save());
    state["fields"]["attachment"] = json!(BASE64_STANDARD.encode(attachment.to_bytes()));
    state["fields"]["attachment_name"] = json!(attachment.name());
    (attachment, state)
}

fn bare(plugin: Plugin, attachment: Option<Attachment>) -> Vec<[f32; 2]> {
    Bare { attachment, ..Bare::default() }.play(plugin, &plugin.seeded(), NOTE, RATE_HZ)
}

#[test]
fn five_minutes_of_sample_are_saved_and_play_in_a_new_instance() {
    for plugin in takers() {
        let (attachment, state) = project(plugin, 330.0, 300);
        let mut first = Instance::new(plugin);
        assert!(first.load(&pack(&state)));
        let saved = first.save();
        assert!(unpack(&saved) == state);

        let mut second = Instance::new(plugin);
        assert!(second.load(&saved));
        let expected = bare(plugin, Some(attachment));
        // The second time is a new activation, as after a change of sample rate.
        for _ in 0..2 {
            assert_same(&second.play(NOTE, RATE_HZ), &expected);
        }
        assert!(null_db(&bare(plugin, None), &expected) > -20.0);
    }
}

#[test]
fn a_bank_or_score_is_saved_and_plays_in_a_new_instance_also_when_it_comes_late() {
    for plugin in plugins().filter(|plugin| plugin.descriptor.preset_form().is_some()) {
        for mut preset in
            imago_catalog::factory_presets(plugin.descriptor).into_iter().rev().step_by(3).take(4)
        {
            preset.values = plugin.with(preset.values, "seed", "7");
            let mut first = Instance::new(plugin);
            assert!(first.load(&state_of(plugin, &preset)));
            let mut second = Instance::new(plugin);
            let mut processor = second.activate(RATE_HZ);
            assert!(second.load(&first.save()));
            let bare = Bare { attachment: preset.attachment, ..Bare::default() };
            let expected = bare.play(plugin, &preset.values, NOTE, RATE_HZ);
            assert_same(&processor.play(NOTE, RATE_HZ), &expected);
            assert!(null_db(&Bare::default().play(plugin, &preset.values, NOTE, RATE_HZ), &expected) > -20.0);
            second.deactivate(processor);
        }
    }
}

#[test]
fn a_damaged_bank_or_score_is_kept_and_is_no_louder_than_full_scale() {
    for plugin in plugins().filter(|plugin| plugin.descriptor.preset_form().is_some()) {
        let preset = imago_catalog::factory_presets(plugin.descriptor).swap_remove(0);
        let (mut state, whole) = (unpack(&state_of(plugin, &preset)), preset.attachment.unwrap().to_bytes());
        let digits: Vec<usize> = (0..whole.len()).filter(|&at| whole[at].is_ascii_digit()).collect();
        let (mut dice, mut instance, mut refused) = (Dice::new(1, 0), Instance::new(plugin), 0);
        for case in 0..60 {
            let mut bytes = whole.clone();
            match case % 3 {
                0 => bytes.truncate(dice.below(whole.len() as u32) as usize),
                1 => bytes[dice.below(whole.len() as u32) as usize] = dice.bits() as u8,
                _ => bytes[digits[dice.below(digits.len() as u32) as usize]] = b'9',
            }
            state["fields"]["attachment"] = json!(BASE64_STANDARD.encode(&bytes));
            assert!(instance.load(&pack(&state)));
            assert!(peak(&instance.play(NOTE, 4800)) <= 1.0);
            if (plugin.descriptor.attachment.unwrap().restore)(&bytes).is_err() {
                assert_eq!(unpack(&instance.save())["fields"]["attachment"], state["fields"]["attachment"]);
                refused += 1;
            }
        }
        assert!((10..60).contains(&refused), "{refused}");
        // None of them has stopped the instance.
        assert!(instance.load(&Instance::new(plugin).save()) && peak(&instance.play(NOTE, RATE_HZ)) > 1e-3);
    }
}

#[test]
fn a_state_without_a_sample_brings_the_bank_back() {
    for plugin in takers() {
        let plain = Instance::with_values(plugin, &plugin.seeded()).save();
        let mut instance = Instance::new(plugin);
        assert!(instance.load(&pack(&project(plugin, 330.0, 1).1)) && instance.load(&plain));
        assert_same(&instance.play(NOTE, RATE_HZ), &bare(plugin, None));
        assert!(instance.save() == plain);
    }
}

#[test]
fn a_sample_that_cannot_be_read_is_kept_for_a_version_that_can() {
    for plugin in takers() {
        let (_, mut state) = project(plugin, 330.0, 1);
        for damaged in ["not base 64", "AAAAAAAAAAAAAAAAAAAAAAAA", ""] {
            state["fields"]["attachment"] = json!(damaged);
            let mut instance = Instance::new(plugin);
            assert!(instance.load(&pack(&state)));
            assert_same(&instance.play(NOTE, RATE_HZ), &bare(plugin, None));
            assert_eq!(unpack(&instance.save()), state);
        }
    }
}

#[test]
#[cfg(all(target_os = "linux", target_env = "gnu"))]
fn the_latest_sample_reaches_a_playing_instance_with_no_call_to_the_heap() {
    for plugin in takers() {
        let mut instance = Instance::with_values(plugin, &plugin.seeded());
        let mut processor = instance.activate(RATE_HZ);
        processor.play(NOTE, 4096);
        for loads in 1..=4 {
            let projects = (0..loads).map(|load| project(plugin, 200.0 + 50.0 * (loads + load) as f32, 2));
            let latest =
                projects.map(|(attachment, state)| instance.load(&pack(&state)).then_some(attachment)).last();
            let (calls, _) = crate::support::heap::calls_during(|| {
                processor.process(512);
                processor.clap.reset();
            });
            assert_eq!(calls, 0);
            assert_same(&processor.play(NOTE, RATE_HZ), &bare(plugin, latest.unwrap()));
        }
        instance.deactivate(processor);
    }
}
