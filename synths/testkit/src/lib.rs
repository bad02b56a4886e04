//! Plays instruments and measures sound, for tests and benchmarks.

pub mod cpu;
pub mod heap;
mod level;
mod rig;
mod spectrum;

pub use level::{db, difference_db, onsets, peak, rms, roughness};
pub use rig::{Audio, Rig};
pub use spectrum::{Spectrum, amplitude_at, cents};

/// The ends and the usual values of the range of sample rates that Imago supports.
pub const RATES_HZ: [f32; 5] = [22_050.0, 44_100.0, 48_000.0, 96_000.0, 192_000.0];
