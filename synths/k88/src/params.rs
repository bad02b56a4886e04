//! K88's parameter table, and the quantities that follow from it.

use std::ops::Range;

use imago_core::{Param, Scale, Taper, Trigger, Unit, choices, params};

pub(crate) const MOST_VOICES: usize = 32;
pub(crate) const FASTEST_NOTES_HZ: f32 = 50.0;
pub(crate) const LONGEST_DELAY_S: f32 = 0.35;

choices! {
    /// How voices take their grains.
    pub enum Mode {
        Orchestra = "orchestra",
        Swarm = "swarm",
    }
}

const fn time(name: &'static str, label: &'static str, max: f32, default: f32) -> Param {
    Param::number(name, 0.0, max, default, Unit::Seconds).taper(Taper::Root(3.0)).label(label)
}

const fn rate(name: &'static str, max: f32, default: f32) -> Param {
    Param::number(name, 0.0, max, default, Unit::Hertz).taper(Taper::Root(4.0)).label("Freq")
}

const fn limit(name: &'static str, label: &'static str, default: i32) -> Param {
    Param::integer(name, -48, 48, default).unit(Unit::Semitones).label(label)
}

params! {
    /// K88's settings.
    pub struct K88Params {
        "Mode" {
            /// An orchestra of playheads that slide over the bank, or a swarm of random notes on a scale.
            mode: Mode = Mode::Swarm.param("Mode"),
            /// On, grains come from the bank or your sample. Off, they come from a sine.
            sampler_on: bool = Param::switch("Sampler", true),
            /// How many voices play. The keys of a chord share them.
            voices: usize = Param::integer("Voices", 1, MOST_VOICES as i32, 8),
            /// How much of the bank one grain covers. Played an octave lower, it lasts twice as long.
            grain_ms: f32 = Param::number("Grain Size", 5.0, 2000.0, 200.0, Unit::Milliseconds)
                .taper(Taper::Log).label("Grain").per_note(),
            /// The level of a second grain that fills the gaps. At 0 the grains pulse, and at 100% they flow.
            overlap: f32 = Param::amount("Grain Overlap", 0.6).label("Overlap"),
        }
        "Pitch" {
            octave: i32 = Param::OCTAVE,
            semitone: i32 = Param::SEMITONE,
            /// Transposes by part of a semitone.
            detune: f32 = Param::number("Detune", -1.0, 1.0, 0.0, Unit::Semitones).per_note(),
        }
        "Bank offset" {
            /// Where in the bank or your sample the grains start.
            offset: f32 = Param::amount("Bank Offset", 0.005).label("Offset").per_note(),
            /// Moves the offset by this much of the bank's time.
            fine_offset: f32 = Param::number("Fine Offset", -2.0, 2.0, 0.0, Unit::Seconds)
                .taper(Taper::Root(2.0)).label("Fine").per_note(),
        }
        "Orchestra" {
            /// The distance from each playhead to the next, in the bank's time.
            voice_spread: f32 = time("Playhead Spread", "Spread", 10.0, 0.3).per_note(),
            /// How far after its playhead a grain may start. At 0, short grains sound robotic.
            random_offset: f32 = time("Random Offset", "Random", 5.0, 0.014).per_note(),
            /// Fans the playheads' pitches out over this interval, around the root.
            cluster: f32 = Param::number("Pitch Cluster", 0.0, 48.0, 0.0, Unit::Semitones).taper(Taper::Root(3.0))
                .label("Cluster").per_note(),
        }
        "Offset modulation" {
            /// How often the offset sets out for a new random place.
            offset_mod_freq: f32 = rate("Offset Mod Rate", 50.0, 0.16),
            /// How much of the bank after the offset those places cover.
            offset_mod_amount: f32 = Param::amount("Offset Mod Amount", 0.03).taper(Taper::Root(2.0)).label("Amount"),
            /// At 0 the offset jumps, and at 100% it takes ten seconds to cross its range.
            offset_mod_smoothness: f32 = Param::amount("Offset Mod Smoothness", 0.87).label("Smooth"),
        }
        "Swarm" {
            /// How many notes each voice plays in a second.
            note_freq: f32 = Param::hertz("Note Rate", 0.01, FASTEST_NOTES_HZ, 0.7).label("Note Freq").per_note(),
            /// How likely each note is to sound, or in the orchestra each grain. Lower it to fade by thinning.
            note_chance: f32 = Param::amount("Note Chance", 1.0).label("Chance").smoothing(0.0).per_note(),
            /// The lowest note, from the root.
            pitch_min: i32 = limit("Pitch Min", "Min", -12),
            /// The highest note, from the root.
            pitch_max: i32 = limit("Pitch Max", "Max", 12),
            /// The notes that the swarm may use. Each scale adds one note, and so more tension.
            scale: Scale = Scale::Fifth.param("Scale"),
            /// Makes high notes quieter: at 100%, by 9 dB for each octave above the lowest.
            pitch_attenuation: f32 = Param::amount("Pitch Attenuation", 0.3).label("Atten"),
            /// The depth of each voice's random vibrato: up to half a semitone at 50%, and two at 100%. The mod
            /// wheel adds to it.
            vibrato: f32 = Param::amount("Vibrato", 0.15).per_note(),
            /// Makes notes longer and shorter at random, so that the voices drift out of step.
            note_jitter: f32 = Param::amount("Note Jitter", 0.0).label("Jitter"),
            /// Leans each note's window: towards a pluck below 0, and a reversed swell above.
            note_skew: f32 = Param::number("Note Skew", -1.0, 1.0, 0.0, Unit::Percent).label("Skew"),
            /// How far after the offset a note may take its grain, so that each has a timbre of its own.
            scatter: f32 = time("Offset Scatter", "Scatter", 60.0, 0.0).per_note(),
        }
        "Delay" {
            /// The time of each voice's stereo delay: a chorus when short, an echo when long, and off at 0.
            delay_time: f32 = time("Delay Time", "Time", LONGEST_DELAY_S, 0.018),
            /// How much of each repeat goes round again.
            delay_feedback: f32 = Param::amount("Delay Feedback", 0.3).label("Feedback"),
            /// The balance between the voices and their delays.
            delay_mix: f32 = Param::amount("Delay Mix", 0.3).label("Mix"),
        }
        "Delay mod" {
            /// The speed at which the delays move. Each voice differs a little.
            delay_mod_freq: f32 = rate("Delay Mod Rate", 20.0, 0.3),
            /// How far the delays move: 5 ms either way at 100%.
            delay_mod_strength: f32 = Param::amount("Delay Mod Strength", 0.3).label("Strength"),
        }
        "Output" {
            /// The cutoff of a gentle low-pass.
            lpf_freq: f32 = Param::hertz("Low-Pass", 20.0, 20_000.0, 11_100.0),
            volume: f32 = Param::VOLUME,
            /// The level before the volume. Very high peaks are rounded off.
            gain: f32 = Param::number("Output Gain", -24.0, 24.0, 0.0, Unit::Decibels).label("Gain"),
            /// How long the twelve all-passes ring. At 0 they are off.
            reverb_decay: f32 = Param::amount("Reverb Decay", 0.62).label("Reverb"),
            /// The length of the all-passes. Longer ones smear more, and make the sound arrive later.
            reverb_size: f32 = Param::amount("Reverb Size", 0.2).label("Size").smoothing(0.0),
            /// How much of the sound goes through the all-passes. Lower it for sharper notes.
            reverb_mix: f32 = Param::amount("Reverb Mix", 1.0).label("Mix"),
            /// How far the voices are spread across the stereo field.
            width: f32 = Param::amount("Stereo Width", 0.8).label("Width").smoothing(0.0),
        }
        "Keys" {
            /// The time that a key takes to reach its full level.
            attack: f32 = time("Attack", "Attack", 30.0, 0.02).per_note(),
            /// The time that a key takes to fall silent after it is let go.
            release: f32 = time("Release", "Release", 30.0, 1.0).per_note(),
            /// How much a key's velocity sets its level.
            velocity: f32 = Param::amount("Velocity", 0.7),
            bend_range: i32 = Param::BEND_RANGE,
            mpe: bool = Param::MPE,
        }
        "Trigger Behavior" {
            seed: usize = Param::SEED,
            trigger: Trigger = Param::TRIGGER,
        }
    }
}

