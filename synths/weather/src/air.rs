//! The slow movement that all voices share: four LFOs and the gusts.

use std::f32::consts::TAU;

use imago_core::Dice;

use crate::WeatherParams;

/// The rate of the flutter on a gust, over that of the gust. It is irrational, so they never line up.
const FLUTTER_RATIO: f32 = 2.0 + std::f32::consts::GOLDEN_RATIO;

/// A sine, and beside it a smooth curve through two random points a cycle.
struct Lfo {
    turns: f64,
    dice: Dice,
    points: [f32; 2],
    /// How far the curve has come from the one point to the other.
    progress: f64,
}

impl Lfo {
    fn new(mut dice: Dice) -> Self {
        let (turns, points) = (dice.unit().into(), [0.5 * dice.bipolar(), dice.bipolar()]);
        Self { turns, dice, points, progress: 0.0 }
    }

    fn advance(&mut self, freq_hz: f32, seconds: f64) {
        let turns = f64::from(freq_hz) * seconds;
        self.turns += turns;
        self.turns -= f64::from(self.turns as i32);
        self.progress += 2.0 * turns;
        while self.progress >= 1.0 {
            self.progress -= 1.0;
            self.points = [self.points[1], self.dice.bipolar()];
        }
    }

    fn random(&self) -> f32 {
        let t = self.progress as f32;
        self.points[0] + (self.points[1] - self.points[0]) * t * t * (3.0 - 2.0 * t)
    }

    fn value(&self, wander: f32) -> f32 {
        (1.0 - wander) * (TAU * self.turns as f32).sin() + wander * self.random()
    }
}

/// What the air does to every voice at one moment.
#[derive(Clone, Copy)]
pub(crate) struct Breath {
    /// Each filter's place between its limits, from 0 to 1.
    pub places: [f32; 2],
    pub qs: [f32; 2],
    pub gain: f32,
    pub gust: f32,
}

pub(crate) struct Air {
    /// Frequency left and right, resonance left and right, the gust and its flutter.
    lfos: [Lfo; 6],
    /// The frames by which the LFOs run ahead of the sound, since ramps aim at the next grid line.
    lead: usize,
}

impl Air {
    pub(crate) fn new(seed: u64) -> Self {
        Self {
            lfos: std::array::from_fn(|index| Lfo::new(Dice::new(seed, u64::MAX - index as u64))),
            lead: 0,
        }
    }

    /// Notes that `frames` were rendered.
    pub(crate) fn pass(&mut self, frames: usize) {
        self.lead = self.lead.saturating_sub(frames);
    }

    /// The air as it will be in `ahead` frames.
    pub(crate) fn breathe(&mut self, params: &WeatherParams, ahead: usize, rate_hz: f32) -> Breath {
        let seconds = ahead.saturating_sub(self.lead) as f64 / f64::from(rate_hz);
        self.lead = self.lead.max(ahead);
        let rates_hz = [
            params.flfo_left_freq,
            params.flfo_right_freq,
            params.qlfo_left_freq,
            params.qlfo_right_freq,
            params.gust_freq,
            params.gust_freq * FLUTTER_RATIO,
        ];
        self.lfos.iter_mut().zip(rates_hz).for_each(|(lfo, hz)| lfo.advance(hz, seconds));
        let gust = params.gust * (0.75 * self.lfos[4].random() + 0.25 * self.lfos[5].random());
        let swing = |lfo: usize| params.flfo_strength * self.lfos[lfo].value(params.wander) + gust;
        let q = |lfo: usize| {
            params.base_q * (2.0 * params.qlfo_strength * self.lfos[lfo].value(params.wander)).exp2()
        };
        // Sharing the travel, not clipping it, keeps a filter from sticking at a limit.
        let reach = 0.5 / (params.flfo_strength + params.gust).max(1.0);
        Breath {
            places: [0, 1].map(|lfo| 0.5 + reach * swing(lfo)),
            qs: [q(2), q(3)],
            gain: (2.0 * gust - 1.3 * params.gust).exp2(),
            gust,
        }
    }
}
