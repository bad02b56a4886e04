//! Signal-processing components that know no instrument.
//!
//! Components with feedback, such as the ladder, hold [`LANES`] voices in a vector. Those without, such as
//! the oscillators, hold successive frames. Both are tuned at control rate and render inside [`simd::dispatch!`].

mod all_pass;
mod block;
mod dc_filter;
mod decimator;
mod denormals;
mod echo;
mod envelope;
mod equalizer;
mod fader;
mod hann;
mod kaiser;
mod ladder;
mod limiter;
mod mod_delay;
mod one_pole;
mod oscillator;
mod panner;
mod phasor;
mod pitch;
mod ramp;
mod resampler;
mod reverb;
mod ring;
mod sample_hold;
mod sampler;
pub mod shapes;
pub mod simd;
mod svf;
mod wavelets;

pub use all_pass::AllPass;
pub use block::{BLOCK_FRAMES, Block, SILENT_BLOCK, Slope, StereoBlock};
pub use dc_filter::DcFilter;
pub use decimator::Decimator;
pub use denormals::FlushDenormals;
pub use echo::{Echo, EchoTuning};
pub use envelope::{Adsr, Envelope};
pub use equalizer::{Band, Equalizer};
pub use fader::Fader;
pub use hann::{hann, hann_vector};
pub use kaiser::kaiser;
pub use ladder::{Ladder, LadderTuning};
pub use limiter::{Limiter, Limiting};
pub use mod_delay::ModDelay;
pub use one_pole::OnePole;
pub use oscillator::{Oscillator, Pulse};
pub use panner::pan_gains;
pub use phasor::Phasor;
pub use pitch::{key_to_hz, quick_ratio, semitones_to_ratio};
pub use ramp::{LaneRamp, Line, Ramp};
pub use resampler::Resampler;
pub use reverb::{Reverb, ReverbTuning};
pub use sample_hold::SampleHold;
pub use sampler::Sampler;
pub use simd::{LANES, Lanes};
pub use svf::{Svf, SvfOutput};
pub use wavelets::{Wavelet, Wavelets};
