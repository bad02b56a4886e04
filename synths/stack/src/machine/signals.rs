//! A block of every signal that is in use.

use imago_dsp::{LANES, Lanes};

use super::Status;
use crate::graph::{BLOCK, Graph, Node, Op, Pure, Schedule, Signal, assign_buffers};

pub(super) const VECTORS: usize = BLOCK / LANES;

#[derive(Clone, Copy)]
#[repr(align(64))]
pub(super) struct Buffer(pub(super) [Lanes; VECTORS]);

impl Buffer {
    #[inline(always)]
    pub(super) fn frames(&self) -> &[f32] {
        self.0.as_flattened()
    }

    #[inline(always)]
    pub(super) fn frames_mut(&mut self) -> &mut [f32] {
        self.0.as_flattened_mut()
    }
}

pub(super) struct Signals {
    pub(super) buffers: Vec<Buffer>,
    /// Each signal's own buffer.
    homes: Vec<usize>,
    /// The buffer that holds each signal now. A choice only points at its input's, and copies nothing.
    pub(super) places: Vec<usize>,
    /// The buffers before this one have a single value in all their frames.
    pub(super) first_moving: usize,
    /// What that is while driven signals stand still, and while they glide.
    first_moving_when: [usize; 2],
}

impl Signals {
    pub(super) fn new(graph: &Graph, schedule: &Schedule) -> Self {
        let places = assign_buffers(graph, schedule);
        let after = |ops: &[Op]| {
            let nodes = graph.nodes.iter().filter(|node| ops.contains(&node.op));
            nodes.map(|node| places[node.output.0] + 1).max().unwrap_or(1)
        };
        let first_moving_when = [after(&[Op::Steady, Op::Driven]), after(&[Op::Steady])];
        let count = places.iter().fold(crate::graph::NOWHERE, |most, &place| most.max(place)) + 1;
        let mut signals = Self {
            buffers: vec![Buffer([[0.0; LANES]; VECTORS]); count],
            homes: places.clone(),
            places,
            first_moving: first_moving_when[0],
            first_moving_when,
        };
        graph.constants.iter().for_each(|(&signal, &value)| signals.fill(signal, value));
        signals
    }

    pub(super) fn set_gliding(&mut self, is_gliding: bool) {
        self.first_moving = self.first_moving_when[usize::from(is_gliding)];
    }

    /// Fills a driven signal for a block of `frames`.
    pub(super) fn drive(&mut self, signal: Signal, frames: usize, value: impl Fn(usize) -> f32) {
        self.set_gliding(true);
        self.get_mut(signal).frames_mut()[..frames]
            .iter_mut()
            .enumerate()
            .for_each(|(frame, sample)| *sample = value(frame));
    }

    /// Points a node's output at a buffer that holds it already, if there is one, and tells whether so.
    /// What a dead voice's zeros are multiplied by never needs working out.
    pub(super) fn find_ready(&mut self, node: &Node, status: &Status) -> bool {
        let zero = self.homes[Graph::ZERO.0];
        let mut places = node.inputs.iter().map(|input| self.places[input.0]);
        let ready = match node.op {
            Op::Choose(when) => places.nth(usize::from(!status.holds(when))),
            Op::Pure(Pure::Multiply | Pure::SafeMultiply) => places.find(|&place| place == zero),
            Op::Pure(Pure::Add | Pure::Subtract) | Op::Sum { .. } => {
                places.all(|place| place == zero).then_some(zero)
            }
            _ => None,
        };
        self.places[node.output.0] = ready.unwrap_or(self.homes[node.output.0]);
        ready.is_some()
    }

    #[inline(always)]
    pub(super) fn get(&self, signal: Signal) -> &Buffer {
        &self.buffers[self.places[signal.0]]
    }

    #[inline(always)]
    pub(super) fn get_mut(&mut self, signal: Signal) -> &mut Buffer {
        &mut self.buffers[self.places[signal.0]]
    }

    #[inline(always)]
    pub(super) fn fill(&mut self, signal: Signal, value: f32) {
        self.get_mut(signal).frames_mut().fill(value);
    }

    /// A node's buffer, and a way to its inputs' buffers, none of which is the same.
    #[inline(always)]
    pub(super) fn split<'a>(&'a mut self, output: Signal) -> (&'a mut Buffer, impl Fn(Signal) -> &'a Buffer) {
        let (places, own) = (&self.places, self.places[output.0]);
        let (before, rest) = self.buffers.split_at_mut(own);
        let (output, after) = rest.split_at_mut(1);
        let (before, after) = (&*before, &*after);
        (
            &mut output[0],
            #[inline(always)]
            move |input: Signal| {
                before.get(places[input.0]).unwrap_or_else(|| &after[places[input.0] - own - 1])
            },
        )
    }
}
