//! A phase that wraps by overflowing, so that it never drifts or loses precision.

use std::f32::consts::TAU;

/// The counter's value for one whole turn.
pub(crate) const TURN: f32 = 4_294_967_296.0;

/// A wrapping 32-bit phase counter.
#[derive(Clone, Copy, Debug, Default)]
pub struct Phasor {
    phase: u32,
}

impl Phasor {
    /// A phasor that starts part of the way round.
    pub fn at(turns: f32) -> Self {
        Self { phase: (f64::from(turns) * f64::from(TURN)) as i64 as u32 }
    }

    /// Moves on by `frames`, and tells whether the phase wrapped.
    #[inline]
    pub fn advance(&mut self, freq_hz: f32, rate_hz: f32, frames: usize) -> bool {
        // Rounded once for the whole stride: one frame of a slow LFO is only a few counts.
        let stride = f64::from(freq_hz / rate_hz) * f64::from(TURN) * frames as f64;
        let moved = u64::from(self.phase).saturating_add((stride + 0.5) as u64);
        self.phase = moved as u32;
        moved > u64::from(u32::MAX)
    }

    /// Where the phasor will be after `frames`.
    #[inline]
    pub fn ahead(mut self, freq_hz: f32, rate_hz: f32, frames: usize) -> Self {
        self.advance(freq_hz, rate_hz, frames);
        self
    }

    /// The phase, from 0 up to but not including 1.
    #[inline]
    pub fn turns(self) -> f32 {
        (self.phase >> 8) as f32 * (256.0 / TURN)
    }

    /// The sine of the phase.
    #[inline]
    pub fn sine(self) -> f32 {
        (self.phase as i32 as f32 * (TAU / TURN)).sin()
    }
}
