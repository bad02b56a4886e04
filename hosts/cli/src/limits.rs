//! The limits that the command states, all well above real use.

use std::ops::RangeInclusive;

pub const MAX_LENGTH_S: f64 = 24.0 * 3600.0;
pub const MAX_TAIL_S: f64 = 30.0;
pub const RATES_HZ: RangeInclusive<u32> = 22_050..=192_000;
pub const BLOCK_FRAMES: RangeInclusive<usize> = 1..=65_536;
pub const TEMPOS_BPM: RangeInclusive<f64> = 1.0..=1_000.0;
