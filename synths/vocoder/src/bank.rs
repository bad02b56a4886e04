//! 64 eight-pole band-passes and their level detectors, a band to a lane.
//!
//! Each of a band's four sections has the poles of a Sallen-Key band-pass. It is computed as two integrators in
//! a loop, which takes three multiply-adds and, unlike a biquad, stays in tune in single precision.

use std::f32::consts::PI;

use imago_core::Setup;
use imago_dsp::key_to_hz;
use imago_dsp::simd::{Simd, SimdBase, SimdFloat, dispatch};

use crate::BANDS;

const SECTIONS: usize = 4;
/// Vectors that are filtered together: enough to hide each one's wait for its last frame.
const ABREAST: usize = 2;
/// Bands above this part of the rate are deaf.
const HIGHEST_CYCLES: f32 = 0.4;
const SHORTEST_WINDOW_S: f32 = 0.001;
/// The bank rests once the input has been zero for this long and no band has this power, -120 dB.
const REST_AFTER_S: f32 = 0.25;
const REST_POWER: f32 = 1e-12;

type Bands = [f32; BANDS];

#[repr(C, align(64))]
pub(crate) struct Bank {
    /// Each section's band-pass and low-pass integrators.
    states: [[Bands; 2]; SECTIONS],
    powers: Bands,
    input_gains: Bands,
    decays: Bands,
    stiffnesses: Bands,
    /// The part of the way to each new square that a power moves.
    follow: f32,
    /// The lowest key and the Q.
    tuning: (i32, f32),
    setup: Setup,
    quiet_frames: usize,
    is_resting: bool,
}

impl Bank {
    pub(crate) fn new(setup: &Setup) -> Self {
        let zeros = [0.0; BANDS];
        Self {
            states: [[zeros; 2]; SECTIONS],
            powers: zeros,
            input_gains: zeros,
            decays: zeros,
            stiffnesses: zeros,
            follow: 0.0,
            tuning: (0, 0.0),
            setup: *setup,
            quiet_frames: 0,
            is_resting: true,
        }
    }

    pub(crate) fn clear(&mut self) {
        (self.states, self.powers, self.is_resting) = ([[[0.0; BANDS]; 2]; SECTIONS], [0.0; BANDS], true);
    }

    pub(crate) fn tune(&mut self, lowest_key: i32, q: f32, window_s: f32) {
        // An exponential average spans about twice its time constant.
        self.follow = -(-2.0 / (window_s.max(SHORTEST_WINDOW_S) * self.setup.rate_hz)).exp_m1();
        if self.tuning == (lowest_key, q) {
            return;
        }
        if self.tuning.0 != lowest_key {
            self.clear();
        }
        self.tuning = (lowest_key, q);
        for band in 0..BANDS {
            let cycles = key_to_hz((lowest_key + band as i32) as f32) / self.setup.rate_hz;
            let half_angle = PI * cycles.min(HIGHEST_CYCLES);
            let (width, (sin, cos)) = ((half_angle / q).tan(), half_angle.sin_cos());
            let decay = (1.0 - width) / (1.0 + width);
            self.decays[band] = decay;
            self.stiffnesses[band] = 2.0 * (1.0 + decay) * sin * sin;
            self.input_gains[band] = if cycles > HIGHEST_CYCLES { 0.0 } else { (1.0 - decay) * cos };
        }
    }

    /// Call at stops only, so that the frame at which it rests does not depend on the host's blocks.
    pub(crate) fn rest_if_quiet(&mut self) {
        let has_waited = !self.is_resting && self.quiet_frames as f32 >= REST_AFTER_S * self.setup.rate_hz;
        if has_waited && self.powers.iter().all(|&power| power < REST_POWER) {
            self.clear();
        }
    }

    pub(crate) fn is_resting(&self) -> bool {
        self.is_resting
    }

    /// The amplitude of the sine that would give each band its power.
    pub(crate) fn levels(&self) -> Bands {
        self.powers.map(|power| (2.0 * power).sqrt())
    }

    pub(crate) fn listen(&mut self, input: &[f32]) {
        match input.iter().rposition(|&sample| sample != 0.0) {
            Some(last) => (self.quiet_frames, self.is_resting) = (input.len() - 1 - last, false),
            None => self.quiet_frames = self.quiet_frames.saturating_add(input.len()),
        }
        if !self.is_resting {
            dispatch!(self.setup.level, simd => self.filter(simd, input));
        }
    }

    #[inline(always)]
    fn filter<S: Simd>(&mut self, simd: S, input: &[f32]) {
        for first in (0..BANDS).step_by(ABREAST * S::f32s::LEN) {
            let [gains, decays, stiffnesses] = [
                load(simd, &self.input_gains, first),
                load(simd, &self.decays, first),
                load(simd, &self.stiffnesses, first),
            ];
            let mut powers = load(simd, &self.powers, first);
            let mut states = [[powers; 2]; SECTIONS];
            for (state, [band, low]) in states.iter_mut().zip(&self.states) {
                *state = [load(simd, band, first), load(simd, low, first)];
            }
            for &sample in input {
                for vector in 0..ABREAST {
                    let mut signal = S::f32s::splat(simd, sample);
                    for [band, low] in &mut states {
                        signal =
                            band[vector].mul_add(decays[vector], signal.mul_sub(gains[vector], low[vector]));
                        (band[vector], low[vector]) =
                            (signal, signal.mul_add(stiffnesses[vector], low[vector]));
                    }
                    powers[vector] =
                        signal.mul_sub(signal, powers[vector]).mul_add(self.follow, powers[vector]);
                }
            }
            store::<S>(powers, &mut self.powers, first);
            for (state, [band, low]) in states.into_iter().zip(&mut self.states) {
                store::<S>(state[0], band, first);
                store::<S>(state[1], low, first);
            }
        }
    }
}

#[inline(always)]
fn load<S: Simd>(simd: S, bands: &Bands, first: usize) -> [S::f32s; ABREAST] {
    let (one, other) = bands[first..][..ABREAST * S::f32s::LEN].split_at(S::f32s::LEN);
    [S::f32s::from_slice(simd, one), S::f32s::from_slice(simd, other)]
}

#[inline(always)]
fn store<S: Simd>(vectors: [S::f32s; ABREAST], bands: &mut Bands, first: usize) {
    let (one, other) = bands[first..][..ABREAST * S::f32s::LEN].split_at_mut(S::f32s::LEN);
    vectors[0].store_slice(one);
    vectors[1].store_slice(other);
}
