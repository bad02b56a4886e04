//! What the panel can see of the engine.

use crate::params::MOST_VOICES;
use crate::voice::PARTS;

/// K88's inner state.
#[derive(Debug)]
#[non_exhaustive]
pub struct K88Picture {
    /// The offset's sample and hold, from 0 to 1.
    pub modulation: f64,
    /// The key that was last pressed.
    pub key: u8,
    pub held_keys: usize,
    pub grains: Vec<GrainPicture>,
}

impl Default for K88Picture {
    fn default() -> Self {
        // Room for every grain, so that drawing never allocates.
        Self { modulation: 0.0, key: 60, held_keys: 0, grains: Vec::with_capacity(2 * PARTS * MOST_VOICES) }
    }
}

/// One sounding grain.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct GrainPicture {
    pub voice: usize,
    /// Where it is reading, in the sample's time.
    pub position_s: f64,
    /// How far through its window it is, from 0 to 1.
    pub phase: f32,
    /// As a MIDI key.
    pub pitch: f32,
    /// Its level at the top of its window, from 0 to 1.
    pub level: f32,
}
