//! A patch: the operators' frequencies, both matrices and the output levels.

use imago_dsp::simd::{Simd, SimdBase, SimdFloat, f32x16};

/// How many operators a patch has.
pub const OPERATORS: usize = 16;

/// One value for each operator.
pub(crate) type Row = [f32; OPERATORS];

#[inline(always)]
pub(crate) fn load<S: Simd>(simd: S, row: &Row) -> f32x16<S> {
    f32x16::load_array(simd, *row)
}

/// Operator `i` gives `y[i] = (1 + Σ am[i][j]·y[j]) · sin(phase[i] + Σ fm[i][j]·y[j])`.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
#[repr(C, align(64))]
pub struct Patch {
    /// An operator's frequency is its ratio times the key's, plus its offset.
    pub ratios: [f32; OPERATORS],
    pub offsets_hz: [f32; OPERATORS],
    /// Indices in radians, as `[target][source]`. The diagonal is feedback.
    pub fm: [[f32; OPERATORS]; OPERATORS],
    /// Depths, as `[target][source]`.
    pub am: [[f32; OPERATORS]; OPERATORS],
    pub levels: [f32; OPERATORS],
}

impl Patch {
    /// Becomes the patch that lies `share` of the way from `a` to `b`, entry by entry.
    #[inline(always)]
    pub(crate) fn blend(&mut self, a: &Self, b: &Self, share: f32) {
        let blend = |row: &mut Row, a: &Row, b: &Row| {
            // In this form both ends are exact.
            *row = std::array::from_fn(|index| a[index] * (1.0 - share) + b[index] * share);
        };
        blend(&mut self.ratios, &a.ratios, &b.ratios);
        blend(&mut self.offsets_hz, &a.offsets_hz, &b.offsets_hz);
        blend(&mut self.levels, &a.levels, &b.levels);
        for target in 0..OPERATORS {
            blend(&mut self.fm[target], &a.fm[target], &b.fm[target]);
            blend(&mut self.am[target], &a.am[target], &b.am[target]);
        }
    }

    /// Scales the levels so that the output has the power of one sine of this amplitude. FM moves power
    /// between frequencies and adds none, so only AM counts.
    #[inline(always)]
    pub(crate) fn normalize<S: Simd>(&mut self, simd: S, amplitude: f32) {
        let levels = load(simd, &self.levels);
        let mut powers = levels * levels;
        for (level, depths) in self.levels.iter().zip(&self.am) {
            let depths = load(simd, depths);
            powers += depths * depths * (0.5 * level * level);
        }
        self.levels = (levels * (amplitude / powers.reduce_sum().max(1e-12).sqrt())).to_array();
    }

    /// How far FM spreads each operator's spectrum: its standard deviation, as a ratio to the key's frequency.
    #[inline(always)]
    pub(crate) fn spreads<S: Simd>(&self, simd: S) -> Row {
        // Feedback makes a long tail of harmonics, and so counts for more than its deviation.
        const FEEDBACK_WEIGHT: f32 = 8.0;
        // Each round carries the spread one link further. Longer chains add little.
        const ROUNDS: usize = 2;
        let ratios = load(simd, &self.ratios);
        let feedback = load(simd, &std::array::from_fn(|index| self.fm[index][index])) * ratios;
        let own = feedback * feedback * FEEDBACK_WEIGHT;
        let mut variances = own;
        for _ in 0..ROUNDS {
            let moments = ratios.mul_add(ratios, variances) * 0.5;
            let mut sums = [0.0; OPERATORS];
            for (sum, indices) in sums.iter_mut().zip(&self.fm) {
                let indices = load(simd, indices);
                *sum = (indices * indices * moments).reduce_sum();
            }
            variances = own + load(simd, &sums);
        }
        variances.sqrt().to_array()
    }
}
