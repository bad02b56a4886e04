//! Removes the constant part of a signal.

use std::f32::consts::TAU;

/// A first-order high-pass with a zero at 0 Hz.
#[derive(Clone, Copy, Debug)]
pub struct DcFilter {
    pole: f32,
    last_input: f32,
    last_output: f32,
}

impl DcFilter {
    /// A filter at rest, with its corner at `corner_hz`.
    pub fn new(corner_hz: f32, rate_hz: f32) -> Self {
        Self { pole: 1.0 - TAU * corner_hz / rate_hz, last_input: 0.0, last_output: 0.0 }
    }

    /// Filters one frame.
    #[inline(always)]
    pub fn process(&mut self, input: f32) -> f32 {
        self.last_output = input - self.last_input + self.pole * self.last_output;
        self.last_input = input;
        self.last_output
    }

    /// Whether what it still holds is below -120 dB.
    pub fn is_quiet(&self) -> bool {
        self.last_input.abs().max(self.last_output.abs()) < 1e-6
    }
}
