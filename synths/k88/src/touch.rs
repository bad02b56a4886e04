//! What a note's expression does to a part's sound: a shelf for its tone, and a gain for each side.

use imago_core::{Expression, Now};
use imago_dsp::simd::{Simd, SimdBase, SimdFloat, f32x8};
use imago_dsp::{BLOCK_FRAMES, Block, OnePole, Slope};

use crate::K88Params;

#[derive(Clone, Debug)]
pub(crate) struct Touch {
    gains: [Slope; 2],
    tone: Slope,
    pole: f32,
    /// What lies below the shelf: before the block, and at each of its frames, since not all may be used.
    low: f32,
    lows: [f32; BLOCK_FRAMES],
}

impl Touch {
    pub(crate) fn new(rate_hz: f32) -> Self {
        Self {
            gains: [Slope::flat(1.0); 2],
            tone: Slope::flat(0.0),
            pole: OnePole::pole(Expression::TREBLE_HZ, rate_hz),
            low: 0.0,
            lows: [0.0; BLOCK_FRAMES],
        }
    }

    /// A part that is silent, as between two notes, has nothing to glide from.
    pub(crate) fn aim(&mut self, now: &Now<K88Params>, target: Expression, is_silent: bool) {
        let [left, right] = &mut self.gains;
        for (slope, value) in
            [(left, target.gains[0]), (right, target.gains[1]), (&mut self.tone, target.tone)]
        {
            if is_silent {
                slope.start = value;
            }
            slope.aim(value, now.ahead);
        }
    }

    /// Moves on by at least one frame.
    pub(crate) fn advance(&mut self, frames: usize) {
        self.gains.iter_mut().chain([&mut self.tone]).for_each(|slope| slope.advance(frames));
        self.low = self.lows[frames - 1];
    }

    /// Adds a part's block to the left and the right.
    #[inline(always)]
    pub(crate) fn add<S: Simd>(&mut self, simd: S, input: &Block, sides: &mut [Block; 2]) {
        let mut low = self.low;
        for (kept, sample) in self.lows.iter_mut().zip(input.as_flattened()) {
            low = (1.0 - self.pole) * sample + self.pole * low;
            *kept = low;
        }
        for (index, (frames, lows)) in input.iter().zip(self.lows.as_chunks().0).enumerate() {
            let frames = f32x8::load_array(simd, *frames);
            let shaped =
                (frames - f32x8::load_array(simd, *lows)).mul_add(self.tone.vector(simd, index), frames);
            for (side, gain) in sides.iter_mut().zip(self.gains) {
                let sum = f32x8::load_array(simd, side[index]);
                side[index] = shaped.mul_add(gain.vector(simd, index), sum).to_array();
            }
        }
    }
}
