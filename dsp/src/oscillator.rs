//! Saw, pulse and sine, one for each lane.
//!
//! Edges are band-limited by a four-point PolyBLEP, the integral of a cubic B-spline (Välimäki, Pekonen
//! and Nam, 2012), which weighs each harmonic by sinc⁴. All three shapes have their fundamental in the
//! same phase, so they add rather than cancel.

use crate::phasor::TURN;
use crate::ramp::LaneRamp;
use crate::shapes;
use crate::simd::{LANES, Lanes, Simd, SimdBase, SimdFloat, SimdInt, f32x8, i32x8};

/// In cycles a frame. Above this the two sides of an edge's correction would overlap.
const HIGHEST: f32 = 0.25;
/// From here up to the highest pitch an oscillator fades out.
const FADES_FROM: f32 = 0.23;

/// Phase, pitch and level of one oscillator in each lane. Meant to run at twice the output rate: it falls
/// silent at a quarter of its own.
#[derive(Clone, Copy, Debug, Default)]
pub struct Oscillator {
    phase: [i32; LANES],
    step: [i32; LANES],
    frames_per_turn: Lanes,
    level: LaneRamp,
}

impl Oscillator {
    /// Puts one lane at the start of its cycle.
    pub fn restart(&mut self, lane: usize) {
        self.phase[lane] = 0;
    }

    /// Sets one lane's pitch, in cycles a frame, and ramps its level over `steps` frames.
    #[inline]
    pub fn aim(&mut self, lane: usize, cycles_per_frame: f32, level: f32, steps: usize) {
        let cycles = cycles_per_frame.clamp(1e-8, HIGHEST);
        self.step[lane] = (cycles * TURN + 0.5) as i32;
        self.frames_per_turn[lane] = 1.0 / cycles;
        self.level.aim(lane, level * ((HIGHEST - cycles) * (1.0 / (HIGHEST - FADES_FROM))).min(1.0), steps);
    }

    /// Adds a falling saw to `mix`.
    #[inline(always)]
    pub fn add_saw<S: Simd>(&mut self, simd: S, mix: &mut [Lanes]) {
        let frames_per_turn = f32x8::load_array(simd, self.frames_per_turn);
        self.add(
            simd,
            mix,
            #[inline(always)]
            |phase| saw(phase, frames_per_turn),
        );
    }

    /// Adds a sine to `mix`.
    #[inline(always)]
    pub fn add_sine<S: Simd>(&mut self, simd: S, mix: &mut [Lanes]) {
        self.add(
            simd,
            mix,
            #[inline(always)]
            |phase| shapes::sine(turns(phase)),
        );
    }

    #[inline(always)]
    fn add<S: Simd>(&mut self, simd: S, mix: &mut [Lanes], mut shape: impl FnMut(i32x8<S>) -> f32x8<S>) {
        let mut phase = i32x8::load_array(simd, self.phase);
        let step = i32x8::load_array(simd, self.step);
        let mut level = self.level;
        for frame in mix {
            *frame = shape(phase).mul_add(level.step(simd), f32x8::load_array(simd, *frame)).to_array();
            phase += step;
        }
        self.phase = phase.to_array();
        self.level = level;
    }
}

/// An oscillator with a pulse width. It is the difference of two saws, so no width has a DC offset.
#[derive(Clone, Copy, Debug, Default)]
pub struct Pulse {
    pub oscillator: Oscillator,
    /// In turns, away from a square.
    skew: LaneRamp,
}

impl Pulse {
    /// Ramps the part of the cycle, between 0 and 1, in which one lane is high.
    #[inline]
    pub fn aim_width(&mut self, lane: usize, width: f32, steps: usize) {
        self.skew.aim(lane, width.clamp(0.01, 0.99) - 0.5, steps);
    }

    /// Adds the pulse to `mix`.
    #[inline(always)]
    pub fn add<S: Simd>(&mut self, simd: S, mix: &mut [Lanes]) {
        let frames_per_turn = f32x8::load_array(simd, self.oscillator.frames_per_turn);
        let mut skew = self.skew;
        self.oscillator.add(
            simd,
            mix,
            #[inline(always)]
            |phase| {
                let behind = (phase ^ i32::MIN) - (skew.step(simd) * TURN).to_int::<i32x8<S>>();
                saw(phase, frames_per_turn) - saw(behind, frames_per_turn)
            },
        );
        self.skew = skew;
    }
}

/// The phase as a distance from the start of the cycle, from -½ to ½.
#[inline(always)]
fn turns<S: Simd>(phase: i32x8<S>) -> f32x8<S> {
    phase.to_float::<f32x8<S>>() * (1.0 / TURN)
}

#[inline(always)]
fn saw<S: Simd>(phase: i32x8<S>, frames_per_turn: f32x8<S>) -> f32x8<S> {
    let turns = turns(phase);
    let distance = turns.abs();
    let outer = distance.mul_add(-frames_per_turn, 2.0).max(0.0);
    let inner = (outer - 1.0).max(0.0);
    let (outer, inner) = (outer * outer, inner * inner);
    let edge = (inner * inner).mul_add(1.0 / 3.0, (outer * outer).mul_add(-1.0 / 12.0, 1.0));
    turns.mul_add(-2.0, edge.copysign(turns))
}
