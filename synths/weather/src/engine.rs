//! Joins keys, voices and the air, and mixes them.

use imago_core::{CONTROL_FRAMES, Dice, Engine, NoteEvent, NoteId, Now, Setup, VoicePool};
use imago_dsp::Ramp;
use imago_dsp::simd::{Simd, dispatch};

use crate::air::Air;
use crate::voice::Voice;
use crate::{WeatherParams, WeatherPicture};

/// Eight voices, and as many that fade out after a new chord has stolen them.
const SLOTS: usize = 16;

pub(crate) struct Weather {
    setup: Setup,
    pool: VoicePool<SLOTS>,
    voices: Vec<Voice>,
    /// The slots that sound, oldest first.
    active: Vec<usize>,
    air: Air,
    /// The angle's sine by which the channels are turned towards each other.
    crossing: Ramp,
    gust: f32,
    seed: u64,
    notes_played: u64,
}

/// Untouched up to 1, and never past 2, which is full scale at the usual volume. Chance can pile grains up.
#[inline(always)]
fn ceiling(sample: f32) -> f32 {
    let excess = (sample.abs() - 1.0).max(0.0);
    (sample.abs().min(1.0) + excess / (1.0 + excess)).copysign(sample)
}

impl Weather {
    fn slot_of(&self, id: NoteId) -> Option<usize> {
        self.active.iter().copied().find(|&slot| self.voices[slot].note.is_some_and(|note| note.id == id))
    }

    #[inline(always)]
    fn render_with<S: Simd>(&mut self, simd: S, left: &mut [f32], right: &mut [f32]) {
        let mut mix = [[0.0; 4]; CONTROL_FRAMES];
        for &slot in &self.active {
            self.voices[slot].render(simd, self.setup.rate_hz, &mut mix[..left.len()]);
        }
        let mut crossings = [0.0; CONTROL_FRAMES];
        crossings[..left.len()].fill_with(|| self.crossing.step());
        let mut sides = [[0.0; CONTROL_FRAMES]; 2];
        for (frame, (sum, other)) in mix.iter().zip(crossings).enumerate() {
            let own = (1.0 - other * other).sqrt();
            sides[0][frame] = ceiling(own * sum[0] + other * sum[1]);
            sides[1][frame] = ceiling(own * sum[1] + other * sum[0]);
        }
        left.copy_from_slice(&sides[0][..left.len()]);
        right.copy_from_slice(&sides[1][..right.len()]);
    }
}

impl Engine for Weather {
    type Params = WeatherParams;
    type Picture = WeatherPicture;

    fn new(setup: &Setup) -> Self {
        Self {
            setup: *setup,
            pool: VoicePool::default(),
            voices: (0..SLOTS).map(|_| Voice::default()).collect(),
            active: Vec::with_capacity(SLOTS),
            air: Air::new(0),
            crossing: Ramp::default(),
            gust: 0.0,
            seed: 0,
            notes_played: 0,
        }
    }

    fn reset(&mut self, seed: u64) {
        self.active.clear();
        (self.pool, self.air) = (VoicePool::default(), Air::new(seed));
        (self.gust, self.seed, self.notes_played) = (0.0, seed, 0);
    }

    fn advance(&mut self, now: &Now<WeatherParams>, frames: usize) {
        self.air.pass(frames);
        self.active.retain(|&slot| {
            let voice = &mut self.voices[slot];
            voice.advance(now.params, now.seconds(frames), self.pool.is_fading(slot));
            if voice.is_over() {
                self.pool.free(slot);
            }
            !voice.is_over()
        });
        if self.active.len() > now.params.voices {
            self.pool.limit(now.params.voices);
        }
    }

    fn note(&mut self, now: &Now<WeatherParams>, event: NoteEvent) {
        match event {
            NoteEvent::On(note) => {
                if self.active.is_empty() {
                    self.crossing = Ramp::at(crossing(now.params));
                }
                // Voices that were stolen before they sounded need no fade, and would use up the slots.
                self.pool.limit(now.params.voices - 1);
                self.active.retain(|&slot| {
                    let unheard = self.pool.is_fading(slot) && self.voices[slot].recipe.is_none();
                    if unheard {
                        self.pool.free(slot);
                    }
                    !unheard
                });
                let slot = self.pool.claim(now.params.voices).slot;
                self.active.retain(|&other| other != slot);
                self.active.push(slot);
                let dice = [0, 1].map(|side| Dice::new(self.seed, 2 * self.notes_played + side));
                self.voices[slot].start(now.params, note, dice);
                self.notes_played += 1;
            }
            NoteEvent::Off(id) => {
                if let Some(slot) = self.slot_of(id) {
                    self.pool.release(slot);
                    self.voices[slot].release(now.params);
                }
            }
            NoteEvent::Choke(id) => self.slot_of(id).into_iter().for_each(|slot| self.pool.fade(slot)),
        }
    }

    fn plan(&mut self, now: &Now<WeatherParams>) -> usize {
        let breath = self.air.breathe(now.params, now.ahead, now.rate_hz);
        let in_chord = self.active.iter().filter(|&&slot| self.pool.is_held(slot)).count() > 1;
        let mut power = 0.0;
        for &slot in &self.active {
            let voice = &mut self.voices[slot];
            if self.pool.is_held(slot) {
                voice.accompany(in_chord);
            }
            voice.plan_level(now, self.pool.is_fading(slot));
            power += voice.level * voice.level;
        }
        // Four keys are 3 dB louder than one, not 6.
        let gain = breath.gain / f32::max(power, 1.0).sqrt().sqrt();
        self.active.iter().for_each(|&slot| self.voices[slot].aim(now, &breath, gain));
        self.crossing.aim(crossing(now.params), now.ahead);
        self.gust = breath.gust;
        now.ahead
    }

    fn render(&mut self, left: &mut [f32], right: &mut [f32]) {
        dispatch!(self.setup.level, simd => self.render_with(simd, left, right));
    }

    fn is_silent(&self) -> bool {
        self.active.is_empty()
    }

    fn is_playing(&self, note: NoteId) -> bool {
        self.slot_of(note).is_some()
    }

    fn draw(&self, _: &Now<WeatherParams>, picture: &mut WeatherPicture) {
        let newest = self.active.last().map(|&slot| &self.voices[slot]);
        let recipe = newest.and_then(|voice| voice.recipe.as_ref());
        picture.voices = self.active.len();
        picture.gust = self.gust;
        picture.rendered_grains_per_s = recipe.map_or(0.0, |recipe| recipe.grains_per_s);
        picture.rendered_grain_ms = recipe.map_or(0.0, |recipe| 1000.0 * recipe.length_s);
        picture.filters = newest.filter(|_| recipe.is_some()).map(|voice| voice.filters.pictures);
        picture.grains.clear();
        for voice in self.active.iter().rev().map(|&slot| &self.voices[slot]) {
            for (side, cloud) in voice.clouds.iter().enumerate() {
                cloud.trail.draw(side, voice.level, &mut picture.grains);
            }
        }
    }
}

fn crossing(params: &WeatherParams) -> f32 {
    (1.0 - params.width) * std::f32::consts::FRAC_1_SQRT_2
}
