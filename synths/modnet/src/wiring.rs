//! The matrices as the operators read them: in motion, and with a list of the entries that are in use.

use std::f32::consts::TAU;
use std::ops::Range;

use imago_dsp::simd::{Simd, SimdBase, SimdFloat, SimdMask, f32x16};

use crate::patch::{OPERATORS, Patch, Row, load};

/// Where each operator stands between left (-1) and right (1). The first carrier holds the centre.
const SIDES: Row = [0.0, 0.3, -0.9, -0.3, 0.9, 0.5, 0.3, -0.5, -0.8, 0.8, 1.0, -0.8, -0.6, 1.0, 0.5, -1.0];
/// The fewest times that a loop is run through.
const LOOP_PASSES: usize = 3;

/// Sixteen straight lines. Each is its target less a part of its rise, so it arrives exactly.
#[derive(Clone, Copy, Default)]
#[repr(C, align(64))]
pub(crate) struct Ramps {
    pub targets: Row,
    pub rises: Row,
}

impl Ramps {
    /// Heads for `targets` from where the lines stood with the part `undone` of their way still to go.
    /// With `None` they jump. Returns a bit for each line that is not zero throughout.
    #[inline(always)]
    pub fn aim<S: Simd>(&mut self, simd: S, targets: f32x16<S>, undone: Option<f32>) -> u16 {
        let starts = match undone {
            Some(undone) => load(simd, &self.targets) - load(simd, &self.rises) * undone,
            None => targets,
        };
        *self = Self { targets: targets.to_array(), rises: (targets - starts).to_array() };
        (targets.abs() + starts.abs()).simd_gt(0.0).to_bitmask() as u16
    }
}

/// How much of each operator goes into one sum.
#[derive(Clone, Copy, Default)]
pub(crate) struct Bus {
    pub weights: Ramps,
    /// A bit for each operator that takes part.
    pub sources: u16,
}

#[derive(Clone, Default)]
pub(crate) struct Wiring {
    /// In turns.
    pub fm: [Bus; OPERATORS],
    pub am: [Bus; OPERATORS],
    /// Left and right.
    pub outputs: [Bus; 2],
    /// A bit for each operator that something listens to.
    pub used: u16,
    /// Operators run from the last to the first. These hear one that runs after them, so they run `passes` times.
    pub looped: Range<usize>,
    pub passes: usize,
}

impl Wiring {
    /// Heads for `patch`, as in [`Ramps::aim`].
    #[inline(always)]
    pub fn aim<S: Simd>(&mut self, simd: S, patch: &Patch, width: f32, undone: Option<f32>) {
        let (mut used, mut late_sources, mut early_targets) = (0, 0_u16, 0_u16);
        for target in 0..OPERATORS {
            let (fm, am) = (&mut self.fm[target], &mut self.am[target]);
            fm.sources = fm.weights.aim(simd, load(simd, &patch.fm[target]) * (1.0 / TAU), undone);
            am.sources = am.weights.aim(simd, load(simd, &patch.am[target]), undone);
            used |= fm.sources | am.sources;
            // FM feedback has a loop of its own inside the operator.
            let own = 1 << target;
            let late = (fm.sources | am.sources) & (own - 1) | am.sources & own;
            late_sources |= late;
            early_targets |= u16::from(late != 0) << target;
        }
        for (bus, side) in self.outputs.iter_mut().zip([-width, width]) {
            let levels = load(simd, &patch.levels) * load(simd, &SIDES).mul_add(side, 1.0).sqrt();
            bus.sources = bus.weights.aim(simd, levels, undone);
            used |= bus.sources;
        }
        self.used = used;
        let end = OPERATORS - early_targets.leading_zeros() as usize;
        self.looped = end.min(late_sources.trailing_zeros() as usize)..end;
        // Enough for any patch without a true loop to be exact, however its operators are numbered.
        self.passes = LOOP_PASSES.max(early_targets.count_ones() as usize + 1);
    }
}
