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
use imago_core::{Descriptor, Page};
pub use oscillator::Oscillator;
pub use params::WeatherParams;
pub use picture::{FilterPicture, GrainPicture, WeatherPicture};

/// Weather, for hosts.
pub static WEATHER: Descriptor = Descriptor::new::<engine::Weather>(
    "weather",
    "Weather",
    "Wind and rain from clouds of grains and resonant filters",
)
.with_pages(&[
    Page::new("Main", "grain_freq base_freq spread grain_ms base_q gust width volume"),
    Page::new("Filter", "min_freq max_freq base_q filter_mode pitch_quantize scale glide"),
    Page::new("Character", "oscillator scatter size_spread strike chirp pulse pulse_freq"),
    Page::new("Motion", "flfo_strength flfo_left_freq flfo_right_freq qlfo_strength qlfo_left_freq qlfo_right_freq gust_freq wander"),
    Page::new("Keys", "attack release velocity voices octave semitone"),
]);
