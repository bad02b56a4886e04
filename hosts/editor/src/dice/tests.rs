use imago_catalog::{ALL, factory_presets};
use imago_core::{Kind, Preset, Unit};
use imago_testkit::{Audio, Rig};

use super::*;

fn sound_of(preset: &Preset) -> Sound {
    let Preset { instrument, name, values, attachment, .. } = preset.clone();
    Sound { descriptor: instrument, values, attachment, preset_name: name }
}

/// Measured otherwise than in the trial: in LUFS, for longer, with another seed, and with the attack as it is.
fn loudness_lufs(sound: &Sound) -> f32 {
    let mut preset = Preset::new(sound.descriptor, "");
    (preset.values, preset.attachment) = (sound.values.clone(), sound.attachment.clone());
    let mut rig = Rig::new(sound.descriptor, "seed=7");
    rig.load(&preset);
    match sound.descriptor.kind {
        Kind::Instrument => rig.set("trigger=free"),
        Kind::Effect => rig.feed(Audio::sines(&[196.0, 494.0, 1175.0], 0.1, 48_000.0, 1.0)),
    };
    rig.render(4.0).loudness_lufs()
}

#[test]
fn a_variation_keeps_the_project_s_settings_the_tuning_and_the_factory_s_ranges() {
    for &descriptor in ALL {
        let (factory, mut dice) = (factory_presets(descriptor), Dice::new(1, 0));
        for preset in &factory {
            let mut sound = sound_of(preset);
            (0..40).for_each(|_| sound = mutate::mutated(&sound, &factory, 1.0, &mut dice));
            for (index, param) in descriptor.params.iter().enumerate() {
                let (value, place) = (sound.values[index], format!("{} in {}", param.id, preset.name));
                let is_fixed = !param.in_presets || param.id == "volume" || param.id.ends_with("octave");
                if is_fixed || matches!(param.unit, Unit::Semitones | Unit::Bpm) {
                    assert_eq!(value, preset.values[index], "{place}");
                } else if descriptor.preset_form().is_none() {
                    let offsets = || {
                        factory.iter().map(|it| param.normalize(it.values[index]) - param.normalize(value))
                    };
                    assert!(offsets().any(|it| it < 1e-4) && offsets().any(|it| it > -1e-4), "{place}");
                }
            }
        }
    }
}

/// `IMAGO_EVERY_PRESET=1` starts a run of rolls from every preset, which takes minutes.
#[test]
fn runs_of_rolls_change_the_sound_and_are_never_much_louder() {
    let is_thorough = std::env::var_os("IMAGO_EVERY_PRESET").is_some();
    let mut rises_db = Vec::new();
    for &descriptor in ALL {
        let factory = factory_presets(descriptor);
        let (mut rolls, mut changes) = (0, 0);
        for (seed, preset) in factory.iter().enumerate().step_by(if is_thorough { 1 } else { 22 }) {
            let (mut sound, mut anchor_db, mut dice) = (sound_of(preset), None, Dice::new(seed as u64, 0));
            let first_lufs = loudness_lufs(&sound);
            for _ in 0..5 {
                let rolled = roll(sound.clone(), anchor_db, &mut dice);
                rolls += 1;
                changes += usize::from(
                    rolled.after.differences(&sound.values).next().is_some()
                        || !is_same(&rolled.after.attachment, &sound.attachment),
                );
                (sound, anchor_db) = (rolled.after, Some(rolled.anchor_db));
                rises_db
                    .push((loudness_lufs(&sound) - first_lufs, format!("{descriptor:?}: {}", preset.name)));
            }
        }
        assert!(10 * changes >= 8 * rolls, "{descriptor:?} changed in {changes} of {rolls} rolls");
    }
    rises_db.sort_by(|one, other| other.0.total_cmp(&one.0));
    println!("{} rolls; the largest rises in dB: {:.1?}", rises_db.len(), &rises_db[..8]);
    assert!(rises_db[0].0 < 6.0);
}
