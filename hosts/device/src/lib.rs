//! The sound card and MIDI keyboards, for the programs that play with no DAW.

mod midi;
mod output;

pub use midi::Keyboards;
pub use output::{Device, Source, Stream};
