//! Sine and tanh as arithmetic, for vectors of any width.

use crate::simd::{Simd, SimdFloat, f32x16};

/// A minimax fit of sin(2πx) for |x| ≤ ¼, in odd powers of x.
const SINE: [f32; 4] = [6.283_164, -41.337_14, 81.340_77, -70.993_43];

/// sin(2π · `turns`) for |`turns`| ≤ ½, within 2·10⁻⁶.
#[inline(always)]
pub fn sine<S: Simd, V: SimdFloat<S, Element = f32>>(turns: V) -> V {
    let distance = turns.abs();
    let x = distance.min(-distance + 0.5).copysign(turns);
    let square = x * x;
    square.mul_add(SINE[3], SINE[2]).mul_add(square, SINE[1]).mul_add(square, SINE[0]) * x
}

/// sin(2π · `turns`) for |`turns`| up to a million, within 2·10⁻⁶.
#[inline(always)]
pub fn wrapped_sine<S: Simd>(turns: f32x16<S>) -> f32x16<S> {
    // Adding this rounds to half turns on any CPU, and leaves their count in the lowest bits.
    const ROUNDER: f32 = 6_291_456.0;
    let halves = turns + ROUNDER;
    let x = turns - (halves - ROUNDER);
    let square = x * x;
    let signed = f32x16::from_bits(x.to_bits() ^ (halves.to_bits() << 31));
    square.mul_add(SINE[3], SINE[2]).mul_add(square, SINE[1]).mul_add(square, SINE[0]) * signed
}

/// tanh within 0.0014: its [5/4] Padé approximant, held from where that reaches 1.
#[inline(always)]
pub fn tanh<S: Simd, V: SimdFloat<S, Element = f32>>(x: V) -> V {
    const REACHES_ONE: f32 = 3.646_7;
    let x = x.max(-REACHES_ONE).min(REACHES_ONE);
    let square = x * x;
    // Grouped for the shortest chain of dependent instructions, which is what a ladder waits for.
    let numerator = (square + 105.0).mul_add(square * x, x * 945.0);
    let denominator = square.mul_add(15.0, 420.0).mul_add(square, 945.0);
    numerator / denominator
}
