//! Wobble: the unsteady pitch of tape and records, from a delay line whose length swings.

mod engine;
mod head;
mod line;
mod motion;
mod params;
mod picture;
mod swing;

use imago_core::{Descriptor, Page};
pub use params::{Stereo, WobbleParams};
pub use picture::{Moment, WobblePicture};

/// Wobble, for hosts.
pub static WOBBLE: Descriptor =
    Descriptor::effect::<engine::Wobble>("wobble", "Wobble", "An effect: the wow, flutter and drift of tape")
        .with_pages(&[
            Page::new(
                "Main",
                "wow_cents wow_freq flutter_cents flutter_freq drift_cents drift_freq mix volume",
            ),
            Page::new("Character", "wow_warp wow_random flutter_random stereo"),
        ]);
