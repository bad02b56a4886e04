//! Turns a bank into a graph, by running one frame of it on signals instead of numbers.

mod cast;
mod lines;
mod macros;
mod touch;
mod units;
mod words;

use cast::{Cast, awake};
pub(crate) use cast::{POLY_VOICES, first_line, gain_slot};
use words::Words;

use crate::graph::{Graph, Op, Pure, Recurrence, Signal, Tap, When};
use crate::model::{GLOBAL, Operation, Program, Setting, Store, Target, Unit};
use crate::tuning::{ACTIVITY_DECAY, centred, fraction};
use crate::{Assignment, Document};

/// A voice's outputs: direct, then aux, each left and right.
type Outputs = [[Signal; 2]; 2];

pub(crate) fn lower(document: &Document, is_poly: bool) -> Graph {
    let mut graph = Graph::new();
    let cast = &Cast::new(document, is_poly, &mut graph);
    let (words, assignments) = (Words::new(cast), document.assignments().collect());
    let mut frame =
        Frame { cast, assignments, graph, words, outputs: Vec::new(), program: 0, voice: 0, slot: 0 };
    for (number, program) in cast.programs() {
        frame.program = number;
        cast.groups(number).for_each(|group| frame.run_group(program, group));
    }
    frame.words.close(&mut frame.graph);
    frame.graph
}

/// The frame so far, and the place in it that is being run.
struct Frame<'a> {
    cast: &'a Cast<'a>,
    assignments: Vec<(usize, &'a Assignment)>,
    graph: Graph,
    words: Words<'a>,
    /// Of every instrument's voice so far. They are zero while it sleeps.
    outputs: Vec<Outputs>,
    program: usize,
    voice: usize,
    slot: usize,
}

