//! BOB's parameter table, and the quantities that follow from it.

use imago_core::{Param, Scale, Taper, Trigger, Unit, params, root_pitch};
use imago_dsp::Adsr;

use crate::Pattern;

/// What full key tracking adds for each key. At this scale both known settings of the original sound.
const KEY_TRACK_HZ: f32 = 80.0;
/// Quicker edges than these would click.
const SHORTEST_ATTACK_S: f32 = 0.001;
const SHORTEST_FALL_S: f32 = 0.004;

const fn time(name: &'static str, label: &'static str, default: f32) -> Param {
    Param::number(name, 0.0, 30.0, default, Unit::Seconds).taper(Taper::Root(5.0)).label(label)
}

const fn interval(name: &'static str, label: &'static str, default: f32) -> Param {
    Param::number(name, -36.0, 36.0, default, Unit::Semitones).label(label)
}

const fn lfo_rate(name: &'static str, label: &'static str, default: f32) -> Param {
    Param::number(name, 0.0, 30.0, default, Unit::Hertz).taper(Taper::Root(3.0)).label(label)
}

params! {
    /// BOB's settings.
    pub struct BobParams {
        "Arpeggiateur" {
            /// On, the newest key transposes an arpeggio. Off, keys play notes.
            arp: bool = Param::switch("Arpeggiator", false).label("Arp"),
            /// The notes that the arpeggio may use. Each scale adds one note, and so more tension.
            arp_scale: Scale = Scale::Minor7.param("Arp Scale").label("Scale"),
            /// How many steps pass before the arpeggio starts over.
            arp_loop: i32 = Param::integer("Arp Loop", 1, 64, 8).label("Loop"),
            /// Plays the loop forwards and then backwards.
            arp_ping_pong: bool = Param::switch("Arp Ping-Pong", false).label("Ping-Pong"),
            /// Draws each step from anywhere in the loop.
            arp_random: bool = Param::switch("Arp Random", false).label("Random"),
            /// How likely each step is to sound. Lower it to fade the music by thinning it.
            arp_chance: f32 = Param::amount("Arp Chance", 1.0).label("Chance").smoothing(0.0),
        }
        "Pattern" {
            /// The figure, in degrees of the scale.
            arp_pattern: Pattern = Pattern::Up.param("Arp Pattern").label("Pattern"),
            /// How many of the figure's notes are played before it repeats.
            arp_length: i32 = Param::integer("Arp Length", 1, 16, 4).label("Length"),
            /// Stretches the figure's intervals. Negative values turn it upside down.
            arp_multiply: i32 = Param::integer("Arp Multiply", -12, 12, 1).label("Multiply"),
            /// How many degrees higher each repeat of the figure lies.
            arp_jump: i32 = Param::integer("Arp Jump", -12, 12, 1).label("Jump"),
        }
        "Tempo" {
            /// Follows the host's tempo, and its position while it plays.
            arp_sync: bool = Param::switch("Arp Sync", false).label("Sync"),
            /// The tempo when Sync is off.
            arp_bpm: f32 = Param::number("Arp Tempo", 1.0, 480.0, 120.0, Unit::Bpm)
                .taper(Taper::Root(2.0)).label("BPM").smoothing(0.0),
            /// Steps in a beat.
            arp_subdivision: i32 = Param::integer("Arp Subdivision", 1, 16, 4).label("Subdiv"),
            /// The part of a step for which its note is held.
            arp_gate: f32 = Param::number("Arp Gate", 0.01, 1.0, 0.5, Unit::Percent).label("Gate").smoothing(0.0),
            /// Delays every step by this part of a step.
            arp_offset: f32 = Param::amount("Arp Offset", 0.0).label("Offset"),
        }
        "Pedal note" {
            /// The drone's distance from the root.
            pedal_pitch: f32 = interval("Pedal Pitch", "Pitch", -12.0),
            /// The level of a drone that lasts as long as a key is held.
            pedal_amp: f32 = Param::amount("Pedal Level", 0.0).label("Amp"),
        }
        "Pitch" {
            octave: i32 = Param::OCTAVE,
            semitone: i32 = Param::SEMITONE,
            /// The square's distance from the note. Fractions detune it.
            square_pitch: f32 = interval("Square Pitch", "Square", 0.0).per_note(),
            /// The saw's distance from the note. Fractions detune it.
            saw_pitch: f32 = interval("Saw Pitch", "Saw", 0.0).per_note(),
            /// The sine's distance from the note. Fractions detune it.
            sine_pitch: f32 = interval("Sine Pitch", "Sine", 0.0).per_note(),
            /// The speed of the vibrato.
            vibrato_freq: f32 = lfo_rate("Vibrato Rate", "Vib Freq", 5.5),
            /// The depth of the vibrato: half a semitone at 50%, and two at 100%. The mod wheel adds to it.
            vibrato: f32 = Param::amount("Vibrato", 0.0).per_note(),
        }
        "OSC amp" {
            /// The level of the square.
            square_amp: f32 = Param::amount("Square Level", 0.0).label("Square").per_note(),
            /// The level of the saw.
            saw_amp: f32 = Param::amount("Saw Level", 0.7).label("Saw").per_note(),
            /// The level of the sine.
            sine_amp: f32 = Param::amount("Sine Level", 0.3).label("Sine").per_note(),
            /// The speed at which the square's pulse width moves.
            pwm_freq: f32 = lfo_rate("PWM Rate", "PWM Freq", 0.3),
            /// How far the square's pulse width moves.
            pwm: f32 = Param::amount("PWM", 0.0).per_note(),
        }
        "Filter" {
            /// Where the filter rests. Below zero, only the envelope or key tracking can open it.
            cutoff: f32 = Param::number("Cutoff", -10_000.0, 20_000.0, 1500.0, Unit::Hertz).taper(Taper::Root(2.5)).per_note(),
            /// Opens the filter for higher notes: at 100%, by 80 Hz for each key above key 0.
            key_track: f32 = Param::amount("Key Track", 0.0),
            /// What the filter envelope adds at its peak.
            fenv_amount: f32 = Param::number("Filter Env Amount", -20_000.0, 20_000.0, 2500.0, Unit::Hertz)
                .taper(Taper::Root(2.5)).label("FENV").per_note(),
            /// Stresses the cutoff. From 91% the filter sings by itself.
            resonance: f32 = Param::amount("Resonance", 0.2).per_note(),
            /// Adds this multiple of the note's frequency to the cutoff, so that resonance plays in tune.
            key_ratio: f32 = Param::number("Filter Harmonic", 0.0, 16.0, 0.0, Unit::None)
                .taper(Taper::Root(2.0)).label("Harmonic").per_note(),
            /// Pushes the filter into saturation.
            drive: f32 = Param::amount("Drive", 0.0).per_note(),
        }
        "FENV" {
            /// The time that the filter envelope takes to reach its peak.
            fenv_attack: f32 = time("Filter Attack", "Attack", 0.005).per_note(),
            /// The time that the filter envelope takes to fall to its sustain.
            fenv_decay: f32 = time("Filter Decay", "Decay", 0.8).per_note(),
            /// The filter envelope's level while the note is held.
            fenv_sustain: f32 = Param::amount("Filter Sustain", 0.3).label("Sustain").per_note(),
            /// The time that the filter envelope takes to close after the note.
            fenv_release: f32 = time("Filter Release", "Release", 0.3).per_note(),
        }
        "AENV" {
            /// The time that a note takes to reach its peak.
            aenv_attack: f32 = time("Amp Attack", "Attack", 0.005).per_note(),
            /// The time that a note takes to fall to its sustain.
            aenv_decay: f32 = time("Amp Decay", "Decay", 0.6).per_note(),
            /// A note's level while it is held.
            aenv_sustain: f32 = Param::amount("Amp Sustain", 0.8).label("Sustain").per_note(),
            /// The time that a note takes to fall silent after it ends.
            aenv_release: f32 = time("Amp Release", "Release", 0.2).per_note(),
        }
        "Voices" {
            /// How many notes sound at once. With more than one, the arpeggio's notes ring over each other.
            voices: usize = Param::integer("Voices", 1, 16, 8),
            /// The time that a note takes to slide from the one before it.
            glide: f32 = Param::number("Glide", 0.0, 5.0, 0.0, Unit::Seconds).taper(Taper::Root(3.0)),
            /// How much a key's velocity sets its level.
            velocity: f32 = Param::amount("Velocity", 0.85),
            bend_range: i32 = Param::BEND_RANGE,
            mpe: bool = Param::MPE,
        }
        "Output" {
            /// Places successive notes across the stereo field, when there is more than one voice.
            spread: f32 = Param::amount("Stereo Spread", 0.0).label("Spread"),
            volume: f32 = Param::VOLUME,
        }
        "Trigger Behavior" {
            seed: usize = Param::SEED,
            trigger: Trigger = Param::TRIGGER,
        }
    }
}

