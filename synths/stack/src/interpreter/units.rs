//! The units that keep their state in their words.

use std::f64::consts::TAU;

use crate::model::{DEPTH, Distortion, Envelope, Filter, Oscillator, WORDS, Waveform};
use crate::tuning::{NOISE_MULTIPLIER, RUNAWAY, SMOOTHING, centred, envelope_step, fraction, phase_step};

pub(super) type Words = [f32; WORDS];

const ATTACK: u8 = 0;
const DECAY: u8 = 1;
const RELEASE: u8 = 3;
pub(super) const OFF: u8 = 4;

/// The signal stack. Only valid programs run, so it neither under- nor overflows, and `%` only spares
/// the bounds checks.
#[derive(Default)]
pub(super) struct Stack {
    values: [f64; DEPTH],
    depth: usize,
}

impl Stack {
    pub(super) fn push(&mut self, value: f64) {
        self.values[self.depth % DEPTH] = value;
        self.depth += 1;
    }

    pub(super) fn pop(&mut self) -> f64 {
        self.depth -= 1;
        self.values[self.depth % DEPTH]
    }

    /// A value counted from the top.
    pub(super) fn at(&mut self, place: usize) -> &mut f64 {
        &mut self.values[(self.depth - 1 - place) % DEPTH]
    }
}

/// The one generator that all noise oscillators draw from.
pub(super) struct Noise(u32);

impl Default for Noise {
    fn default() -> Self {
        Self(1)
    }
}

impl Noise {
    fn draw(&mut self) -> f64 {
        self.0 = self.0.wrapping_mul(NOISE_MULTIPLIER);
        f64::from(self.0 as i32) / f64::from(i32::MIN)
    }
}

/// A byte's fraction plus its port.
pub(super) fn modulated(byte: u8, port: f32) -> f64 {
    fraction(byte) + f64::from(port)
}

/// The fractional part, except that it is negative below -1.
pub(super) fn wrap(x: f64) -> f64 {
    // By way of an integer, since plain x86-64 has no instruction for `trunc`. Larger numbers are whole.
    let x = x + 1.0;
    x - if x.abs() < 1e18 { x as i64 as f64 } else { x }
}

/// Zero for NaN and for what has run away. The original has no such guard.
pub(super) fn finite(x: f64) -> f64 {
    if x.abs() < f64::from(RUNAWAY) { x } else { 0.0 }
}

/// An envelope's stage is an integer, in the lowest byte of its word.
pub(super) fn stage(word: f32) -> u8 {
    word.to_bits() as u8
}

fn shape(x: f64, amount: f64) -> f64 {
    let bend = 2.0 * amount - 1.0;
    let k = 2.0 * bend / (1.0 - f64::from(bend as f32));
    let x = if x.is_nan() { 1.0 } else { x.clamp(-1.0, 1.0) };
    (1.0 + k) * x / (1.0 + k * x.abs())
}

#[inline]
pub(super) fn envelope(unit: &Envelope, words: &mut Words, released: bool) -> f64 {
    let stage = if released { RELEASE } else { stage(words[0]) };
    let step = |byte, port| envelope_step(modulated(byte, port));
    let level = f64::from(words[1]);
    let rise = |level: f64| if level >= 1.0 { (1.0, true) } else { (level, false) };
    let fall = |level: f64, floor: f64| if level <= floor { (floor, true) } else { (level, false) };
    let (level, has_arrived) = match stage {
        ATTACK => rise(level + step(unit.attack, words[3])),
        DECAY => fall(level - step(unit.decay, words[4]), fraction(unit.sustain)),
        RELEASE => fall(level - step(unit.release, words[6]), 0.0),
        _ => (level, false),
    };
    words[0] = f32::from_bits(u32::from(stage) + u32::from(has_arrived));
    words[1] = level as f32;
    level * modulated(unit.gain, words[2])
}

#[inline]
pub(super) fn oscillator(
    unit: &Oscillator,
    words: &mut Words,
    stack: &mut Stack,
    noise: &mut Noise,
    note: u8,
    bpm: f32,
) {
    // Each channel's phase word and the sign of its detune. Right comes first, so that left ends on top.
    let channels: &[(usize, f64)] = if unit.stereo { &[(8, -1.0), (0, 1.0)] } else { &[(0, 1.0)] };
    for &(phase_word, side) in channels {
        let semitones = 64.0 * centred(unit.transpose)
            + 128.0 * f64::from(words[1])
            + side * centred(unit.detune)
            + f64::from(words[2]);
        let phase = wrap(
            f64::from(words[phase_word]) + phase_step(unit.lfo, semitones, note, bpm) + f64::from(words[3]),
        );
        words[phase_word] = phase as f32;
        let place = wrap(phase + modulated(unit.phase, words[4]));
        let colour = modulated(unit.colour, words[5]);
        let wave = match unit.waveform {
            Waveform::Sine if place <= colour => (TAU * place / colour).sin(),
            Waveform::Sine => 0.0,
            Waveform::Trisaw if place <= colour => 2.0 * place / colour - 1.0,
            Waveform::Trisaw => 2.0 * (1.0 - place) / (1.0 - colour) - 1.0,
            Waveform::Pulse if place <= colour => 1.0,
            Waveform::Pulse => -1.0,
            Waveform::Noise => noise.draw(),
            Waveform::Gate => {
                let pattern = u16::from_le_bytes([unit.gate_bits, unit.colour]);
                let open = f64::from(pattern >> ((16.0 * place).round_ties_even() as i32 & 15) & 1);
                let smoothed = open + SMOOTHING * (f64::from(words[5]) - open);
                words[5] = smoothed as f32;
                smoothed
            }
        };
        stack.push(shape(wave, modulated(unit.shape, words[6])) * modulated(unit.gain, words[7]));
    }
}

#[inline]
pub(super) fn filter(unit: &Filter, words: &mut Words, stack: &mut Stack) {
    let frequency = f64::from(modulated(unit.frequency, words[4]).powi(2) as f32);
    let damping = f64::from(modulated(unit.resonance, words[5]) as f32);
    for channel in 0..=usize::from(unit.stereo) {
        let state = &mut words[6 * channel..6 * channel + 3];
        let low = f64::from(state[0]) + frequency * f64::from(state[2]);
        let high = *stack.at(channel) - low - damping * f64::from(state[2]);
        let band = f64::from(state[2]) + frequency * high;
        state.copy_from_slice(&[low as f32, high as f32, band as f32]);

        let [low, high, band] = [state[0], state[1], state[2]].map(f64::from);
        let mode = unit.mode;
        let terms = [(mode.low, low), (mode.high, high), (mode.band, band), (mode.peak, low - high)];
        *stack.at(channel) = terms.iter().filter(|term| term.0).map(|term| term.1).sum();
    }
}

#[inline]
pub(super) fn distortion(unit: &Distortion, words: &mut Words, stack: &mut Stack) {
    let countdown = f64::from(words[1]) - modulated(unit.hold_rate, words[3]).powi(2);
    let is_holding = countdown > 0.0;
    words[1] = if is_holding { countdown as f32 } else { countdown as f32 + 1.0 };
    for channel in 0..=usize::from(unit.stereo) {
        let held = 4 * channel;
        if is_holding {
            *stack.at(channel) = words[held].into();
        } else {
            *stack.at(channel) = shape(*stack.at(channel), modulated(unit.drive, words[2]));
            words[held] = *stack.at(channel) as f32;
        }
    }
}
