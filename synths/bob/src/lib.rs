//! BOB: square, saw and sine through a ladder filter, played from keys or by an arpeggiator.

mod arpeggio;
mod engine;
mod params;
mod picture;
mod rack;
mod sequencer;
mod voice;
mod voices;

pub use arpeggio::{ArpStep, Pattern};
use imago_core::Descriptor;
pub use params::BobParams;
pub use picture::{ArpPicture, BobPicture, VoicePicture};

/// BOB, for hosts.
pub static BOB: Descriptor =
    Descriptor::new::<engine::Bob>("bob", "BOB", "Subtractive synthesizer with a generative arpeggiator");
