//! Modnet: sixteen sine operators that modulate each other's phase and amplitude.

mod algorithms;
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
use imago_core::Descriptor;
pub use network::Network;
pub use params::ModnetParams;
pub use patch::{OPERATORS, Patch};
pub use picture::{ModnetPicture, VoicePicture};

/// Modnet, for hosts.
pub static MODNET: Descriptor = Descriptor::new::<engine::Modnet>(
    "modnet",
    "Modnet",
    "FM and AM network that morphs between two patches",
);
