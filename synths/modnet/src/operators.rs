//! One voice's operators.
//!
//! No link has a delay: an operator hears its sources in the same frame, and loops are solved by repeated
//! substitution. The sound is then a function of the phases alone, the same at every rate and never
//! chaotic, and each operator can work out a whole span of frames at once, in vectors along time.

use imago_core::CONTROL_FRAMES;
use imago_dsp::shapes::wrapped_sine;
use imago_dsp::simd::{Simd, SimdBase, SimdFloat, f32x16, i32x16};

use crate::patch::{OPERATORS, Patch, Row, load};
use crate::round_robin::Turns;
use crate::wiring::{Bus, Ramps, Wiring};

/// How many times an operator with feedback is put back into itself.
const FEEDBACK_ROUNDS: usize = 3;
/// AM's factor stays within this, so that no chain or loop can run away.
const HIGHEST_GAIN: f32 = 4.0;
const COUNTS_PER_TURN: f32 = 4_294_967_296.0;

/// The frames from one stop to the next grid line, in two vectors.
#[derive(Clone, Copy, Default)]
#[repr(C, align(64))]
pub(crate) struct Span([[f32; CONTROL_FRAMES / 2]; 2]);

impl Span {
    #[inline(always)]
    pub fn frames(&self) -> &[f32] {
        self.0.as_flattened()
    }
}

type Wave<S> = [f32x16<S>; 2];

/// What time is for each frame of a span.
#[derive(Clone, Copy)]
pub(crate) struct Timeline<S: Simd> {
    simd: S,
    frames: Wave<S>,
    /// Minus the part of a ramp that is still to go.
    lags: Wave<S>,
}

impl<S: Simd> Timeline<S> {
    /// For ramps that arrive after `length` frames.
    #[inline(always)]
    pub fn new(simd: S, length: usize) -> Self {
        let first = load(simd, &std::array::from_fn(|frame| frame as f32));
        let (last, step) = (length as f32 - 1.0, 1.0 / length as f32);
        let lags = [((first - last) * step).min(0.0), ((first + 16.0 - last) * step).min(0.0)];
        Self { simd, frames: [first, first + 16.0], lags }
    }

    #[inline(always)]
    fn ramp(&self, ramps: &Ramps, index: usize) -> Wave<S> {
        let (target, rise) = (ramps.targets[index], ramps.rises[index]);
        [self.lags[0].mul_add(rise, target), self.lags[1].mul_add(rise, target)]
    }

    /// The weighted sum of some operators. Targets and rises are summed apart and joined once, which
    /// equals moving every weight in every frame.
    #[inline(always)]
    fn sum(&self, bus: &Bus, mut sources: u16, signals: &[Span; OPERATORS]) -> Wave<S> {
        let [mut targets, mut rises] = [[f32x16::splat(self.simd, 0.0); 2]; 2];
        while sources != 0 {
            let source = sources.trailing_zeros() as usize % OPERATORS;
            sources &= sources - 1;
            for half in 0..2 {
                let signal = load(self.simd, &signals[source].0[half]);
                targets[half] = signal.mul_add(bus.weights.targets[source], targets[half]);
                rises[half] = signal.mul_add(bus.weights.rises[source], rises[half]);
            }
        }
        [self.lags[0].mul_add(rises[0], targets[0]), self.lags[1].mul_add(rises[1], targets[1])]
    }
}

/// What a voice asks of its operators at the next grid line.
pub(crate) struct Target<S: Simd> {
    /// In cycles a frame.
    pub cycles: f32x16<S>,
    /// Scales all FM into each operator.
    pub depths: f32x16<S>,
    /// Scales each operator, for all who hear it.
    pub gains: f32x16<S>,
    /// Left and right.
    pub loudness: [f32; 2],
}

#[derive(Clone, Default)]
pub(crate) struct Operators {
    signals: [Span; OPERATORS],
    cycles: Ramps,
    depths: Ramps,
    gains: Ramps,
    /// Left and right, in turn.
    loudness: Ramps,
    phases: [u32; OPERATORS],
    /// The mean frequencies over the span, in cycles a frame.
    steps: Row,
    /// Each operator's last output, which stands until its next turn.
    held: Row,
}

impl Operators {
    pub fn set_phases(&mut self, turns: Row) {
        self.phases = turns.map(|turns| (turns.rem_euclid(1.0) * COUNTS_PER_TURN) as u32);
    }

    /// Moves on by the `frames` of the last span that were used.
    #[inline(always)]
    pub fn advance<S: Simd>(&mut self, simd: S, frames: usize) {
        let Some(last) = frames.checked_sub(1) else { return };
        let counts: i32x16<S> = (load(simd, &self.steps) * COUNTS_PER_TURN).to_int();
        for (phase, count) in self.phases.iter_mut().zip(counts.to_array()) {
            *phase = phase.wrapping_add((count as u32).wrapping_mul(frames as u32));
        }
        for (held, signal) in self.held.iter_mut().zip(&self.signals) {
            *held = signal.frames()[last];
        }
    }

