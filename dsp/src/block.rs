//! A short run of frames, for components that hold successive frames in a vector.
//!
//! Such a component renders a whole block and is then told how many of its frames were used. The rest it
//! renders again, so a caller can change course at any frame.

use crate::simd::{LANES, Lanes, Simd, SimdBase, SimdFloat, f32x8};

/// The frames in a [`Block`].
pub const BLOCK_FRAMES: usize = 32;

/// Successive frames, a vector at a time.
pub type Block = [Lanes; BLOCK_FRAMES / LANES];

/// Left and right.
pub type StereoBlock = [Block; 2];

/// A block of zeros.
pub const SILENT_BLOCK: Block = [[0.0; LANES]; BLOCK_FRAMES / LANES];

const FRAME_NUMBERS: Block = {
    let (mut numbers, mut frame) = (SILENT_BLOCK, 0);
    while frame < BLOCK_FRAMES {
        numbers[frame / LANES][frame % LANES] = frame as f32;
        frame += 1;
    }
    numbers
};

/// A straight line through a block.
#[derive(Clone, Copy, Debug, Default)]
pub struct Slope {
    /// The value at frame 0.
    pub start: f32,
    pub per_frame: f32,
}

impl Slope {
    /// Stands still at `value`.
    pub fn flat(value: f32) -> Self {
        Self { start: value, per_frame: 0.0 }
    }

    /// Takes one block from `from` to `to`.
    #[inline(always)]
    pub fn between(from: f32, to: f32) -> Self {
        Self { start: from, per_frame: (to - from) / BLOCK_FRAMES as f32 }
    }

    /// Heads for `target`, to arrive after `frames`.
    #[inline(always)]
    pub fn aim(&mut self, target: f32, frames: usize) {
        self.per_frame = (target - self.start) * (1.0 / frames as i32 as f32);
    }

    /// Moves on by `frames`.
    #[inline(always)]
    pub fn advance(&mut self, frames: usize) {
        self.start += self.per_frame * frames as i32 as f32;
    }

    /// The values in one of a block's vectors.
    #[inline(always)]
    pub fn vector<S: Simd>(self, simd: S, index: usize) -> f32x8<S> {
        f32x8::load_array(simd, FRAME_NUMBERS[index]).mul_add(self.per_frame, self.start)
    }

    /// Multiplies a block by it.
    #[inline(always)]
    pub fn scale<S: Simd>(self, simd: S, block: &mut Block) {
        for (index, lanes) in block.iter_mut().enumerate() {
            *lanes = (f32x8::load_array(simd, *lanes) * self.vector(simd, index)).to_array();
        }
    }
}
