//! Seeded, valid banks, and songs to play on them.

use imago_core::Dice;
use imago_stack::model::*;

use crate::{Cue, Song};

pub const FRAMES: usize = 6000;
/// The instruments that get programs and notes.
const PLAYED: usize = 4;

pub struct Maker {
    dice: Dice,
    /// Any byte and any word, rather than what a musician would choose.
    is_wild: bool,
}

impl Maker {
    pub fn new(seed: u64, is_wild: bool) -> Self {
        Self { dice: Dice::new(seed, is_wild.into()), is_wild }
    }

    fn byte(&mut self, low: u32, high: u32) -> u8 {
        if self.is_wild && self.dice.roll(0.15) {
            return [0, 64, 128, 255, self.dice.bits() as u8][self.dice.below(5) as usize];
        }
        (low + self.dice.below(high - low + 1)) as u8
    }

    fn pick<T: Copy>(&mut self, all: &[T]) -> T {
        all[self.dice.below(all.len() as u32) as usize]
    }

    fn envelope(&mut self) -> Unit {
        let [attack, decay, release] = [(); 3].map(|()| self.byte(10, 56));
        Unit::Envelope(Envelope {
            attack,
            decay,
            release,
            sustain: self.byte(20, 128),
            gain: self.byte(40, 100),
        })
    }

    fn unit(&mut self) -> Unit {
        let stereo = self.dice.roll(0.25);
        match self.dice.below(24) {
            0..2 => self.envelope(),
            2..7 => Unit::Oscillator(Oscillator {
                waveform: self.pick(&[
                    Waveform::Sine,
                    Waveform::Sine,
                    Waveform::Trisaw,
                    Waveform::Pulse,
                    Waveform::Noise,
                    Waveform::Gate,
                ]),
                lfo: self.dice.roll(0.3),
                stereo,
                transpose: self.byte(50, 100),
                detune: self.byte(0, 128),
                phase: self.byte(0, 128),
                gate_bits: self.byte(0, 255),
                colour: self.byte(30, 100),
                shape: if self.dice.roll(0.5) { 64 } else { self.byte(40, 90) },
                gain: self.byte(20, 100),
            }),
            7..9 => {
                let mode = self
                    .pick(&["low", "high", "band", "peak", "low+high", "low+high+band"])
                    .to_owned()
                    .try_into()
                    .unwrap();
                Unit::Filter(Filter {
                    mode,
                    stereo,
                    frequency: self.byte(30, 80),
                    resonance: self.byte(70, 110),
                })
            }
            9 => Unit::Distortion(Distortion {
                stereo,
                drive: self.byte(40, 90),
                hold_rate: if self.dice.roll(0.5) { 128 } else { self.byte(30, 110) },
            }),
            10..12 => Unit::Delay(Delay {
                reverb: self.pick(&[Reverb::Off, Reverb::Off, Reverb::Off, Reverb::Left, Reverb::Right]),
                sync: self.pick(&[Sync::Off, Sync::Tempo, Sync::Note]),
                time: self.byte(1, 12),
                pregain: self.byte(20, 60),
                dry: self.byte(40, 128),
                feedback: self.byte(0, 80),
                damping: if self.dice.roll(0.2) { 0 } else { self.byte(30, 90) },
                lfo_rate: self.byte(60, 128),
                lfo_depth: if self.dice.roll(0.7) { 0 } else { self.byte(20, 70) },
            }),
            12..15 => Unit::Arithmetic(Arithmetic { operation: self.pick(&Operation::ALL) }),
            15..20 => {
                Unit::Store(Store { amount: self.byte(56, 72), pop: self.dice.roll(0.3), ..Store::default() })
            }
            20 => Unit::Panning(Panning { position: self.byte(0, 128) }),
            21 => Unit::Load(Load { value: self.byte(40, 90) }),
            22 => Unit::Glitch(Glitch {
                active: self.byte(0, 1),
                dry: self.byte(0, 128),
                size_change: self.byte(50, 80),
                pitch_change: self.byte(50, 80),
                time: self.byte(0, 8),
            }),
            _ => Unit::Accumulate(Accumulate { aux: self.dice.roll(0.5) }),
        }
    }

