//! Which voices run which program, and what their state is called.

use std::ops::Range;

use crate::Document;
use crate::graph::{Graph, Group, Name, Voice, When};
use crate::model::{GLOBAL, Operation, Program, Unit};

/// Poly mode's voices: sixteen, and four for stolen ones to fade out in.
pub(crate) const POLY_VOICES: usize = 20;

/// The roles of registers that are not words.
pub(super) const CURVE: usize = 20;
pub(super) const CHORUS: usize = 21;
pub(super) const BLOCK_DC: usize = 23;
pub(super) const GLITCH: usize = 25;
pub(super) const SHELVES: usize = 28;
pub(super) const COMBS: usize = 32;

/// In classic mode a group is a program. In poly mode each voice of the chosen instrument is a group, and no
/// other instrument has any. The global program comes last in both.
pub(super) struct Cast<'a> {
    pub(super) document: &'a Document,
    pub(super) is_poly: bool,
    /// For each program.
    groups: Vec<Range<usize>>,
    voices: Vec<Range<usize>>,
}

impl<'a> Cast<'a> {
    pub(super) fn new(document: &'a Document, is_poly: bool, graph: &mut Graph) -> Self {
        let mut cast = Self { document, is_poly, groups: Vec::new(), voices: Vec::new() };
        for (number, program) in document.bank.programs().enumerate() {
            let is_classic = !is_poly || number == GLOBAL;
            let (groups, size) = match is_classic {
                true => (1, document.bank.voices(number)),
                false => (if number == document.chosen { POLY_VOICES } else { 0 }, 1),
            };
            cast.groups.push(graph.groups.len()..graph.groups.len() + groups);
            cast.voices.push(graph.voices.len()..graph.voices.len() + groups * size);
            for group in cast.groups(number) {
                graph.groups.push(Group {
                    voices: (graph.voices.len()..).take(size).collect(),
                    activity: None,
                    is_always_awake: number == GLOBAL,
                    ends_with_voice: !is_classic && !has_tail(program),
                });
                graph.voices.extend((0..size).map(|_| Voice { group, ..Voice::default() }));
            }
        }
        cast
    }

    /// The programs that are run, with their numbers.
    pub(super) fn programs(&self) -> impl Iterator<Item = (usize, &'a Program)> {
        let programs = self.document.bank.programs().enumerate();
        programs.filter(|(number, program)| !self.voices[*number].is_empty() && program.validate().is_ok())
    }

    pub(super) fn groups(&self, program: usize) -> Range<usize> {
        self.groups[program].clone()
    }

    pub(super) fn voices(&self, program: usize) -> Range<usize> {
        self.voices[program].clone()
    }

    /// With no slot, the name is the program's own.
    pub(super) fn name(&self, program: usize, slot: Option<usize>, voice: usize, role: usize) -> Name {
        let owner = slot.map_or(u64::MAX - program as u64, |slot| self.document.tags.slots[program][slot]);
        Name { owner, voice: voice - self.voices[program].start, role }
    }
}

pub(super) fn awake(graph: &Graph, voice: usize) -> When {
    let group = graph.voices[voice].group;
    if graph.groups[group].is_always_awake { When::Always } else { When::Awake(group) }
}

/// Whether it can go on sounding after its voice has died.
fn has_tail(program: &Program) -> bool {
    program.validate().is_ok() && program.has_output() && first_line(program).is_some()
}

/// The first slot with delay memory.
pub(crate) fn first_line(program: &Program) -> Option<usize> {
    program.units().find(|(_, unit)| matches!(unit, Unit::Delay(_) | Unit::Glitch(_))).map(|(slot, _)| slot)
}

/// The slot after which poly mode scales the stack by the voice's level. All that follows up to the output is
/// linear, so the timbre is unchanged, and echoes of earlier notes keep their own level.
pub(crate) fn gain_slot(program: &Program) -> Option<usize> {
    let (output, _) = program.units().filter(|(_, unit)| matches!(unit, Unit::Output(_))).last()?;
    let is_linear = |unit: &Unit| match unit {
        Unit::Delay(_) | Unit::Glitch(_) | Unit::Panning(_) => true,
        Unit::Arithmetic(unit) => !matches!(
            unit.operation,
            Operation::Multiply | Operation::MultiplyPop | Operation::StereoMultiplyPop | Operation::LoadNote
        ),
        _ => false,
    };
    program.units().filter(|(slot, unit)| *slot < output && !is_linear(unit)).map(|(slot, _)| slot).last()
}