impl BobParams {
    /// The pitch at which a key sounds.
    pub fn root_pitch(&self, key: u8) -> i32 {
        root_pitch(key, self.octave, self.semitone)
    }

    /// The filter's frequency for a note, with the filter envelope at `envelope`.
    pub fn filter_hz(&self, pitch: f32, envelope: f32) -> f32 {
        self.tuned_filter_hz(pitch, imago_dsp::key_to_hz(pitch), envelope)
    }

    /// [`filter_hz`](Self::filter_hz) for a caller that knows the note's frequency.
    pub(crate) fn tuned_filter_hz(&self, pitch: f32, note_hz: f32, envelope: f32) -> f32 {
        let tracking = self.key_track * KEY_TRACK_HZ * pitch.max(0.0) + self.key_ratio * note_hz;
        audible_hz(self.cutoff + tracking + self.fenv_amount * envelope)
    }

    /// The filter envelope's settings.
    pub fn fenv(&self) -> Adsr {
        adsr(self.fenv_attack, self.fenv_decay, self.fenv_sustain, self.fenv_release)
    }

    /// The amplifier envelope's settings.
    pub fn aenv(&self) -> Adsr {
        adsr(self.aenv_attack, self.aenv_decay, self.aenv_sustain, self.aenv_release)
    }
}

pub(crate) fn audible_hz(hz: f32) -> f32 {
    hz.clamp(20.0, 20_000.0)
}

fn adsr(attack_s: f32, decay_s: f32, sustain: f32, release_s: f32) -> Adsr {
    Adsr {
        attack_s: attack_s.max(SHORTEST_ATTACK_S),
        decay_s: decay_s.max(SHORTEST_FALL_S),
        sustain,
        release_s: release_s.max(SHORTEST_FALL_S),
    }
}
