//! The plain way to play a bank: every unit of every voice, once a frame, in 64-bit arithmetic with
//! 32-bit state. It is the oracle for the compiled engine, and the baseline for its speed.

mod lines;
mod units;

use imago_dsp::FlushDenormals;
use lines::Line;
use units::{Noise, Stack, Words, finite};

use crate::classic::{Classic, followed_bpm};
use crate::model::{Bank, GLOBAL, INSTRUMENTS, Operation, SLOTS, Store, Unit, WORDS};
use crate::tuning::{ACTIVITY_DECAY, ASLEEP, centred, fraction};

struct Voice {
    /// 0 when the voice is dead.
    note: u8,
    released: bool,
    words: [Words; SLOTS],
    /// Left and right.
    direct: [f32; 2],
    aux: [f32; 2],
    /// In the order in which its units use them.
    lines: Vec<Line>,
}

struct Part {
    /// Empty for an invalid program.
    units: Vec<(usize, Unit)>,
    has_output: bool,
    voices: Vec<Voice>,
    next_voice: usize,
    activity: f32,
}

/// Interprets a bank frame by frame.
pub struct Interpreter {
    /// The instruments, then the global program.
    parts: Vec<Part>,
    noise: Noise,
    bpm: f32,
}

impl Interpreter {
    pub fn new(bank: &Bank) -> Self {
        let parts = bank.programs().enumerate().map(|(number, program)| {
            let units: Vec<_> = program.units().filter(|_| program.validate().is_ok()).collect();
            let voice = |_| Voice {
                note: u8::from(number == GLOBAL),
                released: false,
                words: [[0.0; WORDS]; SLOTS],
                direct: [0.0; 2],
                aux: [0.0; 2],
                lines: units.iter().flat_map(|(_, unit)| Line::all_of(unit)).collect(),
            };
            let voices = (0..bank.voices(number)).map(voice).collect();
            Part { units, has_output: program.has_output(), voices, next_voice: 0, activity: 0.0 }
        });
        Self { parts: parts.collect(), noise: Noise::default(), bpm: 120.0 }
    }

    /// Changes every word that holds a number. Tests add rounding noise by it, to learn how sensitive a bank is.
    #[doc(hidden)]
    pub fn disturb(&mut self, mut change: impl FnMut(f32) -> f32) {
        for part in &mut self.parts {
            for (voice, (slot, _)) in
                (0..part.voices.len()).flat_map(|voice| part.units.iter().map(move |unit| (voice, unit)))
            {
                part.voices[voice].words[*slot]
                    .iter_mut()
                    .filter(|word| word.is_normal())
                    .for_each(|word| *word = change(*word));
            }
        }
    }

    fn frame(&mut self) -> [f32; 2] {
        for instrument in 0..INSTRUMENTS {
            if self.parts[instrument].activity > ASLEEP {
                self.run_instrument(instrument);
            } else {
                for voice in &mut self.parts[instrument].voices {
                    (voice.direct, voice.aux) = ([0.0; 2], [0.0; 2]);
                }
            }
        }
        self.run_voice(GLOBAL, 0);
        self.parts[GLOBAL].voices[0].direct.map(|sample| sample.clamp(-1.0, 1.0))
    }

    fn run_instrument(&mut self, instrument: usize) {
        let mut level = 0.0;
        for index in 0..self.parts[instrument].voices.len() {
            self.run_voice(instrument, index);
            let voice = &mut self.parts[instrument].voices[index];
            if units::stage(voice.words[0][0]) == units::OFF {
                voice.note = 0;
            }
            level = voice.direct.iter().chain(&voice.aux).fold(level, |sum: f32, output| sum + output.abs());
        }
        let part = &mut self.parts[instrument];
        if part.has_output {
            part.activity = level + ACTIVITY_DECAY * (part.activity - level);
        }
    }

