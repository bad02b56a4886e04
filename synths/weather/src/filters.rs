//! A voice's two resonant filters: where they stand, and the gain that keeps their loudness.

use std::f32::consts::TAU;

use imago_core::{Expression, Scale};
use imago_dsp::simd::{Simd, SimdBase, SimdFloat, f32x4};
use imago_dsp::{Svf, semitones_to_ratio};

use crate::FilterPicture;
use crate::air::Breath;
use crate::recipe::{Recipe, degree_of, pitch_of};

imago_core::choices! {
    /// What a filter lets through.
    pub enum FilterMode {
        Low = "low",
        Band = "band",
        High = "high",
        Off = "off",
    }
}

/// The time constant with which gains and modes follow the settings.
const SETTLE_S: f32 = 0.006;
const SHORTEST_GLIDE_S: f32 = 0.005;
/// A glide comes within 1% of its note in this many time constants.
const GLIDE_CONSTANTS: f32 = 4.6;
const HIGHEST_CYCLES: f32 = 0.48;
/// How far a note's tone moves its filters, either way.
const TONE_SEMITONES: f32 = 12.0;

/// Four values that move in straight lines.
#[derive(Clone, Copy, Default)]
struct Gains {
    values: [f32; 4],
    slopes: [f32; 4],
}

impl Gains {
    fn aim(&mut self, targets: [f32; 4], frames: usize) {
        if frames == 0 {
            self.values = targets;
        }
        self.slopes = std::array::from_fn(|lane| (targets[lane] - self.values[lane]) / frames.max(1) as f32);
    }

    #[inline(always)]
    fn step<S: Simd>(&mut self, simd: S) -> f32x4<S> {
        let values = f32x4::load_array(simd, self.values) + f32x4::load_array(simd, self.slopes);
        self.values = values.to_array();
        values
    }
}

/// The part that runs at audio rate, with the channels in the first two lanes.
#[derive(Clone, Copy, Default)]
pub(crate) struct Path {
    svf: Svf,
    /// Made up before the filter, so that a falling Q cannot amplify what a high one has stored.
    drive: Gains,
    /// The output level of each mode.
    outputs: [Gains; 4],
}

impl Path {
    #[inline(always)]
    pub(crate) fn process<S: Simd>(&mut self, simd: S, input: f32x4<S>) -> f32x4<S> {
        let filtered = self.svf.process(simd, input * self.drive.step(simd));
        let [low, band, high, off] = &mut self.outputs;
        let sum = filtered.low.mul_add(low.step(simd), input * off.step(simd));
        filtered.high.mul_add(high.step(simd), filtered.band.mul_add(band.step(simd), sum))
    }
}

#[derive(Clone, Copy, Default)]
pub(crate) struct Filters {
    pub path: Path,
    pub pictures: [FilterPicture; 2],
    pitches: [f32; 2],
    drives: [f32; 2],
    mix: [f32; 4],
    /// How much longer the pitches glide. Without it, switching the quantiser off would make them jump.
    gliding_s: f32,
}

/// The note for a pitch, within the limits if one of its neighbours is.
fn note_within(scale: Scale, pitch: f32, lowest: f32, highest: f32) -> f32 {
    let degree = degree_of(scale, pitch);
    let mut notes = [degree, degree - 1, degree + 1].into_iter().map(|degree| scale.degree(degree) as f32);
    notes.find(|note| (lowest - 0.1..=highest + 0.1).contains(note)).unwrap_or(scale.degree(degree) as f32)
}

/// The share of the way that a lag covers in `constants` of its time constant.
fn lag(constants: f32) -> f32 {
    1.0 - 1.0 / (1.0 + constants * (1.0 + 0.5 * constants))
}

/// Where a voice's filters are to go.
pub(crate) struct Tuning<'a> {
    pub recipe: &'a Recipe,
    pub breath: &'a Breath,
    pub expression: Expression,
    /// The note's own Q, as a multiple of the one that the breath moves.
    pub q_ratio: f32,
    pub root_hz: f32,
    pub rate_hz: f32,
    /// The time since the last tuning.
    pub elapsed_s: f32,
}

impl Filters {
    /// Heads for a tuning and an output level, to arrive after `frames`. With no frames it jumps.
    pub(crate) fn aim(&mut self, tuning: &Tuning, level: f32, frames: usize) {
        let Tuning { recipe, breath, expression, q_ratio, root_hz, rate_hz, elapsed_s } = *tuning;
        let params = &recipe.params;
        let follow = |constant_s: f32| if frames == 0 { 1.0 } else { lag(elapsed_s / constant_s) };
        let settle = follow(SETTLE_S);
        self.gliding_s =
            if recipe.scale.is_some() { 8.0 * SETTLE_S } else { (self.gliding_s - elapsed_s).max(0.0) };
        let glide = match recipe.scale {
            Some(_) => follow(params.glide.max(SHORTEST_GLIDE_S) / GLIDE_CONSTANTS),
            None if self.gliding_s > 0.0 => settle,
            None => 1.0,
        };
        let [lowest, highest] = [params.min_freq.min(params.max_freq), params.min_freq.max(params.max_freq)]
            .map(|hz| pitch_of(hz) + TONE_SEMITONES * expression.tone);
        for (mode, share) in self.mix.iter_mut().enumerate() {
            *share += (f32::from(mode == params.filter_mode as usize) - *share) * settle;
        }
        for side in 0..2 {
            let pitch = lowest + (highest - lowest) * breath.places[side];
            let pitch = recipe.scale.map_or(pitch, |scale| note_within(scale, pitch, lowest, highest));
            self.pitches[side] += (pitch - self.pitches[side]) * glide;
            let (cutoff_hz, q) =
                (root_hz * semitones_to_ratio(self.pitches[side]), breath.qs[side] * q_ratio);
            self.pictures[side] = FilterPicture { cutoff_hz, q };

            // The bilinear transform narrows a peak by sin(w) / w, which would make loudness depend on the rate.
            let cycles = (cutoff_hz / rate_hz).min(HIGHEST_CYCLES);
            let square = (TAU * cycles).powi(2);
            let narrowing = (1.0 - square / 6.0 * (1.0 - square / 20.0)).max(0.5);
            self.path.svf.aim(side, cycles, q * narrowing, frames);

            let band_drive = recipe.peak_gain(q) / q;
            // A low- or high-pass also lets a whole side of the spectrum through, and droops below a Q of 1.
            let side_drive = (0.7 + band_drive.powi(-2)).sqrt().recip() * 1.2 / q.min(1.0).sqrt();
            let drive =
                side_drive + (band_drive / narrowing - side_drive) * self.mix[FilterMode::Band as usize];
            self.drives[side] += (drive - self.drives[side]) * settle;
        }
        self.path.drive.aim([self.drives[0], self.drives[1], 0.0, 0.0], frames);
        for (output, share) in self.path.outputs.iter_mut().zip(self.mix) {
            // A voice opens from silence.
            let [left, right] =
                expression.gains.map(|gain| if frames == 0 { 0.0 } else { share * level * gain });
            output.aim([left, right, 0.0, 0.0], frames);
        }
    }
}
