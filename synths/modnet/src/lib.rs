//! Modnet: sixteen sine operators that modulate each other's phase and amplitude.

mod algorithms;
mod circuit;
mod engine;
mod morph;
mod network;
mod operators;
mod output;
mod params;
mod patch;
mod picture;
mod round_robin;
mod voice;
mod voices;
mod wiring;

pub use algorithms::Algorithm;
use imago_core::{Descriptor, Page};
pub use network::Network;
pub use params::ModnetParams;
pub use patch::{OPERATORS, Patch};
pub use picture::{ModnetPicture, VoicePicture};

/// Modnet, for hosts.
pub static MODNET: Descriptor = Descriptor::new::<engine::Modnet>(
    "modnet",
    "Modnet",
    "FM and AM network that morphs between two patches",
)
.with_pages(&[
    Page::new("Main", "morph a_param0 a_param1 bloom lpf_freq attack release volume"),
    Page::new("Patch A", "a_algorithm a_param0 a_param1 a_amp a_octave a_semitone a_detune morph"),
    Page::new("Patch B", "b_algorithm b_param0 b_param1 b_amp b_octave b_semitone b_detune morph"),
    Page::new(
        "Motion",
        "morph_mod_strength morph_mod_freq morph_easing drift vibrato width operators quality",
    ),
    Page::new("Envelope", "attack decay sustain release velocity voices lpf_freq hpf_freq"),
    Page::new("Notes", "note_freq note_chance note_range scale"),
]);
