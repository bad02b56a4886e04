//! One voice at control rate: its envelopes, glide and modulation, and the target that they give.

use std::f32::consts::TAU;

use imago_core::{Expression, Note, NoteId, Now};
use imago_dsp::{Adsr, Envelope, LadderTuning, key_to_hz, pan_gains, semitones_to_ratio};

use crate::params::audible_hz;
use crate::rack::{OVERSAMPLING, Target};
use crate::{BobParams, VoicePicture};

/// The time in which a stolen voice fades out, and in which a retriggered one takes its new velocity.
const LEVEL_CHANGE_S: f32 = 0.008;
const DEEPEST_VIBRATO_SEMITONES: f32 = 2.0;
const DEEPEST_PWM: f32 = 0.45;
/// The ladder's input gain with no drive, which keeps it nearly clean, and the semitones that drive adds.
const CLEAN_INPUT_GAIN: f32 = 0.2;
const DRIVE_SEMITONES: f32 = 48.0;
/// Leaves headroom for chords.
const VOICE_GAIN: f32 = 0.4;
/// The pedal note keeps this many harmonics when the filter is closed.
const PEDAL_HARMONICS: f32 = 3.0;
/// How far a note's tone moves its filter, either way.
const TONE_SEMITONES: f32 = 24.0;

/// What a voice plays.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) enum Role {
    /// A key, which follows the transposition as it changes.
    Key(NoteId, u8),
    /// A step of the arpeggio, at this pitch.
    Step(i32),
    /// The pedal note under this key.
    Pedal(u8),
    #[default]
    Nothing,
}

impl Role {
    pub(crate) fn pitch(self, params: &BobParams) -> f32 {
        match self {
            Self::Key(_, key) => params.root_pitch(key) as f32,
            Self::Step(pitch) => pitch as f32,
            Self::Pedal(key) => params.root_pitch(key) as f32 + params.pedal_pitch,
            Self::Nothing => 0.0,
        }
    }
}

/// What all voices share at one stop.
pub(crate) struct Common {
    /// Turns a note's frequency into each oscillator's cycles a frame.
    cycles_per_hz: [f32; 3],
    levels: [f32; 3],
    output_gain: f32,
    /// The sine and cosine of each LFO.
    vibrato: (f32, f32),
    pwm: (f32, f32),
}

impl Common {
    pub(crate) fn new(now: &Now<BobParams>, vibrato_turns: f32, pwm_turns: f32) -> Self {
        Self::with_lfos(now, (TAU * vibrato_turns).sin_cos(), (TAU * pwm_turns).sin_cos())
    }

    /// For a note with parameters of its own.
    pub(crate) fn under(&self, now: &Now<BobParams>) -> Self {
        Self::with_lfos(now, self.vibrato, self.pwm)
    }

    #[inline]
    fn with_lfos(now: &Now<BobParams>, vibrato: (f32, f32), pwm: (f32, f32)) -> Self {
        let params = now.params;
        let rate_hz = OVERSAMPLING as f32 * now.rate_hz;
        let drive = semitones_to_ratio(DRIVE_SEMITONES * params.drive);
        let intervals = [params.square_pitch, params.saw_pitch, params.sine_pitch];
        Self {
            cycles_per_hz: intervals.map(|interval| semitones_to_ratio(interval) / rate_hz),
            levels: [params.square_amp, params.saw_amp, params.sine_amp]
                .map(|amp| amp * CLEAN_INPUT_GAIN * drive),
            // Saturation eats some of what drive adds, so only most of it is taken back.
            output_gain: VOICE_GAIN / CLEAN_INPUT_GAIN * drive.sqrt().sqrt() / drive,
            vibrato,
            pwm,
        }
    }
}

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Voice {
    pub(crate) role: Role,
    /// The key that it plays, or that the arpeggio or the pedal note follows.
    pub(crate) note: Option<Note>,
    velocity: f32,
    /// Follows the level that velocity gives, or falls to zero if the voice is stolen.
    level: f32,
    amp: Envelope,
    filter: Envelope,
    /// The semitones from its pitch at which the glide began, and the part of the glide still to come.
    glide_from: f32,
    glide_left: f32,
    /// Its place in the stereo field at full spread.
    side: f32,
    /// The sine and cosine of its LFOs' lead, which keeps a chord's voices from moving as one.
    lfo_lead: (f32, f32),
}

impl Voice {
    /// A silent voice at a place from -1 to 1, which sets both its pan and its LFOs' phase.
    pub(crate) fn new(params: &BobParams, note: &Note, side: f32) -> Self {
        let level = velocity_level(params, note.velocity);
        Self { level, side, lfo_lead: (0.5 * TAU * side).sin_cos(), ..Self::default() }
    }

