//! Everything that an editor can do to a [`Document`], as named actions. Stores and macros keep pointing at
//! the units that they were aimed at. A program may be left invalid, for the user to mend.

mod curves;
mod links;
mod readings;

use crate::model::{Bank, GLOBAL, Polyphony, SLOTS, Setting, Unit};
use crate::{Assignment, Document, MOST_ASSIGNMENTS, Macro};

/// What 4klang names the global program when it saves it as an instrument.
const GLOBAL_NAME: &str = "GlobalUnitsStoredAs.4ki";

/// A slot of an instrument's program, or of the global one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Place {
    pub program: usize,
    pub slot: usize,
}

/// One action. Programs, slots and macros count from 0.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Edit {
    /// Fills a slot. A unit of the same kind takes over the old one's stores, macros and running state.
    Set(Place, Unit),
    Clear(Place),
    /// Moves a slot's content to another slot, and shifts those between by one.
    Move(Place, usize),
    /// Empties a slot by shifting units down as far as the next empty one.
    MakeRoom(Place),
    /// Replaces a program with another document's chosen instrument and its macros.
    Load(usize, Box<Document>),
    /// Gives a program the units of a fresh 4klang.
    Reset(usize),
    Rename(usize, String),
    /// Picks the instrument that poly mode plays.
    Choose(usize),
    SetPolyphony(Polyphony),
    NameMacro(usize, String),
    /// Aims a macro at a setting, or changes its range there.
    Assign(usize, Assignment),
    Unassign(usize, Place, Setting),
}

/// Why an action was not taken.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[error("{0}")]
pub struct Refusal(String);

impl Assignment {
    pub fn place(&self) -> Place {
        Place { program: self.program, slot: self.slot }
    }
}

impl Document {
    /// The unit in a slot. A slot that does not exist is empty.
    pub fn unit(&self, place: Place) -> Option<Unit> {
        *self.bank.programs().nth(place.program)?.slots.get(place.slot)?
    }

    /// A copy with one action taken.
    pub fn edited(&self, edit: Edit) -> Result<Self, Refusal> {
        let mut document = self.clone();
        document.apply(edit)?;
        document
            .bank
            .check_lines()
            .map_err(|cause| Refusal(format!("There is no room in the bank: with that, {cause}.")))?;
        if document.macros.iter().any(|each| each.assignments.len() > MOST_ASSIGNMENTS) {
            return Err(Refusal(format!("A macro moves at most {MOST_ASSIGNMENTS} settings.")));
        }
        Ok(document)
    }

    /// One program as the first instrument of a fresh bank, for saving it alone.
    pub fn alone(&self, program: usize) -> Self {
        let mut copy = Self { chosen: if program < GLOBAL { program } else { 0 }, ..self.clone() };
        if program >= GLOBAL {
            copy.replace(0, GLOBAL_NAME, self.portable(GLOBAL));
            for assignment in copy.macros.iter_mut().flat_map(|each| &mut each.assignments) {
                assignment.program = if assignment.program == GLOBAL { 0 } else { assignment.program };
            }
        }
        copy.chosen_alone()
    }

    fn apply(&mut self, edit: Edit) -> Result<(), Refusal> {
        match edit {
            Edit::Set(place, unit) => self.fill(existing(place)?, Some(unit)),
            Edit::Clear(place) => self.fill(existing(place)?, None),
            Edit::Move(place, slot) => self.shift(existing(place)?, existing(Place { slot, ..place })?.slot),
            Edit::MakeRoom(place) => {
                let mut below = (existing(place)?.slot..SLOTS).map(|slot| Place { slot, ..place });
                let empty = below.find(|&place| self.unit(place).is_none());
                self.shift(empty.ok_or(Refusal("There is no empty slot below.".into()))?, place.slot);
            }
            Edit::Load(program, source) => self.load(below(program, GLOBAL + 1, "program")?, &source),
            Edit::Reset(program) => {
                let fresh = Bank::default().program(program).clone();
                self.replace(below(program, GLOBAL + 1, "program")?, "", fresh);
            }
            Edit::Rename(instrument, name) => {
                crate::files::name::encode(&name)
                    .map_err(|cause| Refusal(format!("It cannot be saved: {cause}.")))?;
                self.bank.instruments[below(instrument, GLOBAL, "instrument")?].name = name;
            }
            Edit::Choose(instrument) => self.chosen = below(instrument, GLOBAL, "instrument")?,
            Edit::SetPolyphony(polyphony) => self.bank.polyphony = polyphony,
            Edit::NameMacro(number, name) => self.macro_mut(number)?.name = name,
            Edit::Assign(number, assignment) => self.assign(number, assignment)?,
            Edit::Unassign(number, place, setting) => {
                self.macro_mut(number)?.assignments.retain(|it| (it.place(), it.setting) != (place, setting));
            }
        }
        Ok(())
    }

    fn assign(&mut self, number: usize, assignment: Assignment) -> Result<(), Refusal> {
        let (place, setting) = (assignment.place(), assignment.setting);
        if self.byte(&assignment).is_none() {
            return Err(Refusal(format!("That slot has no {}.", setting.name())));
        }
        if ![assignment.from, assignment.to].iter().all(|end| end.abs() <= f32::from(u8::MAX)) {
            return Err(Refusal("A macro's range must lie between -255 and 255.".into()));
        }
        let assignments = &mut self.macro_mut(number)?.assignments;
        match assignments.iter_mut().find(|it| (it.place(), it.setting) == (place, setting)) {
            Some(old) => *old = assignment,
            None => assignments.push(assignment),
        }
        Ok(())
    }

    fn load(&mut self, program: usize, source: &Self) {
        self.replace(program, &source.bank.instruments[source.chosen].name, source.portable(source.chosen));
        for (ours, theirs) in self.macros.iter_mut().zip(&source.macros) {
            for assignment in theirs.assignments.iter().filter(|it| it.program == source.chosen) {
                if ours.assignments.is_empty() {
                    ours.name.clone_from(&theirs.name);
                }
                ours.assignments.push(Assignment { program, ..*assignment });
            }
        }
    }

    fn macro_mut(&mut self, number: usize) -> Result<&mut Macro, Refusal> {
        Ok(&mut self.macros[below(number, self.macros.len(), "macro")?])
    }
}

fn below(number: usize, count: usize, what: &str) -> Result<usize, Refusal> {
    if number < count { Ok(number) } else { Err(Refusal(format!("There is no {what} {number}."))) }
}

fn existing(place: Place) -> Result<Place, Refusal> {
    below(place.program, GLOBAL + 1, "program").and(below(place.slot, SLOTS, "slot")).map(|_| place)
}
