//! Sums of sines, which cannot alias: players with their own tuning, vibrato and drift, and breath.

use std::f64::consts::{FRAC_PI_2, TAU};

use imago_core::Dice;

use crate::RATE_HZ;

pub const MIDDLE_C_HZ: f64 = 261.625_565_300_598_6;
/// Partials fade out over this band, so that a grain can go up by more than an octave without aliasing.
const TOP_HZ: [f64; 2] = [4500.0, 9500.0];
const STRIDE_FRAMES: usize = 64;

/// One partial at one moment, for a timbre to give a level to.
#[derive(Clone, Copy)]
pub struct Partial {
    /// To the fundamental.
    pub ratio: f64,
    pub hz: f64,
    /// How far through the region, from 0 to 1.
    pub time: f64,
}

/// Players in unison. One is in tune, and the rest stand in pairs on either side of it.
#[derive(Clone, Copy)]
pub struct Section {
    pub pairs: i32,
    /// How far out the last pair is.
    pub detune_cents: f64,
    pub vibrato_cents: f64,
    /// How much each partial's level wanders by itself, from 0 to 1.
    pub shimmer: f64,
}

/// A smooth, slow, irregular movement between -1 and 1.
struct Wander([(f64, f64); 3]);

impl Wander {
    fn new(hz: f64, dice: &mut Dice) -> Self {
        Self([0.45, 1.0, 1.9].map(|factor| (hz * factor * (0.75 + 0.5 * unit(dice)), unit(dice))))
    }

    fn at(&self, seconds: f64) -> f64 {
        self.0.iter().map(|(hz, turns)| (TAU * (hz * seconds + turns)).sin()).sum::<f64>() / 3.0
    }
}

fn unit(dice: &mut Dice) -> f64 {
    dice.unit().into()
}

/// The recording of one region.
pub struct Take {
    pub frames: Vec<f64>,
    dice: Dice,
}

impl Take {
    pub fn new(frames: usize, dice: Dice) -> Self {
        Self { frames: vec![0.0; frames], dice }
    }

    /// Adds a section that plays every harmonic.
    pub fn harmonics(&mut self, section: Section, timbre: impl Fn(Partial) -> f64) {
        let ratios: Vec<f64> = (1..=(TOP_HZ[1] / MIDDLE_C_HZ) as u32).map(f64::from).collect();
        self.partials(section, &ratios, timbre);
    }

    /// Adds a section that plays these multiples of middle C.
    pub fn partials(&mut self, section: Section, ratios: &[f64], timbre: impl Fn(Partial) -> f64) {
        for seat in -section.pairs..=section.pairs {
            let cents = section.detune_cents * f64::from(seat) / f64::from(section.pairs.max(1));
            let (vibrato_hz, vibrato_turns) = (4.6 + 1.6 * unit(&mut self.dice), unit(&mut self.dice));
            let [drift, swell] = [0.9, 0.5].map(|hz| Wander::new(hz, &mut self.dice));
            let pitch = |seconds: f64| {
                let vibrato =
                    (TAU * (vibrato_hz * seconds + vibrato_turns)).sin() * (1.0 + 0.5 * swell.at(seconds));
                let cents =
                    cents + section.vibrato_cents * vibrato + 0.3 * section.detune_cents * drift.at(seconds);
                MIDDLE_C_HZ * (cents / 1200.0).exp2()
            };
            for &ratio in ratios {
                // The leader carries the low partials, so that beating never hollows out the pitch.
                let leader = 1.2 + 1.6 * f64::from(section.pairs) / ratio.max(1.0);
                let all = (leader * leader + 2.0 * f64::from(section.pairs)).sqrt();
                let weight = if seat == 0 { leader } else { 1.0 } / all;
                let shimmer = Wander::new(1.3, &mut self.dice);
                self.sine(|seconds, time| {
                    let hz = ratio * pitch(seconds);
                    let level = timbre(Partial { ratio, hz, time });
                    (hz, weight * level * (1.0 + section.shimmer * shimmer.at(seconds)))
                });
            }
        }
    }

    /// Adds noise, with the timbre as its spectrum: a crowd of sines that wander past each other.
    pub fn breath(&mut self, level: f64, timbre: impl Fn(Partial) -> f64) {
        const SINES: u32 = 160;
        for index in 0..SINES {
            let centre_hz = 220.0 * 32_f64.powf(f64::from(index) / f64::from(SINES));
            let [bend, swell] = [9.0, 7.0].map(|hz| Wander::new(hz, &mut self.dice));
            self.sine(|seconds, time| {
                let hz = centre_hz * (1.0 + 0.05 * bend.at(seconds));
                (hz, level * swell.at(seconds) * timbre(Partial { ratio: hz / MIDDLE_C_HZ, hz, time }))
            });
        }
    }

    /// Adds one sine, whose frequency and level follow from the seconds and the part of the region gone by.
    fn sine(&mut self, course: impl Fn(f64, f64) -> (f64, f64)) {
        let length = self.frames.len() as f64;
        let at = |frame: usize| {
            let (hz, level) = course(frame as f64 / RATE_HZ, frame as f64 / length);
            let headroom = ((TOP_HZ[1] - hz) / (TOP_HZ[1] - TOP_HZ[0])).clamp(0.0, 1.0);
            (hz, level * (FRAC_PI_2 * headroom).sin().powi(2))
        };
        let (mut sin, mut cos) = (TAU * unit(&mut self.dice)).sin_cos();
        let mut level = at(0).1;
        for (index, stride) in self.frames.chunks_mut(STRIDE_FRAMES).enumerate() {
            let (hz, target) = at((index + 1) * STRIDE_FRAMES);
            let (turn_sin, turn_cos) = (TAU * hz / RATE_HZ).sin_cos();
            let slope = (target - level) / STRIDE_FRAMES as f64;
            for frame in stride {
                *frame += level * sin;
                (sin, cos) = (sin * turn_cos + cos * turn_sin, cos * turn_cos - sin * turn_sin);
                level += slope;
            }
        }
    }
}
