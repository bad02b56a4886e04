//! Twelve all-passes in series for each channel, which smear the grains into a pad and colour nothing.

use std::f32::consts::FRAC_PI_2;

use imago_core::Now;
use imago_dsp::simd::{Simd, SimdBase, SimdFloat, f32x8};
use imago_dsp::{AllPass, Block, Slope};

use crate::K88Params;
use crate::mixer::{FADE_S, is_quiet};

const STAGES: usize = 12;
/// The shortest and longest stage at size 0, and at size 1. The rest lie between in equal ratios.
const SMALLEST_S: [f32; 2] = [0.0015, 0.012];
const LARGEST_S: [f32; 2] = [0.011, 0.19];
/// Full decay still dies away.
const MOST_GAIN: f32 = 0.94;
/// With no gain the chain would be a bare delay, so below this decay it fades out of the path.
const LEAST_DECAY: f32 = 0.05;

/// A stage's delay. The right channel's lie between the left's, and both add up to nearly the same.
fn delay_s(size: f32, side: usize, stage: usize) -> f32 {
    let [first_s, last_s] = [0, 1].map(|end| SMALLEST_S[end] * (LARGEST_S[end] / SMALLEST_S[end]).powf(size));
    let nudge =
        if (stage + side).is_multiple_of(2) { 0.17 } else { -0.17 } + 0.1 * (2.4 * stage as f32).sin();
    let wanted_s = first_s * (last_s / first_s).powf((stage as f32 + nudge) / (STAGES - 1) as f32);
    // Of the times nearby, the one closest to whole frames at both families of rates: the chain's phase
    // response is then the same at all of them.
    let nearest = (wanted_s * 22_050.0).round() as i32;
    let misfit = |frames: &i32| (frames * 320 % 147).min(147 - frames * 320 % 147);
    (nearest - 2..=nearest + 3).min_by_key(misfit).unwrap_or(nearest) as f32 / 22_050.0
}

pub(crate) struct Diffuser {
    chains: [[AllPass; STAGES]; 2],
    size: f32,
    /// The all-passes' gain and its complement, and the dry and wet levels.
    slopes: [Slope; 4],
    total_frames: usize,
    /// How much longer it must stay quiet before it is known to be empty.
    ringing_frames: usize,
}

impl Diffuser {
    pub(crate) fn new(rate_hz: f32) -> Self {
        let stage = |side, stage| AllPass::new(((delay_s(1.0, side, stage) + 0.001) * rate_hz) as usize);
        let chains = [0, 1].map(|side| std::array::from_fn(|index| stage(side, index)));
        Self { chains, size: 0.0, slopes: Default::default(), total_frames: 0, ringing_frames: 0 }
    }

    pub(crate) fn has_rung_out(&self) -> bool {
        self.ringing_frames == 0
    }

    /// Sets off for the next grid line, or on `waking` starts there, empty.
    pub(crate) fn aim(&mut self, now: &Now<K88Params>, waking: bool) {
        let params = now.params;
        if waking {
            self.chains.as_flattened_mut().iter_mut().for_each(AllPass::clear);
            self.ringing_frames = 0;
            self.resize(now, 0);
        } else if params.reverb_size != self.size && !self.chains[0][0].is_fading() {
            self.resize(now, (FADE_S * now.rate_hz) as usize);
        }
        let gain = MOST_GAIN * params.reverb_decay;
        let (wet, dry) =
            (FRAC_PI_2 * params.reverb_mix * (params.reverb_decay / LEAST_DECAY).min(1.0)).sin_cos();
        for (slope, target) in self.slopes.iter_mut().zip([gain, AllPass::complement(gain), dry, wet]) {
            if waking {
                slope.start = target;
            }
            slope.aim(target, now.ahead);
        }
    }

    fn resize(&mut self, now: &Now<K88Params>, fade_frames: usize) {
        (self.size, self.total_frames) = (now.params.reverb_size, 0);
        for (side, chain) in self.chains.iter_mut().enumerate() {
            for (stage, all_pass) in chain.iter_mut().enumerate() {
                let frames = (delay_s(self.size, side, stage) * now.rate_hz).round() as usize;
                all_pass.set_delay(frames, fade_frames);
                self.total_frames += frames.max(imago_dsp::BLOCK_FRAMES) / 2 + 1;
            }
        }
    }

    pub(crate) fn advance(&mut self, frames: usize) {
        self.chains.as_flattened_mut().iter_mut().for_each(|all_pass| all_pass.advance(frames));
        self.slopes.iter_mut().for_each(|slope| slope.advance(frames));
        self.ringing_frames = self.ringing_frames.saturating_sub(frames);
    }

    #[inline(always)]
    pub(crate) fn process<S: Simd>(&mut self, simd: S, stereo: &mut [Block; 2]) {
        let [gain, complement, dry, wet] = self.slopes;
        for (chain, signal) in self.chains.iter_mut().zip(stereo) {
            let mut smeared = *signal;
            for all_pass in chain {
                all_pass.process(simd, &mut smeared, gain, complement);
            }
            if !(is_quiet(simd, signal) && is_quiet(simd, &smeared)) {
                self.ringing_frames = self.total_frames;
            }
            for (index, frames) in signal.iter_mut().enumerate() {
                let direct = f32x8::load_array(simd, *frames) * dry.vector(simd, index);
                *frames = f32x8::load_array(simd, smeared[index])
                    .mul_add(wet.vector(simd, index), direct)
                    .to_array();
            }
        }
    }
}
