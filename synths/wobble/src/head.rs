//! The place at which a channel is read.

use crate::line::{SHORTEST_DELAY, WHOLE_FRAME};
use crate::swing::SPEED_PER_CENT;

/// Turning a knob moves the delay that the settings ask for, and a head that went straight there would swoop.
/// It keeps swinging instead, and closes the gap in about this time, at a detuning between these limits.
const CATCH_UP_S: f64 = 1.0;
const CATCH_UP_CENTS: [f64; 2] = [0.5, 15.0];

/// Delays are in parts of a [`WHOLE_FRAME`], so that a ramp is exact however it is cut.
#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) struct Head {
    pub delay: i64,
    /// What each frame adds to the delay.
    pub speed: i64,
}

impl Head {
    /// Stands still at a delay.
    pub(crate) fn at(delay_frames: f64) -> Self {
        Self { delay: (delay_frames * WHOLE_FRAME as f64) as i64, speed: 0 }
    }

    /// Follows the delay that is wanted now and in `ahead` frames, and stays within `longest_frames`.
    pub(crate) fn follow(
        &mut self,
        wanted_frames: [f64; 2],
        ahead: usize,
        rate_hz: f32,
        longest_frames: usize,
    ) {
        let [now, then] = wanted_frames.map(|frames| Self::at(frames).delay);
        let (gap, frames) = (now - self.delay, ahead as i64);
        let [slowest, quickest] =
            CATCH_UP_CENTS.map(|cents| cents * f64::from(SPEED_PER_CENT) * WHOLE_FRAME as f64);
        let catch_up = (gap.abs() as f64 / (CATCH_UP_S * f64::from(rate_hz))).clamp(slowest, quickest) as i64;
        let end = self.delay + then - now + gap.clamp(-catch_up * frames, catch_up * frames);
        let end = end.clamp(SHORTEST_DELAY as i64 * WHOLE_FRAME, longest_frames as i64 * WHOLE_FRAME);
        // What the division leaves over is a step of a few billionths of a frame.
        self.speed = (end - self.delay) / frames;
        self.delay = end - self.speed * frames;
    }

    pub(crate) fn pass(&mut self, frames: usize) {
        self.delay += self.speed * frames as i64;
    }

    /// Whether it reads frames as they are, with nothing to interpolate.
    pub(crate) fn is_on_a_frame(&self) -> bool {
        self.speed == 0 && self.delay % WHOLE_FRAME == 0
    }

    /// How many frames back it reads.
    pub(crate) fn reach_frames(&self) -> usize {
        (self.delay / WHOLE_FRAME) as usize + if self.is_on_a_frame() { 0 } else { SHORTEST_DELAY + 4 }
    }

    pub(crate) fn delay_frames(&self) -> f32 {
        self.delay as f32 / WHOLE_FRAME as f32
    }

    pub(crate) fn cents(&self) -> f32 {
        1200.0 * (1.0 - self.speed as f32 / WHOLE_FRAME as f32).log2()
    }
}
