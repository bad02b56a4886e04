//! Signal-processing components that know no instrument.
//!
//! Components that run at audio rate for many voices hold [`LANES`] voices side by side. They are tuned
//! one lane at a time, at control rate, and render all lanes at once inside [`simd::dispatch!`].

mod dc_filter;
mod decimator;
mod denormals;
mod envelope;
mod ladder;
mod oscillator;
mod panner;
mod phasor;
mod pitch;
mod ramp;
pub mod shapes;
pub mod simd;

pub use dc_filter::DcFilter;
pub use decimator::Decimator;
pub use denormals::FlushDenormals;
pub use envelope::{Adsr, Envelope};
pub use ladder::{Ladder, LadderTuning};
pub use oscillator::{Oscillator, Pulse};
pub use panner::pan_gains;
pub use phasor::Phasor;
pub use pitch::{key_to_hz, semitones_to_ratio};
pub use ramp::{LaneRamp, Ramp};
pub use simd::{LANES, Lanes};
