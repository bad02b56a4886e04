//! Equal temperament.

/// The frequency ratio of an interval.
#[inline]
pub fn semitones_to_ratio(semitones: f32) -> f32 {
    (semitones * (1.0 / 12.0)).exp2()
}

/// The same within 0.001 cent for up to a thousand semitones, with no call, for loops that must stay in registers.
#[inline(always)]
pub fn quick_ratio(semitones: f32) -> f32 {
    // Adding this rounds to a whole number, and leaves that and the exponent's bias in the lowest bits.
    const ROUNDER: f32 = 12_582_912.0 + 127.0;
    let octaves = semitones * (1.0 / 12.0);
    let rounded = octaves + ROUNDER;
    let x = octaves - (rounded - ROUNDER);
    let square = x * x;
    let rest = 1.0
        + x * (std::f32::consts::LN_2
            + 0.240_223_15 * x
            + square * (0.055_503_43 + 0.009_666_951 * x + 0.001_339_449 * square));
    rest * f32::from_bits(rounded.to_bits() << 23)
}

/// The frequency of a MIDI key, which may be fractional. Key 69 is 440 Hz.
#[inline]
pub fn key_to_hz(key: f32) -> f32 {
    440.0 * semitones_to_ratio(key - 69.0)
}
