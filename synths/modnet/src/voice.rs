//! One note: its envelope, and how pitch, bloom and drift shape the shared patch for it.

use imago_core::{Dice, Expression, Note, Now};
use imago_dsp::shapes::wrapped_sine;
use imago_dsp::simd::{Simd, SimdBase, SimdFloat, f32x16};
use imago_dsp::{Adsr, Envelope, key_to_hz};

use crate::circuit::Circuit;
use crate::operators::{Operators, Target};
use crate::patch::{OPERATORS, Patch, load};
use crate::{ModnetParams, VoicePicture};

/// The amplitude of a sine with a voice's power, at full amp and volume.
const LOUDNESS: f32 = 0.32;
const STEAL_S: f32 = 0.008;
/// FM is held back so that this many standard deviations of an operator's spectrum fit under the ceiling.
const DEVIATIONS: f32 = 3.5;
const CEILING_HZ: f32 = 16_000.0;
/// Operators fade out over the last quarter of the way to this, or to half the rate.
const HIGHEST_HZ: f32 = 19_000.0;
/// Full drift, as a part of the frequency (14 cents) and of the FM depth.
const PITCH_DRIFT: f32 = 0.008;
const DEPTH_DRIFT: f32 = 0.6;
const MIDDLE_C_HZ: f32 = 261.63;
const VIBRATO_HZ: f32 = 5.2;
/// Vibrato grows over this time, as a player's does.
const VIBRATO_ONSET_S: f32 = 0.6;
/// What a note's tone of 1 multiplies its FM by, and one of -1 divides it by, in octaves.
const TONE_OCTAVES: f32 = 1.25;
/// Drift's clock. Its phases are products of integers, so they stay exact for ever.
const TICKS_PER_S: f64 = 65_536.0;

/// A slow sine for each operator.
#[derive(Clone, Copy, Default)]
struct Wander {
    phases: [u32; OPERATORS],
    /// In 2⁻¹⁶ Hz.
    rates: [u32; OPERATORS],
}

impl Wander {
    fn new(dice: &mut Dice) -> Self {
        Self {
            phases: std::array::from_fn(|_| dice.bits()),
            rates: std::array::from_fn(|_| 1500 + dice.below(11_000)),
        }
    }

    /// Gives a carrier and its modulator one sine, so that they stay in tune with each other, and leaves
    /// the first pair on the key's pitch.
    fn in_pairs(self) -> Self {
        let pair =
            |all: [u32; OPERATORS]| std::array::from_fn(|index| if index < 2 { 0 } else { all[index & !1] });
        Self { phases: pair(self.phases), rates: pair(self.rates) }
    }

    #[inline(always)]
    fn at<S: Simd>(&self, simd: S, ticks: u32) -> f32x16<S> {
        let counts = std::array::from_fn(|index| {
            self.phases[index].wrapping_add(self.rates[index].wrapping_mul(ticks)) as i32 as f32
        });
        wrapped_sine(load(simd, &counts) * 0.5_f32.powi(32))
    }
}

#[derive(Clone, Default)]
pub(crate) struct Voice {
    pub operators: Operators,
    /// The held key that it came from.
    pub note: Option<Note>,
    pub own_params: Option<ModnetParams>,
    /// Whether it has left the shared circuit for that of its slot.
    pub has_own_circuit: bool,
    expression: Expression,
    /// Whether its operators have been aimed yet.
    pub has_sounded: bool,
    /// For a note that the instrument played by itself, how much longer it is held.
    pub gate_s: Option<f32>,
    key: i32,
    velocity: f32,
    envelope: Envelope,
    age_s: f64,
    /// From 0 to 1 while it is being stolen.
    faded: f32,
    /// How many of the key's cycles its operators seem to have run before the note.
    head_start: f32,
    vibrato_hz: f32,
    pitch_wander: Wander,
    depth_wander: Wander,
}

impl Voice {
    /// Starts a note. A voice that still sounds goes on from where it is.
    pub fn strike(&mut self, params: &ModnetParams, note: Note, key: i32, velocity: f32, mut dice: Dice) {
        (self.note, self.key, self.velocity) = (Some(note), key, velocity);
        (self.age_s, self.faded, self.gate_s) = (0.0, 0.0, None);
        self.head_start = 1000.0 * dice.unit();
        self.vibrato_hz = VIBRATO_HZ + 0.4 * dice.bipolar();
        self.pitch_wander = Wander::new(&mut dice).in_pairs();
        self.depth_wander = Wander::new(&mut dice);
        self.envelope.trigger(&self.adsr(params));
    }

    /// Catches up with what its note has of its own.
    #[inline]
    pub fn follow_note(&mut self, now: &Now<ModnetParams>) {
        match self.note.filter(|_| now.has_expression()) {
            Some(note) => (self.own_params, self.expression) = (now.note_params(note), now.expression(note)),
            None => (self.own_params, self.expression) = (None, Expression::NEUTRAL),
        }
    }

    #[inline]
    fn adsr(&self, shared: &ModnetParams) -> Adsr {
        self.own_params.as_ref().unwrap_or(shared).envelope()
    }

