//! Delay memory, and the combs and glitches that use it.

use std::ops::Range;

use crate::tuning::RUNAWAY;

#[inline(always)]
fn finite(x: f32) -> f32 {
    if x.abs() < RUNAWAY { x } else { 0.0 }
}

/// One subtraction, not a remainder: a position may stay beyond a comb that has just shrunk.
#[inline(always)]
pub(super) fn fold(position: usize, length: usize) -> usize {
    if position < length { position } else { position - length }
}

/// Visits the runs of memory that a comb passes in `frames`, each with its frames in the block, and
/// returns the position after them.
#[inline(always)]
pub(super) fn walk(
    mut position: usize,
    length: usize,
    frames: usize,
    mut visit: impl FnMut(Range<usize>, Range<usize>),
) -> usize {
    let mut done = 0;
    while done < frames {
        let count = length.saturating_sub(position).clamp(1, frames - done);
        visit(position..position + count, done..done + count);
        position = fold(position + count, length);
        done += count;
    }
    position
}

/// What a comb keeps of a frame.
#[inline(always)]
pub(super) fn refill(excitation: f32, feedback: f32, damped: f32) -> f32 {
    finite(excitation + feedback * damped)
}

/// One line, as a node that writes it during a block sees it.
pub(super) struct Line<'a> {
    pub(super) memory: &'a mut [f32],
    /// The position and old value of each frame's write, by which the block can be taken back.
    pub(super) undo: &'a mut Vec<(u32, f32)>,
}

impl Line<'_> {
    #[inline(always)]
    fn read(&self, position: usize) -> f32 {
        self.memory.get(position).copied().unwrap_or(0.0)
    }

    #[inline(always)]
    fn write(&mut self, position: usize, value: f32) {
        self.undo.push((position as u32, std::mem::replace(&mut self.memory[position], value)));
    }

    /// Runs a comb. Its state is its position and its damped echo.
    #[inline(always)]
    pub(super) fn comb(&mut self, state: &mut [f32], inputs: [&[f32]; 5], echoes: &mut [f32]) {
        let [lengths, offsets, excitations, feedbacks, poles] = inputs.map(|input| &input[..echoes.len()]);
        let (length, mut position, mut damped) = (lengths[0] as usize, state[0] as usize, state[1]);
        for (frame, echo) in echoes.iter_mut().enumerate() {
            *echo = self.read(fold(position + offsets[frame] as u32 as usize, length));
            damped = (1.0 - poles[frame]) * *echo + poles[frame] * damped;
            if damped.is_nan() || damped.abs() >= RUNAWAY {
                std::hint::cold_path();
                damped = 0.0;
            }
            self.write(position, refill(excitations[frame], feedbacks[frame], damped));
            position = fold(position + 1, length);
        }
        state[..2].copy_from_slice(&[position as f32, damped]);
    }

    /// Runs a glitch. Its state is the frames recorded, the read position, the slice's length and the speed.
    pub(super) fn glitch(&mut self, state: &mut [f32], inputs: [&[f32]; 6], outputs: &mut [f32]) {
        let [mut recorded, mut reading, mut slice, mut speed] = [state[0], state[1], state[2], state[3]];
        for (frame, output) in outputs.iter_mut().enumerate() {
            let [input, active, dry, size_change, pitch_change, first_slice] =
                inputs.map(|input| input[frame]);
            let is_active = active > 0.0;
            if !is_active {
                (slice, *output) = (0.0, input);
                continue;
            }
            if slice == 0.0 {
                (recorded, reading, slice, speed) = (0.0, 0.0, first_slice, 1.0);
            }
            if (recorded as usize) < self.memory.len() {
                self.write(recorded as usize, finite(input));
                recorded += 1.0;
            }
            *output = (1.0 - dry) * self.read(reading.round_ties_even() as usize) + dry * input;
            let next = f64::from(reading) + f64::from(speed);
            reading = next as f32;
            if next >= f64::from(slice) {
                let scale = |value: f32, change: f32| {
                    finite((f64::from(value) * ((f64::from(change) - 0.5) / 2.0).exp2()) as f32)
                };
                (reading, slice, speed) = (0.0, scale(slice, size_change), scale(speed, pitch_change));
            }
        }
        state[..4].copy_from_slice(&[recorded, reading, slice, speed]);
    }
}
