//! The MIDI Vocoder: a bank of band-passes measures the input, and each band sends a note.

mod bank;
mod budget;
mod engine;
mod notes;
mod params;
mod picture;
mod scale_map;
mod sines;

use imago_core::{Descriptor, Page};
pub use params::VocoderParams;
pub use picture::VocoderPicture;
pub use scale_map::{BaseNote, MapScale};

/// How many bands there are, a semitone apart.
pub const BANDS: usize = 64;
/// How many keys MIDI has.
pub const KEYS: usize = 128;

/// The MIDI Vocoder, for hosts.
pub static VOCODER: Descriptor = Descriptor::effect::<engine::Vocoder>(
    "vocoder",
    "MIDI Vocoder",
    "An effect: turns audio into notes for any instrument to play",
)
.with_pages(&[
    Page::new("Main", "gain threshold note_freq note_chance smoothness sharpness dry volume"),
    Page::new("Notes", "gate legato peaks voices lowest_key monitor release width"),
    Page::new("Scale", "scale base_note transpose lowest_note range fold"),
]);
