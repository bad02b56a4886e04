//! A delay whose time may move: linear interpolation, feedback, and a slewed time and input level.

use crate::block::{BLOCK_FRAMES, Block, SILENT_BLOCK, Slope};
use crate::ring::{RUN_FRAMES, Ring};
use crate::simd::{LANES, Simd, SimdBase, SimdFloat, f32x8};

/// One channel of delay. Its output is the delayed signal alone.
#[derive(Clone, Debug)]
pub struct ModDelay {
    ring: Ring,
    longest_frames: f32,
    /// The delay is the sum of these two: whole frames that the coming block never goes under, and the rest.
    /// Apart, they keep a long delay as precise as a short one.
    whole_frames: i32,
    excess: Slope,
}

impl ModDelay {
    /// A block must not depend on itself.
    pub const SHORTEST_FRAMES: f32 = RUN_FRAMES as f32 + 1.0;
    /// The most that the delay changes in a frame: half a semitone of detuning. A block then lies
    /// between three whole delays, and needs no gather.
    pub const SLEW: f32 = 1.0 / BLOCK_FRAMES as f32;

    /// An empty delay at its shortest time.
    pub fn new(longest_frames: f32) -> Self {
        let longest_frames = longest_frames.max(Self::SHORTEST_FRAMES);
        let ring = Ring::new(longest_frames as usize);
        Self { ring, longest_frames, whole_frames: Self::SHORTEST_FRAMES as i32, excess: Slope::default() }
    }

    /// Forgets what it holds, and jumps to a delay.
    pub fn restart(&mut self, delay_frames: f32) {
        self.ring.clear();
        let delay_frames = self.within_range(delay_frames);
        (self.whole_frames, self.excess) = (delay_frames as i32, Slope::flat(delay_frames.fract()));
    }

    #[inline(always)]
    fn within_range(&self, delay_frames: f32) -> f32 {
        // Comparisons, because `max` and `min` spend instructions on NaN.
        let at_least =
            if delay_frames > Self::SHORTEST_FRAMES { delay_frames } else { Self::SHORTEST_FRAMES };
        if at_least < self.longest_frames { at_least } else { self.longest_frames }
    }

    /// Slews towards a delay, to arrive after `frames` if it can.
    #[inline(always)]
    pub fn aim(&mut self, delay_frames: f32, frames: usize) {
        self.ring.fit(self.whole_frames as usize);
        self.excess.aim(self.within_range(delay_frames) - self.whole_frames as f32, frames);
        self.excess.per_frame = self.excess.per_frame.clamp(-Self::SLEW, Self::SLEW);
        let (start, end) =
            (self.excess.start, self.excess.start + self.excess.per_frame * BLOCK_FRAMES as f32);
        let shift = i32::from((start >= 1.0) & (end >= 1.0)) - i32::from((start < 0.0) | (end < 0.0));
        self.whole_frames += shift;
        self.excess.start -= shift as f32;
    }

    /// Delays a block, after an [`aim`](Self::aim). It goes in at `level`.
    #[inline(always)]
    pub fn process<S: Simd>(&mut self, simd: S, input: &Block, level: Slope, feedback: Slope) -> Block {
        let run = self.ring.read(self.whole_frames as usize + 2);
        let (mut output, mut stored) = (SILENT_BLOCK, SILENT_BLOCK);
        for index in 0..output.len() {
            let oldest = f32x8::from_slice(simd, &run[LANES * index..][..LANES]);
            let middle = f32x8::from_slice(simd, &run[LANES * index + 1..][..LANES]);
            let newest = f32x8::from_slice(simd, &run[LANES * index + 2..][..LANES]);
            let excess = self.excess.vector(simd, index);
            let near = excess.min(1.0);
            let delayed = (oldest - middle).mul_add(excess - near, (middle - newest).mul_add(near, newest));
            let fresh = f32x8::load_array(simd, input[index]) * level.vector(simd, index);
            stored[index] = delayed.mul_add(feedback.vector(simd, index), fresh).to_array();
            output[index] = delayed.to_array();
        }
        self.ring.write(&stored);
        output
    }

    /// Keeps the first `frames` of the last block.
    #[inline(always)]
    pub fn advance(&mut self, frames: usize) {
        self.ring.advance(frames);
        self.excess.advance(frames);
    }
}
