//! Runs a schedule's tasks over one block.

use std::ops::Range;

use imago_dsp::LANES;
use imago_dsp::simd::{Level, Simd, SimdBase, SimdFloat, dispatch, f32x4, f32x8};

use super::lines::{self, Line};
use super::maths::{with_pure, with_recurrence};
use super::noise::Noise;
use super::signals::{Buffer, Signals, VECTORS};
use super::{Status, lanes};
use crate::graph::{BLOCK, Graph, Lane, Node, Op, Pure, Recurrence, Schedule, Signal, Task};

/// Everything that running a block changes.
pub(super) struct Memory {
    pub(super) signals: Signals,
    pub(super) registers: Vec<f32>,
    pub(super) noise: Noise,
    pub(super) lines: Vec<Vec<f32>>,
    undo: Vec<Vec<(u32, f32)>>,
    /// The lines that are written while a block runs.
    undone_lines: Vec<usize>,
    registers_before: Vec<f32>,
    /// The tasks that have work to do under the present conditions.
    busy: Vec<usize>,
    /// A signal to be kept from the block, and how many tasks must have run before it is there.
    pub(super) tap: Option<(Signal, usize)>,
    pub(super) tapped: Buffer,
}

/// A pure operation on constants, with the very bits that it would give when run.
pub(crate) fn evaluate(op: Pure, values: &[f32]) -> f32 {
    dispatch!(Level::baseline(), simd => {
        with_pure!(op, function => function(std::array::from_fn(|index| f32x4::splat(simd, values[index]))))[0]
    })
}

impl Memory {
    pub(super) fn new(graph: &Graph, schedule: &Schedule) -> Self {
        let written_early = |node: &Node| match node.op {
            Op::Comb { line, .. } | Op::Glitch { line, .. } => Some(line),
            _ => None,
        };
        let undone_lines: Vec<usize> = graph.nodes.iter().filter_map(written_early).collect();
        let mut undo = vec![Vec::new(); graph.lines.len()];
        undone_lines.iter().for_each(|&line| undo[line].reserve(BLOCK));
        Self {
            signals: Signals::new(graph, schedule),
            registers: vec![0.0; graph.registers.len()],
            noise: Noise::new(graph.draws.len()),
            lines: graph.lines.iter().map(|line| vec![0.0; line.frames]).collect(),
            undo,
            undone_lines,
            registers_before: vec![0.0; graph.registers.len()],
            busy: Vec::with_capacity(schedule.tasks.len()),
            tap: None,
            tapped: Buffer([[0.0; LANES]; VECTORS]),
        }
    }

    /// Call when the conditions have changed, before the next block.
    pub(super) fn prepare(&mut self, tasks: &[Task], status: &Status) {
        self.busy.clear();
        self.busy.extend((0..tasks.len()).filter(|&index| match &tasks[index] {
            Task::Block(node) => status.holds(node.when) && !self.signals.find_ready(node, status),
            Task::Lanes(_, lanes) => lanes.iter().any(|lane| status.holds(lane.when)),
            Task::Loop(nodes) => nodes.iter().any(|node| status.holds(node.when)),
        }));
    }

    /// Runs a block that can still be taken back.
    pub(super) fn run(&mut self, level: Level, tasks: &[Task], status: &Status, frames: usize) {
        self.registers_before.copy_from_slice(&self.registers);
        self.undone_lines.iter().for_each(|&line| self.undo[line].clear());
        let tap = self.tap.map(|(signal, ready)| (signal, self.busy.partition_point(|&task| task < ready)));
        dispatch!(level, simd => for index in 0..self.busy.len() + 1 {
            if let Some((signal, _)) = tap.filter(|&(_, ready)| ready == index) {
                self.tapped = *self.signals.get(signal);
            }
            let Some(&task) = self.busy.get(index) else { break };
            match &tasks[task] {
                Task::Block(node) => self.run_node(simd, node, frames),
                Task::Lanes(kind, lanes) => self.run_lanes(simd, *kind, lanes, status, frames),
                Task::Loop(nodes) => self.run_loop(simd, nodes, status, frames),
            }
        });
    }

    pub(super) fn take_back(&mut self) {
        self.registers.copy_from_slice(&self.registers_before);
        for &line in &self.undone_lines {
            self.undo[line]
                .drain(..)
                .rev()
                .for_each(|(position, old)| self.lines[line][position as usize] = old);
        }
    }

