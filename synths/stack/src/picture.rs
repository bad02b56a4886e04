//! What passes between Stack and its panel.

use std::fmt;

use imago_core::Event;

use crate::model::{GLOBAL, INSTRUMENTS, SLOTS};

/// The points of the scope.
pub const SCOPE_POINTS: usize = 1024;
/// The most note-ons and note-offs that are recorded.
pub const TAPE_NOTES: usize = 1 << 15;

/// A key going down or up in a song.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct TapeNote {
    pub beats: f64,
    pub channel: u8,
    pub key: u8,
    pub is_on: bool,
}

/// Stack's inner state.
#[non_exhaustive]
pub struct StackPicture {
    /// The top of the stack after the watched slot, in the newest voice, oldest first.
    pub scope: [f32; SCOPE_POINTS],
    /// The time that the scope spans: longer for envelopes and LFOs.
    pub scope_s: f32,
    /// For each instrument, 1 while a voice lives, and less as it rings out.
    pub levels: [f32; INSTRUMENTS],
    /// How many voices live.
    pub voices: usize,
    pub solo: Option<usize>,
    pub is_recording: bool,
    pub bpm: f32,
    /// The latest recording, with the notes as classic mode would play them.
    pub tape: Vec<TapeNote>,
    pub tape_is_full: bool,
    /// Which recording the tape is of.
    pub(crate) take: u64,
    /// How many nodes run along a block, in vector lanes, and frame by frame.
    pub nodes: [usize; 3],
}

impl Default for StackPicture {
    fn default() -> Self {
        Self {
            scope: [0.0; SCOPE_POINTS],
            scope_s: 0.0,
            levels: [0.0; INSTRUMENTS],
            voices: 0,
            solo: None,
            is_recording: false,
            bpm: 120.0,
            tape: Vec::with_capacity(TAPE_NOTES),
            tape_is_full: false,
            take: 0,
            nodes: [0; 3],
        }
    }
}

/// Leaves out the long lists.
impl fmt::Debug for StackPicture {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter
            .debug_struct("StackPicture")
            .field("voices", &self.voices)
            .field("solo", &self.solo)
            .field("bpm", &self.bpm)
            .field("recorded", &self.tape.len())
            .field("nodes", &self.nodes)
            .finish_non_exhaustive()
    }
}

/// What the panel asks of the instrument.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Request {
    /// Chooses the scope's slot.
    Watch { program: usize, slot: usize },
    /// In classic mode, gives notes only to this instrument and to those that have no output.
    Solo(Option<usize>),
    /// Starts a new tape, or stops.
    Record(bool),
}

impl Request {
    pub fn event(self) -> Event {
        let (kind, value) = match self {
            Self::Watch { program, slot } => (0, (program * SLOTS + slot) as i32),
            Self::Solo(instrument) => (1, instrument.map_or(-1, |number| number as i32)),
            Self::Record(is_on) => (2, is_on.into()),
        };
        Event::Request { kind, value }
    }

    pub(crate) fn from_event(event: Event) -> Option<Self> {
        let Event::Request { kind, value } = event else { return None };
        let below = |limit: usize| usize::try_from(value).ok().filter(|&value| value < limit);
        match kind {
            0 => below((GLOBAL + 1) * SLOTS)
                .map(|place| Self::Watch { program: place / SLOTS, slot: place % SLOTS }),
            1 => Some(Self::Solo(below(INSTRUMENTS))),
            2 => Some(Self::Record(value != 0)),
            _ => None,
        }
    }
}
