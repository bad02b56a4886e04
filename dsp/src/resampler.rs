//! Plays a stereo source of one sample rate at another, through a Kaiser-windowed sinc.

use std::f64::consts::PI;

use crate::kaiser;
use crate::simd::{LANES, Lanes, Level, Simd, SimdBase, SimdFloat, dispatch, f32x8};

/// In frames of the lower rate. With this window it is flat to 0.455 of that rate, and 90 dB down from 0.515.
const KERNEL_FRAMES: f64 = 96.0;
const CUTOFF: f64 = 0.485;
const KAISER_BETA: f64 = 9.2;
/// Kernels are kept for this many fractions of such a frame, and interpolated between.
const FRACTIONS: f64 = 256.0;
/// The most source frames that are asked for at once.
const CHUNK: usize = 1024;

/// It asks its source for frames only as they become due, so what happens to the source between two calls
/// is heard [`latency_frames`](Self::latency_frames) later, to within half a source frame.
#[derive(Clone)]
pub struct Resampler {
    level: Level,
    /// Source frames for each output frame.
    ratio: f64,
    taps: usize,
    fractions: usize,
    kernels: Vec<Lanes>,
    latency_frames: usize,
    history: [Vec<f32>; 2],
    /// The number of the source frame at the start of the history.
    first: i64,
    frames_out: u64,
}

impl Resampler {
    pub fn new(from_hz: f32, to_hz: f32, level: Level) -> Self {
        let ratio = f64::from(from_hz) / f64::from(to_hz);
        let stretch = ratio.max(1.0);
        let taps = ((KERNEL_FRAMES * stretch).ceil() as usize).next_multiple_of(LANES);
        let fractions = (FRACTIONS / stretch).ceil() as usize;
        let weight = |index: usize| {
            let distance =
                (index % taps) as f64 - (taps / 2 - 1) as f64 - (index / taps) as f64 / fractions as f64;
            let angle = 2.0 * PI * CUTOFF * distance / stretch;
            let sinc = if angle == 0.0 { 1.0 } else { angle.sin() / angle };
            (2.0 * CUTOFF / stretch * sinc * kaiser(2.0 * distance / taps as f64, KAISER_BETA)) as f32
        };
        let vectors = 0..(fractions + 1) * taps / LANES;
        let kernels =
            vectors.map(|vector| std::array::from_fn(|lane| weight(vector * LANES + lane))).collect();
        let latency_frames = ((taps / 2 + 2) as f64 / ratio).ceil() as usize;
        let history = vec![0.0; 2 * taps + CHUNK];
        let mut resampler = Self {
            level,
            ratio,
            taps,
            fractions,
            kernels,
            latency_frames,
            history: [history.clone(), history],
            first: 0,
            frames_out: 0,
        };
        resampler.reset();
        resampler
    }

    /// In output frames.
    pub fn latency_frames(&self) -> usize {
        self.latency_frames
    }

    pub fn reset(&mut self) {
        self.history.iter_mut().for_each(|channel| channel.fill(0.0));
        (self.first, self.frames_out) = (-2 * self.taps as i64, 0);
    }

    /// Fills the output, calling `source` to write as many frames as that takes.
    pub fn process(
        &mut self,
        left: &mut [f32],
        right: &mut [f32],
        mut source: impl FnMut(&mut [f32], &mut [f32]),
    ) {
        let at_once = (((CHUNK - 1) as f64 / self.ratio) as usize).max(1);
        for (left, right) in left.chunks_mut(at_once).zip(right.chunks_mut(at_once)) {
            let [had, due] = [0, left.len() as u64]
                .map(|more| ((self.frames_out + more) as f64 * self.ratio).round() as i64);
            if (due - self.first) as usize > self.history[0].len() {
                let kept = (had - self.first) as usize - 2 * self.taps..(had - self.first) as usize;
                self.history.iter_mut().for_each(|channel| channel.copy_within(kept.clone(), 0));
                self.first += kept.start as i64;
            }
            let [new_left, new_right] = self
                .history
                .each_mut()
                .map(|channel| &mut channel[(had - self.first) as usize..(due - self.first) as usize]);
            source(new_left, new_right);
            dispatch!(self.level, simd => for (left, right) in left.iter_mut().zip(right) {
                [*left, *right] = self.next_frame(simd);
            });
        }
    }

    #[inline(always)]
    fn next_frame<S: Simd>(&mut self, simd: S) -> [f32; 2] {
        let position = (self.frames_out as f64 - self.latency_frames as f64) * self.ratio;
        self.frames_out += 1;
        let start = (position.floor() as i64 - self.first) as usize + 1 - self.taps / 2;
        let fraction = (position - position.floor()) * self.fractions as f64;
        let (index, vectors) = ((fraction as usize).min(self.fractions - 1), self.taps / LANES);
        let (earlier, later) = self.kernels[index * vectors..][..2 * vectors].split_at(vectors);
        let blend = (fraction - index as f64) as f32;
        let (left, right) = (self.history[0][start..].as_chunks().0, self.history[1][start..].as_chunks().0);
        let mut sums = [f32x8::splat(simd, 0.0); 2];
        for (((&earlier, &later), &left), &right) in earlier.iter().zip(later).zip(left).zip(right) {
            let earlier = f32x8::load_array(simd, earlier);
            let weights = (f32x8::load_array(simd, later) - earlier).mul_add(blend, earlier);
            sums = [
                weights.mul_add(f32x8::load_array(simd, left), sums[0]),
                weights.mul_add(f32x8::load_array(simd, right), sums[1]),
            ];
        }
        [sums[0].reduce_sum(), sums[1].reduce_sum()]
    }
}
