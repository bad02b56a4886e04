//! The gentlest low-pass: 6 dB an octave.

use std::f64::consts::TAU;

use crate::Ramp;

/// y = (1 - p)x + p·y₁, with the pole placed so that the cutoff is exactly 3 dB down.
#[derive(Clone, Copy, Debug, Default)]
pub struct OnePole {
    pole: Ramp,
    last_output: f32,
}

impl OnePole {
    /// The pole for a cutoff, which stops at half the rate.
    pub fn pole(cutoff_hz: f32, rate_hz: f32) -> f32 {
        let c = 2.0 - (TAU * f64::from(cutoff_hz / rate_hz).min(0.5)).cos();
        (c - (c * c - 1.0).sqrt()) as f32
    }

    /// Ramps to a [`pole`](Self::pole) over `frames`. With no frames it jumps.
    #[inline]
    pub fn aim(&mut self, pole: f32, frames: usize) {
        if frames == 0 { self.pole = Ramp::at(pole) } else { self.pole.aim(pole, frames) }
    }

    /// Filters one frame.
    #[inline(always)]
    pub fn process(&mut self, input: f32) -> f32 {
        let pole = self.pole.step();
        self.last_output = (1.0 - pole) * input + pole * self.last_output;
        self.last_output
    }
}
