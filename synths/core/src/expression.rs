//! What a player does to one note while it sounds.

use std::f32::consts::SQRT_2;

use imago_dsp::pan_gains;

/// 12 dB, which is as far as CLAP and VST3 go.
const HIGHEST_GAIN: f32 = 4.0;
/// What full pressure adds to a note's gain, and to its tone.
const PRESSURE_GAIN: f32 = 0.5;
const PRESSURE_TONE: f32 = 0.5;

/// One way in which a note can be shaped.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Dimension {
    /// Semitones from -120 to 120.
    Pitch,
    /// A gain from 0 to 4. It rests at 1.
    Volume,
    /// From -1 (left) to 1 (right).
    Pan,
    /// From -1 (dull) to 1 (bright).
    Brightness,
    /// From 0 to 1.
    Pressure,
}

impl Dimension {
    /// The value of a note that nothing has touched.
    pub fn rest(self) -> f32 {
        f32::from(self == Self::Volume)
    }

    /// The lowest and the highest value.
    pub fn limits(self) -> [f32; 2] {
        match self {
            Self::Pitch => [-120.0, 120.0],
            Self::Volume => [0.0, HIGHEST_GAIN],
            Self::Pan | Self::Brightness => [-1.0, 1.0],
            Self::Pressure => [0.0, 1.0],
        }
    }
}

/// All of a note's dimensions, as what an engine has to do about them.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Expression {
    /// On top of the channel's bend.
    pub semitones: f32,
    /// Left and right.
    pub gains: [f32; 2],
    /// From -1 (dull) to 1 (bright), and up to 1.5 under pressure.
    pub tone: f32,
}

impl Expression {
    /// Changes no bit of a note.
    pub const NEUTRAL: Self = Self { semitones: 0.0, gains: [1.0; 2], tone: 0.0 };
    /// An engine with no filter for each note scales what lies above this by 1 + `tone`.
    pub const TREBLE_HZ: f32 = 700.0;

    pub(crate) fn new(value: impl Fn(Dimension) -> f32) -> Self {
        let (pan, pressure) = (value(Dimension::Pan), value(Dimension::Pressure).min(1.0));
        let gain = (value(Dimension::Volume) * (1.0 + PRESSURE_GAIN * pressure)).min(HIGHEST_GAIN);
        Self {
            semitones: value(Dimension::Pitch),
            gains: if pan == 0.0 { [gain; 2] } else { pan_gains(pan).map(|side| SQRT_2 * side * gain) },
            tone: value(Dimension::Brightness).clamp(-1.0, 1.0) + PRESSURE_TONE * pressure,
        }
    }
}

impl Default for Expression {
    fn default() -> Self {
        Self::NEUTRAL
    }
}