    fn run_voice(&mut self, program: usize, voice_index: usize) {
        let mut stack = Stack::default();
        let mut next_line = 0;
        for index in 0..self.parts[program].units.len() {
            let part = &mut self.parts[program];
            let ((slot, unit), voice) = (&part.units[index], &mut part.voices[voice_index]);
            let (words, note) = (&mut voice.words[*slot], voice.note);
            match unit {
                Unit::Envelope(_) | Unit::Oscillator(_) if note == 0 => {
                    (0..unit.stack_effect().1).for_each(|_| stack.push(0.0));
                }
                Unit::Filter(_) | Unit::Distortion(_) if note == 0 => {}
                Unit::Envelope(unit) => stack.push(units::envelope(unit, words, voice.released)),
                Unit::Oscillator(unit) => {
                    units::oscillator(unit, words, &mut stack, &mut self.noise, note, self.bpm)
                }
                Unit::Filter(unit) => units::filter(unit, words, &mut stack),
                Unit::Distortion(unit) => units::distortion(unit, words, &mut stack),
                Unit::Delay(unit) => {
                    let lines = &mut voice.lines[next_line..next_line + unit.combs()];
                    next_line += lines.len();
                    *stack.at(0) = lines::delay(unit, words, lines, *stack.at(0), note, self.bpm);
                }
                Unit::Glitch(unit) => {
                    *stack.at(0) =
                        lines::glitch(unit, words, &mut voice.lines[next_line], *stack.at(0), self.bpm);
                    next_line += 1;
                }
                Unit::Arithmetic(unit) => arithmetic(unit.operation, &mut stack, note),
                Unit::Panning(unit) => {
                    let input = stack.pop();
                    let right = input * (fraction(unit.position) + f64::from(words[0]));
                    stack.push(right);
                    stack.push(input - right);
                }
                Unit::Output(unit) => {
                    let pair = [stack.pop(), stack.pop()];
                    let scaled =
                        |byte, port: f32| pair.map(|x| finite(x * (fraction(byte) + f64::from(port))) as f32);
                    (voice.direct, voice.aux) =
                        (scaled(unit.gain, words[1]), scaled(unit.aux_send, words[0]));
                }
                Unit::Load(unit) => stack.push(centred(unit.value) + f64::from(words[0])),
                &Unit::Accumulate(unit) => {
                    let [left, right] = if program == GLOBAL { self.accumulate(unit.aux) } else { [0.0; 2] };
                    stack.push(right.into());
                    stack.push(left.into());
                }
                &Unit::Store(unit) => {
                    let value = if unit.pop { stack.pop() } else { *stack.at(0) };
                    self.store(&unit, value * centred(unit.amount), program, voice_index);
                }
            }
        }
    }

    fn accumulate(&self, aux: bool) -> [f32; 2] {
        let voices = self.parts[..INSTRUMENTS].iter().flat_map(|part| &part.voices);
        voices
            .map(|voice| if aux { voice.aux } else { voice.direct })
            .fold([0.0; 2], |sum, pair| [sum[0] + pair[0], sum[1] + pair[1]])
    }

    fn store(&mut self, unit: &Store, value: f64, program: usize, voice: usize) {
        let Some(target) = unit.target(program) else { return };
        let voices = &mut self.parts[target.program].voices[..];
        for voice in if target.program == program { &mut voices[voice..=voice] } else { voices } {
            let word = &mut voice.words[target.slot][target.word];
            *word = if unit.add { f64::from(*word) + value } else { value } as f32;
        }
    }
}

fn arithmetic(operation: Operation, stack: &mut Stack, note: u8) {
    match operation {
        Operation::Pop => _ = stack.pop(),
        Operation::AddPop => *stack.at(0) += stack.pop(),
        Operation::MultiplyPop => *stack.at(0) *= stack.pop(),
        Operation::Duplicate => {
            let top = *stack.at(0);
            stack.push(top);
        }
        Operation::Exchange => (*stack.at(0), *stack.at(1)) = (*stack.at(1), *stack.at(0)),
        Operation::Add => *stack.at(0) += *stack.at(1),
        Operation::Multiply => *stack.at(0) *= *stack.at(1),
        Operation::StereoAddPop => (0..2).for_each(|_| *stack.at(1) += stack.pop()),
        Operation::StereoMultiplyPop => (0..2).for_each(|_| *stack.at(1) *= stack.pop()),
        Operation::LoadNote => stack.push(fraction(note)),
    }
}

impl Classic for Interpreter {
    fn note_on(&mut self, instrument: usize, key: u8) {
        self.note_off(instrument);
        let Some(part) = self.parts[..INSTRUMENTS].get_mut(instrument) else { return };
        let voice = &mut part.voices[part.next_voice];
        (voice.note, voice.released, voice.words) = (key.min(127), false, [[0.0; WORDS]; SLOTS]);
        part.next_voice = (part.next_voice + 1) % part.voices.len();
        part.activity = 1.0;
    }

    fn note_off(&mut self, instrument: usize) {
        if let Some(part) = self.parts[..INSTRUMENTS].get_mut(instrument) {
            part.voices.iter_mut().for_each(|voice| voice.released = true);
        }
    }

    fn set_bpm(&mut self, bpm: f32) {
        self.bpm = followed_bpm(bpm).unwrap_or(self.bpm);
    }

    fn render(&mut self, left: &mut [f32], right: &mut [f32]) {
        let _flush = FlushDenormals::enable();
        for (left, right) in left.iter_mut().zip(right) {
            [*left, *right] = self.frame();
        }
    }
}
