//! Saw, pulse and sine, computed a vector of successive frames at a time.
//!
//! Edges are band-limited by a four-point PolyBLEP, the integral of a cubic B-spline, which weighs each
//! harmonic by sinc⁴. All three shapes have their fundamental in the same phase, so they add rather than cancel.

use crate::phasor::TURN;
use crate::ramp::Line;
use crate::shapes;
use crate::simd::{LANES, Lanes, Simd, SimdBase, SimdFloat, SimdInt, f32x8, i32x8};

/// In cycles a frame. Above this the two sides of an edge's correction would overlap.
const HIGHEST: f32 = 0.25;
/// From here up to the highest pitch an oscillator fades out.
const FADES_FROM: f32 = 0.23;

/// Phase, pitch and level of one oscillator. Meant to run at twice the output rate: it falls silent at a
/// quarter of its own.
///
/// It adds `frames` to a `mix` of whole vectors, and leaves rubbish in the rest of the last one.
#[derive(Clone, Copy, Debug, Default)]
pub struct Oscillator {
    phase: i32,
    step: i32,
    frames_per_turn: f32,
    level: Line,
}

impl Oscillator {
    /// Sets the pitch, in cycles a frame, and ramps the level over `frames`.
    #[inline]
    pub fn aim(&mut self, cycles_per_frame: f32, level: f32, frames: usize) {
        let cycles = cycles_per_frame.clamp(1e-8, HIGHEST);
        self.step = (cycles * TURN + 0.5) as i32;
        self.frames_per_turn = 1.0 / cycles;
        self.level.aim(level * ((HIGHEST - cycles) * (1.0 / (HIGHEST - FADES_FROM))).min(1.0), frames);
    }

    /// Adds a falling saw.
    #[inline(always)]
    pub fn add_saw<S: Simd>(&mut self, simd: S, mix: &mut [Lanes], frames: usize) {
        let frames_per_turn = self.frames_per_turn;
        self.add(
            simd,
            mix,
            frames,
            #[inline(always)]
            |phase, _| saw(phase, frames_per_turn),
        );
    }

    /// Adds a sine.
    #[inline(always)]
    pub fn add_sine<S: Simd>(&mut self, simd: S, mix: &mut [Lanes], frames: usize) {
        self.add(
            simd,
            mix,
            frames,
            #[inline(always)]
            |phase, _| shapes::sine(turns(phase)),
        );
    }

    /// `shape` is given the phases, and how many frames into the call they lie.
    #[inline(always)]
    fn add<S: Simd>(
        &mut self,
        simd: S,
        mix: &mut [Lanes],
        frames: usize,
        shape: impl Fn(i32x8<S>, f32x8<S>) -> f32x8<S>,
    ) {
        if !self.level.is_zero() {
            let ordinals = i32x8::load_array(simd, [0, 1, 2, 3, 4, 5, 6, 7]);
            let mut phase = ordinals * self.step + self.phase;
            let mut offsets: f32x8<S> = ordinals.to_float();
            for vector in &mut mix[..frames.div_ceil(LANES)] {
                let sum = f32x8::load_array(simd, *vector);
                *vector = shape(phase, offsets).mul_add(self.level.ahead(offsets), sum).to_array();
                phase += self.step.wrapping_mul(LANES as i32);
                offsets += LANES as f32;
            }
        }
        self.phase = self.phase.wrapping_add(self.step.wrapping_mul(frames as i32));
        self.level.advance(frames);
    }
}

/// An oscillator with a pulse width. It is the difference of two saws, so no width has a DC offset.
#[derive(Clone, Copy, Debug, Default)]
pub struct Pulse {
    pub oscillator: Oscillator,
    /// In turns, away from a square.
    skew: Line,
}

impl Pulse {
    /// Ramps the part of the cycle, between 0 and 1, in which it is high.
    #[inline]
    pub fn aim_width(&mut self, width: f32, frames: usize) {
        self.skew.aim(width.clamp(0.01, 0.99) - 0.5, frames);
    }

    /// Adds the pulse.
    #[inline(always)]
    pub fn add<S: Simd>(&mut self, simd: S, mix: &mut [Lanes], frames: usize) {
        let (frames_per_turn, skew) = (self.oscillator.frames_per_turn, self.skew);
        self.oscillator.add(
            simd,
            mix,
            frames,
            #[inline(always)]
            |phase, offsets| {
                let behind = (phase ^ i32::MIN) - (skew.ahead(offsets) * TURN).to_int::<i32x8<S>>();
                saw(phase, frames_per_turn) - saw(behind, frames_per_turn)
            },
        );
        self.skew.advance(frames);
    }
}

/// The phase as a distance from the start of the cycle, from -½ to ½.
#[inline(always)]
fn turns<S: Simd>(phase: i32x8<S>) -> f32x8<S> {
    phase.to_float::<f32x8<S>>() * (1.0 / TURN)
}

#[inline(always)]
fn saw<S: Simd>(phase: i32x8<S>, frames_per_turn: f32) -> f32x8<S> {
    let turns = turns(phase);
    let outer = turns.abs().mul_add(-frames_per_turn, 2.0).max(0.0);
    let inner = (outer - 1.0).max(0.0);
    let (outer, inner) = (outer * outer, inner * inner);
    let edge = (inner * inner).mul_add(1.0 / 3.0, (outer * outer).mul_add(-1.0 / 12.0, 1.0));
    turns.mul_add(-2.0, edge.copysign(turns))
}