    /// Makes the block final.
    pub(super) fn commit(&mut self, level: Level, refills: &[Node], status: &Status, frames: usize) {
        self.noise.finish(frames);
        dispatch!(level, _ => for node in refills {
            let (Op::LongComb { line, register }, true) = (node.op, status.holds(node.when)) else { continue };
            let input = |index: usize| self.signals.get(node.inputs[index]).frames();
            let (length, excitations, feedbacks, damped) = (input(0)[0], input(1), input(2), input(3));
            let position = &mut self.registers[register];
            *position = lines::walk(*position as usize, length as usize, frames, #[inline(always)] |run, frames| {
                let inputs = excitations[frames.clone()].iter().zip(&feedbacks[frames.clone()]).zip(&damped[frames]);
                for (kept, ((&excitation, &feedback), &damped)) in self.lines[line][run].iter_mut().zip(inputs) {
                    *kept = lines::refill(excitation, feedback, damped);
                }
            }) as f32;
        });
    }

    #[inline(always)]
    fn run_node<S: Simd>(&mut self, simd: S, node: &Node, frames: usize) {
        let vectors = frames.div_ceil(LANES).min(VECTORS);
        match node.op {
            Op::Pure(op) => {
                with_pure!(op, function => along_time(simd, node, &mut self.signals, vectors, function))
            }
            Op::Sum { magnitudes } => sum(simd, node, &mut self.signals, vectors, magnitudes),
            Op::Previous { register } => {
                let input = *self.signals.get(node.inputs[0]);
                let output = self.signals.get_mut(node.output).frames_mut();
                output[0] = std::mem::replace(&mut self.registers[register], input.frames()[frames - 1]);
                output[1..].copy_from_slice(&input.frames()[..BLOCK - 1]);
            }
            Op::Held { register } => self.signals.fill(node.output, self.registers[register]),
            Op::Noise { draw } => self.noise.fill(simd, draw, self.signals.get_mut(node.output), frames),
            Op::LongComb { line, register } => {
                let (output, input) = self.signals.split(node.output);
                let (position, length) =
                    (self.registers[register] as usize, input(node.inputs[0]).frames()[0] as usize);
                lines::walk(
                    position,
                    length,
                    frames,
                    #[inline(always)]
                    |run, frames| {
                        let read = &self.lines[line][lines::fold(run.start, length)..][..run.len()];
                        output.frames_mut()[frames].copy_from_slice(read);
                    },
                );
            }
            Op::Comb { .. } | Op::Glitch { .. } => self.run_line(node, 0..frames),
            Op::Steady | Op::Driven | Op::Recurrence(_) | Op::Choose(_) => {
                unreachable!("these never run along a block")
            }
        }
    }

    fn run_line(&mut self, node: &Node, frames: Range<usize>) {
        let (Op::Comb { line, register } | Op::Glitch { line, register }) = node.op else { return };
        let (output, input) = self.signals.split(node.output);
        let input = |index: usize| &input(node.inputs[index]).frames()[frames.clone()];
        let mut line = Line { memory: &mut self.lines[line], undo: &mut self.undo[line] };
        let (state, output) = (&mut self.registers[register..], &mut output.frames_mut()[frames.clone()]);
        if matches!(node.op, Op::Comb { .. }) {
            line.comb(state, std::array::from_fn(input), output);
        } else {
            line.glitch(state, std::array::from_fn(input), output);
        }
    }

    /// Those that are running close ranks, so that dead and sleeping voices leave no gaps in the vectors.
    #[inline(always)]
    fn run_lanes<S: Simd>(
        &mut self,
        simd: S,
        kind: Recurrence,
        all: &[Lane],
        status: &Status,
        frames: usize,
    ) {
        let mut running = all.iter().filter(|lane| status.holds(lane.when));
        while let Some(first) = running.next() {
            let (mut batch, mut count) = ([first; LANES], 1);
            for lane in running.by_ref().take(LANES - 1) {
                batch[count] = lane;
                count += 1;
            }
            let (signals, registers) = (&mut self.signals, &mut self.registers[..]);
            with_recurrence!(kind, step => lanes::run(simd, &batch[..count], signals, registers, frames, step));
        }
    }

    #[inline(always)]
    fn run_loop<S: Simd>(&mut self, simd: S, nodes: &[Node], status: &Status, frames: usize) {
        for frame in 0..frames {
            for node in nodes {
                if status.holds(node.when) {
                    self.run_frame(simd, node, status, frame);
                }
            }
            for node in nodes {
                if let (Op::Previous { register }, true) = (node.op, status.holds(node.when)) {
                    self.registers[register] = self.signals.get(node.inputs[0]).frames()[frame];
                }
            }
        }
    }

    #[inline(always)]
    fn run_frame<S: Simd>(&mut self, simd: S, node: &Node, status: &Status, frame: usize) {
        let signals = &mut self.signals;
        let value = match node.op {
            Op::Pure(op) => with_pure!(op, function => function(gather(simd, node, 0, signals, frame)))[0],
            Op::Recurrence(kind) => {
                return with_recurrence!(kind, step => step_once(simd, node, signals, frame, step));
            }
            Op::Sum { magnitudes } => {
                let terms = node.inputs.iter().map(|&input| signals.get(input).frames()[frame]);
                terms.fold(0.0, |sum, term| sum + if magnitudes { term.abs() } else { term })
            }
            Op::Choose(when) => signals.get(node.inputs[usize::from(!status.holds(when))]).frames()[frame],
            Op::Previous { register } => self.registers[register],
            Op::Comb { .. } | Op::Glitch { .. } => return self.run_line(node, frame..frame + 1),
            Op::Steady | Op::Driven | Op::Held { .. } | Op::Noise { .. } | Op::LongComb { .. } => {
                unreachable!("these need nothing that a loop makes")
            }
        };
        signals.get_mut(node.output).frames_mut()[frame] = value;
    }
}

