//! Equal temperament.

/// The frequency ratio of an interval.
#[inline]
pub fn semitones_to_ratio(semitones: f32) -> f32 {
    (semitones * (1.0 / 12.0)).exp2()
}

/// The frequency of a MIDI key, which may be fractional. Key 69 is 440 Hz.
#[inline]
pub fn key_to_hz(key: f32) -> f32 {
    440.0 * semitones_to_ratio(key - 69.0)
}
