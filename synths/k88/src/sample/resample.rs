//! Brings a stream to between 25 and 50 kHz by a whole factor, through a windowed sinc.
//!
//! Higher rates would only fill the project. Lower ones would show the sampler's linear interpolation.

use std::f64::consts::PI;

const LOWEST_HZ: u32 = 25_000;
const HIGHEST_HZ: u32 = 50_000;
/// The sinc's length in frames of the lower rate. It is flat to 0.4 of that rate, and stops from 0.5.
const TAPS: usize = 64;
const CUTOFF: f64 = 0.45;

pub(super) struct Resampler {
    pub(super) rate_hz: f64,
    /// One for each frame that is made from a place in the input.
    kernels: Vec<Vec<f32>>,
    /// The input frames from each such place to the next.
    stride: usize,
    waiting: Vec<f32>,
    output: Vec<f32>,
}

impl Resampler {
    pub(super) fn new(from_hz: u32) -> Self {
        let (up, down) = (LOWEST_HZ.div_ceil(from_hz) as usize, from_hz.div_ceil(HIGHEST_HZ) as usize);
        let length = if up == down { 1 } else { TAPS * down };
        let kernel = |phase: usize| {
            let tap = |index: usize| {
                let time = (index as f64 - (length / 2) as f64 - phase as f64 / up as f64) / down as f64;
                let (angle, turn) = (2.0 * PI * CUTOFF * time, 2.0 * PI * time / (TAPS + 2) as f64);
                let blackman = 0.42 + 0.5 * turn.cos() + 0.08 * (2.0 * turn).cos();
                if time == 0.0 { 1.0 } else { blackman * angle.sin() / angle }
            };
            let sum: f64 = (0..length).map(tap).sum();
            (0..length).map(|index| (tap(index) / sum) as f32).collect()
        };
        Self {
            rate_hz: f64::from(from_hz) * up as f64 / down as f64,
            kernels: (0..up).map(kernel).collect(),
            stride: down,
            waiting: vec![0.0; length / 2],
            output: Vec::new(),
        }
    }

    pub(super) fn push(&mut self, frames: impl Iterator<Item = f32>) {
        self.waiting.extend(frames);
        let mut used = 0;
        for stretch in self.waiting.windows(self.kernels[0].len()).step_by(self.stride) {
            self.output.extend(self.kernels.iter().map(|kernel| dot(kernel, stretch)));
            used += self.stride;
        }
        self.waiting.drain(..used);
    }

    /// The whole output, as long as the input and not delayed.
    pub(super) fn finish(mut self) -> Vec<f32> {
        self.push(std::iter::repeat_n(0.0, (self.kernels[0].len() - 1) / 2));
        self.output
    }
}

/// In eight sums, which the compiler can keep in vectors.
fn dot(kernel: &[f32], stretch: &[f32]) -> f32 {
    if let ([tap], [frame]) = (kernel, stretch) {
        return tap * frame;
    }
    let mut sums = [0.0; 8];
    for (taps, frames) in kernel.as_chunks::<8>().0.iter().zip(stretch.as_chunks::<8>().0) {
        sums = std::array::from_fn(|lane| sums[lane] + taps[lane] * frames[lane]);
    }
    sums.iter().sum()
}
