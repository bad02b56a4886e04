//! The parameters that instruments share. The player acts on `trigger`, `seed`, `volume`, `bend_range`
//! and `mpe` where a table has those ids.

use super::{Param, Taper, Unit};

crate::choices! {
    /// What makes an instrument play.
    pub enum Trigger {
        /// Keys gate and transpose it.
        Midi = "midi",
        /// Key 60 is held while the host plays.
        Transport = "transport",
        /// Key 60 is always held.
        Free = "free",
    }
}

impl Param {
    pub const TRIGGER: Self = Self {
        help: "What makes it play: keys (midi), the host's transport, or nothing at all (free). The last two \
               hold middle C. Presets leave this alone.",
        in_presets: false,
        ..Trigger::Midi.param("Trigger Behavior").label("Trigger")
    };

    pub const SEED: Self = Self {
        help: "At 0, every instance and every run differs. Any other number repeats exactly from each start \
               of the transport. Presets leave this alone.",
        in_presets: false,
        ..Self::integer("Seed", 0, 999_999, 0)
    };

    pub const VOLUME: Self =
        Self { help: "The output level.", ..Self::amount("Volume", 0.5).taper(Taper::Root(1.5)) };

    pub const EFFECT_VOLUME: Self = Self { default: 1.0, ..Self::VOLUME };

    /// Plugins offer it as the host's own bypass switch.
    pub const BYPASS: Self = Self {
        id: "bypass",
        help: "Passes the input on as it is, and sends no notes. Presets leave this alone.",
        in_presets: false,
        ..Self::switch("Bypass", false)
    };

    pub const BEND_RANGE: Self = Self {
        help: "How far the pitch wheel bends, until a MIDI message sets another range.",
        in_presets: false,
        ..Self::integer("Bend Range", 0, 48, 2).unit(Unit::Semitones).label("Bend")
    };

    pub const MPE: Self = Self {
        help: "Gives each note on channels 2 to 16 its own bend, slide and pressure. A controller that announces \
               its MPE zone needs no switch. Presets leave this alone.",
        in_presets: false,
        ..Self::switch("MPE", false)
    };

    pub const OCTAVE: Self = Self {
        help: "Transposes by octaves. At 4, keys sound as written.",
        ..Self::integer("Octave", 0, 8, 4)
    };

    pub const SEMITONE: Self = Self {
        help: "Transposes by semitones.",
        ..Self::integer("Semitone", -12, 12, 0).unit(Unit::Semitones)
    };
}

/// The pitch, as a MIDI key, at which a key sounds under the `octave` and `semitone` parameters.
pub fn root_pitch(key: u8, octave: i32, semitone: i32) -> i32 {
    i32::from(key) + 12 * (octave - 4) + semitone
}
