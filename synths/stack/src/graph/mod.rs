//! A bank as dataflow: what every value of a frame is computed from. It knows no units, stacks or files.

mod buffers;
mod op;
mod schedule;
mod touch;
mod voices;

use std::collections::{BTreeMap, BTreeSet};

pub(crate) use buffers::{NOWHERE, assign_buffers, readiness};
pub(crate) use op::{Node, Op, Pure, Recurrence, Signal, When};
pub(crate) use schedule::{Lane, Schedule, Task};
pub(crate) use voices::{CONTROLS, Drive, Group, Line, Name, Playing, Tap, Voice};

/// The most frames that are run at once.
pub(crate) const BLOCK: usize = 256;

/// A graph under construction. Nodes come after their inputs, except for those of `Previous` and `LongComb`.
pub(crate) struct Graph {
    pub(crate) nodes: Vec<Node>,
    /// Each signal's node.
    pub(crate) makers: Vec<usize>,
    pub(crate) constants: BTreeMap<Signal, f32>,
    by_bits: BTreeMap<u32, Signal>,
    pub(crate) drives: Vec<(Signal, Drive)>,
    /// Whether any formula reads the controls.
    pub(crate) has_stepped_controls: bool,
    /// The signals that follow from controls alone, which all voices share, and the pure nodes among them.
    common: BTreeSet<Signal>,
    common_nodes: BTreeMap<(Pure, Vec<Signal>), Signal>,
    forks: BTreeMap<Signal, touch::Fork>,
    pub(crate) registers: Vec<Name>,
    pub(crate) lines: Vec<Line>,
    /// The condition of each draw of noise in a frame, in their order, whether or not it is heard.
    pub(crate) draws: Vec<When>,
    pub(crate) voices: Vec<Voice>,
    pub(crate) groups: Vec<Group>,
    pub(crate) output: [Signal; 2],
    /// The condition that new nodes get.
    pub(crate) when: When,
}

impl Graph {
    pub(crate) const ZERO: Signal = Signal(0);

    pub(crate) fn new() -> Self {
        let mut graph = Self {
            nodes: Vec::new(),
            makers: Vec::new(),
            constants: BTreeMap::new(),
            by_bits: BTreeMap::new(),
            drives: Vec::new(),
            has_stepped_controls: false,
            common: BTreeSet::new(),
            common_nodes: BTreeMap::new(),
            forks: BTreeMap::new(),
            registers: Vec::new(),
            lines: Vec::new(),
            draws: Vec::new(),
            voices: Vec::new(),
            groups: Vec::new(),
            output: [Self::ZERO; 2],
            when: When::Always,
        };
        graph.constant(0.0);
        graph
    }

    pub(crate) fn node(&mut self, op: Op, inputs: &[Signal]) -> Signal {
        self.node_with_outputs(op, inputs, 1)
    }

    fn node_with_outputs(&mut self, op: Op, inputs: &[Signal], outputs: usize) -> Signal {
        let output = Signal(self.makers.len());
        self.makers.extend(std::iter::repeat_n(self.nodes.len(), outputs));
        self.nodes.push(Node { op, when: self.when, inputs: inputs.to_vec(), output, outputs });
        output
    }

    pub(crate) fn maker(&self, signal: Signal) -> &Node {
        &self.nodes[self.makers[signal.0]]
    }

    /// The signals that the machine itself reads after a block.
    pub(crate) fn watched(&self) -> impl Iterator<Item = Signal> {
        let stages = self.voices.iter().filter_map(|voice| voice.stage);
        let activities = self.groups.iter().filter_map(|group| Some(group.activity?.0));
        self.output.into_iter().chain(stages).chain(activities)
    }

    /// Gives a node the inputs that were made after it.
    pub(crate) fn close(&mut self, signal: Signal, late_inputs: &[Signal]) {
        self.nodes[self.makers[signal.0]].inputs.extend(late_inputs);
    }

    pub(crate) fn constant(&mut self, value: f64) -> Signal {
        // Adding zero turns -0 into 0.
        let value = value as f32 + 0.0;
        if let Some(&signal) = self.by_bits.get(&value.to_bits()) {
            return signal;
        }
        let signal = self.node(Op::Steady, &[]);
        self.constants.insert(signal, value);
        self.by_bits.insert(value.to_bits(), signal);
        signal
    }

    pub(crate) fn value(&self, signal: Signal) -> Option<f32> {
        self.constants.get(&signal).copied()
    }

    pub(crate) fn formula(
        &mut self,
        voice: usize,
        formula: impl Fn(&Playing) -> f32 + Send + 'static,
    ) -> Signal {
        let signal = self.node(Op::Steady, &[]);
        self.voices[voice].formulas.push((signal, Box::new(formula)));
        signal
    }