    fn program(&mut self, first: Unit, has_output: bool) -> Program {
        let (mut units, mut depth) = (vec![first], first.stack_effect().1);
        for _ in 0..4 + self.dice.below(20) {
            let unit = self.unit();
            let (needs, leaves) = unit.stack_effect();
            if depth >= needs && (1..=6).contains(&(depth + leaves - needs)) {
                units.push(unit);
                depth = depth + leaves - needs;
            }
        }
        let arithmetic = |operation| Unit::Arithmetic(Arithmetic { operation });
        units.extend((1..depth).map(|_| arithmetic(Operation::AddPop)));
        if has_output {
            units.push(Unit::Panning(Panning { position: self.byte(20, 108) }));
            units.push(Unit::Output(Output { gain: self.byte(10, 40), aux_send: self.byte(0, 30) }));
        } else {
            units.push(arithmetic(Operation::Pop));
        }
        Program::new(units)
    }

    /// Aims a store at any slot of any program, earlier or later, so that loops come about by themselves.
    fn aim(&mut self, store: &mut Store, own: usize, bank: &Bank) {
        let program = if self.dice.roll(0.6) { own } else { self.pick(&[0, 1, 2, 3, GLOBAL]) };
        let words =
            bank.program(program).units().flat_map(|(slot, unit)| (0..9).map(move |word| (slot, unit, word)));
        // An envelope's stage is the bits of a word, which the last bit of a store would decide.
        let is_stage = |slot: usize, unit: Unit, word: usize| {
            word == 0 && (slot == 0 || matches!(unit, Unit::Envelope(_)))
        };
        let takes_state = self.is_wild || self.dice.roll(0.1);
        let targets: Vec<_> = words
            .filter(|&(slot, unit, word)| {
                self.is_wild || !is_stage(slot, unit, word) && (takes_state || unit.port_name(word).is_some())
            })
            .collect();
        let (slot, unit, word) = self.pick(&targets);
        let has_own_number = self.dice.roll(0.2);
        store.to_program = if program == own && !has_own_number { -1 } else { program as i8 };
        (store.to_slot, store.to_port) = (slot as i8, word as i8);
        // Left alone, an adding store integrates. These ports can bear that.
        store.add =
            (self.is_wild || matches!(unit.port_name(word), Some("phase" | "value"))) && self.dice.roll(0.4);
    }

    pub fn bank(&mut self) -> Bank {
        let mut bank = Bank { polyphony: self.pick(&[Polyphony::One, Polyphony::Two]), ..Bank::default() };
        for number in 0..PLAYED {
            let first = if self.is_wild && self.dice.roll(0.3) {
                Unit::Oscillator(Oscillator::default())
            } else {
                self.envelope()
            };
            let has_output = number == 0 || self.dice.roll(0.75);
            bank.instruments[number].program = self.program(first, has_output);
        }
        bank.instruments[PLAYED..].iter_mut().for_each(|instrument| instrument.program = Program::new([]));
        if self.dice.roll(0.6) {
            bank.global = self.program(Unit::Accumulate(Accumulate::default()), true);
        }
        let unaimed = bank.clone();
        let programs =
            bank.instruments.iter_mut().map(|instrument| &mut instrument.program).chain([&mut bank.global]);
        for (own, program) in programs.enumerate() {
            assert_eq!(program.validate(), Ok(()));
            for unit in program.slots.iter_mut().flatten() {
                if let Unit::Store(store) = unit {
                    self.aim(store, own, &unaimed);
                }
            }
        }
        bank
    }

    pub fn song(&mut self) -> Song {
        let (mut song, mut frame) = (vec![(0, Cue::Tempo(600.0)), (0, Cue::On(0, 60))], 0);
        while frame < FRAMES {
            frame += self.dice.below(500) as usize;
            let instrument = self.dice.below(PLAYED as u32) as usize;
            song.push((
                frame,
                match self.dice.below(12) {
                    0 => Cue::Tempo(300.0 + 700.0 * self.dice.unit()),
                    1..6 => Cue::Off(instrument),
                    _ => Cue::On(instrument, self.byte(30, 100).min(127)),
                },
            ));
        }
        song
    }
}
