//! A variation of a sound. What is musical is learnt from the factory presets: a control only ever moves
//! towards where one of them has it.

use imago_core::{Dice, Param, ParamKind, Preset, Unit};
use imago_stack::Document;
use imago_stack::model::Setting;

use crate::sound::Sound;

/// The most that a control moves, as a part of its travel.
const LONGEST_STEP: f32 = 0.25;
/// Besides the project's settings and all intervals: levels, tempo, polyphony, and what decides the kind of sound.
const LEFT_ALONE: [&str; 21] = [
    "volume",
    "gain",
    "velocity",
    "voices",
    "quality",
    "operators",
    "mode",
    "sampler_on",
    "filter_mode",
    "arp",
    "arp_sync",
    "arp_subdivision",
    "pitch_quantize",
    "lowest_key",
    "lowest_note",
    "base_note",
    "range",
    "midi_budget",
    "monitor",
    "dry",
    "threshold",
];
/// The settings of Stack's units that shape a tone without retuning or rerouting it.
const TONE: [Setting; 8] = [
    Setting::Decay,
    Setting::Release,
    Setting::Colour,
    Setting::Shape,
    Setting::Frequency,
    Setting::Resonance,
    Setting::Drive,
    Setting::Damping,
];

/// `strength` is from 0 to 1.
pub(super) fn mutated(sound: &Sound, factory: &[Preset], strength: f32, dice: &mut Dice) -> Sound {
    let mut sound = sound.clone();
    let params = sound.descriptor.params;
    if sound.descriptor.preset_form().is_some() {
        // A macro or a control means something else in every preset, and its whole range is meant to be used.
        for index in named_controls(&sound) {
            sound.values[index] = params[index].denormalize(
                (sound.values[index] + strength * LONGEST_STEP * dice.bipolar()).clamp(0.0, 1.0),
            );
        }
        vary_units(&mut sound, strength, dice);
        return sound;
    }
    for (index, param) in params.iter().enumerate().filter(|(_, param)| may_move(param)) {
        let Some(donor) = factory.get(dice.below(factory.len() as u32) as usize) else { break };
        let (here, there) = (param.normalize(sound.values[index]), param.normalize(donor.values[index]));
        let place = match param.kind {
            ParamKind::Switch | ParamKind::Choice(_) if dice.roll(0.15 * strength) => there,
            ParamKind::Continuous | ParamKind::Integer if here != there && dice.roll(0.6) => {
                here + strength
                    * (0.4 + 0.6 * dice.unit())
                    * (there - here).clamp(-LONGEST_STEP, LONGEST_STEP)
            }
            _ => continue,
        };
        sound.values[index] = param.denormalize(place);
    }
    sound
}

fn may_move(param: &Param) -> bool {
    let is_pitch = param.unit == Unit::Semitones
        || ["octave", "scale", "key_ratio", "base_freq"].iter().any(|end| param.id.ends_with(end))
        || param.id.starts_with("map_");
    param.in_presets && !is_pitch && param.unit != Unit::Bpm && !LEFT_ALONE.contains(&param.id)
}

/// Stack's macros that move something, or a score's controls.
fn named_controls(sound: &Sound) -> Vec<usize> {
    let Some(attachment) = &sound.attachment else { return Vec::new() };
    let Some(document) = attachment.get::<Document>() else {
        return attachment.content().aliases().iter().map(|alias| alias.index).collect();
    };
    let used = document.macros.iter().enumerate().filter(|(_, knob)| !knob.assignments.is_empty());
    used.filter_map(|(number, _)| sound.descriptor.index_of(&format!("macro_{}", number + 1))).collect()
}

/// In Stack's chosen instrument. A setting at an end of its slider is there to switch something off.
fn vary_units(sound: &mut Sound, strength: f32, dice: &mut Dice) {
    const LONGEST_STEP_BYTES: f32 = 10.0;
    if sound.descriptor.id != imago_stack::STACK.id {
        return;
    }
    let mut document: Document =
        sound.attachment.as_ref().and_then(|it| it.get().cloned()).unwrap_or_default();
    for unit in document.bank.program_mut(document.chosen).slots.iter_mut().flatten() {
        for setting in TONE {
            if let Some(byte @ 1..=127) = unit.byte_mut(setting).filter(|_| dice.roll(0.6)) {
                *byte = (f32::from(*byte) + strength * LONGEST_STEP_BYTES * dice.bipolar())
                    .round()
                    .clamp(1.0, 127.0) as u8;
            }
        }
    }
    let name = sound.attachment.as_ref().map_or("Bank", |attachment| attachment.name());
    sound.attachment = Some(document.attachment(name));
}
