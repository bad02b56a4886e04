//! The units that keep their state in delay lines, which notes do not clear.

use std::f64::consts::TAU;

use super::units::{Words, finite, modulated, wrap};
use crate::model::{Delay, Glitch, Unit};
use crate::tuning::{LINE_FRAMES, SMOOTHING};

#[derive(Default)]
pub(super) struct Line {
    /// As much as is ever written. The rest of the original's line stays zero.
    memory: Vec<f32>,
    /// Where it writes next.
    position: usize,
    // A comb's state. A delay keeps all but the first two in its first line only.
    length: usize,
    damped: f32,
    /// The note and tempo for which the lengths were worked out.
    tuned_to: (u8, f32),
    lfo_phase: f32,
    dc_input: f32,
    dc_output: f32,
    // A glitch's state.
    read_position: f32,
    slice_frames: f32,
    speed: f32,
}

impl Line {
    pub(super) fn all_of(unit: &Unit) -> Vec<Self> {
        let line = |frames| Self { memory: vec![0.0; frames], ..Self::default() };
        match unit {
            Unit::Delay(unit) => (0..unit.combs()).map(|comb| line(unit.most_frames(comb))).collect(),
            Unit::Glitch(_) => vec![line(LINE_FRAMES)],
            _ => Vec::new(),
        }
    }

    fn read(&self, position: usize) -> f64 {
        self.memory.get(position).map_or(0.0, |&sample| sample.into())
    }
}

#[inline]
pub(super) fn delay(unit: &Delay, words: &Words, lines: &mut [Line], input: f64, note: u8, bpm: f32) -> f64 {
    if std::mem::replace(&mut lines[0].tuned_to, (note, bpm)) != (note, bpm) {
        lines.iter_mut().enumerate().for_each(|(comb, line)| line.length = unit.frames(comb, note, bpm));
    }
    let excitation = input * modulated(unit.pregain, words[0]).powi(2);
    let (feedback, damping) = (modulated(unit.feedback, words[1]), modulated(unit.damping, words[3]));
    let lfo_phase =
        wrap(f64::from(lines[0].lfo_phase) + finite(modulated(unit.lfo_rate, words[4]).powi(4) / 1024.0));
    lines[0].lfo_phase = lfo_phase as f32;
    let depth = 1024.0 * modulated(unit.lfo_depth, words[5]).powi(4);
    let offset =
        if depth > 0.0 { (depth * (1.0 + (TAU * lfo_phase).sin())).round_ties_even() as u32 } else { 0 };

    let mut sum = input * modulated(unit.dry, words[2]);
    for line in lines.iter_mut() {
        let length = line.length;
        let fold = |position: usize| if position < length { position } else { position - length };
        let echo = line.read(fold(line.position + offset as usize));
        let damped = finite((1.0 - damping) * echo + damping * f64::from(line.damped));
        line.damped = damped as f32;
        line.memory[line.position] = finite(excitation + feedback * damped) as f32;
        line.position = fold(line.position + 1);
        sum += echo;
    }

    let (line, sum) = (&mut lines[0], finite(sum));
    let output = SMOOTHING * f64::from(line.dc_output) - f64::from(line.dc_input) + sum;
    let output = (output + 0.5) - 0.5;
    (line.dc_input, line.dc_output) = (sum as f32, output as f32);
    output
}

pub(super) fn glitch(unit: &Glitch, words: &Words, line: &mut Line, input: f64, bpm: f32) -> f64 {
    let is_active = modulated(unit.active, words[0]) > 0.0;
    if !is_active {
        line.slice_frames = 0.0;
        return input;
    }
    if line.slice_frames == 0.0 {
        (line.position, line.read_position, line.speed) = (0, 0.0, 1.0);
        line.slice_frames = unit.slice_frames(bpm);
    }
    if line.position < LINE_FRAMES {
        line.memory[line.position] = finite(input) as f32;
        line.position += 1;
    }
    let repeated = line.read(line.read_position.round_ties_even() as usize);
    let read_position = f64::from(line.read_position) + f64::from(line.speed);
    line.read_position = read_position as f32;
    if read_position >= f64::from(line.slice_frames) {
        let scale = |value: f32, byte, port| {
            finite(f64::from(value) * ((modulated(byte, port) - 0.5) / 2.0).exp2()) as f32
        };
        line.read_position = 0.0;
        line.slice_frames = scale(line.slice_frames, unit.size_change, words[2]);
        line.speed = scale(line.speed, unit.pitch_change, words[3]);
    }
    let dry = modulated(unit.dry, words[1]);
    (1.0 - dry) * repeated + dry * f64::from(input as f32)
}