    /// Takes a new pitch, gliding from `from_pitch`, with the envelopes running on.
    pub(crate) fn slide(&mut self, params: &BobParams, role: Role, note: &Note, from_pitch: Option<f32>) {
        self.role = role;
        self.note = Some(*note);
        self.glide_from = from_pitch.map_or(0.0, |pitch| pitch - role.pitch(params));
        self.glide_left = if params.glide > 0.0 { 1.0 } else { 0.0 };
    }

    pub(crate) fn strike(&mut self, params: &BobParams, velocity: f32) {
        self.velocity = velocity;
        self.amp.trigger(&self.aenv(params));
        self.filter.trigger(&params.fenv());
    }

    pub(crate) fn release(&mut self, params: &BobParams) {
        self.amp.release(&self.aenv(params));
        self.filter.release(&params.fenv());
    }

    #[inline]
    pub(crate) fn advance(&mut self, params: &BobParams, seconds: f32, fading: bool) {
        self.amp.advance(&self.aenv(params), seconds);
        self.filter.advance(&params.fenv(), seconds);
        let goal = if fading { 0.0 } else { velocity_level(params, self.velocity) };
        let reach = seconds * (1.0 / LEVEL_CHANGE_S);
        self.level = goal.clamp(self.level - reach, self.level + reach);
        if self.glide_left > 0.0 {
            self.glide_left = (self.glide_left - seconds / params.glide.max(1e-6)).max(0.0);
        }
    }

    pub(crate) fn has_ended(&self, fading: bool) -> bool {
        self.amp.is_idle() || fading && self.level == 0.0
    }

    /// As a MIDI key, before bend and vibrato.
    pub(crate) fn pitch(&self, params: &BobParams) -> f32 {
        self.role.pitch(params) + self.glide_from * self.glide_left * self.glide_left
    }

    /// Its level before the filter's makeup and the pan.
    #[inline]
    pub(crate) fn loudness(&self, params: &BobParams) -> f32 {
        let pedal = if matches!(self.role, Role::Pedal(_)) { params.pedal_amp } else { 1.0 };
        self.amp.level(&self.aenv(params)) * self.level * pedal
    }

    #[inline]
    pub(crate) fn target(&self, now: &Now<BobParams>, common: &Common, expression: &Expression) -> Target {
        let (params, channel) = (now.params, self.note.map_or(0, |note| note.channel));
        let lfo = |(sin, cos): (f32, f32)| sin * self.lfo_lead.1 + cos * self.lfo_lead.0;
        let vibrato = (params.vibrato + 0.5 * now.modulation(channel)).min(1.0);
        let pitch = self.pitch(params)
            + now.bend_semitones(channel)
            + expression.semitones
            + DEEPEST_VIBRATO_SEMITONES * vibrato * vibrato * lfo(common.vibrato);
        let note_hz = key_to_hz(pitch);
        let cutoff_hz = self.cutoff_hz(params, pitch, note_hz, expression.tone);
        let tuning = LadderTuning::new(cutoff_hz / (OVERSAMPLING as f32 * now.rate_hz), params.resonance);
        let gain = self.loudness(params) * tuning.makeup * common.output_gain;
        let pans = pan_gains(self.side * params.spread);
        Target {
            cycles: common.cycles_per_hz.map(|cycles| cycles * note_hz),
            levels: common.levels,
            pulse_width: 0.5 + DEEPEST_PWM * params.pwm * lfo(common.pwm),
            tuning,
            resonance: params.resonance,
            gains: [0, 1].map(|side| pans[side] * gain * expression.gains[side]),
        }
    }

    pub(crate) fn picture(&self, params: &BobParams, expression: &Expression) -> VoicePicture {
        let pitch = self.pitch(params) + expression.semitones;
        VoicePicture {
            pitch,
            cutoff_hz: self.cutoff_hz(params, pitch, key_to_hz(pitch), expression.tone),
            aenv_level: self.amp.level(&self.aenv(params)),
            fenv_level: self.filter.level(&params.fenv()),
            is_pedal: matches!(self.role, Role::Pedal(_)),
        }
    }

    #[inline]
    fn cutoff_hz(&self, params: &BobParams, pitch: f32, note_hz: f32, tone: f32) -> f32 {
        let mut cutoff_hz = params.tuned_filter_hz(pitch, note_hz, self.filter.level(&params.fenv()));
        if tone != 0.0 {
            cutoff_hz = audible_hz(cutoff_hz * semitones_to_ratio(TONE_SEMITONES * tone));
        }
        if matches!(self.role, Role::Pedal(_)) { cutoff_hz.max(PEDAL_HARMONICS * note_hz) } else { cutoff_hz }
    }

    /// The pedal note holds its peak, so that it lasts under a plucked arpeggio.
    #[inline]
    fn aenv(&self, params: &BobParams) -> Adsr {
        let aenv = params.aenv();
        if matches!(self.role, Role::Pedal(_)) { Adsr { sustain: 1.0, ..aenv } } else { aenv }
    }
}

fn velocity_level(params: &BobParams, velocity: f32) -> f32 {
    let level = 1.0 - params.velocity * (1.0 - velocity);
    level * level
}
