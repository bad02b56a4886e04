//! What a host sends to an instrument.

use crate::Dimension;

/// Which notes an event means. `None` matches any.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct NoteMatch {
    pub channel: Option<u8>,
    pub key: Option<u8>,
    pub id: Option<i32>,
}

impl NoteMatch {
    /// The notes of one key on one channel.
    pub fn key(channel: u8, key: u8) -> Self {
        Self { channel: Some(channel), key: Some(key), id: None }
    }

    /// The note with a host's id.
    pub fn id(id: i32) -> Self {
        Self { id: Some(id), ..Self::default() }
    }

    /// Whether it means a note that started with these.
    pub fn includes(self, channel: u8, key: u8, id: Option<i32>) -> bool {
        // A host may give an id at note-off that it did not give at note-on. The key then decides.
        let id_fits = match (self.id, id) {
            (Some(wanted), Some(own)) => wanted == own,
            (Some(_), None) => self.key.is_some(),
            (None, _) => true,
        };
        id_fits && self.channel.is_none_or(|it| it == channel) && self.key.is_none_or(|it| it == key)
    }
}

/// A performance event. Channels count from 0.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Event {
    /// `velocity` is from 0 to 1, and 0 is a note-off. `id` is the host's name for the note, if it has one.
    NoteOn {
        channel: u8,
        key: u8,
        velocity: f32,
        id: Option<i32>,
    },
    NoteOff(NoteMatch),
    /// Ends notes at once, past the sustain pedal and their release.
    Choke(NoteMatch),
    /// `value` is from -1 to 1.
    Bend {
        channel: u8,
        value: f32,
    },
    /// `value` is from 0 to 127.
    Controller {
        channel: u8,
        number: u8,
        value: u8,
    },
    /// Channel pressure, from 0 to 1. Only the channels of an MPE zone follow it.
    Pressure {
        channel: u8,
        value: f32,
    },
    /// Shapes notes that have started. On a note's own first frame it is not smoothed.
    Expression {
        notes: NoteMatch,
        dimension: Dimension,
        value: f32,
    },
    /// Gives notes their own value of a [`per_note`](crate::Param::per_note) parameter: `offset`, from -1 to 1,
    /// along the control from its unmodulated place. With no `notes` it only tells how much modulation the value
    /// that was [`set`](crate::Instrument::set) includes, which a note's own offset replaces.
    Modulation {
        notes: Option<NoteMatch>,
        index: usize,
        offset: f32,
    },
    /// From an instrument's own panel. The instrument defines what it means.
    Request {
        kind: u8,
        value: i32,
    },
}

impl Event {
    /// The event in a MIDI 1.0 channel message, if it is one that instruments use.
    pub fn from_midi(bytes: &[u8]) -> Option<Self> {
        if let &[status @ 0xD0..=0xDF, value @ 0..=127, ..] = bytes {
            return Some(Self::Pressure { channel: status & 0x0F, value: f32::from(value) / 127.0 });
        }
        let &[status, first @ 0..=127, second @ 0..=127, ..] = bytes else { return None };
        let channel = status & 0x0F;
        match status >> 4 {
            0x8 => Some(Self::NoteOff(NoteMatch::key(channel, first))),
            0x9 => Some(Self::NoteOn { channel, key: first, velocity: f32::from(second) / 127.0, id: None }),
            0xA => Some(Self::Expression {
                notes: NoteMatch::key(channel, first),
                dimension: Dimension::Pressure,
                value: f32::from(second) / 127.0,
            }),
            0xB => Some(Self::Controller { channel, number: first, value: second }),
            0xE => {
                let offset = f32::from(u16::from(second) << 7 | u16::from(first)) - 8192.0;
                Some(Self::Bend { channel, value: offset / if offset > 0.0 { 8191.0 } else { 8192.0 } })
            }
            _ => None,
        }
    }
}
