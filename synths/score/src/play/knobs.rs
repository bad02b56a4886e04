//! The mixer's settings on their way to where the sheets have put them, a block at a time.

use imago_core::{ParamSet, Taper};
use imago_dsp::simd::{Simd, SimdBase, SimdFloat, f32x8};
use imago_dsp::{BLOCK_FRAMES, Slope, StereoBlock};

const SMOOTHING_S: f32 = 0.008;

/// The part of the way that is gone in a block.
fn pace(rate_hz: f32) -> f32 {
    1.0 - (-(BLOCK_FRAMES as f32) / (SMOOTHING_S * rate_hz)).exp()
}

fn approach(value: f32, target: f32, pace: f32) -> f32 {
    if (target - value).abs() <= 1e-4 * target.abs().max(0.1) {
        target
    } else {
        value + pace * (target - value)
    }
}

pub(super) struct Knobs<P> {
    pub smoothed: P,
    pub targets: Vec<f32>,
    values: Vec<f32>,
    pace: f32,
    is_moving: bool,
}

impl<P: ParamSet + Default> Knobs<P> {
    pub fn new(rate_hz: f32) -> Self {
        let values: Vec<f32> = P::TABLE.iter().map(|param| param.default).collect();
        Self {
            smoothed: P::default(),
            targets: values.clone(),
            values,
            pace: pace(rate_hz),
            is_moving: false,
        }
    }

    pub fn set(&mut self, index: usize, value: f32) {
        self.is_moving |= std::mem::replace(&mut self.targets[index], value) != value;
        if P::TABLE[index].smoothing_s == 0.0 && self.values[index] != value {
            self.values[index] = value;
            self.smoothed = P::from_values(&self.values);
        }
    }

    pub fn settle(&mut self) {
        self.values.copy_from_slice(&self.targets);
        (self.smoothed, self.is_moving) = (P::from_values(&self.values), false);
    }

    /// Moves on by a block, and tells whether anything changed.
    #[inline]
    pub fn step(&mut self) -> bool {
        let was_moving = self.is_moving;
        if was_moving {
            for ((value, &target), param) in self.values.iter_mut().zip(&self.targets).zip(P::TABLE) {
                // A time or a frequency would otherwise go most of its octaves in the first block.
                let pace = if param.taper == Taper::Log {
                    self.pace * (2.0 * *value / target).min(1.0)
                } else {
                    self.pace
                };
                *value = approach(*value, target, pace);
            }
            (self.smoothed, self.is_moving) = (P::from_values(&self.values), self.values != self.targets);
        }
        was_moving
    }
}

/// A factor that moves smoothly, also where its setting jumps to silence.
#[derive(Clone, Copy)]
pub(super) struct Gain {
    pub target: f32,
    value: f32,
    pace: f32,
}

impl Gain {
    pub fn new(rate_hz: f32) -> Self {
        Self { target: 0.0, value: 0.0, pace: pace(rate_hz) }
    }

    pub fn settle(&mut self) {
        self.value = self.target;
    }

    pub fn is_off(&self) -> bool {
        self.value == 0.0 && self.target == 0.0
    }

    /// Its course through the next block.
    #[inline(always)]
    pub fn step(&mut self) -> Slope {
        let before = self.value;
        self.value = approach(before, self.target, self.pace);
        Slope::between(before, self.value)
    }
}

#[inline(always)]
pub(super) fn add<S: Simd>(simd: S, sum: &mut StereoBlock, signal: &StereoBlock, gain: Slope) {
    for (sum, signal) in sum.iter_mut().zip(signal) {
        for (index, (sum, &lanes)) in sum.iter_mut().zip(signal).enumerate() {
            let signal = f32x8::load_array(simd, lanes);
            *sum = signal.mul_add(gain.vector(simd, index), f32x8::load_array(simd, *sum)).to_array();
        }
    }
}

/// The highest magnitude on each side.
#[inline(always)]
pub(super) fn peaks<S: Simd>(simd: S, signal: &StereoBlock) -> [f32; 2] {
    let mut peaks = [0.0; 2];
    for (peak, side) in peaks.iter_mut().zip(signal) {
        let mut highest = f32x8::splat(simd, 0.0);
        for &lanes in side {
            highest = highest.max(f32x8::load_array(simd, lanes).abs());
        }
        *peak = highest.reduce_max();
    }
    peaks
}

/// Peaks that are held until a picture takes them.
#[derive(Default)]
pub(super) struct Meter(std::cell::Cell<[f32; 2]>);

impl Meter {
    #[inline(always)]
    pub fn push(&self, peaks: [f32; 2]) {
        self.0.update(|held| [held[0].max(peaks[0]), held[1].max(peaks[1])]);
    }

    pub fn take(&self) -> [f32; 2] {
        self.0.take()
    }
}
