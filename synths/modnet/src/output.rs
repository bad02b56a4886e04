//! The low-pass and the high-pass after the voices.

use std::f32::consts::FRAC_1_SQRT_2;

use imago_dsp::Svf;
use imago_dsp::simd::{Simd, SimdBase, f32x4};

/// Both filters of both channels share one vector, so the high-pass hears the low-pass a frame late.
#[derive(Clone, Copy, Default)]
pub(crate) struct Output {
    filters: Svf,
    low_passed: [f32; 2],
    /// The cutoffs that were last asked for, and whether the filters rest on them.
    cycles: [f32; 2],
    is_at_rest: bool,
}

impl Output {
    /// Heads for the low-pass's and high-pass's cutoffs, to arrive after `frames`. `has_arrived` tells
    /// whether the last ramp ran to its end.
    pub fn aim(&mut self, cycles: [f32; 2], frames: usize, has_arrived: bool) {
        let is_same = std::mem::replace(&mut self.cycles, cycles) == cycles;
        if !(is_same && self.is_at_rest) {
            let frames = if is_same && has_arrived { 0 } else { frames };
            (0..4).for_each(|lane| self.filters.aim(lane, cycles[lane / 2], FRAC_1_SQRT_2, frames));
            self.is_at_rest = frames == 0;
        }
    }

    #[inline(always)]
    pub fn process<S: Simd>(&mut self, simd: S, input: [&[f32]; 2], left: &mut [f32], right: &mut [f32]) {
        let (mut filters, mut low) = (self.filters, self.low_passed);
        for ((left, right), (&dry_left, &dry_right)) in
            left.iter_mut().zip(right).zip(input[0].iter().zip(input[1]))
        {
            let output =
                filters.process(simd, f32x4::load_array(simd, [dry_left, dry_right, low[0], low[1]]));
            low = [output.low[0], output.low[1]];
            (*left, *right) = (output.high[2], output.high[3]);
        }
        (self.filters, self.low_passed) = (filters, low);
    }

    pub fn is_quiet(&self) -> bool {
        self.filters.is_quiet()
    }
}
