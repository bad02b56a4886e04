//! Modnet's parameter table.

use imago_core::{Param, Scale, Taper, Trigger, Unit, params};
use imago_dsp::Adsr;

use crate::Algorithm;

/// Quicker edges than these would click.
const SHORTEST_ATTACK_S: f32 = 0.001;
const SHORTEST_FALL_S: f32 = 0.008;

const fn semitone(name: &'static str) -> Param {
    Param::integer(name, -12, 12, 0).unit(Unit::Semitones).label("Semitone")
}

const fn detune(name: &'static str) -> Param {
    Param::number(name, -1.0, 1.0, 0.0, Unit::Semitones).label("Detune")
}

const fn stage(name: &'static str, default: f32) -> Param {
    Param::number(name, 0.0, 30.0, default, Unit::Seconds).taper(Taper::Root(4.0))
}

const fn rate(name: &'static str, default: f32) -> Param {
    Param::number(name, 0.0, 20.0, default, Unit::Hertz).taper(Taper::Root(4.0))
}

params! {
    /// Modnet's settings.
    pub struct ModnetParams {
        "Network" {
            /// How many sine operators the algorithms build their patches from.
            operators: usize = Param::integer("Operators", 1, 16, 16),
            /// How many operators are updated in each frame, in turn. Fewer than Operators adds a digital grit.
            quality: usize = Param::integer("Quality", 1, 16, 16),
        }
        "A" {
            /// The meta-algorithm that makes patch A.
            a_algorithm: Algorithm = Algorithm::Brass.param("A Algorithm").label("Algorithm"),
            /// The first parameter of A's algorithm. In most it sets how strong the modulation is.
            a_param0: f32 = Param::amount("A Depth (Param 0)", 0.5).label("Param 0").per_note(),
            /// The second parameter of A's algorithm. In most it moves the operators' frequencies.
            a_param1: f32 = Param::amount("A Ratios (Param 1)", 0.5).label("Param 1").per_note(),
            /// Transposes patch A by octaves. At 4, keys sound as written.
            a_octave: i32 = Param::integer("A Octave", 0, 8, 4).label("Octave"),
            /// Transposes patch A by semitones.
            a_semitone: i32 = semitone("A Semitone"),
            /// Transposes patch A by a part of a semitone.
            a_detune: f32 = detune("A Detune").per_note(),
            /// The level of patch A.
            a_amp: f32 = Param::amount("A Level", 0.7).label("Amp").per_note(),
        }
        "B" {
            /// The meta-algorithm that makes patch B.
            b_algorithm: Algorithm = Algorithm::WavingChord.param("B Algorithm").label("Algorithm"),
            /// The first parameter of B's algorithm. In most it sets how strong the modulation is.
            b_param0: f32 = Param::amount("B Depth (Param 0)", 0.5).label("Param 0").per_note(),
            /// The second parameter of B's algorithm. In most it moves the operators' frequencies.
            b_param1: f32 = Param::amount("B Ratios (Param 1)", 0.5).label("Param 1").per_note(),
            /// Transposes patch B by octaves. At 4, keys sound as written.
            b_octave: i32 = Param::integer("B Octave", 0, 8, 4).label("Octave"),
            /// Transposes patch B by semitones.
            b_semitone: i32 = semitone("B Semitone"),
            /// Transposes patch B by a part of a semitone.
            b_detune: f32 = detune("B Detune").per_note(),
            /// The level of patch B.
            b_amp: f32 = Param::amount("B Level", 0.7).label("Amp").per_note(),
        }
        "Morph" {
            /// Moves every frequency, matrix entry and level from patch A (0%) to patch B (100%).
            morph: f32 = Param::amount("Morph", 0.0).per_note(),
            /// Stretches out both ends of the morph, where the best sounds lie. At 1 it is a straight line.
            morph_easing: f32 = Param::number("Morph Easing", 1.0, 10.0, 3.0, Unit::None)
                .taper(Taper::Log).label("Easing"),
            /// The speed of the LFO on the morph.
            morph_mod_freq: f32 = rate("Morph Mod Rate", 0.05).label("Mod Freq"),
            /// How far the LFO moves the morph to either side.
            morph_mod_strength: f32 = Param::amount("Morph Mod Strength", 0.0)
                .taper(Taper::Root(2.0)).label("Strength"),
        }
        "Output" {
            /// The cutoff of the low-pass, which falls by 12 dB an octave.
            lpf_freq: f32 = Param::hertz("Low-Pass", 20.0, 20_000.0, 16_000.0).label("LPF"),
            /// The cutoff of the high-pass, which falls by 12 dB an octave.
            hpf_freq: f32 = Param::hertz("High-Pass", 10.0, 20_000.0, 20.0).label("HPF"),
            volume: f32 = Param::VOLUME,
        }
        "Envelope" {
            /// The time that a note takes to reach its peak.
            attack: f32 = stage("Attack", 0.04).per_note(),
            /// The time that a note takes to fall to its sustain.
            decay: f32 = stage("Decay", 1.0).per_note(),
            /// A note's level while it is held.
            sustain: f32 = Param::amount("Sustain", 1.0).per_note(),
            /// The time that a note takes to fall silent after it ends.
            release: f32 = stage("Release", 0.5).per_note(),
        }
        "Voices" {
            /// How many notes sound at once.
            voices: usize = Param::integer("Voices", 1, 8, 8),
            /// How much a key's velocity sets its level and, through Bloom, its brightness.
            velocity: f32 = Param::amount("Velocity", 0.8),
            /// Makes a note open as it swells and dull as it dies, and gives low notes more harmonics.
            bloom: f32 = Param::amount("Bloom", 0.7).per_note(),
            /// Lets each note's operators wander slowly in tuning and in FM depth.
            drift: f32 = Param::amount("Drift", 0.2).per_note(),
            /// The depth of a vibrato that grows as a note is held: a semitone at 100%. The mod wheel adds to it.
            vibrato: f32 = Param::amount("Vibrato", 0.0).taper(Taper::Root(2.0)).per_note(),
            /// Spreads the operators across the stereo field.
            width: f32 = Param::amount("Stereo Width", 0.8).label("Width").per_note(),
            bend_range: i32 = Param::BEND_RANGE,
            mpe: bool = Param::MPE,
        }
        "Notes" {
            /// How many notes a second it adds by itself above the held keys. At 0 it adds none.
            note_freq: f32 = rate("Note Rate", 0.0).label("Freq").smoothing(0.0),
            /// How likely each added note is to sound. Lower it to fade the music by thinning it.
            note_chance: f32 = Param::amount("Note Chance", 0.7).label("Chance").smoothing(0.0),
            /// How far above its key an added note may lie.
            note_range: i32 = Param::integer("Note Range", 0, 48, 19).unit(Unit::Semitones).label("Range"),
            /// The notes that it may add. Each scale has one more, and so more tension.
            scale: Scale = Scale::Minor7.param("Note Scale").label("Scale"),
        }
        "Trigger Behavior" {
            seed: usize = Param::SEED,
            trigger: Trigger = Param::TRIGGER,
        }
    }
}

impl ModnetParams {
    /// The envelope's settings.
    pub fn envelope(&self) -> Adsr {
        Adsr {
            attack_s: self.attack.max(SHORTEST_ATTACK_S),
            decay_s: self.decay.max(SHORTEST_FALL_S),
            sustain: self.sustain,
            release_s: self.release.max(SHORTEST_FALL_S),
        }
    }
}
