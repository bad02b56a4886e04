//! Schroeder's all-pass, (z⁻ᴺ - g) / (1 - g·z⁻ᴺ), as a normalised lattice: each step is a rotation, so
//! the level holds even while the gain moves.

use crate::block::{BLOCK_FRAMES, Block, SILENT_BLOCK, Slope};
use crate::ring::Ring;
use crate::simd::{LANES, Simd, SimdBase, SimdFloat, f32x8};

/// One all-pass. A change of delay is a crossfade.
#[derive(Clone, Debug)]
pub struct AllPass {
    ring: Ring,
    longest_frames: usize,
    delay_frames: usize,
    old_delay_frames: usize,
    /// The old delay's share.
    fade: Slope,
}

impl AllPass {
    /// An empty all-pass at its longest delay. No delay is shorter than a block.
    pub fn new(longest_frames: usize) -> Self {
        let longest_frames = longest_frames.max(BLOCK_FRAMES);
        let (ring, fade) = (Ring::new(longest_frames), Slope::default());
        Self { ring, longest_frames, delay_frames: longest_frames, old_delay_frames: longest_frames, fade }
    }

    /// Forgets what it holds.
    pub fn clear(&mut self) {
        self.ring.clear();
        self.fade = Slope::default();
    }

    /// Crossfades to a new delay over `fade_frames`, or jumps. Wait for one fade to end before the next.
    pub fn set_delay(&mut self, delay_frames: usize, fade_frames: usize) {
        self.old_delay_frames = self.delay_frames;
        self.delay_frames = delay_frames.clamp(BLOCK_FRAMES, self.longest_frames);
        self.fade = match fade_frames {
            0 => Slope::default(),
            frames => Slope { start: 1.0, per_frame: -1.0 / frames as f32 },
        };
    }

    /// Whether a change of delay is under way.
    pub fn is_fading(&self) -> bool {
        self.fade.start > 0.0
    }

    /// The partner of a gain in the rotation, for [`process`](Self::process).
    pub fn complement(gain: f32) -> f32 {
        (1.0 - gain * gain).sqrt()
    }

    /// Filters a block in place.
    #[inline(always)]
    pub fn process<S: Simd>(&mut self, simd: S, signal: &mut Block, gain: Slope, complement: Slope) {
        let run = self.ring.read(self.delay_frames);
        let old_run = self.is_fading().then(|| self.ring.read(self.old_delay_frames));
        let mut stored = SILENT_BLOCK;
        for index in 0..signal.len() {
            let mut delayed = f32x8::from_slice(simd, &run[LANES * index..][..LANES]);
            if let Some(old_run) = old_run {
                let old = f32x8::from_slice(simd, &old_run[LANES * index..][..LANES]);
                delayed = (old - delayed).mul_add(self.fade.vector(simd, index).max(0.0), delayed);
            }
            let input = f32x8::load_array(simd, signal[index]);
            let (gain, complement) = (gain.vector(simd, index), complement.vector(simd, index));
            stored[index] = delayed.mul_add(gain, input * complement).to_array();
            signal[index] = delayed.mul_sub(complement, input * gain).to_array();
        }
        self.ring.write(&stored);
    }

    /// Keeps the first `frames` of the last block.
    #[inline(always)]
    pub fn advance(&mut self, frames: usize) {
        self.ring.advance(frames);
        if self.is_fading() {
            self.fade.advance(frames);
        }
    }
}