impl K88Params {
    /// The degrees of the scale that lie within the pitch limits, whichever way round those are.
    pub fn degrees(&self) -> Range<i32> {
        let notes = self.scale.notes();
        let first_from = |semitones: i32| {
            let below = notes.iter().filter(|&&note| note < semitones.rem_euclid(12)).count();
            semitones.div_euclid(12) * notes.len() as i32 + below as i32
        };
        first_from(self.pitch_min.min(self.pitch_max))..first_from(self.pitch_min.max(self.pitch_max) + 1)
    }

    /// Where a voice's playhead is, in a sample of `length_s`, with the modulation from 0 to 1. It wraps.
    pub fn playhead_s(&self, voice: usize, modulation: f64, length_s: f64) -> f64 {
        let spread_s = if self.mode == Mode::Orchestra { f64::from(self.voice_spread) } else { 0.0 };
        let place = f64::from(self.offset) + modulation * f64::from(self.offset_mod_amount);
        place * length_s + f64::from(self.fine_offset) + voice as f64 * spread_s
    }

    /// At middle C.
    pub(crate) fn grains_a_second(&self) -> f64 {
        1000.0 / f64::from(self.grain_ms)
    }

    /// A voice's distance from the root in the orchestra's cluster, in semitones.
    pub fn cluster_pitch(&self, voice: usize) -> f32 {
        // Steps of the golden ratio fill the interval evenly at any count, and form no chord.
        self.cluster * ((0.5 + voice as f32 * 0.618_034).fract() - 0.5)
    }
}
