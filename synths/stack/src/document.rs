//! All that Stack plays and a project saves: a bank, the instrument that poly mode plays, and the macros.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use imago_core::{Attachment, Content};

use crate::files::place;
use crate::model::{Bank, GLOBAL, Instrument, Oscillator, Polyphony, SLOTS, Setting, Unit, Waveform};

/// The macros of a document, each of which is a parameter.
pub const MACROS: usize = 16;
/// The most settings that one macro moves.
pub const MOST_ASSIGNMENTS: usize = 64;

/// A bank, with what Stack adds to it.
#[derive(Clone, Debug, PartialEq)]
pub struct Document {
    pub bank: Bank,
    /// The instrument that poly mode plays.
    pub chosen: usize,
    pub macros: [Macro; MACROS],
    pub tags: Tags,
}

impl Default for Document {
    /// A fresh 4klang's bank, but that its first instrument plays a triangle. The half-silent sine of the others
    /// is louder an octave above its note.
    fn default() -> Self {
        let mut bank = Bank::default();
        let triangle = Oscillator { waveform: Waveform::Trisaw, ..Oscillator::default() };
        bank.instruments[0].program.slots[1] = Some(Unit::Oscillator(triangle));
        Self { bank, chosen: 0, macros: Default::default(), tags: Tags::default() }
    }
}

/// What one automatable knob moves.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Macro {
    pub name: String,
    pub assignments: Vec<Assignment>,
}

/// As its macro goes from 0 to 1, it adds `from` to `to` to a setting's byte. The sum stays on the slider.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Assignment {
    pub program: usize,
    pub slot: usize,
    pub setting: Setting,
    pub from: f32,
    pub to: f32,
}

/// An identity for the unit in each slot, by which it keeps its state through an edit. Tags are not saved,
/// and all compare as equal.
#[derive(Clone, Debug)]
pub struct Tags {
    /// Shared by a document and all that is edited from it.
    pub(crate) lineage: u64,
    pub(crate) slots: Box<[[u64; SLOTS]; GLOBAL + 1]>,
}

impl Default for Tags {
    fn default() -> Self {
        let row = |program: usize| std::array::from_fn(|slot| (program * SLOTS + slot) as u64);
        Self { lineage: 0, slots: Box::new(std::array::from_fn(row)) }
    }
}

impl PartialEq for Tags {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl Tags {
    /// For a document that has nothing to do with any other.
    pub fn fresh() -> Self {
        Self { lineage: unused_tag(), ..Self::default() }
    }

    /// Call when two slots swap their units.
    pub fn swap(&mut self, program: usize, a: usize, b: usize) {
        self.slots[program].swap(a, b);
    }

    /// Call when a slot gets another unit.
    pub fn renew(&mut self, program: usize, slot: usize) {
        self.slots[program][slot] = unused_tag();
    }
}

fn unused_tag() -> u64 {
    static NEXT: AtomicU64 = AtomicU64::new(((GLOBAL + 1) * SLOTS) as u64);
    NEXT.fetch_add(1, Ordering::Relaxed)
}

impl Document {
    /// With no macros, and the first instrument chosen.
    pub fn new(bank: Bank) -> Self {
        Self { bank, tags: Tags::fresh(), ..Self::default() }
    }

    /// Ready for a host to attach.
    pub fn attachment(self, name: &str) -> Attachment {
        Attachment::new(name, Arc::new(self))
    }

    /// Whether the bank is a fresh one but for its first instrument, which is chosen, and its global program.
    pub fn is_lone(&self) -> bool {
        let fresh = Instrument::default();
        self.chosen == 0
            && self.bank.polyphony == Polyphony::One
            && self.bank.instruments[1..].iter().all(|instrument| *instrument == fresh)
    }

    /// Each assignment whose slot has its setting, with the number of its macro.
    pub fn assignments(&self) -> impl Iterator<Item = (usize, &Assignment)> {
        let numbered = self.macros.iter().enumerate();
        numbered
            .flat_map(|(number, knob)| knob.assignments.iter().map(move |assignment| (number, assignment)))
            .filter(|(_, assignment)| self.byte(assignment).is_some())
    }

    /// The byte that an assignment moves.
    pub fn byte(&self, assignment: &Assignment) -> Option<u8> {
        let program = self.bank.programs().nth(assignment.program)?;
        program.slots.get(assignment.slot)?.as_ref()?.byte(assignment.setting)
    }
}

impl Content for Document {
    fn to_bytes(&self) -> Vec<u8> {
        self.to_toml().into()
    }

    fn warnings(&self) -> Vec<String> {
        let programs = self.bank.programs().enumerate();
        let faults = programs.filter_map(|(number, program)| Some((number, program.validate().err()?)));
        faults.map(|(number, invalid)| format!("{} is silent: {invalid}", place(number))).collect()
    }
}
