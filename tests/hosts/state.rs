//! Saving and restoring a project.

use std::sync::atomic::{AtomicBool, Ordering};
use std::thread;

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed, TestRunner};
use serde_json::json;

use crate::support::audio::{RATE_HZ, assert_same, peak};
use crate::support::bundle::{Plugin, plugins};
use crate::support::clap::{Instance, pack, unpack};
use crate::support::script::{Action, Bare, Cue, FROM_THE_TOP, KEY_DOWN, KEY_UP};

const FRAMES: usize = 2 * RATE_HZ;
const PHRASE: &[Cue] = &[(10, KEY_DOWN), (RATE_HZ, KEY_UP)];

/// A sound that is not the default one, and its state.
fn project(plugin: Plugin) -> (Vec<f32>, Vec<u8>) {
    let (_, values) = plugin.presets().pop().unwrap();
    let values = plugin.with(values, "volume", "0.4321");
    let saved = Instance::with_values(plugin, &values).save();
    (values, saved)
}

#[test]
fn every_preset_comes_back_exactly() {
    for plugin in plugins() {
        let mut reopened = Instance::new(plugin);
        for (name, values) in plugin.presets() {
            let saved = Instance::with_values(plugin, &values).save();
            assert!(reopened.load(&saved));
            assert_eq!(reopened.values(), values, "{name}");
            assert_eq!(reopened.save(), saved, "{name}");
        }
    }
}

#[test]
fn a_state_applies_before_activation_and_after_it() {
    for plugin in plugins() {
        let (values, saved) = project(plugin);
        let expected = Bare::default().play(plugin, &values, PHRASE, FRAMES);

        let mut before = Instance::new(plugin);
        assert!(before.load(&saved));
        assert_same(&before.play(PHRASE, FRAMES), &expected);

        let mut after = Instance::new(plugin);
        let mut processor = after.activate(RATE_HZ);
        assert!(after.load(&saved));
        assert_same(&processor.play(PHRASE, FRAMES), &expected);
        after.deactivate(processor);
    }
}

#[test]
fn a_state_applies_under_a_held_note_which_still_ends() {
    for plugin in plugins() {
        let (values, saved) = project(plugin);
        let mut instance = Instance::with_values(plugin, &plugin.seeded());
        let mut processor = instance.activate(RATE_HZ);
        let mut played = processor.play(&[(0, KEY_DOWN)], RATE_HZ);
        assert!(instance.load(&saved));
        played.extend(processor.play(&[(RATE_HZ, KEY_UP)], FRAMES));
        instance.deactivate(processor);

        let changes = values.iter().enumerate().map(|(index, &value)| (RATE_HZ, Action::Set(index, value)));
        let cues: Vec<Cue> =
            [(0, KEY_DOWN)].into_iter().chain(changes).chain([(2 * RATE_HZ, KEY_UP)]).collect();
        assert_same(&played, &Bare::default().play(plugin, &plugin.seeded(), &cues, played.len()));
    }
}

#[test]
fn states_that_race_the_audio_thread_leave_the_last_one_playing() {
    for plugin in plugins() {
        let presets = plugin.presets().into_iter();
        let others: Vec<_> =
            presets.map(|(_, values)| Instance::with_values(plugin, &values).save()).collect();
        let (values, saved) = project(plugin);
        let mut instance = Instance::new(plugin);
        let mut processor = instance.activate(RATE_HZ);
        let loading = AtomicBool::new(true);
        let taken = thread::scope(|scope| {
            scope.spawn(|| {
                while loading.load(Ordering::Relaxed) {
                    assert!(peak(&processor.play(&[(0, KEY_DOWN), (15, KEY_UP)], 16)).is_finite());
                }
            });
            let taken = others.iter().cycle().take(2000).chain([&saved]).all(|state| instance.load(state));
            loading.store(false, Ordering::Relaxed);
            taken
        });
        assert!(taken);
        processor.clap.reset();
        (processor.transport, processor.frame) = (FROM_THE_TOP, 0);
        assert_same(&processor.play(PHRASE, FRAMES), &Bare::default().play(plugin, &values, PHRASE, FRAMES));
        instance.deactivate(processor);
    }
}

#[test]
fn the_sound_survives_a_new_sample_rate() {
    for plugin in plugins() {
        let (values, _) = project(plugin);
        let mut instance = Instance::with_values(plugin, &values);
        for rate_hz in [44_100, 96_000, 22_050] {
            let mut processor = instance.activate(rate_hz);
            let expected = Bare { rate_hz, ..Bare::default() }.play(plugin, &values, PHRASE, FRAMES);
            assert_same(&processor.play(PHRASE, FRAMES), &expected);
            instance.deactivate(processor);
        }
    }
}

