//! The twelve units. Numbers are 4klang's bytes: its sliders give 0 to 128, and 64 is one half.

use serde::{Deserialize, Serialize};

/// What one slot of a program does.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(tag = "unit", rename_all = "lowercase")]
pub enum Unit {
    Envelope(Envelope),
    Oscillator(Oscillator),
    Filter(Filter),
    Distortion(Distortion),
    Delay(Delay),
    Arithmetic(Arithmetic),
    Store(Store),
    Panning(Panning),
    Output(Output),
    Accumulate(Accumulate),
    Load(Load),
    Glitch(Glitch),
}

/// Declares a unit's settings, with the values that a new one has.
macro_rules! settings {
    ($($(#[$doc:meta])* $name:ident { $($(#[$meta:meta])* $field:ident: $type:ty = $default:expr,)+ })+) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
        #[serde(default, deny_unknown_fields)]
        pub struct $name {
            $($(#[$meta])* pub $field: $type,)+
        }

        impl Default for $name {
            fn default() -> Self {
                Self { $($field: $default,)+ }
            }
        }
    )+};
}

settings! {
    /// Pushes an ADSR of straight lines. In slot 0 it also ends the voice.
    Envelope {
        attack: u8 = 64,
        decay: u8 = 64,
        sustain: u8 = 64,
        release: u8 = 64,
        gain: u8 = 128,
    }
    /// Pushes a shaped wave.
    Oscillator {
        waveform: Waveform = Waveform::Sine,
        /// Runs at the tempo rather than at the note's pitch.
        lfo: bool = false,
        stereo: bool = false,
        transpose: u8 = 64,
        detune: u8 = 64,
        phase: u8 = 0,
        /// The first eight steps of a gate. `colour` holds the other eight.
        gate_bits: u8 = 0,
        colour: u8 = 64,
        shape: u8 = 64,
        gain: u8 = 128,
    }
    /// A state-variable filter.
    Filter {
        mode: FilterMode = FilterMode::LOW,
        stereo: bool = false,
        frequency: u8 = 64,
        /// A damping: less rings more.
        resonance: u8 = 64,
    }
    /// A waveshaper and a sample-and-hold.
    Distortion {
        stereo: bool = false,
        drive: u8 = 64,
        hold_rate: u8 = 128,
    }
    /// One feedback comb, or the eight of a reverb.
    Delay {
        reverb: Reverb = Reverb::Off,
        sync: Sync = Sync::Tempo,
        time: u8 = 40,
        pregain: u8 = 64,
        dry: u8 = 128,
        feedback: u8 = 64,
        damping: u8 = 64,
        lfo_rate: u8 = 0,
        lfo_depth: u8 = 0,
    }
    /// Works on the top of the stack.
    Arithmetic {
        operation: Operation = Operation::MultiplyPop,
    }
    /// Writes the top of the stack into a word of some unit: the only means of modulation.
    Store {
        /// 64 is nothing, 128 is all of it, and 0 is its negative.
        amount: u8 = 64,
        add: bool = false,
        pop: bool = false,
        /// An instrument, 16 for the global program, or -1 for the running voice.
        to_program: i8 = -1,
        to_slot: i8 = -1,
        /// -1 for no target.
        to_port: i8 = -1,
        /// The target's type number, which only 4klang's editor uses. At -1 it is looked up on saving.
        to_type: i8 = -1,
    }
    /// Turns the top of the stack into a stereo pair.
    Panning {
        position: u8 = 64,
    }
    /// Pops a stereo pair into the voice's outputs.
    Output {
        gain: u8 = 64,
        aux_send: u8 = 0,
    }
    /// In the global program, pushes the sum of all instruments' outputs.
    Accumulate {
        /// Their aux sends rather than their direct outputs.
        aux: bool = false,
    }
    /// Pushes a constant, and whatever is stored into it.
    Load {
        value: u8 = 64,
    }
    /// Repeats a slice of its input.
    Glitch {
        active: u8 = 0,
        dry: u8 = 0,
        size_change: u8 = 64,
        pitch_change: u8 = 64,
        time: u8 = 40,
    }
}

/// An oscillator's wave.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Waveform {
    Sine,
    /// Colour moves it from a falling saw through a triangle to a rising saw.
    Trisaw,
    Pulse,
    Noise,
    Gate,
}

/// Which of a filter's outputs are added up.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
pub struct FilterMode {
    pub low: bool,
    pub high: bool,
    pub band: bool,
    /// Low minus high.
    pub peak: bool,
}

impl FilterMode {
    pub const LOW: Self = Self::from_bits(1);
    const NAMES: [&str; 4] = ["low", "high", "band", "peak"];

    pub(crate) const fn from_bits(bits: u8) -> Self {
        Self { low: bits & 1 != 0, high: bits & 2 != 0, band: bits & 4 != 0, peak: bits & 8 != 0 }
    }

    pub(crate) fn bits(self) -> u8 {
        u8::from(self.low) | u8::from(self.high) << 1 | u8::from(self.band) << 2 | u8::from(self.peak) << 3
    }
}

impl From<FilterMode> for String {
    fn from(mode: FilterMode) -> Self {
        let chosen = (0..4).filter(|bit| mode.bits() >> bit & 1 == 1).map(|bit| FilterMode::NAMES[bit]);
        chosen.collect::<Vec<_>>().join("+")
    }
}

impl TryFrom<String> for FilterMode {
    type Error = String;

    fn try_from(text: String) -> Result<Self, String> {
        let bit = |name: &str| Self::NAMES.iter().position(|known| *known == name).map(|bit| 1 << bit);
        let mut names = text.split('+').map(str::trim).filter(|name| !name.is_empty());
        let bits = names.try_fold(0, |bits, name| Some(bits | bit(name)?));
        bits.map(Self::from_bits)
            .ok_or(format!("a mode is low, high, band or peak, or several joined by +, not `{text}`"))
    }
}

/// What sets a delay's length.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Sync {
    /// 16 frames for each step of `time`.
    Off,
    /// `time` chooses a number of beats.
    Tempo,
    /// One period of the note.
    Note,
}

/// Whether a delay is a reverb, and with which channel's comb lengths.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Reverb {
    Off,
    Left,
    Right,
}

