//! A stereo equaliser of state-variable filters, after Andrew Simper's mixes of their three outputs.

use std::f32::consts::FRAC_1_SQRT_2;

use crate::Svf;
use crate::block::{BLOCK_FRAMES, StereoBlock};
use crate::simd::{Simd, SimdBase, SimdFloat, f32x4};

/// What one band does. A cut is 12 dB an octave at a `depth` of 1, and absent at 0.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Band {
    LowCut { hz: f32, depth: f32 },
    LowShelf { hz: f32, gain_db: f32 },
    Bell { hz: f32, gain_db: f32, q: f32 },
    HighShelf { hz: f32, gain_db: f32 },
    HighCut { hz: f32, depth: f32 },
}

impl Band {
    /// The filter's cutoff and Q, and how much of its low-, band- and high-pass is added to the input.
    fn design(self) -> (f32, f32, [f32; 3]) {
        let root_gain = |gain_db: f32| 10_f32.powf(gain_db / 40.0);
        let flat = FRAC_1_SQRT_2;
        match self {
            Self::LowCut { hz, depth } => (hz, flat, [-depth, -depth / flat, 0.0]),
            Self::HighCut { hz, depth } => (hz, flat, [0.0, -depth / flat, -depth]),
            Self::LowShelf { hz, gain_db } => {
                let root = root_gain(gain_db);
                (hz / root.sqrt(), flat, [root * root - 1.0, (root - 1.0) / flat, 0.0])
            }
            Self::HighShelf { hz, gain_db } => {
                let root = root_gain(gain_db);
                (hz * root.sqrt(), flat, [0.0, (root - 1.0) / flat, root * root - 1.0])
            }
            Self::Bell { hz, gain_db, q } => {
                let root = root_gain(gain_db);
                (hz, q * root, [0.0, (root * root - 1.0) / (q * root), 0.0])
            }
        }
    }
}

#[derive(Clone, Copy, Debug, Default)]
struct Stage {
    band: Option<Band>,
    filter: Svf,
    mix: [f32; 3],
    mix_slopes: [f32; 3],
    is_moving: bool,
    is_active: bool,
}

/// `BANDS` bands in series. One that is flat costs nothing and changes no bit.
#[derive(Clone, Debug)]
pub struct Equalizer<const BANDS: usize> {
    rate_hz: f32,
    stages: [Stage; BANDS],
}

impl<const BANDS: usize> Equalizer<BANDS> {
    pub fn new(rate_hz: f32) -> Self {
        Self { rate_hz, stages: [Stage::default(); BANDS] }
    }

    /// Forgets what it holds. It takes its next bands at once.
    pub fn clear(&mut self) {
        self.stages = [Stage::default(); BANDS];
    }

    /// Filters a block in place, and in its course moves to `bands`.
    #[inline(always)]
    pub fn process<S: Simd>(&mut self, simd: S, bands: [Band; BANDS], [left, right]: &mut StereoBlock) {
        for (stage, band) in self.stages.iter_mut().zip(bands) {
            if stage.band != Some(band) || stage.is_moving {
                stage.aim(band, self.rate_hz);
            }
        }
        let frames = left.as_flattened_mut().iter_mut().zip(right.as_flattened_mut());
        let mut active = self.stages.iter_mut().filter(|stage| stage.is_active);
        match (active.next(), active.next()) {
            (None, _) => {}
            // The usual case. A copy of the stage stays in registers.
            (Some(only), None) => {
                let mut stage = *only;
                for (left, right) in frames {
                    [*left, *right, _, _] =
                        stage.process(simd, f32x4::load_array(simd, [*left, *right, 0.0, 0.0])).to_array();
                }
                *only = stage;
            }
            // Frame by frame through all bands, so that each works while the others wait for their feedback.
            _ => {
                for (left, right) in frames {
                    let mut signal = f32x4::load_array(simd, [*left, *right, 0.0, 0.0]);
                    for stage in &mut self.stages {
                        if stage.is_active {
                            signal = stage.process(simd, signal);
                        }
                    }
                    [*left, *right, _, _] = signal.to_array();
                }
            }
        }
    }
}

impl Stage {
    #[inline(always)]
    fn process<S: Simd>(&mut self, simd: S, signal: f32x4<S>) -> f32x4<S> {
        if self.is_moving {
            self.mix = std::array::from_fn(|output| self.mix[output] + self.mix_slopes[output]);
        }
        let (outputs, [low, band, high]) = (self.filter.process(simd, signal), self.mix);
        outputs.high.mul_add(high, outputs.low.mul_add(low, outputs.band.mul_add(band, signal)))
    }

    fn aim(&mut self, band: Band, rate_hz: f32) {
        let (hz, q, mix) = band.design();
        self.is_moving = self.band.replace(band).is_some_and(|before| before != band);
        if !self.is_active {
            self.filter = Svf::default();
        }
        let frames = if self.is_moving && self.is_active { BLOCK_FRAMES } else { 0 };
        (0..2).for_each(|lane| self.filter.aim(lane, hz / rate_hz, q, frames));
        if !self.is_moving {
            self.mix = mix;
        }
        self.mix_slopes =
            std::array::from_fn(|output| (mix[output] - self.mix[output]) / BLOCK_FRAMES as f32);
        self.is_active = mix != [0.0; 3] || self.mix != [0.0; 3];
    }
}