#[test]
fn values_out_of_range_stop_at_its_ends() {
    for plugin in plugins() {
        for sign in [-1, 1] {
            let mut state = unpack(&project(plugin).1);
            for value in state["params"].as_object_mut().unwrap().values_mut() {
                let kind = if value.get("f32").is_some() { "f32" } else { "i32" };
                *value = json!({ kind: sign * i32::MAX });
            }
            let mut instance = Instance::new(plugin);
            assert!(instance.load(&pack(&state)));
            let params = plugin.descriptor.params.iter();
            let ends: Vec<f32> = params.map(|param| if sign < 0 { param.min } else { param.max }).collect();
            let mut expected = unpack(&Instance::with_values(plugin, &ends).save());
            if let Some(revision) = expected["params"].get_mut("revision") {
                *revision = json!({ "i32": if sign < 0 { 0 } else { 999 } });
            }
            assert_eq!(unpack(&instance.save()), expected);
        }
    }
}

#[test]
fn missing_and_mistyped_parameters_get_their_defaults() {
    for plugin in plugins() {
        let (values, saved) = project(plugin);
        let mut state = unpack(&saved);
        state["params"] =
            json!({ "seed": { "i32": 7 }, "volume": { "string": "loud" }, "gone": { "f32": 1.0 } });
        let mut instance = Instance::with_values(plugin, &values);
        assert!(instance.load(&pack(&state)));
        assert_eq!(instance.values(), plugin.seeded());
    }
}

#[test]
fn a_cut_off_or_foreign_state_changes_nothing() {
    for plugin in plugins() {
        let (values, saved) = project(plugin);
        let mut instance = Instance::with_values(plugin, &values);
        let other = Instance::new(plugin).save();
        for length in 0..other.len() {
            assert!(!instance.load(&other[..length]), "took the first {length} bytes");
        }
        for fields in [json!({}), json!({ "format": "1", "instrument": "another", "preset": "Theirs" })] {
            let mut foreign = unpack(&other);
            foreign["fields"] = fields;
            // nice-plug offers no way to refuse well-formed JSON.
            assert!(instance.load(&pack(&foreign)));
        }
        assert_eq!(instance.save(), saved);
    }
}

#[test]
fn a_damaged_state_is_refused_or_made_valid() {
    for plugin in plugins() {
        let (values, saved) = project(plugin);
        let config = Config { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() };
        let byte = prop_oneof![any::<u8>(), proptest::sample::select(b"0123456789-e".as_slice())];
        let damage = proptest::collection::vec((size_of::<u64>()..saved.len(), byte), 1..3);
        let result = TestRunner::new(config).run(&damage, |damage| {
            let mut damaged = saved.clone();
            damage.into_iter().for_each(|(at, byte)| damaged[at] = byte);
            let mut instance = Instance::with_values(plugin, &values);
            let was_taken = instance.load(&damaged);
            prop_assert!(was_taken || instance.save() == saved);
            for (id, value) in unpack(&instance.save())["params"].as_object().unwrap() {
                if id == "revision" {
                    continue;
                }
                let param = &plugin.descriptor.params[plugin.index(id)];
                let in_range =
                    |kind, min, max| value[kind].as_f64().is_some_and(|it| (min..=max).contains(&it));
                prop_assert!(
                    value["bool"].is_boolean()
                        || in_range("f32", 0.0, 1.0)
                        || in_range("i32", param.min.into(), param.max.into())
                );
            }
            Ok(())
        });
        result.unwrap();
    }
}

#[test]
fn the_preset_name_and_a_newer_version_s_attachment_are_kept() {
    for plugin in plugins() {
        let (values, plain) = project(plugin);
        let mut state = unpack(&plain);
        state["fields"]["preset"] = json!("Ærø \"bells\" \\ 鐘");
        state["fields"]["attachment"] = json!("0123456789".repeat(1_000_000));
        let mut newer = state.clone();
        newer["version"] = json!("99.0.0");

        let mut instance = Instance::new(plugin);
        assert!(instance.load(&pack(&newer)));
        assert_eq!(instance.values(), values);
        assert!(unpack(&instance.save()) == state);

        assert!(instance.load(&plain));
        assert_eq!(instance.save(), plain);
    }
}
