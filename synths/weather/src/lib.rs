//! Weather: in each channel, a cloud of grains through a moving resonant filter.

mod air;
mod cloud;
mod engine;
mod filters;
mod oscillator;
mod params;
mod picture;
mod recipe;
mod voice;

pub use filters::FilterMode;
use imago_core::Descriptor;
pub use oscillator::Oscillator;
pub use params::WeatherParams;
pub use picture::{FilterPicture, GrainPicture, WeatherPicture};

/// Weather, for hosts.
pub static WEATHER: Descriptor = Descriptor::new::<engine::Weather>(
    "weather",
    "Weather",
    "Wind and rain from clouds of grains and resonant filters",
);
