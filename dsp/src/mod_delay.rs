//! A delay whose time may move: linear interpolation, feedback, and a slewed time and input level.

use crate::block::{BLOCK_FRAMES, Block, SILENT_BLOCK, Slope};
use crate::ring::{RUN_FRAMES, Ring};
use crate::simd::{LANES, Simd, SimdBase, SimdFloat, f32x8};

/// One channel of delay. Its output is the delayed signal alone.
#[derive(Clone, Debug)]
pub struct ModDelay {
    ring: Ring,
    longest_frames: f32,
    /// A second of delay moves by too little in one block for an `f32`.
    delay_frames: f64,
    delay_per_frame: f32,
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
        Self { ring, longest_frames, delay_frames: Self::SHORTEST_FRAMES.into(), delay_per_frame: 0.0 }
    }

    /// Forgets what it holds.
    pub fn clear(&mut self) {
        self.ring.clear();
    }

    /// Slews towards a delay, to arrive after `frames` if it can. With no frames it jumps.
    #[inline(always)]
    pub fn aim(&mut self, delay_frames: f32, frames: usize) {
        let target = f64::from(delay_frames.max(Self::SHORTEST_FRAMES).min(self.longest_frames));
        if frames == 0 {
            self.delay_frames = target;
        }
        let per_frame = (target - self.delay_frames) as f32 * (1.0 / frames.max(1) as i32 as f32);
        self.delay_per_frame = per_frame.clamp(-Self::SLEW, Self::SLEW);
    }

    /// Delays a block, which goes in at `level`.
    #[inline(always)]
    pub fn process<S: Simd>(&mut self, simd: S, input: &Block, level: Slope, feedback: Slope) -> Block {
        let shortest = self.delay_frames + f64::from(self.delay_per_frame.min(0.0) * BLOCK_FRAMES as f32);
        let whole = shortest as i32;
        let excess =
            Slope { start: (self.delay_frames - f64::from(whole)) as f32, per_frame: self.delay_per_frame };
        let run = self.ring.read(whole as usize + 2);
        let (mut output, mut stored) = (SILENT_BLOCK, SILENT_BLOCK);
        for index in 0..output.len() {
            let oldest = f32x8::from_slice(simd, &run[LANES * index..][..LANES]);
            let middle = f32x8::from_slice(simd, &run[LANES * index + 1..][..LANES]);
            let newest = f32x8::from_slice(simd, &run[LANES * index + 2..][..LANES]);
            let excess = excess.vector(simd, index);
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
        self.delay_frames += f64::from(self.delay_per_frame * frames as i32 as f32);
    }
}
