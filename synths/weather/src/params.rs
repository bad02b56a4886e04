//! Weather's parameter table.

use imago_core::{Param, Scale, Taper, Trigger, Unit, params};
use imago_dsp::Adsr;

use crate::{FilterMode, Oscillator};

/// Quicker edges than these would click.
const SHORTEST_ATTACK_S: f32 = 0.001;
const SHORTEST_RELEASE_S: f32 = 0.006;

const fn lfo_rate(name: &'static str, label: &'static str, default: f32) -> Param {
    Param::number(name, 0.0, 100.0, default, Unit::Hertz).taper(Taper::Root(5.0)).label(label)
}

const fn time(name: &'static str, max: f32, default: f32) -> Param {
    Param::number(name, 0.0, max, default, Unit::Seconds).taper(Taper::Root(4.0))
}

params! {
    /// Weather's settings. A grain keeps those that it was born with, so they need no smoothing.
    pub struct WeatherParams {
        "Grains" {
            /// The wave in each grain.
            oscillator: Oscillator = Oscillator::Sine.param("Oscillator"),
            /// Grains a second in each channel: drops when few, and wind when many.
            grain_freq: f32 = Param::hertz("Grain Rate", 0.1, 20_000.0, 600.0).label("Grain Freq").smoothing(0.0).per_note(),
            /// How far a grain's pitch may lie from Base Freq: two octaves either way at 100%.
            spread: f32 = Param::amount("Pitch Spread", 0.8).label("Spread").smoothing(0.0).per_note(),
            /// The middle pitch of the grains at key 60.
            base_freq: f32 = Param::hertz("Grain Pitch", 20.0, 16_000.0, 600.0).label("Base Freq").smoothing(0.0).per_note(),
            /// The length of a grain. Short ones are ticks, and long ones have a clear pitch.
            grain_ms: f32 = Param::number("Grain Length", 0.1, 4000.0, 40.0, Unit::Milliseconds)
                .taper(Taper::Log).label("Length").smoothing(0.0).per_note(),
        }
        "Character" {
            /// At 0 grains come like clockwork. At 100% each comes anywhere within its turn.
            scatter: f32 = Param::amount("Timing Scatter", 1.0).label("Scatter").smoothing(0.0),
            /// Makes most grains faint and a few loud, and high ones shorter, as in real rain.
            size_spread: f32 = Param::amount("Size Spread", 0.0).label("Sizes").smoothing(0.0).per_note(),
            /// Turns a grain's soft swell into a strike that dies away.
            strike: f32 = Param::amount("Strike", 0.0).smoothing(0.0).per_note(),
            /// How far a grain's pitch slides during its length. A drip rises.
            chirp: f32 = Param::number("Chirp", -36.0, 36.0, 0.0, Unit::Semitones).smoothing(0.0).per_note(),
            /// Chops each grain into a train of pulses, like a cricket's chirp or a frog's croak.
            pulse: f32 = Param::amount("Pulse", 0.0).smoothing(0.0).per_note(),
            /// Pulses a second within a grain.
            pulse_freq: f32 = Param::hertz("Pulse Rate", 1.0, 500.0, 30.0).label("Rate").smoothing(0.0),
        }
        "Filter" {
            /// Keeps grains and filters on the scale of the key. Under a chord, they keep to its notes.
            pitch_quantize: bool = Param::switch("Pitch Quantize", false).label("Quantize"),
            /// The notes that quantised pitches may take. Each scale adds one note, and so more tension.
            scale: Scale = Scale::Minor7.param("Scale"),
            /// The low end of the filters' travel at key 60.
            min_freq: f32 = Param::hertz("Filter Min", 20.0, 20_000.0, 250.0).label("Min Freq").per_note(),
            /// The high end of the filters' travel at key 60.
            max_freq: f32 = Param::hertz("Filter Max", 20.0, 20_000.0, 1600.0).label("Max Freq").per_note(),
            /// The sharpness of the resonance: a rush when low, and a whistle when high.
            base_q: f32 = Param::number("Filter Q", 0.5, 500.0, 3.0, Unit::None).taper(Taper::Log).label("Base Q").per_note(),
            /// What the filters let through. Off passes the bare grains.
            filter_mode: FilterMode = FilterMode::Band.param("Filter Mode").label("Mode"),
            /// The time that a filter takes from one quantised note to the next.
            glide: f32 = time("Filter Glide", 5.0, 0.02).label("Glide"),
        }
        "FLFO" {
            /// The speed at which the left filter's frequency moves.
            flfo_left_freq: f32 = lfo_rate("Filter LFO Rate Left", "Left", 0.11),
            /// The speed at which the right filter's frequency moves.
            flfo_right_freq: f32 = lfo_rate("Filter LFO Rate Right", "Right", 0.137),
            /// How much of the way between Min Freq and Max Freq the filters travel. At 0 they rest midway.
            flfo_strength: f32 = Param::amount("Filter LFO Depth", 0.6).label("Strength"),
        }
        "QLFO" {
            /// The speed at which the left filter's resonance moves.
            qlfo_left_freq: f32 = lfo_rate("Q LFO Rate Left", "Left", 0.07),
            /// The speed at which the right filter's resonance moves.
            qlfo_right_freq: f32 = lfo_rate("Q LFO Rate Right", "Right", 0.093),
            /// How far the resonance moves: from a quarter to four times Base Q at 100%.
            qlfo_strength: f32 = Param::amount("Q LFO Depth", 0.4).label("Strength"),
        }
        "Gusts" {
            /// Swells that never repeat, which raise the level and both filters together.
            gust: f32 = Param::amount("Gust", 0.0),
            /// About how many gusts come in a second.
            gust_freq: f32 = lfo_rate("Gust Rate", "Rate", 0.15),
            /// Turns the four LFOs from sines into random curves.
            wander: f32 = Param::amount("LFO Wander", 0.0).label("Wander"),
        }
        "Keys" {
            octave: i32 = Param::OCTAVE,
            semitone: i32 = Param::SEMITONE,
            /// How many keys sound at once, each with its own grains and filters.
            voices: usize = Param::integer("Voices", 1, 8, 6),
            /// The time that a key takes to reach its full level.
            attack: f32 = time("Attack", 30.0, 0.0).per_note(),
            /// The time that a key takes to fall silent after it ends.
            release: f32 = time("Release", 30.0, 1.0).per_note(),
            /// How much a key's velocity sets its level.
            velocity: f32 = Param::amount("Velocity", 0.85),
            bend_range: i32 = Param::BEND_RANGE,
            mpe: bool = Param::MPE,
        }
        "Output" {
            /// At 100% the channels have nothing in common, and at 0 they are mixed to mono.
            width: f32 = Param::amount("Stereo Width", 1.0).label("Width"),
            volume: f32 = Param::VOLUME,
        }
        "Trigger Behavior" {
            seed: usize = Param::SEED,
            trigger: Trigger = Param::TRIGGER,
        }
    }
}

impl WeatherParams {
    pub(crate) fn envelope(&self) -> Adsr {
        let release_s = self.release.max(SHORTEST_RELEASE_S);
        Adsr { attack_s: self.attack.max(SHORTEST_ATTACK_S), decay_s: 0.0, sustain: 1.0, release_s }
    }
}
