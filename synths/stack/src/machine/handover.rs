//! Lets a machine for an edited patch go on from where the old one stands. State is matched by name.

use std::cmp::Ordering;

use super::Machine;
use crate::graph::{Graph, Name};

/// Registers and lines in the order of their names, so that two machines' can be paired in one pass.
pub(super) struct Names {
    registers: Vec<(Name, usize)>,
    lines: Vec<(Name, usize)>,
}

impl Names {
    pub(super) fn new(graph: &Graph) -> Self {
        let mut registers: Vec<_> = graph.registers.iter().copied().zip(0..).collect();
        let mut lines: Vec<_> =
            graph.lines.iter().map(|line| graph.registers[line.position]).zip(0..).collect();
        registers.sort_unstable();
        lines.sort_unstable();
        Self { registers, lines }
    }
}

fn for_each_pair(mut new: &[(Name, usize)], mut old: &[(Name, usize)], mut visit: impl FnMut(usize, usize)) {
    while let ([(name, index), new_rest @ ..], [(old_name, old_index), old_rest @ ..]) = (new, old) {
        match name.cmp(old_name) {
            Ordering::Less => new = new_rest,
            Ordering::Greater => old = old_rest,
            Ordering::Equal => {
                visit(*index, *old_index);
                (new, old) = (new_rest, old_rest);
            }
        }
    }
}

impl Machine {
    /// Takes over notes, phases, envelopes and tails from a machine of the same mode. It does not allocate.
    pub(crate) fn take_over(&mut self, old: &mut Self) {
        for group in 0..self.groups.len() {
            (self.notes[group], self.status.awake[group]) = (old.notes[group], old.status.awake[group]);
            // If the old one had no such register, the group must not take that for silence.
            if let Some((_, register)) = self.groups[group].activity {
                self.memory.registers[register] = 1.0;
            }
            for index in 0..self.groups[group].voices.len() {
                let (voice, olds) = (self.groups[group].voices[index], &old.groups[group].voices);
                let mut playing = old.playing[olds[index % olds.len()]];
                playing.has_note &= index < olds.len();
                self.status.awake[group] &= playing.has_note || !self.groups[group].ends_with_voice;
                self.change(voice, |own| *own = playing);
            }
        }
        let (_, newest_group) = old.status.newest;
        self.status.newest = (self.latest_voice(newest_group), newest_group);
        self.memory.noise.seed = old.memory.noise.seed;

        let (own, other) = (&mut self.memory, &mut old.memory);
        for_each_pair(&self.names.registers, &old.names.registers, |to, from| {
            own.registers[to] = other.registers[from]
        });
        for_each_pair(&self.names.lines, &old.names.lines, |to, from| {
            let (line, old_line) = (&mut own.lines[to], &mut other.lines[from]);
            if line.len() == old_line.len() {
                return std::mem::swap(line, old_line);
            }
            let kept = line.len().min(old_line.len());
            line[..kept].copy_from_slice(&old_line[..kept]);
            own.registers[self.lines[to].position] %= line.len() as f32;
        });
    }
}
