//! Turns a bank into a graph, by running one frame of it on signals instead of numbers.

mod lines;
mod units;
mod words;

use words::Words;

use crate::files::FileError;
use crate::graph::{self, Graph, Group, Pure, Recurrence, Signal, When};
use crate::model::{Bank, GLOBAL, Operation, Program, Reverb, Store, Target, Unit};
use crate::tuning::{ACTIVITY_DECAY, centred, fraction};

/// 4klang itself overruns its memory beyond this. Each may take 256 KiB in each voice.
const MOST_LONG_LINES: usize = 100;

/// A voice's outputs: direct, then aux, each left and right.
type Outputs = [[Signal; 2]; 2];

pub(crate) fn lower(bank: &Bank) -> Result<Graph, FileError> {
    let is_long = |unit: &Unit| {
        matches!(unit, Unit::Glitch(_)) || matches!(unit, Unit::Delay(it) if it.reverb == Reverb::Off)
    };
    let long_lines = bank.programs().flat_map(Program::units).filter(|(_, unit)| is_long(unit)).count();
    if long_lines > MOST_LONG_LINES {
        return Err(FileError(format!(
            "it has {long_lines} delays and glitches, and the limit is {MOST_LONG_LINES}"
        )));
    }

    let mut graph = Graph::new();
    for group in 0..=GLOBAL {
        let voices = (graph.voices.len()..).take(bank.voices(group)).collect();
        let voice =
            |_| graph::Voice { group, first_note: u8::from(group == GLOBAL), ..graph::Voice::default() };
        graph.voices.extend((0..bank.voices(group)).map(voice));
        graph.groups.push(Group { voices, activity: None });
    }
    let mut frame =
        Frame { bank, graph, words: Words::new(bank), outputs: Vec::new(), program: 0, voice: 0, slot: 0 };
    for (number, _) in bank.programs().enumerate().filter(|(_, program)| program.validate().is_ok()) {
        frame.run_program(number);
    }
    frame.words.close(&mut frame.graph);
    Ok(frame.graph)
}

fn awake(program: usize) -> When {
    if program == GLOBAL { When::Always } else { When::Awake(program) }
}

/// The frame so far, and the place in it that is being run.
struct Frame<'a> {
    bank: &'a Bank,
    graph: Graph,
    words: Words,
    /// Of every instrument's voice so far. They are zero while it sleeps.
    outputs: Vec<Outputs>,
    program: usize,
    voice: usize,
    slot: usize,
}

impl Frame<'_> {
    fn run_program(&mut self, program: usize) {
        self.program = program;
        let mut levels = Vec::new();
        for voice in self.graph.groups[program].voices.clone() {
            (self.voice, self.graph.when) = (voice, awake(program));
            let outputs = self.run_voice();
            if program == GLOBAL {
                self.graph.output = outputs[0];
                return;
            }
            self.slot = 0;
            self.graph.voices[voice].stage = Some(self.port(0));
            levels.extend(outputs.as_flattened());
            self.graph.when = When::Always;
            self.outputs.push(
                outputs.map(|pair| pair.map(|side| self.graph.choose(awake(program), side, Graph::ZERO))),
            );
        }
        if self.bank.program(program).has_output() {
            let graph = &mut self.graph;
            graph.when = awake(program);
            let (inputs, register) = (
                [graph.sum(&levels, true), graph.constant(ACTIVITY_DECAY.into())],
                graph.new_registers(1, None),
            );
            let [activity] = graph.recur(Recurrence::Follow, &inputs, register);
            graph.groups[program].activity = Some((activity, register));
        }
    }

    fn run_voice(&mut self) -> Outputs {
        let mut outputs = [[Graph::ZERO; 2]; 2];
        let mut stack: Vec<Signal> = Vec::new();
        for (slot, unit) in self.bank.program(self.program).units() {
            self.slot = slot;
            // Both lists are top first, so a stereo pair is left and right.
            let inputs: Vec<Signal> = stack.drain(stack.len() - unit.stack_effect().0..).rev().collect();
            let results = match unit {
                Unit::Envelope(unit) => self.while_alive(&[Graph::ZERO], |frame| vec![frame.envelope(&unit)]),
                Unit::Oscillator(unit) => {
                    self.while_alive(&[Graph::ZERO; 2], |frame| frame.oscillator(&unit))
                }
                Unit::Filter(unit) => self.while_alive(&inputs, |frame| frame.filter(&unit, &inputs)),
                Unit::Distortion(unit) => self.while_alive(&inputs, |frame| frame.distortion(&unit, &inputs)),
                Unit::Delay(unit) => vec![self.delay(&unit, inputs[0])],
                Unit::Glitch(unit) => vec![self.glitch(&unit, inputs[0])],
                Unit::Arithmetic(unit) => self.arithmetic(unit.operation, &inputs),
                Unit::Store(unit) => {
                    self.store(&unit, inputs[0]);
                    if unit.pop { Vec::new() } else { inputs }
                }
                Unit::Panning(unit) => {
                    let position = self.modulated(unit.position, 0);
                    let right = self.graph.multiply(inputs[0], position);
                    vec![self.graph.pure(Pure::Subtract, &[inputs[0], right]), right]
                }
                Unit::Output(unit) => {
                    let gains = [self.modulated(unit.gain, 1), self.modulated(unit.aux_send, 0)];
                    outputs = gains.map(|gain| {
                        [0, 1].map(|side| self.graph.pure(Pure::SafeMultiply, &[inputs[side], gain]))
                    });
                    Vec::new()
                }
                Unit::Accumulate(unit) => {
                    [0, 1].map(|side| self.accumulate(usize::from(unit.aux), side)).into()
                }
                Unit::Load(unit) => vec![self.offset_port(centred(unit.value), 0)],
            };
            stack.extend(results.iter().rev());
        }
        outputs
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
        self.graph.when = awake(self.program);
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
            Operation::LoadNote => vec![graph.formula(self.voice, |playing| fraction(playing.note) as f32)],
        }
    }

    fn accumulate(&mut self, bus: usize, side: usize) -> Signal {
        let heard = self.outputs.iter().filter(|_| self.program == GLOBAL);
        self.graph.sum(&heard.map(|outputs| outputs[bus][side]).collect::<Vec<_>>(), false)
    }

    fn store(&mut self, unit: &Store, input: Signal) {
        let Some(target) = unit.target(self.program) else { return };
        let amount = self.graph.constant(centred(unit.amount));
        let value = self.graph.multiply(input, amount);
        let voices = if target.program == self.program {
            vec![self.voice]
        } else {
            self.graph.groups[target.program].voices.clone()
        };
        for voice in voices {
            let before = if unit.add { self.words.read(&mut self.graph, voice, target) } else { Graph::ZERO };
            let after = self.graph.add(before, value);
            self.words.write(&mut self.graph, voice, target, after, awake(self.program));
        }
    }

    /// A word of the running slot.
    fn own(&self, word: usize) -> Target {
        Target { program: self.program, slot: self.slot, word }
    }

    fn port(&mut self, word: usize) -> Signal {
        let target = self.own(word);
        self.words.port(&mut self.graph, self.voice, target)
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
        for (target, output) in targets.into_iter().zip(outputs) {
            self.words.write(&mut self.graph, self.voice, target, output, awake(self.program));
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
