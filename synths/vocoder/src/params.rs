//! The MIDI Vocoder's parameter table.

use imago_core::{Param, Taper, Unit, params};

use crate::{BaseNote, MapScale};

const fn decibels(name: &'static str, min: f32, max: f32, default: f32) -> Param {
    Param::number(name, min, max, default, Unit::Decibels).smoothing(0.0)
}

const fn target(name: &'static str, default: i32) -> Param {
    Param::integer(name, -1, 11, default)
}

params! {
    /// The MIDI Vocoder's settings. Notes are decided at ticks, so most need no smoothing.
    pub struct VocoderParams {
        "Bands" {
            /// Raises or lowers what the bands measure, and so the velocities.
            gain: f32 = decibels("Input Gain", -24.0, 36.0, 0.0).label("Gain"),
            /// The key of the lowest of the 64 bands.
            lowest_key: i32 = Param::integer("Lowest Key", 12, 64, 40),
            /// The Q of each band's four sections. Sharp bands tell pitches apart, and wide ones answer sooner.
            sharpness: f32 = Param::number("Sharpness", 4.0, 48.0, 12.0, Unit::None).taper(Taper::Log),
            /// The window over which each band's level is measured.
            smoothness: f32 = Param::number("Smoothness", 0.0, 1.0, 0.03, Unit::Seconds).taper(Taper::Root(3.0)),
            /// A band below this level sends no note.
            threshold: f32 = decibels("Threshold", -80.0, 0.0, -54.0),
            /// Only bands that are louder than both neighbours send notes.
            peaks: bool = Param::switch("Peaks Only", false).label("Peaks"),
        }
        "Notes" {
            /// Ticks a second. At each tick the bands send their notes anew.
            note_freq: f32 = Param::hertz("Note Freq", 0.5, 500.0, 30.0).smoothing(0.0),
            /// The chance that a note is sent. From 30% to 50% suits most sounds.
            note_chance: f32 = Param::amount("Note Chance", 0.5).label("Chance").smoothing(0.0),
            /// How much of the time to the next tick a note lasts.
            gate: f32 = Param::number("Gate", 0.05, 1.0, 1.0, Unit::Percent).smoothing(0.0),
            /// Holds a note for as long as its band sounds, and strikes it again only when that swells.
            legato: bool = Param::switch("Legato", false),
            /// The most notes at once. The loudest win.
            voices: usize = Param::integer("Voices", 1, 64, 64),
            /// The most MIDI sent in any second, in kilobytes. The faintest notes are left out first.
            midi_budget: usize = Param::integer("MIDI Budget", 1, 100, 40).label("KB/s"),
        }
        "Scale" {
            /// Moves each note to the nearest of a scale, or where the custom map says.
            scale: MapScale = MapScale::Off.param("Scale"),
            /// The root of the scale.
            base_note: BaseNote = BaseNote::C.param("Base Note").label("Base"),
            /// Moves the notes before they are put on the scale.
            transpose: i32 = Param::integer("Transpose", -36, 36, 0).unit(Unit::Semitones),
            /// The lowest key that is sent.
            lowest_note: i32 = Param::integer("Lowest Note", 0, 116, 0).label("Lowest"),
            /// How many keys, from the lowest note up, are sent.
            range: i32 = Param::integer("Range", 12, 128, 128).unit(Unit::Semitones),
            /// Moves notes that lie outside the range into it by octaves. Off drops them.
            fold: bool = Param::switch("Fold", false),
        }
        "Map" {
            /// Where the custom map sends the root: semitones above the base note, or -1 for nowhere.
            map_0: i32 = target("Map Root", 0),
            /// Where the custom map sends the minor 2nd: semitones above the base note, or -1 for nowhere.
            map_1: i32 = target("Map Minor 2nd", 1),
            /// Where the custom map sends the major 2nd: semitones above the base note, or -1 for nowhere.
            map_2: i32 = target("Map Major 2nd", 2),
            /// Where the custom map sends the minor 3rd: semitones above the base note, or -1 for nowhere.
            map_3: i32 = target("Map Minor 3rd", 3),
            /// Where the custom map sends the major 3rd: semitones above the base note, or -1 for nowhere.
            map_4: i32 = target("Map Major 3rd", 4),
            /// Where the custom map sends the fourth: semitones above the base note, or -1 for nowhere.
            map_5: i32 = target("Map Fourth", 5),
            /// Where the custom map sends the tritone: semitones above the base note, or -1 for nowhere.
            map_6: i32 = target("Map Tritone", 6),
            /// Where the custom map sends the fifth: semitones above the base note, or -1 for nowhere.
            map_7: i32 = target("Map Fifth", 7),
            /// Where the custom map sends the minor 6th: semitones above the base note, or -1 for nowhere.
            map_8: i32 = target("Map Minor 6th", 8),
            /// Where the custom map sends the major 6th: semitones above the base note, or -1 for nowhere.
            map_9: i32 = target("Map Major 6th", 9),
            /// Where the custom map sends the minor 7th: semitones above the base note, or -1 for nowhere.
            map_10: i32 = target("Map Minor 7th", 10),
            /// Where the custom map sends the major 7th: semitones above the base note, or -1 for nowhere.
            map_11: i32 = target("Map Major 7th", 11),
        }
        "Monitor" {
            /// Plays the notes that are sent on built-in sines.
            monitor: bool = Param::switch("Monitor", true).label("Sines"),
            /// The time that a sine takes to die away.
            release: f32 = Param::seconds("Monitor Release", 0.02, 10.0, 0.2).label("Release"),
            /// Sets neighbouring keys' sines to the left and the right.
            width: f32 = Param::amount("Monitor Width", 0.4).label("Width"),
        }
        "Output" {
            /// How much of the input is passed on.
            dry: f32 = Param::amount("Dry", 0.0),
            volume: f32 = Param::EFFECT_VOLUME,
        }
        "Host" {
            seed: usize = Param::SEED,
            bypass: bool = Param::BYPASS,
        }
    }
}
