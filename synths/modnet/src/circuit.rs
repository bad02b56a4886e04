//! A patch in motion, ready for operators. Voices share one, unless their note has parameters of its own.

use imago_dsp::simd::Simd;

use crate::ModnetParams;
use crate::morph::Morph;
use crate::patch::Row;
use crate::wiring::Wiring;

#[derive(Clone, Default)]
pub(crate) struct Circuit {
    pub morph: Morph,
    pub wiring: Wiring,
    /// Those of the morph's patch.
    pub spreads: Row,
    /// Where the morph stands.
    pub position: f32,
}

impl Circuit {
    /// Heads for the next grid line, with the morph's LFO at `wave`. `last` has the part of the last span that
    /// was not played and the seconds that were. Without it the circuit jumps.
    #[inline(always)]
    pub fn aim<S: Simd>(&mut self, simd: S, params: &ModnetParams, wave: f32, last: Option<(f32, f32)>) {
        let (undone, seconds) = last.unzip();
        self.position = (params.morph + params.morph_mod_strength * wave).clamp(0.0, 1.0);
        self.morph.follow(simd, params, self.position, seconds);
        self.wiring.aim(simd, &self.morph.patch, params.width, undone);
        self.spreads = self.morph.patch.spreads(simd);
    }
}
