//! The settings of the mixer, the buses and the master. Sheets move them as they move any parameter.

use imago_core::{Param, Taper, Unit, params};

/// A level this low is silence.
const OFF_DB: f32 = -60.0;
pub(crate) const LOWEST_HZ: f32 = 20.0;
pub(crate) const HIGHEST_HZ: f32 = 20_000.0;

const LEVEL: Param = Param::number("Level", OFF_DB, 24.0, 0.0, Unit::Decibels);

const fn freq(name: &'static str, default: f32) -> Param {
    Param::hertz(name, LOWEST_HZ, HIGHEST_HZ, default)
}

const fn boost(name: &'static str) -> Param {
    Param::number(name, -24.0, 24.0, 0.0, Unit::Decibels)
}

/// The factor for a level.
pub(crate) fn gain(level_db: f32) -> f32 {
    if level_db <= OFF_DB { 0.0 } else { (level_db * (std::f32::consts::LN_10 / 20.0)).exp() }
}

params! {
    /// One track's strip.
    pub struct MixerParams {
        "Fader" {
            /// The track's level, before its sends. At -60 dB it is silent.
            level: f32 = LEVEL,
            /// From left (-1) to right (1).
            pan: f32 = Param::number("Pan", -1.0, 1.0, 0.0, Unit::Percent),
            /// Silences the track. It goes on playing unheard.
            mute: bool = Param::switch("Mute", false),
        }
        "Sends" {
            /// How much of the track is heard as it is.
            dry: f32 = Param::amount("Dry", 1.0),
            /// How much of the track goes to the reverb.
            reverb: f32 = Param::amount("Reverb", 0.0),
            /// How much of the track goes to the delay.
            delay: f32 = Param::amount("Delay", 0.0),
        }
        "EQ" {
            /// Takes away 12 dB an octave below this. At 20 Hz it is off.
            low_cut: f32 = freq("Low Cut", LOWEST_HZ),
            /// The gain of the low shelf.
            low_gain: f32 = boost("Low Gain"),
            /// The middle of the low shelf's slope.
            low_freq: f32 = freq("Low Freq", 200.0),
            /// The gain of the bell.
            mid_gain: f32 = boost("Mid Gain"),
            /// The middle of the bell.
            mid_freq: f32 = freq("Mid Freq", 1000.0),
            /// The narrowness of the bell.
            mid_q: f32 = Param::number("Mid Q", 0.2, 16.0, 0.8, Unit::None).taper(Taper::Log),
            /// The gain of the high shelf.
            high_gain: f32 = boost("High Gain"),
            /// The middle of the high shelf's slope.
            high_freq: f32 = freq("High Freq", 4000.0),
            /// Takes away 12 dB an octave above this. At 20 kHz it is off.
            high_cut: f32 = freq("High Cut", HIGHEST_HZ),
        }
        "Notes" {
            /// Moves the track's keys and notes. A stem keeps its pitch.
            transpose: i32 = Param::integer("Transpose", -48, 48, 0).unit(Unit::Semitones),
            /// How likely each note of the track's phrase is to sound.
            chance: f32 = Param::amount("Chance", 1.0).smoothing(0.0),
        }
    }
}

params! {
    /// The reverb bus.
    pub struct ReverbParams {
        "Reverb" {
            /// The level of the return. At 0 dB it is about as loud as what is sent, whatever the decay.
            level: f32 = LEVEL,
            /// The time in which the tail falls by 60 dB.
            decay: f32 = Param::seconds("Decay", 0.3, 60.0, 5.0),
            /// From a chamber to a vast hall.
            size: f32 = Param::amount("Size", 0.7),
            /// The frequency at which the tail dies twice as fast.
            damping: f32 = Param::hertz("Damping", 500.0, HIGHEST_HZ, 5000.0),
            /// Keeps what lies below this out of the reverb.
            low_cut: f32 = Param::hertz("Low Cut", LOWEST_HZ, 2000.0, 80.0),
            /// The wait before the reverb begins.
            predelay: f32 = Param::number("Predelay", 0.0, imago_dsp::Reverb::LONGEST_PREDELAY_S, 0.02, Unit::Seconds),
            /// How much the tail shimmers. It is what keeps a long tail from ringing.
            modulation: f32 = Param::amount("Modulation", 0.5),
        }
    }
}

params! {
    /// The delay bus.
    pub struct DelayParams {
        "Delay" {
            /// The level of the return.
            level: f32 = LEVEL,
            /// The time between echoes, which is held to 4 seconds.
            beats: f32 = Param::number("Beats", 0.01, 16.0, 0.75, Unit::None).taper(Taper::Log).smoothing(0.0),
            /// The level of each echo against the one before.
            feedback: f32 = Param::number("Feedback", 0.0, 0.95, 0.4, Unit::Percent),
            /// Each echo loses more of what lies above this.
            damping: f32 = Param::hertz("Damping", 200.0, HIGHEST_HZ, 4000.0),
            /// At 100% echoes go from side to side, and at 0 they stay where the track is.
            ping_pong: f32 = Param::amount("Ping-Pong", 0.7),
            /// How much of the return goes on to the reverb.
            reverb: f32 = Param::amount("Reverb", 0.3),
        }
    }
}

params! {
    /// The sum of the buses.
    pub struct MasterParams {
        "Master" {
            /// The level that goes into Wobble and the limiter.
            level: f32 = LEVEL,
            /// The highest true peak that the limiter lets out.
            ceiling: f32 = Param::number("Ceiling", -24.0, 0.0, -1.0, Unit::Decibels),
        }
    }
}
