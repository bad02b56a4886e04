//! Huovilainen's non-linear Moog ladder (DAFx 2004), one for each lane, to be run at twice the output rate.
//!
//! Each stage is `y += g · (tanh(x) - tanh(y))`. The paper delays the feedback by one and a half frames
//! and corrects the tuning with fitted curves. Here it is delayed by two, which cancels the four stages'
//! half-frame leads exactly: with `a = π · cutoff / rate`, the loop oscillates at the cutoff when
//! `g = 2 sin a / (sin a + cos a)` and the feedback is `4 cos⁴ a`. The longer loop also lets the CPU work
//! on two frames at once.

use std::f32::consts::PI;

use crate::ramp::LaneRamp;
use crate::shapes::tanh;
use crate::simd::{Lanes, Simd, SimdBase, SimdFloat, f32x8};

/// The loop gain at full resonance. It passes 1, and the ladder sings, at a resonance of 0.91.
const FULL_LOOP_GAIN: f32 = 1.1;
/// The part of the bass lost to feedback that is given back.
const BASS_RESTORED: f32 = 0.35;
/// The formulas hold up to a quarter of the ladder's rate.
const HIGHEST_CYCLES: f32 = 0.249;

/// The coefficients for one cutoff and resonance.
#[derive(Clone, Copy, Debug)]
pub struct LadderTuning {
    stage_gain: f32,
    feedback: f32,
    /// The gain to apply after the ladder, so that its bass is the same at every cutoff and rate.
    pub makeup: f32,
}

impl LadderTuning {
    /// For a cutoff in cycles a frame and a resonance from 0 to 1.
    #[inline]
    pub fn new(cutoff_cycles: f32, resonance: f32) -> Self {
        let loop_gain = FULL_LOOP_GAIN * resonance;
        let wanted = cutoff_cycles * (1.0 + saturation_detune(cutoff_cycles, loop_gain));
        let cycles = wanted.min(HIGHEST_CYCLES);
        let (sin, cos) = (PI * cycles).sin_cos();
        // A cutoff that this rate cannot reach must not ring at the highest one that it can.
        let damped = cos * cos * (cycles / wanted);
        let feedback = 4.0 * loop_gain * damped * damped;
        let makeup = (1.0 + feedback) * bass_gain(loop_gain);
        Self { stage_gain: 2.0 * sin / (sin + cos), feedback, makeup }
    }

    /// The gain, with makeup, for a quiet sine at `ratio` times the cutoff: the analogue response, which
    /// the ladder follows. From the resonance at which it sings, the peak is left finite.
    pub fn response(ratio: f32, resonance: f32) -> f32 {
        let loop_gain = (FULL_LOOP_GAIN * resonance).min(0.99);
        let square = ratio * ratio;
        let real = 1.0 - 6.0 * square + square * square + 4.0 * loop_gain;
        let imaginary = 4.0 * ratio * (1.0 - square);
        (1.0 + 4.0 * loop_gain) * bass_gain(loop_gain) / real.hypot(imaginary)
    }
}

/// A singing ladder saturates and goes flat. This is the correction, fitted to measurements of it.
fn saturation_detune(cutoff_cycles: f32, loop_gain: f32) -> f32 {
    let excess = (loop_gain - 1.0).max(0.0);
    excess * (0.2465 - 0.375 * excess) * (1.0 + 3.2 * cutoff_cycles)
}

fn bass_gain(loop_gain: f32) -> f32 {
    (1.0 + BASS_RESTORED * 4.0 * loop_gain) / (1.0 + 4.0 * loop_gain)
}

/// The filter's state.
#[derive(Clone, Copy, Debug, Default)]
pub struct Ladder {
    stages: [Lanes; 4],
    /// The last stage, a frame earlier.
    delayed: Lanes,
    stage_gain: LaneRamp,
    feedback: LaneRamp,
}

impl Ladder {
    /// Empties one lane.
    pub fn clear(&mut self, lane: usize) {
        self.stages.iter_mut().for_each(|stage| stage[lane] = 0.0);
        self.delayed[lane] = 0.0;
    }

    /// Stands in for a circuit's noise: nudges one lane if it should sing but has nothing to start from.
    #[inline]
    pub fn excite(&mut self, lane: usize, resonance: f32) {
        const NUDGE: f32 = 0.02;
        if FULL_LOOP_GAIN * resonance > 1.0
            && self.stages.iter().all(|stage| stage[lane].abs() < 0.01 * NUDGE)
        {
            self.stages[0][lane] = NUDGE;
        }
    }

    /// Ramps one lane's coefficients over `steps` frames.
    #[inline]
    pub fn aim(&mut self, lane: usize, tuning: &LadderTuning, steps: usize) {
        self.stage_gain.aim(lane, tuning.stage_gain, steps);
        self.feedback.aim(lane, tuning.feedback, steps);
    }

    /// Filters `signal` in place. Levels near 1 saturate it.
    #[inline(always)]
    pub fn process<S: Simd>(&mut self, simd: S, signal: &mut [Lanes]) {
        let (mut stage_gain, mut feedback) = (self.stage_gain, self.feedback);
        let mut delayed = f32x8::load_array(simd, self.delayed);
        let (mut stages, mut saturated) = ([delayed; 4], [delayed; 4]);
        for index in 0..4 {
            stages[index] = f32x8::load_array(simd, self.stages[index]);
            saturated[index] = tanh(stages[index]);
        }
        for frame in signal {
            let gain = stage_gain.step(simd);
            let mut input = tanh(delayed.mul_add(-feedback.step(simd), f32x8::load_array(simd, *frame)));
            delayed = stages[3];
            for index in 0..4 {
                stages[index] = input.mul_add(gain, saturated[index].mul_add(-gain, stages[index]));
                input = tanh(stages[index]);
                saturated[index] = input;
            }
            *frame = stages[3].to_array();
        }
        *self = Self {
            stages: stages.map(|stage| stage.to_array()),
            delayed: delayed.to_array(),
            stage_gain,
            feedback,
        };
    }
}