    pub fn release(&mut self, params: &ModnetParams) {
        self.envelope.release(&self.adsr(params));
    }

    /// Moves on, and tells whether the note is over.
    pub fn advance(&mut self, params: &ModnetParams, seconds: f32, is_fading: bool) -> bool {
        self.envelope.advance(&self.adsr(params), seconds);
        self.age_s += f64::from(seconds);
        self.gate_s = self.gate_s.map(|gate_s| gate_s - seconds);
        self.faded += if is_fading { seconds / STEAL_S } else { 0.0 };
        self.faded >= 1.0 || self.envelope.is_idle()
    }

    /// Readies the operators for their first span. Those in whole ratios start in step, so that every
    /// note has the same timbre, and detuned ones anywhere.
    pub fn line_up(&mut self, patch: &Patch) {
        let cycles = self.head_start / patch.ratios[0];
        let turns = |index: usize| patch.ratios[index] * cycles + patch.offsets_hz[index] * self.head_start;
        self.operators.set_phases(std::array::from_fn(turns));
    }

    /// What the operators should be doing in `seconds`.
    #[inline(always)]
    pub fn target<S: Simd>(
        &self,
        simd: S,
        now: &Now<ModnetParams>,
        circuit: &Circuit,
        seconds: f32,
        is_fading: bool,
    ) -> Target<S> {
        let (now, patch, spreads) = (&now.under(&self.own_params), &circuit.morph.patch, &circuit.spreads);
        let (params, tone) = (now.params, self.expression.tone);
        let age_s = self.age_s + f64::from(seconds);
        let ticks = (age_s * TICKS_PER_S) as u64 as u32;
        let key_hz = self.key_hz(now, age_s);
        let ratios = load(simd, &patch.ratios);
        let detunes = self.pitch_wander.at(simd, ticks) * (PITCH_DRIFT * params.drift) + 1.0;
        let hz = ratios * detunes * key_hz + load(simd, &patch.offsets_hz);

        let envelope = self.envelope.level_ahead(&params.envelope(), seconds);
        let touch = 1.0 - params.velocity * (1.0 - self.velocity);
        let level = envelope * touch * touch.sqrt();
        let darkness = params.bloom * (1.0 - level);
        let dip = 0.5 * DEPTH_DRIFT * params.drift;
        let opening = (1.0 - 0.8 * darkness) * if tone == 0.0 { 1.0 } else { (TONE_OCTAVES * tone).exp2() };
        let wanted = self.depth_wander.at(simd, ticks).mul_add(dip, 1.0 - dip) * opening;
        // A low note needs more harmonics to sound as bright. Slow operators keep their shape.
        let lift = (MIDDLE_C_HZ / (patch.ratios[0] * key_hz)).clamp(1.0, 8.0).sqrt().sqrt() - 1.0;
        let wanted = wanted * (ratios * 100.0).min(1.0).mul_add(params.bloom * lift, 1.0);
        let room_hz = (-hz + CEILING_HZ.min(0.6 * now.rate_hz)).max(0.0);
        let fit = room_hz / load(simd, spreads).mul_add(DEVIATIONS * key_hz, 1e-3);
        // A small index has sidebands many deviations out, so the limit falls faster than the room.
        let depths = wanted.min(fit * fit.min(1.0).sqrt());

        let highest_hz = HIGHEST_HZ.min(0.49 * now.rate_hz);
        let audible = ((-hz + highest_hz) * (4.0 / highest_hz)).max(0.0).min(1.0);
        // As in a struck body, the higher a partial lies above the first, the sooner it dies.
        let heights = (ratios * (1.0 / patch.ratios[0]) - 1.0).max(0.0);
        let gains = audible / heights.mul_add(0.5 * darkness * darkness - 0.5 * tone.min(0.0), 1.0);

        let left = (1.0 - self.faded - if is_fading { seconds / STEAL_S } else { 0.0 }).max(0.0);
        let loudness = LOUDNESS * level * left * left * (3.0 - 2.0 * left);
        let loudness = self.expression.gains.map(|gain| gain * loudness);
        Target { cycles: hz * (1.0 / now.rate_hz), depths, gains, loudness }
    }

    #[inline]
    fn key_hz(&self, now: &Now<ModnetParams>, age_s: f64) -> f32 {
        let channel = self.note.map_or(0, |note| note.channel);
        let own = now.params.vibrato * (age_s as f32 / VIBRATO_ONSET_S).min(1.0);
        let depth = own + 0.5 * now.modulation(channel);
        let turns = || (age_s * f64::from(self.vibrato_hz)).fract() as f32;
        let vibrato = if depth > 0.0 { depth * (std::f32::consts::TAU * turns()).sin() } else { 0.0 };
        key_to_hz(self.key as f32 + now.bend_semitones(channel) + self.expression.semitones + vibrato)
    }

    pub fn picture(&self, now: &Now<ModnetParams>, patch: &Patch) -> VoicePicture {
        let (depths, amplitudes) = self.operators.state(patch, now.rate_hz);
        let envelope = self.envelope.level(&self.adsr(now.params));
        VoicePicture { key: self.key, envelope, age_s: self.age_s, depths, amplitudes }
    }
}
