//! The bare network, for playing a patch that no meta-algorithm makes.

use imago_core::{CONTROL_FRAMES, Setup};
use imago_dsp::simd::{Simd, SimdBase, dispatch, f32x16};

use crate::operators::{Operators, Span, Target, Timeline};
use crate::patch::{Patch, load};
use crate::wiring::Wiring;

/// One voice with no envelope, filter or guard against aliasing. Its operators start at phase 0.
pub struct Network {
    setup: Setup,
    wiring: Wiring,
    operators: Operators,
    has_played: bool,
}

impl Network {
    pub fn new(setup: Setup) -> Self {
        Self { setup, wiring: Wiring::default(), operators: Operators::default(), has_played: false }
    }

    /// Writes the next frames. A patch that differs from the last is reached over the first 32 of them.
    pub fn render(&mut self, patch: &Patch, key_hz: f32, output: &mut [f32]) {
        for span in output.chunks_mut(CONTROL_FRAMES) {
            dispatch!(self.setup.level, simd => self.render_span(simd, patch, key_hz, span));
        }
    }

    #[inline(always)]
    fn render_span<S: Simd>(&mut self, simd: S, patch: &Patch, key_hz: f32, output: &mut [f32]) {
        let undone = std::mem::replace(&mut self.has_played, true).then_some(0.0);
        let cycles =
            (load(simd, &patch.ratios) * key_hz + load(simd, &patch.offsets_hz)) / self.setup.rate_hz;
        let ones = f32x16::splat(simd, 1.0);
        let mut mix = [Span::default(); 2];
        self.wiring.aim(simd, patch, 0.0, undone);
        self.operators.aim(simd, &Target { cycles, depths: ones, gains: ones, loudness: [1.0; 2] }, undone);
        self.operators.render(&Timeline::new(simd, output.len()), &self.wiring, None, &mut mix);
        self.operators.advance(simd, output.len());
        output.copy_from_slice(&mix[0].frames()[..output.len()]);
    }
}
