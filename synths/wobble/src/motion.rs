//! Wow, flutter and drift together, as the delay that each channel should have.

use imago_core::Dice;

use crate::params::{MOST_CENTS, SLOWEST_HZ};
use crate::swing::{Shape, Swing};
use crate::{Stereo, WobbleParams};

pub(crate) struct Motion {
    /// The right channel's are heard only when it is free.
    swings: [[Swing; 3]; 2],
    shapes: [Shape; 3],
    stereo: Stereo,
}

impl Motion {
    pub(crate) fn new(seed: u64) -> Self {
        let swings =
            [[0, 1, 2], [3, 4, 5]].map(|side| side.map(|stream| Swing::new(Dice::new(seed, stream))));
        Self { swings, shapes: shapes(&WobbleParams::default()), stereo: Stereo::Linked }
    }

    pub(crate) fn longest_reach_s() -> f32 {
        let shape = |freq_hz| Shape { cents: MOST_CENTS, freq_hz, warp: 0.0, random: 0.0 };
        SLOWEST_HZ.map(|freq_hz| shape(freq_hz).reach_s()).iter().sum()
    }

    pub(crate) fn set(&mut self, params: &WobbleParams) {
        (self.shapes, self.stereo) = (shapes(params), params.stereo);
    }

    pub(crate) fn reach_s(&self) -> f32 {
        self.shapes.iter().map(Shape::reach_s).sum()
    }

    pub(crate) fn advance(&mut self, seconds: f64) {
        let sides = if self.stereo == Stereo::Free { 2 } else { 1 };
        for swings in &mut self.swings[..sides] {
            swings.iter_mut().zip(&self.shapes).for_each(|(swing, shape)| swing.advance(shape, seconds));
        }
    }

    /// Each channel's delay beyond its middle, `seconds` from now.
    pub(crate) fn offsets_s(&self, seconds: f64) -> [f64; 2] {
        let offset_s = |(swing, shape): (&Swing, &Shape)| {
            let mut swing = swing.clone();
            if seconds > 0.0 {
                swing.advance(shape, seconds);
            }
            swing.offset_s(shape)
        };
        let side = |side: usize| self.swings[side].iter().zip(&self.shapes).map(offset_s).sum();
        let left = side(0);
        match self.stereo {
            Stereo::Linked => [left, left],
            Stereo::Opposite => [left, -left],
            Stereo::Free => [left, side(1)],
        }
    }

    /// The left channel's wow, flutter and drift.
    pub(crate) fn cents(&self) -> [f32; 3] {
        [0, 1, 2].map(|part| self.swings[0][part].cents(&self.shapes[part]))
    }
}

fn shapes(params: &WobbleParams) -> [Shape; 3] {
    let shape = |cents, freq_hz, warp, random| Shape { cents, freq_hz, warp, random };
    [
        shape(params.wow_cents, params.wow_freq, params.wow_warp, params.wow_random),
        shape(params.flutter_cents, params.flutter_freq, 0.0, params.flutter_random),
        shape(params.drift_cents, params.drift_freq, 0.0, 1.0),
    ]
}
