//! K88: grains from a bank of tones or a user's sample, as a swarm of notes or an orchestra of playheads.

mod diffuser;
mod echo;
mod engine;
mod grains;
mod keys;
mod lfo;
mod mixer;
mod params;
mod part;
mod picture;
mod sample;
mod swarm;
mod voice;

use imago_core::Descriptor;
pub use params::{K88Params, Mode};
pub use picture::{GrainPicture, K88Picture};
pub use sample::{Column, Sample};

/// K88, for hosts.
pub static K88: Descriptor = Descriptor::new::<engine::K88>(
    "k88",
    "K88",
    "Granular swarms and orchestras from a bank of tones or your own sample",
)
.with_attachment(sample::KIND);
