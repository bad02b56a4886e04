//! The host's notes, controllers and transport, in the instruments' terms.

use imago_core::{Dimension, Event, NoteMatch, Transport};
use nice_plug::midi::{Channel, Key, NoteEvent, VoiceID};
use nice_plug::prelude::PluginApi;

const PITCH_BEND: u8 = 0xE0;

pub(crate) fn translate(event: &NoteEvent<()>, api: PluginApi) -> Option<Event> {
    match *event {
        NoteEvent::NoteOn { voice_id, channel, key, velocity, .. } => Some(Event::NoteOn {
            channel: channel.number().unwrap_or(0),
            key: key.number()?,
            velocity,
            id: voice_id.id(),
        }),
        NoteEvent::NoteOff { voice_id, channel, key, .. } => {
            Some(Event::NoteOff(notes(voice_id, channel, key)))
        }
        NoteEvent::Choke { voice_id, channel, key, .. } => Some(Event::Choke(notes(voice_id, channel, key))),
        NoteEvent::MidiCC { channel, cc, value, .. } => {
            Some(Event::Controller { channel, number: cc, value: steps(value, 127) as u8 })
        }
        // Back to 14 bits, whose centre is not quite 0.5, so that a wheel at rest bends by exactly nothing.
        NoteEvent::MidiPitchBend { channel, value, .. } if value.is_finite() => {
            let bend = steps(value, 16_383);
            Event::from_midi(&[PITCH_BEND | channel, (bend & 0x7F) as u8, (bend >> 7) as u8])
        }
        NoteEvent::MidiChannelPressure { channel, pressure, .. } => {
            Some(Event::Pressure { channel, value: pressure })
        }
        NoteEvent::PolyModulation { voice_id, poly_modulation_id, normalized_offset, .. } => {
            Some(Event::Modulation {
                notes: Some(NoteMatch::id(voice_id)),
                index: poly_modulation_id as usize,
                offset: normalized_offset,
            })
        }
        _ => expression(event, api),
    }
}

fn expression(event: &NoteEvent<()>, api: PluginApi) -> Option<Event> {
    let express = |voice_id, channel, key, dimension, value| {
        Some(Event::Expression { notes: notes(voice_id, channel, key), dimension, value })
    };
    // nice-plug hands over VST3's brightness as expression, and its expression as brightness.
    match (*event, api == PluginApi::Vst3) {
        (NoteEvent::PolyTuning { voice_id, channel, key, tuning, .. }, _) => {
            express(voice_id, channel, key, Dimension::Pitch, tuning)
        }
        (NoteEvent::PolyVolume { voice_id, channel, key, gain, .. }, _) => {
            express(voice_id, channel, key, Dimension::Volume, gain)
        }
        (NoteEvent::PolyPan { voice_id, channel, key, pan, .. }, _) => {
            express(voice_id, channel, key, Dimension::Pan, pan)
        }
        (NoteEvent::PolyPressure { voice_id, channel, key, pressure, .. }, _) => {
            express(voice_id, channel, key, Dimension::Pressure, pressure)
        }
        (NoteEvent::PolyBrightness { voice_id, channel, key, brightness, .. }, false)
        | (NoteEvent::PolyExpression { voice_id, channel, key, expression: brightness, .. }, true) => {
            express(voice_id, channel, key, Dimension::Brightness, 2.0 * brightness - 1.0)
        }
        _ => None,
    }
}

fn notes(id: VoiceID, channel: Channel, key: Key) -> NoteMatch {
    NoteMatch { channel: channel.number(), key: key.number(), id: id.id() }
}

fn steps(fraction: f32, highest: u16) -> u16 {
    (fraction.clamp(0.0, 1.0) * f32::from(highest)).round() as u16
}

/// nice-plug has already moved the position to the start of each piece of a split block.
pub(crate) fn transport(host: &nice_plug::prelude::Transport) -> Transport {
    Transport {
        playing: host.playing,
        bpm: host.tempo.unwrap_or(Transport::default().bpm),
        beats: host.pos_beats(),
    }
}
