//! Stack's parameters. The rest of its sound is in the document.

use imago_core::{Param, Trigger, choices, params};

choices! {
    /// How notes are played.
    pub(crate) enum Mode {
        Poly = "poly",
        Classic = "classic",
    }
}

params! {
    pub(crate) struct StackParams {
        "Macros" {
            /// Moves the settings that are assigned to it.
            macro_1: f32 = Param::amount("Macro 1", 0.0).per_note(),
            /// Moves the settings that are assigned to it.
            macro_2: f32 = Param::amount("Macro 2", 0.0).per_note(),
            /// Moves the settings that are assigned to it.
            macro_3: f32 = Param::amount("Macro 3", 0.0).per_note(),
            /// Moves the settings that are assigned to it.
            macro_4: f32 = Param::amount("Macro 4", 0.0).per_note(),
            /// Moves the settings that are assigned to it.
            macro_5: f32 = Param::amount("Macro 5", 0.0).per_note(),
            /// Moves the settings that are assigned to it.
            macro_6: f32 = Param::amount("Macro 6", 0.0).per_note(),
            /// Moves the settings that are assigned to it.
            macro_7: f32 = Param::amount("Macro 7", 0.0).per_note(),
            /// Moves the settings that are assigned to it.
            macro_8: f32 = Param::amount("Macro 8", 0.0).per_note(),
            /// Moves the settings that are assigned to it.
            macro_9: f32 = Param::amount("Macro 9", 0.0).per_note(),
            /// Moves the settings that are assigned to it.
            macro_10: f32 = Param::amount("Macro 10", 0.0).per_note(),
            /// Moves the settings that are assigned to it.
            macro_11: f32 = Param::amount("Macro 11", 0.0).per_note(),
            /// Moves the settings that are assigned to it.
            macro_12: f32 = Param::amount("Macro 12", 0.0).per_note(),
            /// Moves the settings that are assigned to it.
            macro_13: f32 = Param::amount("Macro 13", 0.0).per_note(),
            /// Moves the settings that are assigned to it.
            macro_14: f32 = Param::amount("Macro 14", 0.0).per_note(),
            /// Moves the settings that are assigned to it.
            macro_15: f32 = Param::amount("Macro 15", 0.0).per_note(),
            /// Moves the settings that are assigned to it.
            macro_16: f32 = Param::amount("Macro 16", 0.0).per_note(),
        }
        "Playing" {
            /// Poly plays the chosen instrument from any channel, at concert pitch. Classic plays as 4klang
            /// does: a channel for each instrument, an octave lower, and no chords, velocity or bend.
            mode: Mode = Mode::Poly.param("Mode"),
            /// How many notes sound at once in poly mode.
            voices: i32 = Param::integer("Voices", 1, 16, 16),
            /// How much softer a soft note is in poly mode.
            velocity: f32 = Param::amount("Velocity", 1.0),
            bend_range: i32 = Param::BEND_RANGE,
            mpe: bool = Param::MPE,
            /// The output level. In classic mode it comes after 4klang's clipping.
            volume: f32 = Param::amount("Volume", 1.0),
        }
        "Trigger Behavior" {
            seed: i32 = Param::SEED,
            trigger: Trigger = Param::TRIGGER,
        }
    }
}
