//! The state-variable filter with trapezoidal integrators (Zavalishin's topology-preserving transform),
//! whose states keep their meaning however fast it is retuned.

use std::f32::consts::PI;

use crate::simd::{Simd, SimdBase, SimdFloat, f32x4};

/// The three outputs of four filters. The band-pass peaks at a gain of Q.
#[derive(Clone, Copy)]
pub struct SvfOutput<S: Simd> {
    pub low: f32x4<S>,
    pub band: f32x4<S>,
    pub high: f32x4<S>,
}

/// Four second-order filters side by side, each with its own tuning.
#[derive(Clone, Copy, Debug, Default)]
pub struct Svf {
    integrators: [[f32; 4]; 2],
    /// The integrators' gain, and the damping.
    coefficients: [[f32; 4]; 2],
    slopes: [[f32; 4]; 2],
}

impl Svf {
    /// Ramps one filter to a cutoff in cycles a frame, and a Q, over `frames`. With no frames it jumps.
    #[inline]
    pub fn aim(&mut self, lane: usize, cutoff_cycles: f32, q: f32, frames: usize) {
        let targets = [(PI * cutoff_cycles.clamp(1e-6, 0.49)).tan(), 1.0 / q];
        for (index, target) in targets.into_iter().enumerate() {
            if frames == 0 {
                self.coefficients[index][lane] = target;
            }
            self.slopes[index][lane] = (target - self.coefficients[index][lane]) / frames.max(1) as f32;
        }
    }

    /// Filters one frame.
    #[inline(always)]
    pub fn process<S: Simd>(&mut self, simd: S, input: f32x4<S>) -> SvfOutput<S> {
        let gain = f32x4::load_array(simd, self.coefficients[0]) + f32x4::load_array(simd, self.slopes[0]);
        let damping = f32x4::load_array(simd, self.coefficients[1]) + f32x4::load_array(simd, self.slopes[1]);
        let first = f32x4::load_array(simd, self.integrators[0]);
        let second = f32x4::load_array(simd, self.integrators[1]);
        let scale = f32x4::splat(simd, 1.0) / gain.mul_add(gain + damping, 1.0);
        let band = (input - second).mul_add(gain * scale, first * scale);
        let low = band.mul_add(gain, second);
        self.coefficients = [gain.to_array(), damping.to_array()];
        self.integrators = [band.mul_sub(2.0, first).to_array(), low.mul_sub(2.0, second).to_array()];
        SvfOutput { low, band, high: band.mul_add(-damping, input - low) }
    }

    /// Whether what it still holds is below -120 dB.
    pub fn is_quiet(&self) -> bool {
        self.integrators.as_flattened().iter().all(|state| state.abs() < 1e-6)
    }

    /// The gains of the low-, band- and high-pass for a sine at `ratio` times the cutoff, well below half the rate.
    pub fn response(ratio: f32, q: f32) -> [f32; 3] {
        let low = 1.0 / (1.0 - ratio * ratio).hypot(ratio / q);
        [low, low * ratio, low * ratio * ratio]
    }
}
