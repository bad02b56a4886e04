//! Banks, programs and units: what a patch is, apart from how it is stored or played.

mod setting;
mod unit;
mod validity;

pub use setting::Setting;
pub use unit::*;
pub use validity::{DEPTH, Fault, Invalid};

use crate::FileError;

/// The most delays and glitches in a bank, reverbs aside.
pub const MOST_LONG_LINES: usize = 100;
/// The slots of a program.
pub const SLOTS: usize = 64;
/// The instruments of a bank, one for each MIDI channel.
pub const INSTRUMENTS: usize = 16;
/// The global program's number, as a store's target.
pub const GLOBAL: usize = INSTRUMENTS;
/// The words that each slot owns in each voice: its state, and its ports.
pub const WORDS: usize = 16;

/// A row of slots, run from the first to the last in every frame.
#[derive(Clone, Debug, PartialEq)]
pub struct Program {
    pub slots: [Option<Unit>; SLOTS],
}

impl Program {
    /// Fills the slots from the first. Units beyond the last slot are left out.
    pub fn new(units: impl IntoIterator<Item = Unit>) -> Self {
        let mut units = units.into_iter();
        Self { slots: std::array::from_fn(|_| units.next()) }
    }

    /// Each unit with its slot.
    pub fn units(&self) -> impl Iterator<Item = (usize, Unit)> + Clone {
        self.slots.iter().enumerate().filter_map(|(slot, unit)| Some((slot, (*unit)?)))
    }

    /// How many of its units may take 256 KiB in each voice.
    pub(crate) fn long_lines(&self) -> usize {
        let is_long = |unit: &Unit| {
            matches!(unit, Unit::Glitch(_)) || matches!(unit, Unit::Delay(it) if it.reverb == Reverb::Off)
        };
        self.units().filter(|(_, unit)| is_long(unit)).count()
    }

    /// Without an output, an instrument only modulates others, and never falls asleep.
    pub fn has_output(&self) -> bool {
        self.units().any(|(_, unit)| matches!(unit, Unit::Output(_)))
    }
}

/// A named program.
#[derive(Clone, Debug, PartialEq)]
pub struct Instrument {
    pub name: String,
    pub program: Program,
}

impl Default for Instrument {
    /// What a fresh 4klang has on every channel.
    fn default() -> Self {
        let program = Program::new([
            Unit::Envelope(Envelope::default()),
            Unit::Oscillator(Oscillator::default()),
            Unit::Arithmetic(Arithmetic::default()),
            Unit::Delay(Delay::default()),
            Unit::Panning(Panning::default()),
            Unit::Output(Output::default()),
        ]);
        Self { name: String::new(), program }
    }
}

/// The voices of every instrument.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Polyphony {
    /// A new note cuts off the last.
    One = 1,
    /// The last note fades out under the new one.
    Two = 2,
}

impl Polyphony {
    pub fn from_voices(voices: i64) -> Option<Self> {
        [Self::One, Self::Two].into_iter().find(|&polyphony| polyphony as i64 == voices)
    }
}

/// Sixteen instruments, and the global program that mixes them.
#[derive(Clone, Debug, PartialEq)]
pub struct Bank {
    pub polyphony: Polyphony,
    pub instruments: Box<[Instrument; INSTRUMENTS]>,
    pub global: Program,
}

impl Default for Bank {
    /// A fresh 4klang's: half of the direct signal, the aux signal and the aux signal's reverb.
    fn default() -> Self {
        let reverb = |reverb| Unit::Delay(Delay { reverb, pregain: 40, feedback: 125, ..Delay::default() });
        let arithmetic = |operation| Unit::Arithmetic(Arithmetic { operation });
        let global = Program::new([
            Unit::Accumulate(Accumulate { aux: true }),
            reverb(Reverb::Left),
            arithmetic(Operation::Exchange),
            reverb(Reverb::Right),
            arithmetic(Operation::Exchange),
            Unit::Accumulate(Accumulate { aux: false }),
            arithmetic(Operation::StereoAddPop),
            Unit::Output(Output::default()),
        ]);
        Self { polyphony: Polyphony::One, instruments: Box::default(), global }
    }
}

impl Bank {
    /// The instruments' programs, then the global one.
    pub fn programs(&self) -> impl Iterator<Item = &Program> {
        self.instruments.iter().map(|instrument| &instrument.program).chain([&self.global])
    }

    /// An instrument's program, or at [`GLOBAL`] the global one.
    pub fn program(&self, number: usize) -> &Program {
        self.instruments.get(number).map_or(&self.global, |instrument| &instrument.program)
    }

    /// See [`program`](Self::program).
    pub fn program_mut(&mut self, number: usize) -> &mut Program {
        self.instruments.get_mut(number).map_or(&mut self.global, |instrument| &mut instrument.program)
    }

    /// Refuses more delays and glitches than 4klang has memory for. Reverbs are short, and do not count.
    pub fn check_lines(&self) -> Result<(), FileError> {
        let count: usize = self.programs().map(Program::long_lines).sum();
        if count > MOST_LONG_LINES {
            return Err(FileError(format!(
                "it has {count} delays and glitches, and the limit is {MOST_LONG_LINES}"
            )));
        }
        Ok(())
    }

    /// How many voices run a program.
    pub fn voices(&self, program: usize) -> usize {
        if program == GLOBAL { 1 } else { self.polyphony as usize }
    }
}

/// The word that a store writes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Target {
    pub program: usize,
    pub slot: usize,
    pub word: usize,
}

impl Store {
    /// Where it writes when program number `own` holds it. A target that is out of range is none.
    pub fn target(&self, own: usize) -> Option<Target> {
        let below = |number: i8, limit: usize| usize::try_from(number).ok().filter(|&number| number < limit);
        let program = if self.to_program == -1 { own } else { below(self.to_program, GLOBAL + 1)? };
        Some(Target { program, slot: below(self.to_slot, SLOTS)?, word: below(self.to_port, WORDS)? })
    }
}
