//! What the panel can see of the engine.

use crate::OPERATORS;
use crate::voices::SLOTS;

/// Modnet's inner state.
#[derive(Debug)]
#[non_exhaustive]
pub struct ModnetPicture {
    /// The morph with its LFO, before easing.
    pub morph: f32,
    /// The sounding voices, the newest last.
    pub voices: Vec<VoicePicture>,
}

impl Default for ModnetPicture {
    fn default() -> Self {
        // Room for every voice, so that drawing never allocates.
        Self { morph: 0.0, voices: Vec::with_capacity(SLOTS) }
    }
}

/// One sounding voice.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct VoicePicture {
    pub key: i32,
    pub envelope: f32,
    pub age_s: f64,
    /// What bloom, drift and the guard against aliasing leave of the FM into each operator.
    pub depths: [f32; OPERATORS],
    /// Each operator's amplitude, AM included.
    pub amplitudes: [f32; OPERATORS],
}
