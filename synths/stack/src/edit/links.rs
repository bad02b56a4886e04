//! Keeps stores, macros and the engine's tags with their units.

use std::mem::discriminant;

use super::Place;
use crate::Document;
use crate::model::{GLOBAL, Program, SLOTS, Store, Unit};

impl Store {
    /// The slot that it names when program `own` holds it, whether or not it names a port there.
    pub fn place(&self, own: usize) -> Option<Place> {
        let target = Self { to_port: 0, ..*self }.target(own)?;
        Some(Place { program: target.program, slot: target.slot })
    }

    /// The same store in program `own`, aimed at a port or at nothing.
    pub fn aimed(self, own: usize, target: Option<(Place, usize)>) -> Self {
        let [to_program, to_slot, to_port] = target.map_or([-1; 3], |(place, port)| {
            [if place.program == own { -1 } else { place.program as i8 }, place.slot as i8, port as i8]
        });
        Self { to_program, to_slot, to_port, to_type: -1, ..self }
    }
}

impl Unit {
    /// The same unit, made to name its own voice rather than program `own`, so that it works in any program.
    pub fn portable(mut self, own: usize) -> Self {
        if let Self::Store(store) = &mut self
            && usize::try_from(store.to_program) == Ok(own)
        {
            store.to_program = -1;
        }
        self
    }
}

impl Document {
    /// Every store of the bank that names a slot: where it is, and that slot.
    pub fn wires(&self) -> impl Iterator<Item = (Place, Place)> {
        self.bank.programs().enumerate().flat_map(|(program, units)| {
            units.units().filter_map(move |(slot, unit)| match unit {
                Unit::Store(store) => Some((Place { program, slot }, store.place(program)?)),
                _ => None,
            })
        })
    }

    pub(super) fn portable(&self, program: usize) -> Program {
        Program { slots: self.bank.program(program).slots.map(|unit| Some(unit?.portable(program))) }
    }

    /// A port's number means something else in another kind of unit, so stores let go of one that leaves.
    pub(super) fn fill(&mut self, place: Place, unit: Option<Unit>) {
        let old = self.unit(place);
        if old.as_ref().map(discriminant) != unit.as_ref().map(discriminant) {
            self.tags.renew(place.program, place.slot);
            if old.is_some() {
                self.each_store(|own, store| {
                    if store.place(own) == Some(place) {
                        *store = store.aimed(own, None);
                    }
                });
            }
        }
        self.bank.program_mut(place.program).slots[place.slot] = unit;
        for each in &mut self.macros {
            each.assignments
                .retain(|it| it.place() != place || unit.is_some_and(|unit| unit.byte(it.setting).is_some()));
        }
    }

    /// Macros lose their hold on the old program, and their names too if they held nothing else.
    pub(super) fn replace(&mut self, number: usize, name: &str, program: Program) {
        for each in self.macros.iter_mut().filter(|each| !each.assignments.is_empty()) {
            each.assignments.retain(|assignment| assignment.program != number);
            if each.assignments.is_empty() {
                each.name.clear();
            }
        }
        for slot in 0..SLOTS {
            self.fill(Place { program: number, slot }, program.slots[slot]);
            self.tags.renew(number, slot);
        }
        // Its own stores were aimed at its own units, whatever was there before.
        *self.bank.program_mut(number) = program;
        if let Some(instrument) = self.bank.instruments.get_mut(number) {
            instrument.name = name.into();
        }
    }

    pub(super) fn shift(&mut self, from: Place, to_slot: usize) {
        let mut slot = from.slot;
        while slot != to_slot {
            let next = if slot < to_slot { slot + 1 } else { slot - 1 };
            self.swap(from.program, slot, next);
            slot = next;
        }
    }

    fn swap(&mut self, program: usize, one: usize, other: usize) {
        let follow = |place: Place| match place.slot {
            slot if place.program == program && (slot == one || slot == other) => one + other - slot,
            slot => slot,
        };
        self.bank.program_mut(program).slots.swap(one, other);
        self.tags.swap(program, one, other);
        self.each_store(|own, store| {
            store.to_slot = store.place(own).map_or(store.to_slot, |place| follow(place) as i8);
        });
        for assignment in self.macros.iter_mut().flat_map(|each| &mut each.assignments) {
            assignment.slot = follow(assignment.place());
        }
    }

    fn each_store(&mut self, mut change: impl FnMut(usize, &mut Store)) {
        for own in 0..=GLOBAL {
            for unit in self.bank.program_mut(own).slots.iter_mut().flatten() {
                if let Unit::Store(store) = unit {
                    change(own, store);
                }
            }
        }
    }
}
