//! Straight lines that carry control-rate values to audio rate.
//!
//! Each is re-aimed from wherever it stands, and its path does not depend on how the steps are grouped
//! into calls.

use crate::simd::{Lanes, Simd, SimdBase, SimdFloat, f32x8};

/// One ramp.
#[derive(Clone, Copy, Debug, Default)]
pub struct Ramp {
    value: f32,
    slope: f32,
}

impl Ramp {
    /// Stands still at `value`.
    pub fn at(value: f32) -> Self {
        Self { value, slope: 0.0 }
    }

    /// Heads for `target`, to arrive after `steps`.
    #[inline]
    pub fn aim(&mut self, target: f32, steps: usize) {
        self.slope = (target - self.value) / steps as f32;
    }

    /// Takes a step and returns the new value.
    #[inline(always)]
    pub fn step(&mut self) -> f32 {
        self.value += self.slope;
        self.value
    }
}

/// One ramp that is read a vector of successive steps at a time.
#[derive(Clone, Copy, Debug, Default)]
pub struct Line {
    start: f32,
    slope: f32,
    steps_taken: f32,
}

impl Line {
    /// Heads for `target`, to arrive after `steps`. With no steps it jumps there and stays.
    #[inline]
    pub fn aim(&mut self, target: f32, steps: usize) {
        let start = if steps == 0 { target } else { self.start + self.slope * self.steps_taken };
        *self = Self { start, slope: (target - start) * (1.0 / steps.max(1) as f32), steps_taken: 0.0 };
    }

    /// The values of coming steps, of which the next is number 0.
    #[inline(always)]
    pub fn ahead<S: Simd, V: SimdFloat<S, Element = f32>>(&self, steps: V) -> V {
        (steps + (self.steps_taken + 1.0)).mul_add(self.slope, self.start)
    }

    /// Takes `steps`.
    #[inline(always)]
    pub fn advance(&mut self, steps: usize) {
        self.steps_taken += steps as f32;
    }

    /// Whether it stands still at zero.
    #[inline(always)]
    pub fn is_zero(&self) -> bool {
        self.start == 0.0 && self.slope == 0.0
    }
}

/// A ramp for each lane.
#[derive(Clone, Copy, Debug, Default)]
pub struct LaneRamp {
    value: Lanes,
    slope: Lanes,
}

impl LaneRamp {
    /// Sends one lane towards `target`, to arrive after `steps`. With no steps it jumps there and stays.
    #[inline]
    pub fn aim(&mut self, lane: usize, target: f32, steps: usize) {
        if steps == 0 {
            self.value[lane] = target;
            self.slope[lane] = 0.0;
        } else {
            self.slope[lane] = (target - self.value[lane]) * (1.0 / steps as f32);
        }
    }

    /// Where one lane stands.
    pub fn value(&self, lane: usize) -> f32 {
        self.value[lane]
    }

    /// Takes a step and returns the new values.
    #[inline(always)]
    pub fn step<S: Simd>(&mut self, simd: S) -> f32x8<S> {
        let value = f32x8::load_array(simd, self.value) + f32x8::load_array(simd, self.slope);
        self.value = value.to_array();
        value
    }
}
