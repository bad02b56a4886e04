//! A train of Hann-windowed grains. Each begins where the last ends, at a fraction of a frame.

use imago_dsp::simd::{Simd, SimdBase, SimdFloat, f32x8};
use imago_dsp::{Block, Sampler, Slope, hann_vector};

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Grain {
    /// Where it reads at this stop, in the sample's frames.
    pub(crate) position: f64,
    pub(crate) sounds: bool,
}

/// How fast grains go, for each frame of output.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Pace {
    /// In the sample's frames.
    pub(crate) step: f64,
    /// In windows. Less than one passes in a block.
    pub(crate) turn: f64,
}

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Train {
    /// From 0 to 1 over the present grain's window.
    pub(crate) phase: f64,
    pub(crate) grain: Grain,
    pub(crate) gain: Slope,
    /// The one that begins before the next stop.
    next: Option<Grain>,
}

impl Train {
    pub(crate) fn new(phase: f64, grain: Grain) -> Self {
        Self { phase, grain, gain: Slope::default(), next: None }
    }

    /// How many frames from now a grain is needed, if that is within `frames` and it has not been given.
    #[inline(always)]
    pub(crate) fn due(&self, pace: Pace, frames: f64) -> Option<f64> {
        (self.phase + pace.turn * frames >= 1.0 && self.next.is_none())
            .then(|| (1.0 - self.phase) / pace.turn)
    }

    pub(crate) fn queue(&mut self, grain: Grain) {
        self.next = Some(grain);
    }

    #[inline(always)]
    pub(crate) fn advance(&mut self, pace: Pace, frames: f64) {
        self.phase += pace.turn * frames;
        self.grain.position += pace.step * frames;
        if let Some(next) = &mut self.next {
            next.position += pace.step * frames;
            if self.phase >= 1.0 {
                *self = Self::new(self.phase - 1.0, *next);
            }
        }
    }

    /// Adds the next block to `output`.
    #[inline(always)]
    pub(crate) fn add<S: Simd>(&self, simd: S, sampler: Sampler, pace: Pace, output: &mut Block) {
        let gain = self.gain;
        if gain.start == 0.0 && gain.per_frame == 0.0 {
            return;
        }
        let (mut coming, mut next, mut phase) = (Some(self.grain), self.next, self.phase);
        while let Some(grain) = coming {
            if grain.sounds {
                let frames = sampler.read(simd, sampler.wrap(grain.position), pace.step);
                let phases = Slope { start: phase as f32, per_frame: pace.turn as f32 };
                for (index, sum) in output.iter_mut().enumerate() {
                    let window = hann_vector(phases.vector(simd, index)) * gain.vector(simd, index);
                    let frames = f32x8::load_array(simd, frames[index]);
                    *sum = frames.mul_add(window, f32x8::load_array(simd, *sum)).to_array();
                }
            }
            (coming, phase) = (next.take(), phase - 1.0);
        }
    }
}
