//! The monitor: a sine for each key that is on.

use imago_core::{CONTROL_FRAMES, Setup};
use imago_dsp::shapes::wrapped_sine;
use imago_dsp::simd::{Simd, SimdBase, SimdFloat, dispatch, f32x16};
use imago_dsp::{Slope, key_to_hz};

use crate::KEYS;
use crate::notes::keys_of;

const ATTACK_TIME_CONSTANT_S: f32 = 0.004;
/// Time constants in a fall of 60 dB.
const RELEASE_TIME_CONSTANTS: f32 = 6.9;
/// -100 dB.
const INAUDIBLE: f32 = 1e-5;
/// All sines together are held to the power of one of this amplitude.
const LOUDEST: f32 = 0.5;
const HIGHEST_CYCLES: f32 = 0.45;
const TURN: f32 = 4_294_967_296.0;
const WIDTH: usize = 16;

#[derive(Clone, Copy, Default)]
struct Sine {
    phase: u32,
    step: u32,
    envelope: Slope,
    amplitude: Slope,
}

pub(crate) struct Sines {
    setup: Setup,
    sines: [Sine; KEYS],
    /// A bit for each key that the rate can carry, and for each that sounds.
    playable: u128,
    ringing: u128,
    /// The even keys' and the odd keys' sound from the last stop on, and how much of it has been taken.
    rendered: [[f32; CONTROL_FRAMES]; 2],
    taken: usize,
}

impl Sines {
    pub(crate) fn new(setup: &Setup) -> Self {
        let cycles = |key: usize| key_to_hz(key as f32) / setup.rate_hz;
        Self {
            setup: *setup,
            sines: std::array::from_fn(|key| Sine { step: (cycles(key) * TURN) as u32, ..Sine::default() }),
            playable: (0..KEYS).filter(|&key| cycles(key) < HIGHEST_CYCLES).map(|key| 1 << key).sum(),
            ringing: 0,
            rendered: [[0.0; CONTROL_FRAMES]; 2],
            taken: 0,
        }
    }

    pub(crate) fn clear(&mut self) {
        (self.ringing, self.taken) = (0, 0);
    }

    pub(crate) fn is_silent(&self) -> bool {
        self.ringing == 0
    }

    /// Renders up to the next grid line, with the keys of `gates` held at their velocities.
    pub(crate) fn plan(&mut self, gates: u128, velocities: &[f32; KEYS], release_s: f32, ahead: usize) {
        let (gates, taken) = (gates & self.playable, std::mem::take(&mut self.taken));
        if gates | self.ringing == 0 {
            return;
        }
        // A one-pole's step, by a Padé approximant of the exponential.
        let [attack, release] =
            [ATTACK_TIME_CONSTANT_S, release_s / RELEASE_TIME_CONSTANTS].map(|constant_s| {
                let part = ahead as f32 / (constant_s * self.setup.rate_hz);
                (part / (1.0 + 0.5 * part)).min(1.0)
            });
        for key in keys_of(gates & !self.ringing) {
            // Phases in golden-ratio steps, so that a chord does not start as a spike.
            let phase = ((key * key) as u32).wrapping_mul(0x9E37_79B9);
            self.sines[key] = Sine { phase, step: self.sines[key].step, ..Sine::default() };
        }
        let (mut power, mut ends) = (0.0, [0.0; KEYS]);
        for key in keys_of(gates | self.ringing) {
            let (sine, is_on) = (&mut self.sines[key], gates >> key & 1 == 1);
            if self.ringing >> key & 1 == 1 {
                sine.phase = sine.phase.wrapping_add(sine.step.wrapping_mul(taken as u32));
                sine.envelope.advance(taken);
                sine.amplitude.advance(taken);
            }
            let (level, target) =
                (sine.envelope.start, if is_on { velocities[key] * velocities[key] } else { 0.0 });
            ends[key] = level + (target - level) * if target > level { attack } else { release };
            sine.envelope.aim(ends[key], ahead);
            power += ends[key] * ends[key];
            self.ringing = self.ringing & !(1 << key) | u128::from(is_on || level > INAUDIBLE) << key;
        }
        let gain = LOUDEST / power.sqrt().max(LOUDEST);
        keys_of(self.ringing).for_each(|key| self.sines[key].amplitude.aim(gain * ends[key], ahead));
        dispatch!(self.setup.level, simd => self.render(simd));
    }

    #[inline(always)]
    fn render<S: Simd>(&mut self, simd: S) {
        let first_frames = f32x16::from_fn(simd, |frame| frame as f32);
        let frames = [first_frames, first_frames + WIDTH as f32];
        for (side, keys) in [u128::MAX / 3, u128::MAX / 3 * 2].into_iter().enumerate() {
            let mut sums = [f32x16::splat(simd, 0.0); CONTROL_FRAMES / WIDTH];
            for key in keys_of(self.ringing & keys) {
                let Sine { phase, step, amplitude, .. } = self.sines[key];
                for (sum, frames) in sums.iter_mut().zip(frames) {
                    let wave = wrapped_sine(frames.mul_add(step as f32 / TURN, phase as f32 / TURN));
                    *sum = wave.mul_add(frames.mul_add(amplitude.per_frame, amplitude.start), *sum);
                }
            }
            for (sum, rendered) in sums.iter().zip(self.rendered[side].as_chunks_mut().0) {
                sum.store_array(rendered);
            }
        }
    }

    /// The next frames of the even keys and of the odd keys, unless none sounds.
    pub(crate) fn take(&mut self, frames: usize) -> Option<[&[f32]; 2]> {
        self.taken += frames;
        (self.ringing != 0)
            .then(|| self.rendered.each_ref().map(|side| &side[self.taken - frames..self.taken]))
    }
}
