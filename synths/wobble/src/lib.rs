//! Wobble: the unsteady pitch of tape and records, from a delay line whose length swings.

mod engine;
mod head;
mod line;
mod motion;
mod params;
mod picture;
mod swing;

use imago_core::Descriptor;
pub use params::{Stereo, WobbleParams};
pub use picture::{Moment, WobblePicture};

/// Wobble, for hosts.
pub static WOBBLE: Descriptor =
    Descriptor::effect::<engine::Wobble>("wobble", "Wobble", "An effect: the wow, flutter and drift of tape");
