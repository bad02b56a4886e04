//! The one noise generator. It multiplies its seed by a constant, so a block can enter the sequence at
//! each oscillator's first draw and stride over everyone else's.

use imago_dsp::LANES;
use imago_dsp::simd::{Simd, SimdBase, SimdInt, f32x8, i32x8};

use super::signals::Buffer;
use crate::tuning::NOISE_MULTIPLIER;

const MULTIPLIER: i32 = NOISE_MULTIPLIER as i32;

pub(super) struct Noise {
    /// Always odd.
    pub(super) seed: i32,
    /// What a whole frame's draws multiply the seed by.
    stride: i32,
    /// Each draw's value in the block's first frame.
    firsts: Vec<i32>,
}

impl Noise {
    pub(super) fn new(draws: usize) -> Self {
        Self { seed: 1, stride: 1, firsts: vec![0; draws] }
    }

    /// Starts a block in which only some of the draws are made.
    pub(super) fn begin(&mut self, are_made: impl Iterator<Item = bool>) {
        self.stride = 1;
        for (first, _) in self.firsts.iter_mut().zip(are_made).filter(|(_, is_made)| *is_made) {
            self.stride = self.stride.wrapping_mul(MULTIPLIER);
            *first = self.seed.wrapping_mul(self.stride);
        }
    }

    #[inline(always)]
    pub(super) fn fill<S: Simd>(&self, simd: S, draw: usize, buffer: &mut Buffer, frames: usize) {
        let mut seeds = [self.firsts[draw]; LANES];
        for lane in 1..LANES {
            seeds[lane] = seeds[lane - 1].wrapping_mul(self.stride);
        }
        let (mut seeds, leap) = (i32x8::load_array(simd, seeds), self.stride.wrapping_pow(LANES as u32));
        for vector in buffer.0.iter_mut().take(frames.div_ceil(LANES)) {
            *vector = (seeds.to_float::<f32x8<S>>() * (1.0 / i32::MIN as f32)).to_array();
            seeds *= leap;
        }
    }

    pub(super) fn finish(&mut self, frames: usize) {
        self.seed = self.seed.wrapping_mul(self.stride.wrapping_pow(frames as u32));
    }
}
