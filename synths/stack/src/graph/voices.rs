//! What the machine needs to know of a graph besides its nodes: voices, outside controls, and names for state.

use super::Signal;

/// How many values, each from 0 to 1, come from outside.
pub(crate) const CONTROLS: usize = 16;

/// What a formula may depend on.
#[derive(Clone, Copy)]
pub(crate) struct Playing {
    pub(crate) has_note: bool,
    /// As a key, with any bend.
    pub(crate) pitch: f32,
    pub(crate) released: bool,
    pub(crate) bpm: f32,
    /// Where the controls are heading.
    pub(crate) controls: [f32; CONTROLS],
}

pub(crate) type Formula = Box<dyn Fn(&Playing) -> f32 + Send>;

#[derive(Default)]
pub(crate) struct Voice {
    pub(crate) group: usize,
    /// Worked out again whenever its note or the tempo changes.
    pub(crate) formulas: Vec<(Signal, Formula)>,
    /// The registers that a note-on clears.
    pub(crate) registers: Vec<usize>,
    /// It dies after a frame in which this is the last stage of an envelope.
    pub(crate) stage: Option<Signal>,
    /// A driven signal for its level.
    pub(crate) gain: Option<Signal>,
    /// Driven signals that count only while it is touched: its gains and tone, and its own copies of drives.
    pub(crate) touch: Option<[Signal; 3]>,
    pub(crate) drives: Vec<(Signal, Drive)>,
    /// Signals that a scope can show, by their number.
    pub(crate) taps: Vec<Tap>,
}

/// Voices that take notes in turn, and wake and sleep together.
#[derive(Default)]
pub(crate) struct Group {
    pub(crate) voices: Vec<usize>,
    /// The level at whose end it falls asleep, and the register that a note-on sets to 1.
    pub(crate) activity: Option<(Signal, usize)>,
    /// It runs from the start, with no note.
    pub(crate) is_always_awake: bool,
    /// It falls asleep as soon as its voice dies.
    pub(crate) ends_with_voice: bool,
}

#[derive(Clone, Copy)]
pub(crate) struct Tap {
    pub(crate) number: usize,
    pub(crate) signal: Signal,
    /// It takes seconds to show its shape.
    pub(crate) is_slow: bool,
}

/// A weighted sum of controls, within bounds.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Drive {
    pub(crate) base: f32,
    /// Each control's number and weight.
    pub(crate) terms: Vec<(usize, f32)>,
    pub(crate) bounds: [f32; 2],
}

impl Drive {
    pub(crate) fn value(&self, control: impl Fn(usize) -> f32) -> f32 {
        let sum = self.terms.iter().fold(self.base, |sum, &(number, weight)| sum + weight * control(number));
        sum.max(self.bounds[0]).min(self.bounds[1])
    }
}

/// A register's name, which stays the same when an edited patch is compiled again.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Name {
    pub(crate) owner: u64,
    pub(crate) voice: usize,
    pub(crate) role: usize,
}

/// Delay memory.
#[derive(Clone, Copy)]
pub(crate) struct Line {
    pub(crate) frames: usize,
    pub(crate) voice: usize,
    /// The register that says where it is written. The line goes by its name.
    pub(crate) position: usize,
}
