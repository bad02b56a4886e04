//! What a unit's bytes come to in hertz, seconds, semitones, decibels and beats.

use std::f64::consts::PI;
use std::ops::RangeInclusive;

use imago_core::{Param, Unit as Measure};

use crate::model::*;
use crate::tuning::{self, centred, fraction};

const RATE_HZ: f64 = tuning::RATE_HZ as f64;

impl Unit {
    /// A new unit of each kind, in the order of [`NAMES`](Self::NAMES).
    pub fn all_new() -> [Self; 12] {
        [
            Self::Envelope(Envelope::default()),
            Self::Oscillator(Oscillator::default()),
            Self::Filter(Filter::default()),
            Self::Distortion(Distortion::default()),
            Self::Delay(Delay::default()),
            Self::Arithmetic(Arithmetic::default()),
            Self::Store(Store::default()),
            Self::Panning(Panning::default()),
            Self::Output(Output::default()),
            Self::Accumulate(Accumulate::default()),
            Self::Load(Load::default()),
            Self::Glitch(Glitch::default()),
        ]
    }

    /// A new unit of the same kind.
    pub fn renewed(&self) -> Self {
        Self::all_new()[usize::from(self.type_number()) - 1]
    }

    /// What a setting means, or nothing if the unit lacks it. An envelope's times are those of a full sweep.
    pub fn reading(&self, setting: Setting, bpm: f32) -> String {
        let Some(byte) = self.byte(setting) else { return String::new() };
        let (part, signed) = (fraction(byte), centred(byte));
        match (self, setting) {
            (_, Setting::Attack | Setting::Decay | Setting::Release) => {
                seconds(1.0 / tuning::envelope_step(part) / RATE_HZ)
            }
            (Self::Oscillator(it), Setting::Transpose) if it.lfo => {
                let beats = (-64.0 * signed / 12.0).exp2();
                format!("{} · {}", beats_text(beats), hertz(f64::from(bpm) / 60.0 / beats))
            }
            (_, Setting::Transpose) => shown(64.0 * signed, Measure::Semitones),
            (_, Setting::Detune) => format!("{} ct", with_sign(100.0 * signed)),
            (_, Setting::GateBits) => format!("{:08b}", byte.reverse_bits()),
            (_, Setting::Phase) => format!("{:.0}°", 360.0 * part),
            (_, Setting::Shape | Setting::Amount) => format!("{}%", with_sign(100.0 * signed)),
            (_, Setting::Frequency) => hertz((part * part / 2.0).min(1.0).asin() * RATE_HZ / PI),
            (_, Setting::Resonance) if byte == 0 => "Q ∞".into(),
            (_, Setting::Resonance) => format!("Q {}", shown(1.0 / part, Measure::None)),
            // The shaper's slope at zero.
            (_, Setting::Drive) => decibels(part / (1.0 - part).max(0.0)),
            (_, Setting::HoldRate) => hertz(part.min(1.0).powi(2) * RATE_HZ),
            (Self::Delay(it), Setting::Time) => {
                let length = seconds(it.frames(0, 0, bpm) as f64 / RATE_HZ);
                match (it.reverb, it.sync) {
                    (Reverb::Off, Sync::Tempo) => synced(byte, 1, &length),
                    (Reverb::Off, Sync::Off) => length,
                    (Reverb::Off, Sync::Note) => "the note's period".into(),
                    _ => "eight combs".into(),
                }
            }
            (Self::Glitch(it), Setting::Time) => {
                synced(byte, 4, &seconds(f64::from(it.slice_frames(bpm)) / RATE_HZ))
            }
            (_, Setting::Pregain) => decibels(part * part),
            (_, Setting::LfoRate) => hertz(part.powi(4) / 1024.0 * RATE_HZ),
            (_, Setting::LfoDepth) => seconds(2048.0 * part.powi(4) / RATE_HZ),
            (_, Setting::Position) if byte == 64 => "centre".into(),
            (_, Setting::Position) => {
                format!("{:.0}% {}", 100.0 * signed.abs(), if byte < 64 { "left" } else { "right" })
            }
            (_, Setting::Value) => shown(signed, Measure::None),
            (_, Setting::Active) => if byte == 0 { "off" } else { "on" }.into(),
            (_, Setting::SizeChange) => format!("× {:.3}", (signed / 4.0).exp2()),
            (_, Setting::PitchChange) => shown(3.0 * signed, Measure::Semitones),
            (Self::Delay(_), Setting::Dry) | (_, Setting::Sustain | Setting::Gain | Setting::AuxSend) => {
                decibels(part)
            }
            _ => shown(part, Measure::Percent),
        }
    }
}

impl Setting {
    /// The bytes that its slider gives. The shaper has no answer at 0 and 128.
    pub fn range(self) -> RangeInclusive<u8> {
        match self {
            Self::Shape | Self::Drive => 1..=127,
            Self::GateBits => 0..=255,
            _ => 0..=128,
        }
    }
}

/// As every other control of Imago's shows a number.
fn shown(number: f64, measure: Measure) -> String {
    Param::number("", f32::MIN, f32::MAX, 0.0, measure).format(number as f32)
}

fn hertz(hz: f64) -> String {
    shown(hz, Measure::Hertz)
}

fn seconds(seconds: f64) -> String {
    shown(seconds, Measure::Seconds)
}

fn decibels(gain: f64) -> String {
    match gain {
        0.0 => "-∞ dB".into(),
        f64::INFINITY => "+∞ dB".into(),
        _ => shown(20.0 * gain.log10(), Measure::Decibels),
    }
}

fn with_sign(number: f64) -> String {
    if number == 0.0 { "0".into() } else { format!("{number:+.0}") }
}

/// Whole numbers and simple fractions as a musician writes them.
fn beats_text(beats: f64) -> String {
    let is_whole = |number: f64| (number - number.round()).abs() < 1e-6;
    let noun = if beats > 1.0 { "beats" } else { "beat" };
    match (2..=64).map(f64::from).find(|parts| is_whole(beats * parts)) {
        Some(parts) if !is_whole(beats) => format!("{:.0}/{parts} {noun}", beats * parts),
        _ => format!("{} {noun}", shown(beats, Measure::None)),
    }
}

fn synced(time: u8, divisor: u8, length: &str) -> String {
    let (numerator, denominator) = tuning::synced_beats(time);
    format!("{} · {length}", beats_text(f64::from(numerator) / f64::from(denominator * divisor)))
}
