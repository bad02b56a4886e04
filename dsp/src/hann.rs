//! The Hann window sin²(πx), which is zero outside 0 to 1, within 2·10⁻⁵.

use std::f32::consts::PI;

use crate::simd::{Simd, SimdFloat};

/// sin(πx) in powers of x(1 - x). The last term is set so that the peak is 1.
const SINE: [f32; 4] = [PI, PI, 1.115_472_5, 0.210_7];

/// The window at one phase.
#[inline(always)]
pub fn hann(phase: f32) -> f32 {
    let arch = (phase - phase * phase).clamp(0.0, f32::INFINITY);
    let square = arch * arch;
    let sine = (arch * SINE[3] + SINE[2]) * (square * arch) + (square * SINE[1] + arch * SINE[0]);
    sine * sine
}

/// The window at a vector of phases.
#[inline(always)]
pub fn hann_vector<S: Simd, V: SimdFloat<S, Element = f32>>(phase: V) -> V {
    let arch = phase.mul_add(-phase, phase).max(0.0);
    let sine = arch.mul_add(SINE[3], SINE[2]).mul_add(arch, SINE[1]).mul_add(arch, SINE[0]) * arch;
    sine * sine
}
