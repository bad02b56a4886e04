//! One channel's grain generator.
//!
//! Time is cut into turns of one grain each, and a grain starts at a random moment of its turn. So the rate
//! is exact, and all dice are rolled for a grain, whatever the sample rate.

use imago_core::Dice;
use imago_dsp::simd::Simd;
use imago_dsp::{Wavelet, Wavelets, quick_ratio};

use crate::picture::Trail;
use crate::recipe::{Recipe, degree_of};

pub(crate) type Chunk = [f32; Wavelets::CHUNK_FRAMES];

/// Sines that would pass this many cycles a frame are left out.
const HIGHEST_CYCLES: f32 = 0.48;

pub(crate) struct Cloud {
    wavelets: Wavelets,
    dice: Dice,
    turns_to_next: f64,
    /// How far into its turn the next grain lies.
    lateness: f32,
    pub trail: Trail,
}

impl Default for Cloud {
    fn default() -> Self {
        let (wavelets, trail) = Default::default();
        Self { wavelets, dice: Dice::new(0, 0), turns_to_next: 0.0, lateness: 0.0, trail }
    }
}

/// Two numbers from 0 to 1 for the price of one roll.
#[inline(always)]
fn roll_pair(dice: &mut Dice) -> [f32; 2] {
    let bits = dice.bits();
    [bits >> 16, bits & 0xFFFF].map(|half| half as f32 / 65_536.0)
}

impl Cloud {
    /// Starts afresh, with a grain at once.
    pub(crate) fn start(&mut self, dice: Dice) {
        self.wavelets.clear();
        self.trail.clear();
        (self.dice, self.turns_to_next, self.lateness) = (dice, 0.0, 0.0);
    }

    /// The next chunk. Pitches count from `root_hz`.
    #[inline(always)]
    pub(crate) fn render<S: Simd>(&mut self, simd: S, recipe: &Recipe, root_hz: f32, rate_hz: f32) -> Chunk {
        let params = &recipe.params;
        let frames_per_turn = f64::from(rate_hz) / f64::from(recipe.grains_per_s);
        let turns = Wavelets::CHUNK_FRAMES as f64 / frames_per_turn;
        let (root_cycles, frames) = (root_hz / rate_hz, recipe.length_s * rate_hz);
        let highest_cycles = HIGHEST_CYCLES / (1.0 + recipe.sweep.max(0.0));
        let mut grain = Wavelet {
            sweep: recipe.sweep,
            decay: params.strike,
            pulse_depth: params.pulse,
            pulse_cycles: params.pulse_freq / rate_hz,
            ..Wavelet::default()
        };
        while self.turns_to_next < turns {
            let ([height, phase], [size, lateness]) = (roll_pair(&mut self.dice), roll_pair(&mut self.dice));
            let mut pitch = recipe.base_pitch + recipe.spread_semitones * (2.0 * height - 1.0);
            if let Some(scale) = recipe.scale {
                pitch = scale.degree(degree_of(scale, pitch)) as f32;
            }
            // The grain that answers a key is never a faint one.
            let size = if self.trail.is_empty() {
                1.0
            } else {
                1.0 - params.size_spread * (1.0 - size * size * size)
            };
            grain.start = (self.turns_to_next * frames_per_turn) as f32;
            grain.frames = frames * (1.0 - 0.6 * params.size_spread * height);
            grain.amplitude = recipe.amplitude * size;
            grain.turns = phase;
            grain.cycles = root_cycles * quick_ratio(pitch);
            if grain.cycles < highest_cycles {
                self.wavelets.add(simd, &grain);
            }
            for partial in params.oscillator.overtones() {
                let ratio = partial.ratio * (1.0 + params.oscillator.disorder() * self.dice.bipolar());
                let overtone = Wavelet {
                    frames: grain.frames * partial.length,
                    amplitude: grain.amplitude * partial.level,
                    // As sines, harmonics that start together make the classic shapes.
                    turns: (phase + 0.25) * ratio - 0.25,
                    cycles: grain.cycles * ratio,
                    ..grain
                };
                if overtone.cycles < highest_cycles {
                    self.wavelets.add(simd, &overtone);
                }
            }
            self.trail.note(grain.cycles * rate_hz, size);
            let lateness = lateness * params.scatter;
            self.turns_to_next += f64::from(1.0 + lateness - self.lateness);
            self.lateness = lateness;
        }
        self.turns_to_next -= turns;
        self.trail.pass(Wavelets::CHUNK_FRAMES as f32 / rate_hz);
        self.wavelets.take(simd)
    }
}
