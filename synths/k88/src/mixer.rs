//! From the voices' sum to the output: all-passes, low-pass, DC filter, gain and ceiling.
//!
//! The filters commute with the all-passes. They come last so that the cutoff acts on the tail at once.

use imago_core::Now;
use imago_dsp::simd::{Simd, SimdBase, SimdFloat, f32x8};
use imago_dsp::{Block, DcFilter, OnePole, Ramp, SILENT_BLOCK};

use crate::K88Params;
use crate::diffuser::Diffuser;
use crate::echo::EchoControls;

/// How long a switch takes.
pub(crate) const FADE_S: f32 = 0.05;
const DC_CORNER_HZ: f32 = 6.0;
/// Peaks are untouched up to the knee, and never reach the ceiling: full scale at the default volume.
const KNEE: f32 = 1.3;
const CEILING: f32 = 2.0;

/// Where a gain is after `seconds` on its way to `target`.
#[inline(always)]
pub(crate) fn approach(gain: f32, target: f32, seconds: f32) -> f32 {
    gain + (target - gain) * (seconds * (1.0 / FADE_S)).min(1.0)
}

/// Whether a block is below -120 dB.
#[inline(always)]
pub(crate) fn is_quiet<S: Simd>(simd: S, block: &Block) -> bool {
    let mut peaks = f32x8::splat(simd, 0.0);
    for frames in block {
        peaks = peaks.max(f32x8::load_array(simd, *frames).abs());
    }
    peaks.reduce_max() < 1e-6
}

#[inline(always)]
fn round_off(value: f32) -> f32 {
    let excess = value.abs() - KNEE;
    if excess > 0.0 { (KNEE + excess / (1.0 + excess / (CEILING - KNEE))).copysign(value) } else { value }
}

/// The sums of the voices and of their delays, for one side.
#[derive(Clone, Copy, Default)]
#[repr(align(32))]
pub(crate) struct Buses {
    pub(crate) dry: Block,
    pub(crate) wet: Block,
}

pub(crate) struct Mixer {
    diffuser: Diffuser,
    block: [Block; 2],
    /// How much of the block has been handed out.
    frames_used: usize,
    low_passes: [OnePole; 2],
    dc_filters: [DcFilter; 2],
    gain: Ramp,
    /// The cutoff and gain as set, and the pole and factor that follow from them.
    settings: [f32; 2],
    coefficients: [f32; 2],
}

impl Mixer {
    pub(crate) fn new(rate_hz: f32) -> Self {
        Self {
            diffuser: Diffuser::new(rate_hz),
            block: [SILENT_BLOCK; 2],
            frames_used: 0,
            low_passes: Default::default(),
            dc_filters: [DcFilter::new(DC_CORNER_HZ, rate_hz); 2],
            gain: Ramp::default(),
            settings: [0.0; 2],
            coefficients: [0.0; 2],
        }
    }

    pub(crate) fn has_rung_out(&self) -> bool {
        self.diffuser.has_rung_out() && self.dc_filters.iter().all(DcFilter::is_quiet)
    }

    /// Sets off for the next grid line, or on `waking` starts there, empty.
    pub(crate) fn aim(&mut self, now: &Now<K88Params>, waking: bool) {
        let params = now.params;
        if self.settings != [params.lpf_freq, params.gain] {
            self.settings = [params.lpf_freq, params.gain];
            self.coefficients =
                [OnePole::pole(params.lpf_freq, now.rate_hz), 10_f32.powf(params.gain / 20.0)];
        }
        let [pole, gain] = self.coefficients;
        if waking {
            self.low_passes = Default::default();
            self.dc_filters = [DcFilter::new(DC_CORNER_HZ, now.rate_hz); 2];
            self.gain = Ramp::at(gain);
        }
        self.low_passes.iter_mut().for_each(|filter| filter.aim(pole, if waking { 0 } else { now.ahead }));
        self.gain.aim(gain, now.ahead);
        self.diffuser.aim(now, waking);
    }

    pub(crate) fn advance(&mut self, frames: usize) {
        self.diffuser.advance(frames);
    }

    /// Takes the next block from the buses.
    #[inline(always)]
    pub(crate) fn mix<S: Simd>(&mut self, simd: S, buses: &[Buses; 2], echo: &EchoControls) {
        for (side, block) in self.block.iter_mut().enumerate() {
            for (index, frames) in block.iter_mut().enumerate() {
                let dry = f32x8::load_array(simd, buses[side].dry[index]) * echo.dry.vector(simd, index);
                let wet = f32x8::load_array(simd, buses[side].wet[index]);
                *frames = wet.mul_add(echo.wet.vector(simd, index), dry).to_array();
            }
        }
        self.diffuser.process(simd, &mut self.block);
        self.frames_used = 0;
    }

    /// Hands out the block's next frames.
    pub(crate) fn render(&mut self, left: &mut [f32], right: &mut [f32]) {
        let [from_left, from_right] =
            self.block.each_ref().map(|block| &block.as_flattened()[self.frames_used..]);
        self.frames_used += left.len();
        let (mut low_passes, mut dc_filters, mut ramp) = (self.low_passes, self.dc_filters, self.gain);
        for ((left, right), (from_left, from_right)) in
            left.iter_mut().zip(right).zip(from_left.iter().zip(from_right))
        {
            let gain = ramp.step();
            *left = round_off(gain * dc_filters[0].process(low_passes[0].process(*from_left)));
            *right = round_off(gain * dc_filters[1].process(low_passes[1].process(*from_right)));
        }
        (self.low_passes, self.dc_filters, self.gain) = (low_passes, dc_filters, ramp);
    }
}