    pub(crate) fn driven(&mut self, drive: Drive) -> Signal {
        if let Some(&(signal, _)) = self.drives.iter().find(|(_, known)| *known == drive) {
            return signal;
        }
        let signal = self.node(Op::Driven, &[]);
        self.drives.push((signal, drive));
        self.common.insert(signal);
        signal
    }

    fn is_common(&self, signal: Signal) -> bool {
        self.constants.contains_key(&signal) || self.common.contains(&signal)
    }

    fn common_node(&mut self, op: Pure, inputs: &[Signal]) -> Signal {
        if let Some(&signal) = self.common_nodes.get(&(op, inputs.to_vec())) {
            return signal;
        }
        let signal = self.under(When::Always, |graph| graph.node(Op::Pure(op), inputs));
        self.common_nodes.insert((op, inputs.to_vec()), signal);
        self.common.insert(signal);
        signal
    }

    /// A pure node, unless constants make it needless.
    pub(crate) fn pure(&mut self, op: Pure, inputs: &[Signal]) -> Signal {
        let values: Vec<Option<f32>> = inputs.iter().map(|&input| self.value(input)).collect();
        if let Some(values) = values.iter().copied().collect::<Option<Vec<f32>>>() {
            return self.constant(crate::machine::evaluate(op, &values).into());
        }
        match (op, &values[..]) {
            (Pure::Add | Pure::Subtract, [_, Some(0.0)]) | (Pure::Multiply, [_, Some(1.0)]) => inputs[0],
            (Pure::Add, [Some(0.0), _]) | (Pure::Multiply, [Some(1.0), _]) => inputs[1],
            (Pure::Multiply | Pure::SafeMultiply, [Some(0.0), _] | [_, Some(0.0)]) => Self::ZERO,
            (Pure::Sweep, [_, _, Some(0.0)]) => Self::ZERO,
            (Pure::Exponential, [Some(0.0), _, _]) => inputs[2],
            (Pure::Shape, [_, Some(0.0)]) => self.pure(Pure::Clip, &inputs[..1]),
            _ if inputs.iter().all(|&input| self.is_common(input)) => self.common_node(op, inputs),
            _ => self.forked_node(op, inputs).unwrap_or_else(|| self.node(Op::Pure(op), inputs)),
        }
    }

    pub(crate) fn add(&mut self, a: Signal, b: Signal) -> Signal {
        self.pure(Pure::Add, &[a, b])
    }

    pub(crate) fn multiply(&mut self, a: Signal, b: Signal) -> Signal {
        self.pure(Pure::Multiply, &[a, b])
    }

    pub(crate) fn sum(&mut self, terms: &[Signal], magnitudes: bool) -> Signal {
        match &terms.iter().copied().filter(|&term| term != Self::ZERO).collect::<Vec<_>>()[..] {
            [] => Self::ZERO,
            &[only] if !magnitudes => only,
            terms => self.node(Op::Sum { magnitudes }, terms),
        }
    }

    pub(crate) fn choose(&mut self, when: When, then: Signal, mut otherwise: Signal) -> Signal {
        if self.maker(otherwise).op == Op::Choose(when) {
            otherwise = self.maker(otherwise).inputs[1];
        }
        if when == When::Always || then == otherwise {
            then
        } else {
            self.node(Op::Choose(when), &[then, otherwise])
        }
    }

    /// The first of `count` new registers, whose roles count up from the name's. A note-on clears them if they
    /// belong to a voice.
    pub(crate) fn new_registers(&mut self, count: usize, name: Name, voice: Option<usize>) -> usize {
        let first = self.registers.len();
        self.registers.extend((name.role..).take(count).map(|role| Name { role, ..name }));
        if let Some(voice) = voice {
            self.voices[voice].registers.extend(first..first + count);
        }
        first
    }

    pub(crate) fn new_line(&mut self, line: Line) -> usize {
        self.lines.push(line);
        self.lines.len() - 1
    }

    /// A recurrence whose state comes from elsewhere, and goes wherever its outputs are sent.
    pub(crate) fn step<const N: usize>(
        &mut self,
        op: Recurrence,
        inputs: &[Signal],
        state: [Signal; N],
    ) -> [Signal; N] {
        let first = self.node_with_outputs(Op::Recurrence(op), &[inputs, &state].concat(), N);
        std::array::from_fn(|index| Signal(first.0 + index))
    }

    /// A recurrence with its state in `N` registers from `first`.
    pub(crate) fn recur<const N: usize>(
        &mut self,
        op: Recurrence,
        inputs: &[Signal],
        first: usize,
    ) -> [Signal; N] {
        let state = std::array::from_fn(|index| self.node(Op::Previous { register: first + index }, &[]));
        let outputs = self.step(op, inputs, state);
        state.iter().zip(outputs).for_each(|(&previous, output)| self.close(previous, &[output]));
        outputs
    }

    pub(crate) fn noise(&mut self) -> Signal {
        self.draws.push(self.when);
        self.node(Op::Noise { draw: self.draws.len() - 1 }, &[])
    }
}
