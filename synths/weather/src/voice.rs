//! What one key plays: two clouds, two filters and an envelope.

use imago_core::{Dice, Note, Now, Scale, root_pitch};
use imago_dsp::simd::{Simd, SimdBase, f32x4};
use imago_dsp::{Adsr, Envelope, Wavelets, key_to_hz};

use crate::WeatherParams;
use crate::air::Breath;
use crate::cloud::Cloud;
use crate::filters::{Filters, Tuning};
use crate::recipe::Recipe;

/// The time in which a stolen voice fades out.
const FADE_S: f32 = 0.008;
/// How long a key must be alone to leave its chord, whose keys are never lifted quite together.
const CHORD_LINGERS_S: f32 = 0.25;

/// Left, right, and two lanes unused.
pub(crate) type Frame = [f32; 4];

#[derive(Default)]
pub(crate) struct Voice {
    pub note: Option<Note>,
    own_params: Option<WeatherParams>,
    envelope: Envelope,
    pub clouds: [Cloud; 2],
    pub filters: Filters,
    pub recipe: Option<Recipe>,
    /// The clouds run on a grid of their own, from the key's frame.
    grains: [Frame; Wavelets::CHUNK_FRAMES],
    unread: usize,
    root_hz: f32,
    fade: f32,
    chord_s: f32,
    elapsed_s: f32,
    /// The level at the next grid line.
    pub level: f32,
}

impl Voice {
    pub(crate) fn start(&mut self, params: &WeatherParams, note: Note, dice: [Dice; 2]) {
        self.clouds.iter_mut().zip(dice).for_each(|(cloud, dice)| cloud.start(dice));
        (self.note, self.recipe, self.unread) = (Some(note), None, 0);
        (self.own_params, self.envelope, self.filters) = Default::default();
        (self.fade, self.chord_s, self.elapsed_s, self.level) = (1.0, 0.0, 0.0, 0.0);
        self.envelope.trigger(&params.envelope());
    }

    fn adsr(&self, shared: &WeatherParams) -> Adsr {
        self.own_params.as_ref().unwrap_or(shared).envelope()
    }

    pub(crate) fn release(&mut self, params: &WeatherParams) {
        self.envelope.release(&self.adsr(params));
    }

    pub(crate) fn advance(&mut self, params: &WeatherParams, seconds: f32, fading: bool) {
        self.envelope.advance(&self.adsr(params), seconds);
        self.elapsed_s += seconds;
        if fading {
            self.fade -= seconds / FADE_S;
        }
    }

    pub(crate) fn is_over(&self) -> bool {
        self.envelope.is_idle() || self.fade <= 0.0
    }

    /// Tells a held voice whether other keys are down.
    pub(crate) fn accompany(&mut self, in_chord: bool) {
        self.chord_s = if in_chord { CHORD_LINGERS_S } else { (self.chord_s - self.elapsed_s).max(0.0) };
    }

    pub(crate) fn plan_level(&mut self, now: &Now<WeatherParams>, fading: bool) {
        self.own_params = self.note.filter(|_| now.has_expression()).and_then(|note| now.note_params(note));
        let ahead_s = now.seconds(now.ahead);
        let fade = (self.fade - if fading { ahead_s / FADE_S } else { 0.0 }).max(0.0);
        let velocity = self.note.map_or(0.0, |note| note.velocity);
        let touch = 1.0 - now.params.velocity * (1.0 - velocity * velocity);
        self.level = self.envelope.level_ahead(&self.adsr(now.params), ahead_s) * fade * touch;
    }

    pub(crate) fn aim(&mut self, now: &Now<WeatherParams>, breath: &Breath, gain: f32) {
        let Some(note) = self.note else { return };
        let (params, expression) = (self.own_params.as_ref().unwrap_or(now.params), now.expression(note));
        // A whole scale on each key of a chord would blur it, so there each key keeps to its own octaves.
        let scale =
            params.pitch_quantize.then_some(if self.chord_s > 0.0 { Scale::Prime } else { params.scale });
        let is_new = self.recipe.is_none();
        self.recipe.take_if(|recipe| recipe.scale != scale || recipe.params != *params);
        let recipe = self.recipe.get_or_insert_with(|| Recipe::new(params, scale));
        let key = root_pitch(note.key, params.octave, params.semitone) as f32;
        self.root_hz = key_to_hz(key + now.bend_semitones(note.channel) + expression.semitones);
        let elapsed_s = std::mem::take(&mut self.elapsed_s);
        let q_ratio = params.base_q / now.params.base_q;
        let (root_hz, rate_hz) = (self.root_hz, now.rate_hz);
        let tuning = Tuning { recipe, breath, expression, q_ratio, root_hz, rate_hz, elapsed_s };
        if is_new {
            self.filters.aim(&tuning, 0.0, 0);
        }
        self.filters.aim(&tuning, self.level * gain, now.ahead);
    }

    /// Adds the next frames to `mix`.
    #[inline(always)]
    pub(crate) fn render<S: Simd>(&mut self, simd: S, rate_hz: f32, mut mix: &mut [Frame]) {
        let Some(recipe) = &self.recipe else { return };
        while !mix.is_empty() {
            if self.unread == 0 {
                for (side, cloud) in self.clouds.iter_mut().enumerate() {
                    let chunk = cloud.render(simd, recipe, self.root_hz, rate_hz);
                    self.grains.iter_mut().zip(chunk).for_each(|(frame, sample)| frame[side] = sample);
                }
                self.unread = Wavelets::CHUNK_FRAMES;
            }
            let (piece, rest) = mix.split_at_mut(self.unread.min(mix.len()));
            let mut path = self.filters.path;
            for (sum, grains) in piece.iter_mut().zip(&self.grains[Wavelets::CHUNK_FRAMES - self.unread..]) {
                let output = path.process(simd, f32x4::load_array(simd, *grains));
                *sum = (output + f32x4::load_array(simd, *sum)).to_array();
            }
            self.filters.path = path;
            self.unread -= piece.len();
            mix = rest;
        }
    }
}
