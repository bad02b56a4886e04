//! Patches A and B, and the way between them.

use imago_dsp::semitones_to_ratio;
use imago_dsp::simd::{Level, Simd, dispatch};

use crate::{Algorithm, ModnetParams, Patch};

/// The time in which a side glides to another algorithm, count of operators or transposition.
const SWITCH_S: f32 = 0.04;

/// The controls of one side that move in steps.
#[derive(Clone, Copy, PartialEq)]
struct Switches {
    algorithm: Algorithm,
    operators: usize,
    semitones: i32,
}

/// All that makes one side's patch.
#[derive(Clone, Copy, PartialEq)]
struct Recipe {
    switches: Switches,
    params: [f32; 2],
    detune: f32,
}

impl Recipe {
    fn both(p: &ModnetParams) -> [Self; 2] {
        let recipe = |algorithm, params, octave, semitone, detune| {
            let semitones = imago_core::root_pitch(0, octave, semitone);
            Self { switches: Switches { algorithm, operators: p.operators, semitones }, params, detune }
        };
        [
            recipe(p.a_algorithm, [p.a_param0, p.a_param1], p.a_octave, p.a_semitone, p.a_detune),
            recipe(p.b_algorithm, [p.b_param0, p.b_param1], p.b_octave, p.b_semitone, p.b_detune),
        ]
    }

    fn patch(&self, level: Level) -> Patch {
        let Switches { algorithm, operators, semitones } = self.switches;
        let mut patch = algorithm.patch(operators, self.params);
        let transposition = semitones_to_ratio(semitones as f32 + self.detune);
        patch.ratios.iter_mut().for_each(|ratio| *ratio *= transposition);
        dispatch!(level, simd => patch.normalize(simd, 1.0));
        patch
    }
}

#[derive(Clone, Default)]
struct Side {
    recipe: Option<Recipe>,
    /// The patch when a switch was last moved, the recipe's patch, and what lies between them now.
    old: Patch,
    new: Patch,
    present: Patch,
    /// From 0 at the old patch to 1 at the new.
    progress: f32,
}

impl Side {
    fn follow(&mut self, recipe: Recipe, level: Level, seconds: Option<f32>) {
        if self.recipe == Some(recipe) && self.progress == 1.0 {
            return;
        }
        self.progress = seconds.map_or(1.0, |seconds| (self.progress + seconds / SWITCH_S).min(1.0));
        let last = self.recipe.replace(recipe);
        if last != Some(recipe) {
            self.new = recipe.patch(level);
        }
        if seconds.is_some() && last.is_some_and(|last| last.switches != recipe.switches) {
            (self.old, self.progress) = (self.present.clone(), 0.0);
        }
        self.present.blend(&self.old, &self.new, self.progress * self.progress * (3.0 - 2.0 * self.progress));
    }
}

#[derive(Clone, Default)]
pub(crate) struct Morph {
    sides: [Side; 2],
    /// What is played.
    pub patch: Patch,
}

impl Morph {
    /// Makes the patch at `position`, `seconds` after the last. With `None`, switches act at once.
    #[inline(always)]
    pub fn follow<S: Simd>(&mut self, simd: S, params: &ModnetParams, position: f32, seconds: Option<f32>) {
        for (side, recipe) in self.sides.iter_mut().zip(Recipe::both(params)) {
            side.follow(recipe, simd.level(), seconds);
        }
        let share = params.eased(position);
        self.patch.blend(&self.sides[0].present, &self.sides[1].present, share);
        // Halfway between patches with different carriers, the sound would otherwise dip.
        self.patch.normalize(simd, params.a_amp * (1.0 - share) + params.b_amp * share);
    }
}

impl ModnetParams {
    /// The patch that plays with the morph at `position`.
    pub fn patch(&self, position: f32) -> Patch {
        let mut morph = Morph::default();
        dispatch!(Level::new(), simd => morph.follow(simd, self, position, None));
        morph.patch
    }

    /// Patch B's share with the morph at `position`.
    pub fn eased(&self, position: f32) -> f32 {
        let from_nearer_end = 0.5 * (2.0 * position.min(1.0 - position)).max(0.0).powf(self.morph_easing);
        if position < 0.5 { from_nearer_end } else { 1.0 - from_nearer_end }
    }
}