impl Frame<'_> {
    fn run_group(&mut self, program: &Program, group: usize) {
        let mut levels = Vec::new();
        for voice in self.graph.groups[group].voices.clone() {
            self.voice = voice;
            let awake = self.awake();
            self.graph.when = awake;
            let outputs = self.run_voice(program);
            if self.program == GLOBAL {
                self.graph.output = outputs[0];
                return;
            }
            self.graph.voices[voice].stage = self.stage(program);
            levels.extend(outputs.as_flattened());
            let outputs = if self.cast.is_poly { self.touch(outputs) } else { outputs };
            self.graph.when = When::Always;
            self.outputs
                .push(outputs.map(|pair| pair.map(|side| self.graph.choose(awake, side, Graph::ZERO))));
        }
        if program.has_output() && !self.graph.groups[group].ends_with_voice {
            let graph = &mut self.graph;
            graph.when = When::Awake(group);
            let name = self.cast.name(self.program, None, graph.groups[group].voices[0], 0);
            let inputs = [graph.sum(&levels, true), graph.constant(ACTIVITY_DECAY.into())];
            let register = graph.new_registers(1, name, None);
            let [activity] = graph.recur(Recurrence::Follow, &inputs, register);
            graph.groups[group].activity = Some((activity, register));
        }
    }

    /// 4klang takes the first word of the first slot for a stage, whatever is there. Poly mode finds an envelope.
    fn stage(&mut self, program: &Program) -> Option<Signal> {
        let envelope = program.units().find(|(_, unit)| matches!(unit, Unit::Envelope(_)));
        let slot = if self.cast.is_poly { envelope?.0 } else { 0 };
        Some(self.words.port(&mut self.graph, self.voice, Target { program: self.program, slot, word: 0 }))
    }

    fn run_voice(&mut self, program: &Program) -> Outputs {
        let mut outputs = [[Graph::ZERO; 2]; 2];
        // Each signal, and whether it is slow.
        let mut stack: Vec<(Signal, bool)> = Vec::new();
        let gain_slot = gain_slot(program).filter(|_| self.cast.is_poly && self.program != GLOBAL);
        for (slot, unit) in program.units() {
            self.slot = slot;
            // Both lists are top first, so a stereo pair is left and right.
            let (inputs, slow): (Vec<Signal>, Vec<bool>) =
                stack.drain(stack.len() - unit.stack_effect().0..).rev().unzip();
            let results = self.run_unit(unit, &inputs, &mut outputs);
            let is_slow = match unit {
                Unit::Oscillator(unit) => unit.lfo,
                Unit::Accumulate(_) => false,
                _ => !slow.contains(&false),
            };
            let signal = results.iter().chain(&inputs).next().copied().unwrap_or(Graph::ZERO);
            self.graph.voices[self.voice].taps.push(Tap { number: slot, signal, is_slow });
            stack.extend(results.iter().rev().map(|&result| (result, is_slow)));
            if gain_slot == Some(slot) {
                let gain = self.graph.node(Op::Driven, &[]);
                self.graph.voices[self.voice].gain = Some(gain);
                stack.iter_mut().for_each(|(signal, _)| *signal = self.graph.multiply(*signal, gain));
            }
        }
        outputs
    }

    fn run_unit(&mut self, unit: Unit, inputs: &[Signal], outputs: &mut Outputs) -> Vec<Signal> {
        match unit {
            Unit::Envelope(unit) => self.while_alive(&[Graph::ZERO], |frame| vec![frame.envelope(&unit)]),
            Unit::Oscillator(unit) => self.while_alive(&[Graph::ZERO; 2], |frame| frame.oscillator(&unit)),
            Unit::Filter(unit) => self.while_alive(inputs, |frame| frame.filter(&unit, inputs)),
            Unit::Distortion(unit) => self.while_alive(inputs, |frame| frame.distortion(&unit, inputs)),
            Unit::Delay(unit) => vec![self.delay(&unit, inputs[0])],
            Unit::Glitch(unit) => vec![self.glitch(&unit, inputs[0])],
            Unit::Arithmetic(unit) => self.arithmetic(unit.operation, inputs),
            Unit::Store(unit) => {
                self.store(&unit, inputs[0]);
                if unit.pop { Vec::new() } else { inputs.to_vec() }
            }
            Unit::Panning(unit) => {
                let position = self.modulated(unit.position, 0);
                let right = self.graph.multiply(inputs[0], position);
                vec![self.graph.pure(Pure::Subtract, &[inputs[0], right]), right]
            }
            Unit::Output(unit) => {
                let gains = [self.modulated(unit.gain, 1), self.modulated(unit.aux_send, 0)];
                *outputs = gains.map(|gain| {
                    [0, 1].map(|side| self.graph.pure(Pure::SafeMultiply, &[inputs[side], gain]))
                });
                Vec::new()
            }
            Unit::Accumulate(unit) => [0, 1].map(|side| self.accumulate(usize::from(unit.aux), side)).into(),
            Unit::Load(unit) => vec![self.offset_port(centred(unit.value), 0)],
        }
    }

    fn awake(&self) -> When {
        awake(&self.graph, self.voice)
    }

    /// For a unit that does nothing in a dead voice, and leaves `when_dead` on the stack instead.
    fn while_alive(
        &mut self,
        when_dead: &[Signal],
        unit: impl FnOnce(&mut Self) -> Vec<Signal>,
    ) -> Vec<Signal> {
        let alive = if self.program == GLOBAL { When::Always } else { When::Alive(self.voice) };
        self.graph.when = alive;
        let results = unit(self);
        self.graph.when = self.awake();
        results.iter().zip(when_dead).map(|(&result, &dead)| self.graph.choose(alive, result, dead)).collect()
    }

    fn arithmetic(&mut self, operation: Operation, inputs: &[Signal]) -> Vec<Signal> {
        let graph = &mut self.graph;
        match operation {
            Operation::Pop => Vec::new(),
            Operation::AddPop => vec![graph.add(inputs[0], inputs[1])],
            Operation::MultiplyPop => vec![graph.multiply(inputs[0], inputs[1])],
            Operation::Duplicate => vec![inputs[0]; 2],
            Operation::Exchange => vec![inputs[1], inputs[0]],
            Operation::Add => vec![graph.add(inputs[0], inputs[1]), inputs[1]],
            Operation::Multiply => vec![graph.multiply(inputs[0], inputs[1]), inputs[1]],
            Operation::StereoAddPop => vec![graph.add(inputs[0], inputs[2]), graph.add(inputs[1], inputs[3])],
            Operation::StereoMultiplyPop => {
                vec![graph.multiply(inputs[0], inputs[2]), graph.multiply(inputs[1], inputs[3])]
            }
            Operation::LoadNote => vec![graph.formula(self.voice, |playing| playing.pitch / 128.0)],
        }
    }

    fn accumulate(&mut self, bus: usize, side: usize) -> Signal {
        let heard = self.outputs.iter().filter(|_| self.program == GLOBAL);
        self.graph.sum(&heard.map(|outputs| outputs[bus][side]).collect::<Vec<_>>(), false)
    }

    fn store(&mut self, unit: &Store, input: Signal) {
        let Some(target) = unit.target(self.program) else { return };
        let amount = self.moved(centred(unit.amount), Setting::Amount);
        let value = self.graph.multiply(input, amount);
        let is_own = target.program == self.program;
        let voices = if is_own { self.voice..self.voice + 1 } else { self.cast.voices(target.program) };
        // Only one of a chord's voices can have its way with the global program.
        let is_one_of_many = self.cast.is_poly && !is_own && self.program != GLOBAL;
        let writer = if is_one_of_many { When::Newest(self.voice) } else { self.awake() };
        for voice in voices {
            let before = if unit.add { self.words.read(&mut self.graph, voice, target) } else { Graph::ZERO };
            let after = self.graph.add(before, value);
            self.words.write(&mut self.graph, voice, target, after, writer);
        }
    }

    /// A word of the running slot.
    fn own(&self, word: usize) -> Target {
        Target { program: self.program, slot: self.slot, word }
    }

    /// The first of some new registers of the running slot, which notes leave alone.
    fn registers(&mut self, count: usize, role: usize) -> usize {
        self.graph.new_registers(count, self.cast.name(self.program, Some(self.slot), self.voice, role), None)
    }

    /// What stores and macros add to a setting of the running slot.
    fn port(&mut self, word: usize) -> Signal {
        let target = self.own(word);
        let stored = self.words.port(&mut self.graph, self.voice, target);
        let unit = self.cast.document.bank.program(self.program).slots[self.slot];
        let setting = unit.and_then(|unit| {
            unit.settings().iter().copied().find(|&it| unit.port_name(word) == Some(it.name()))
        });
        let travel = setting.map_or(Graph::ZERO, |setting| self.travel(setting));
        self.graph.add(stored, travel)
    }

    /// A value that only macros can move.
    fn moved(&mut self, value: f64, setting: Setting) -> Signal {
        let (value, travel) = (self.graph.constant(value), self.travel(setting));
        self.graph.add(value, travel)
    }

    fn offset_port(&mut self, offset: f64, word: usize) -> Signal {
        let (offset, port) = (self.graph.constant(offset), self.port(word));
        self.graph.add(offset, port)
    }

    /// A byte's fraction plus its port.
    fn modulated(&mut self, byte: u8, word: usize) -> Signal {
        self.offset_port(fraction(byte), word)
    }

    fn modulated_squared(&mut self, byte: u8, word: usize) -> Signal {
        let value = self.modulated(byte, word);
        self.graph.multiply(value, value)
    }

    /// A recurrence with its state in words of the running slot, where stores can reach it.
    fn recur<const N: usize>(&mut self, op: Recurrence, inputs: &[Signal], words: [usize; N]) -> [Signal; N] {
        let targets = words.map(|word| self.own(word));
        let state = targets.map(|target| self.words.read(&mut self.graph, self.voice, target));
        let outputs = self.graph.step(op, inputs, state);
        let writer = self.awake();
        for (target, output) in targets.into_iter().zip(outputs) {
            self.words.write(&mut self.graph, self.voice, target, output, writer);
        }
        outputs
    }
}

/// A step that is added again and again, in 32 bits. Rounding to an odd last bit keeps every sum on the side
/// of a tie on which the exact step would put it; rounding to nearest would now and then detune a note.
fn sticky(step: f64) -> f32 {
    let nearest = step as f32;
    if f64::from(nearest) == step || nearest.to_bits() & 1 == 1 {
        nearest
    } else if f64::from(nearest) < step {
        nearest.next_up()
    } else {
        nearest.next_down()
    }
}