/// In the order of 4klang's numbers, which start at 1. Stacks are written top first.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Operation {
    /// (a) → ()
    Pop,
    /// (a, b) → (a + b)
    AddPop,
    /// (a, b) → (a · b)
    MultiplyPop,
    /// (a) → (a, a)
    Duplicate,
    /// (a, b) → (b, a)
    Exchange,
    /// (a, b) → (a + b, b)
    Add,
    /// (a, b) → (a · b, b)
    Multiply,
    /// (a, b, c, d) → (a + c, b + d)
    StereoAddPop,
    /// () → (note / 128)
    LoadNote,
    /// (a, b, c, d) → (a · c, b · d)
    StereoMultiplyPop,
}

impl Operation {
    pub const ALL: [Self; 10] = [
        Self::Pop,
        Self::AddPop,
        Self::MultiplyPop,
        Self::Duplicate,
        Self::Exchange,
        Self::Add,
        Self::Multiply,
        Self::StereoAddPop,
        Self::LoadNote,
        Self::StereoMultiplyPop,
    ];
}

impl Unit {
    /// Every kind's name, in the order of 4klang's type numbers, which start at 1.
    pub const NAMES: [&str; 12] = [
        "envelope",
        "oscillator",
        "filter",
        "distortion",
        "delay",
        "arithmetic",
        "store",
        "panning",
        "output",
        "accumulate",
        "load",
        "glitch",
    ];

    pub fn name(&self) -> &'static str {
        Self::NAMES[usize::from(self.type_number()) - 1]
    }

    pub(crate) fn type_number(&self) -> u8 {
        match self {
            Self::Envelope(_) => 1,
            Self::Oscillator(_) => 2,
            Self::Filter(_) => 3,
            Self::Distortion(_) => 4,
            Self::Delay(_) => 5,
            Self::Arithmetic(_) => 6,
            Self::Store(_) => 7,
            Self::Panning(_) => 8,
            Self::Output(_) => 9,
            Self::Accumulate(_) => 10,
            Self::Load(_) => 11,
            Self::Glitch(_) => 12,
        }
    }

    /// What a store into this word modulates, if the word is a port.
    pub fn port_name(&self, port: usize) -> Option<&'static str> {
        let ports: &[&str] = match self {
            Self::Envelope(_) => &["", "", "gain", "attack", "decay", "", "release"],
            Self::Oscillator(_) => {
                &["", "transpose", "detune", "frequency", "phase", "colour", "shape", "gain"]
            }
            Self::Filter(_) => &["", "", "", "", "frequency", "resonance"],
            Self::Distortion(_) => &["", "", "drive", "hold_rate"],
            Self::Delay(_) => &["pregain", "feedback", "dry", "damping", "lfo_rate", "lfo_depth"],
            Self::Panning(_) => &["position"],
            Self::Output(_) => &["aux_send", "gain"],
            Self::Load(_) => &["value"],
            Self::Glitch(_) => &["active", "dry", "size_change", "pitch_change"],
            Self::Arithmetic(_) | Self::Store(_) | Self::Accumulate(_) => &[],
        };
        ports.get(port).copied().filter(|name| !name.is_empty())
    }
}