#[inline(always)]
fn along_time<S: Simd, const I: usize>(
    simd: S,
    node: &Node,
    signals: &mut Signals,
    vectors: usize,
    function: impl Fn([f32x8<S>; I]) -> f32x8<S>,
) {
    let (output, input) = signals.split(node.output);
    let mut inputs = [input(Graph::ZERO); I];
    inputs.iter_mut().zip(&node.inputs).for_each(|(buffer, &signal)| *buffer = input(signal));
    for vector in 0..vectors {
        let mut values = [f32x8::splat(simd, 0.0); I];
        for index in 0..I {
            values[index] = f32x8::load_array(simd, inputs[index].0[vector]);
        }
        output.0[vector] = function(values).to_array();
    }
}

#[inline(always)]
fn sum<S: Simd>(simd: S, node: &Node, signals: &mut Signals, vectors: usize, magnitudes: bool) {
    // This many sums fit in registers.
    const AT_ONCE: usize = 8;
    let kept_bits = u32::MAX >> u32::from(magnitudes);
    let (output, input) = signals.split(node.output);
    for part in 0..vectors.div_ceil(AT_ONCE) {
        let mut sums = [f32x8::splat(simd, 0.0); AT_ONCE];
        for &signal in &node.inputs {
            let buffer = input(signal);
            if std::ptr::eq(buffer, input(Graph::ZERO)) {
                continue;
            }
            let terms = &buffer.0[part * AT_ONCE..][..AT_ONCE];
            for index in 0..AT_ONCE {
                sums[index] += f32x8::from_bits(f32x8::load_array(simd, terms[index]).to_bits() & kept_bits);
            }
        }
        for (vector, sum) in output.0[part * AT_ONCE..].iter_mut().zip(sums) {
            *vector = sum.to_array();
        }
    }
}

/// One frame of some of a node's inputs.
#[inline(always)]
fn gather<S: Simd, const I: usize>(
    simd: S,
    node: &Node,
    first: usize,
    signals: &Signals,
    frame: usize,
) -> [f32x4<S>; I] {
    let mut values = [f32x4::splat(simd, 0.0); I];
    for (value, &input) in values.iter_mut().zip(&node.inputs[first..]) {
        *value = f32x4::splat(simd, signals.get(input).frames()[frame]);
    }
    values
}

#[inline(always)]
fn step_once<S: Simd, const I: usize, const N: usize>(
    simd: S,
    node: &Node,
    signals: &mut Signals,
    frame: usize,
    step: impl Fn(([f32x4<S>; I], [f32x4<S>; N])) -> [f32x4<S>; N],
) {
    let outputs = step((gather(simd, node, 0, signals, frame), gather(simd, node, I, signals, frame)));
    for (signal, output) in (node.output.0..).zip(outputs) {
        signals.get_mut(Signal(signal)).frames_mut()[frame] = output[0];
    }
}
