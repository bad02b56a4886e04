//! What a score may hold, all well above real use. Its text may be as long as any text file.

/// One for each of the plugin's slots.
pub const MOST_CONTROLS: usize = 16;
/// Tracks and vignettes together.
pub const MOST_TRACKS: usize = 32;
/// On all sheets together.
pub const MOST_CURVES: usize = 1024;
/// On one curve.
pub const MOST_POINTS: usize = 256;
/// Notes and other messages in one phrase.
pub const MOST_NOTES: usize = 100_000;
/// That one track holds at once.
pub(crate) const MOST_KEYS: usize = 64;
pub(crate) const MOST_BEATS: f64 = 100_000.0;
pub(crate) const MOST_NAME_LETTERS: usize = 32;
/// Of all the files that a score names.
pub(crate) const MOST_FILE_BYTES: usize = 256 << 20;
/// Of all stems together: 23 minutes at 48 kHz, and 512 MiB when decoded.
pub(crate) const MOST_STEM_FRAMES: usize = 1 << 26;
/// How many passes of a looped stem may sound at once.
pub(crate) const MOST_PASSES: usize = 8;
