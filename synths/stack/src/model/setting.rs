//! The numbers of a unit, by name: what sliders and macros move.

use super::Unit;

macro_rules! settings {
    ($($setting:ident = $name:literal,)+; $($unit:ident { $($field:ident: $of:ident,)* })+) => {
        /// A numeric field of some unit.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub enum Setting {
            $($setting,)+
        }

        impl Setting {
            /// As the TOML form spells it.
            pub fn name(self) -> &'static str {
                match self {
                    $(Self::$setting => $name,)+
                }
            }
        }

        impl Unit {
            /// Its numeric fields.
            pub fn settings(&self) -> &'static [Setting] {
                match self {
                    $(Self::$unit(_) => &[$(Setting::$of),*],)+
                }
            }

            /// `None` for a setting that it lacks.
            pub fn byte_mut(&mut self, setting: Setting) -> Option<&mut u8> {
                match (self, setting) {
                    $($((Self::$unit(unit), Setting::$of) => Some(&mut unit.$field),)*)+
                    _ => None,
                }
            }
        }
    };
}

settings! {
    Attack = "attack",
    Decay = "decay",
    Sustain = "sustain",
    Release = "release",
    Gain = "gain",
    Transpose = "transpose",
    Detune = "detune",
    Phase = "phase",
    GateBits = "gate_bits",
    Colour = "colour",
    Shape = "shape",
    Frequency = "frequency",
    Resonance = "resonance",
    Drive = "drive",
    HoldRate = "hold_rate",
    Time = "time",
    Pregain = "pregain",
    Dry = "dry",
    Feedback = "feedback",
    Damping = "damping",
    LfoRate = "lfo_rate",
    LfoDepth = "lfo_depth",
    Amount = "amount",
    Position = "position",
    AuxSend = "aux_send",
    Value = "value",
    Active = "active",
    SizeChange = "size_change",
    PitchChange = "pitch_change",
    ;
    Envelope {
        attack: Attack,
        decay: Decay,
        sustain: Sustain,
        release: Release,
        gain: Gain,
    }
    Oscillator {
        transpose: Transpose,
        detune: Detune,
        phase: Phase,
        gate_bits: GateBits,
        colour: Colour,
        shape: Shape,
        gain: Gain,
    }
    Filter {
        frequency: Frequency,
        resonance: Resonance,
    }
    Distortion {
        drive: Drive,
        hold_rate: HoldRate,
    }
    Delay {
        time: Time,
        pregain: Pregain,
        dry: Dry,
        feedback: Feedback,
        damping: Damping,
        lfo_rate: LfoRate,
        lfo_depth: LfoDepth,
    }
    Arithmetic {}
    Store {
        amount: Amount,
    }
    Panning {
        position: Position,
    }
    Output {
        gain: Gain,
        aux_send: AuxSend,
    }
    Accumulate {}
    Load {
        value: Value,
    }
    Glitch {
        active: Active,
        dry: Dry,
        size_change: SizeChange,
        pitch_change: PitchChange,
        time: Time,
    }
}

impl Unit {
    /// `None` for a setting that it lacks.
    pub fn byte(&self, setting: Setting) -> Option<u8> {
        self.clone().byte_mut(setting).copied()
    }

    /// The word through which a store moves a setting, if there is one.
    pub fn port_of(&self, setting: Setting) -> Option<usize> {
        (0..super::WORDS).find(|&word| self.port_name(word) == Some(setting.name()))
    }
}
