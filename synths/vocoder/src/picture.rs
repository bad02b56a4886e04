//! The engine's state as the panel draws it.

use std::fmt;

use crate::{BANDS, KEYS};

/// The MIDI Vocoder's inner state.
pub struct VocoderPicture {
    /// Each band's amplitude, after the input gain.
    pub levels: [f32; BANDS],
    /// Each key's velocity as the last tick left it, or 0.
    pub velocities: [f32; KEYS],
    /// Counts on with each tick.
    pub ticks: u64,
    pub notes_on: usize,
    pub bytes_per_s: f32,
}

impl Default for VocoderPicture {
    fn default() -> Self {
        Self { levels: [0.0; BANDS], velocities: [0.0; KEYS], ticks: 0, notes_on: 0, bytes_per_s: 0.0 }
    }
}

/// Debug Dump gets a line for the bands and one for the keys, rather than one for each.
impl fmt::Debug for VocoderPicture {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let levels_db = self.levels.map(|level| (20.0 * level.log10()).max(-120.0) as i32);
        let keys: Vec<usize> = (0..KEYS).filter(|&key| self.velocities[key] > 0.0).collect();
        formatter
            .debug_struct("VocoderPicture")
            .field("levels_db", &format_args!("{levels_db:?}"))
            .field("keys", &format_args!("{keys:?}"))
            .field("ticks", &self.ticks)
            .field("notes_on", &self.notes_on)
            .field("bytes_per_s", &self.bytes_per_s)
            .finish()
    }
}