    /// Heads for `target`, as in [`Ramps::aim`]. Tells whether the voice can be heard on the way.
    #[inline(always)]
    pub fn aim<S: Simd>(&mut self, simd: S, target: &Target<S>, undone: Option<f32>) -> bool {
        self.cycles.aim(simd, target.cycles.max(-0.499).min(0.499), undone);
        self.steps = (load(simd, &self.cycles.targets) - load(simd, &self.cycles.rises) * 0.5).to_array();
        self.depths.aim(simd, target.depths, undone);
        self.gains.aim(simd, target.gains, undone);
        self.loudness.aim(simd, load(simd, &std::array::from_fn(|lane| target.loudness[lane % 2])), undone)
            != 0
    }

    /// Each operator's FM depth, and its amplitude as the slow operators move it.
    pub fn state(&self, patch: &Patch, rate_hz: f32) -> (Row, Row) {
        const VISIBLE_HZ: f32 = 15.0;
        let slow = (0..OPERATORS).filter(|&source| self.steps[source] * rate_hz < VISIBLE_HZ);
        let wave = |target: usize| {
            slow.clone().map(|source| patch.am[target][source] * self.held[source]).sum::<f32>()
        };
        (
            self.depths.targets,
            std::array::from_fn(|index| self.gains.targets[index] * (1.0 + wave(index)).abs()),
        )
    }

    /// Adds a span to the left and right of `mix`.
    #[inline(always)]
    pub fn render<S: Simd>(
        &mut self,
        time: &Timeline<S>,
        wiring: &Wiring,
        turns: Option<&Turns>,
        mix: &mut [Span; 2],
    ) {
        let looped = wiring.looped.clone();
        self.signals[looped.clone()].fill(Span::default());
        let (mut index, mut passes) = (OPERATORS, 1);
        while index > 0 {
            index -= 1;
            if wiring.used & 1 << index != 0 {
                self.run(time, wiring, index);
                if let Some(turns) = turns {
                    hold(&mut self.signals[index], self.held[index], turns[index]);
                }
            }
            if index == looped.start && !looped.is_empty() && passes < wiring.passes {
                (index, passes) = (looped.end, passes + 1);
            }
        }
        for (side, (bus, mix)) in wiring.outputs.iter().zip(mix).enumerate() {
            let loudness = time.ramp(&self.loudness, side);
            let sum = time.sum(bus, bus.sources, &self.signals);
            for half in 0..2 {
                mix.0[half] = sum[half].mul_add(loudness[half], load(time.simd, &mix.0[half])).to_array();
            }
        }
    }

    #[inline(always)]
    fn run<S: Simd>(&mut self, time: &Timeline<S>, wiring: &Wiring, index: usize) {
        let (fm, am, own) = (&wiring.fm[index], &wiring.am[index], 1 << index);
        let mut gains = time.ramp(&self.gains, index);
        if am.sources != 0 {
            let sum = time.sum(am, am.sources, &self.signals);
            for half in 0..2 {
                gains[half] *= (sum[half] + 1.0).max(-HIGHEST_GAIN).min(HIGHEST_GAIN);
            }
        }
        let start = self.phases[index] as i32 as f32 * (1.0 / COUNTS_PER_TURN);
        let depths = time.ramp(&self.depths, index);
        let mut phases = time.sum(fm, fm.sources & !own, &self.signals);
        let mut wave = phases;
        for half in 0..2 {
            phases[half] =
                phases[half].mul_add(depths[half], time.frames[half].mul_add(self.steps[index], start));
            wave[half] = wrapped_sine(phases[half]);
        }
        if fm.sources & own != 0 {
            let feedback = time.ramp(&fm.weights, index);
            let feedback = [feedback[0] * depths[0] * gains[0], feedback[1] * depths[1] * gains[1]];
            for _ in 0..FEEDBACK_ROUNDS {
                for half in 0..2 {
                    wave[half] = wrapped_sine(wave[half].mul_add(feedback[half], phases[half]));
                }
            }
        }
        self.signals[index].0 = [(wave[0] * gains[0]).to_array(), (wave[1] * gains[1]).to_array()];
    }
}

/// Repeats the last value in every frame whose bit in `turns` is not set.
#[inline(always)]
fn hold(signal: &mut Span, mut held: f32, turns: u32) {
    for (frame, sample) in signal.0.as_flattened_mut().iter_mut().enumerate() {
        held = if turns & 1 << frame != 0 { *sample } else { held };
        *sample = held;
    }
}
