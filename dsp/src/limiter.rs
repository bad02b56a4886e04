//! A look-ahead limiter of true peaks, which it finds at four times the rate as ITU-R BS.1770 does.
//!
//! Each block asks for a gain. The lowest of the recent ones is held, let go slowly, and averaged over the
//! look-ahead, so the gain is down before the peak comes.

use std::f64::consts::PI;

use crate::block::{BLOCK_FRAMES, Slope, StereoBlock};
use crate::simd::{LANES, Simd, SimdBase, SimdFloat, f32x8};

const TAPS: usize = 24;
const LOOK_AHEAD_S: f32 = 0.002;
/// Half a cycle of 20 Hz, so that the gain does not follow a bass note's wave.
const HOLD_S: f32 = 0.025;
const RELEASE_S: f32 = 0.15;
/// 0.1 dB, by which meters with other filters may read higher.
const MARGIN: f32 = 0.9885;

/// What a block did.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Limiting {
    /// Of what went in.
    pub true_peak: f32,
    /// Of what came out.
    pub gain: f32,
}

#[derive(Clone, Debug)]
pub struct Limiter {
    /// For a quarter, a half and three quarters of a frame.
    kernels: [[f32; TAPS]; 3],
    history: [[f32; TAPS + BLOCK_FRAMES]; 2],
    /// These three are rings, with an entry for each block.
    waiting: Vec<StereoBlock>,
    asked: Vec<f32>,
    released: Vec<f32>,
    blocks: usize,
    release_per_block: f32,
    /// How far below 1 the released gain is, which keeps its precision to the end of a release.
    shortfall: f32,
    gain: f32,
}

impl Limiter {
    pub fn new(rate_hz: f32) -> Self {
        let blocks = |seconds: f32| (seconds * rate_hz / BLOCK_FRAMES as f32).ceil() as usize;
        let kernel = |fraction: f64| {
            std::array::from_fn(|tap| {
                let angle = PI * (tap as f64 - (TAPS / 2) as f64 + fraction);
                ((angle / TAPS as f64).cos().powi(2) * angle.sin() / angle) as f32
            })
        };
        let ahead = blocks(LOOK_AHEAD_S);
        Self {
            kernels: [0.25, 0.5, 0.75].map(kernel),
            history: [[0.0; _]; 2],
            waiting: vec![StereoBlock::default(); ahead],
            asked: vec![1.0; ahead + 1 + blocks(HOLD_S)],
            released: vec![1.0; ahead],
            blocks: 0,
            release_per_block: (-(BLOCK_FRAMES as f32) / (RELEASE_S * rate_hz)).exp(),
            shortfall: 0.0,
            gain: 1.0,
        }
    }

    pub fn latency_frames(&self) -> usize {
        TAPS / 2 + self.waiting.len() * BLOCK_FRAMES
    }

    pub fn clear(&mut self) {
        self.waiting.fill(StereoBlock::default());
        self.asked.fill(1.0);
        self.released.fill(1.0);
        (self.history, self.blocks, self.shortfall, self.gain) = ([[0.0; _]; 2], 0, 0.0, 1.0);
    }

    /// Limits a block in place. What stays below the ceiling is only delayed.
    #[inline(always)]
    pub fn process<S: Simd>(&mut self, simd: S, ceiling: f32, signal: &mut StereoBlock) -> Limiting {
        let true_peak = self.measure(simd, signal);
        let (place, held_place) = (self.blocks % self.waiting.len(), self.blocks % self.asked.len());
        self.blocks += 1;
        std::mem::swap(signal, &mut self.waiting[place]);
        self.asked[held_place] = (MARGIN * ceiling / true_peak).min(1.0);
        if self.asked[held_place] < 1.0 || self.gain < 1.0 || self.shortfall > 0.0 {
            let held = self.asked.iter().copied().fold(1.0, f32::min);
            let released = if self.shortfall > 1e-5 { self.shortfall * self.release_per_block } else { 0.0 };
            self.shortfall = released.max(1.0 - held);
            self.released[place] = held.min(1.0 - self.shortfall);
            let before = self.gain;
            self.gain = self.released.iter().sum::<f32>() / self.released.len() as f32;
            for side in signal {
                Slope::between(before, self.gain).scale(simd, side);
            }
        }
        Limiting { true_peak, gain: self.gain }
    }

    /// Delays the block by half the kernels' length, and gives its true peak.
    #[inline(always)]
    fn measure<S: Simd>(&mut self, simd: S, signal: &mut StereoBlock) -> f32 {
        let mut peak = f32x8::splat(simd, 0.0);
        for (history, side) in self.history.iter_mut().zip(signal) {
            history.copy_within(BLOCK_FRAMES.., 0);
            history[TAPS..].copy_from_slice(side.as_flattened());
            for (index, delayed) in side.iter_mut().enumerate() {
                let run = &history[LANES * index..][..TAPS + LANES];
                let mut between = [f32x8::splat(simd, 0.0); 3];
                for tap in 0..TAPS {
                    let frames = f32x8::from_slice(simd, &run[tap..][..LANES]);
                    for (sum, kernel) in between.iter_mut().zip(&self.kernels) {
                        *sum = frames.mul_add(kernel[tap], *sum);
                    }
                }
                let frames = f32x8::from_slice(simd, &run[TAPS / 2..][..LANES]);
                peak =
                    peak.max(frames.abs()).max(between[0].abs().max(between[1].abs()).max(between[2].abs()));
                *delayed = frames.to_array();
            }
        }
        peak.reduce_max()
    }
}
