//! What a filter and a distortion do to a signal, for an editor to draw.

use std::f64::consts::TAU;

use crate::model::{Distortion, Filter};
use crate::tuning::{RATE_HZ, fraction};

impl Filter {
    /// Nothing guards a filter whose frequency is too high for its damping.
    pub fn is_stable(&self) -> bool {
        let (step, damping) = (fraction(self.frequency).powi(2), fraction(self.resonance));
        step * step + 2.0 * step * damping < 4.0
    }

    /// The factor by which it scales a sine, if it is stable.
    pub fn gain_at(&self, hz: f32) -> f32 {
        let (step, damping) = (fraction(self.frequency).powi(2), fraction(self.resonance));
        let (sine, cosine) = (TAU * f64::from(hz / RATE_HZ)).sin_cos();
        // The numerators of the three outputs, as real and imaginary parts, all advanced by one frame.
        let (low, high, band) = (step * step, 2.0 * (cosine - 1.0), [step * (cosine - 1.0), step * sine]);
        let mode = self.mode;
        let [lows, highs, bands, peaks] = [mode.low, mode.high, mode.band, mode.peak].map(f64::from);
        let output = ((lows + peaks) * low + (highs - peaks) * high + bands * band[0]).hypot(bands * band[1]);
        let input = (low + high - damping * band[0]).hypot(damping * band[1]);
        (output / input) as f32
    }
}

impl Distortion {
    /// What its shaper makes of a level between -1 and 1.
    pub fn shaped(&self, level: f32) -> f32 {
        let drive = f32::from(self.drive.clamp(1, 127));
        let slope = drive / (128.0 - drive);
        slope * level / (1.0 + (slope - 1.0) * level.abs())
    }
}
