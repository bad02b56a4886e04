//! Reads a loop of 16-bit frames at any speed, with linear interpolation.

use crate::block::{BLOCK_FRAMES, Block, SILENT_BLOCK};
use crate::simd::{LANES, Simd, SimdBase, SimdFloat, SimdInt, f32x8, i32x8};

/// Within a block, a position is a 32-bit number with this many bits of fraction.
const FRACTION_BITS: u32 = 20;
const ONE_FRAME: f64 = (1 << FRACTION_BITS) as f64;
const REACH_BYTES: usize = 2 * Sampler::GUARD_FRAMES + 2;

/// A view of little-endian 16-bit frames: a loop, and then its start again as a guard.
#[derive(Clone, Copy)]
pub struct Sampler<'a> {
    bytes: &'a [u8],
}

impl<'a> Sampler<'a> {
    /// How far the loop goes on after its end, so that a block never has to wrap.
    pub const GUARD_FRAMES: usize = 1 << (32 - FRACTION_BITS);
    /// The most frames of the loop that one frame of output may pass.
    pub const FASTEST_STEP: f64 = (Self::GUARD_FRAMES / BLOCK_FRAMES) as f64;

    /// Appends the guard to a loop of at least one frame.
    pub fn add_guard(bytes: &mut Vec<u8>) {
        bytes.reserve_exact(2 * Self::GUARD_FRAMES);
        (0..2 * Self::GUARD_FRAMES).for_each(|index| bytes.push(bytes[index]));
    }

    /// Views a loop that has its guard.
    #[inline]
    pub fn new(bytes: &'a [u8]) -> Self {
        assert!(bytes.len() >= REACH_BYTES, "a loop has a frame and a guard");
        Self { bytes }
    }

    /// The length of the loop.
    #[inline(always)]
    pub fn frames(&self) -> usize {
        self.bytes.len() / 2 - Self::GUARD_FRAMES
    }

    /// The place in the loop that a position comes to.
    #[inline(always)]
    pub fn wrap(&self, position: f64) -> f64 {
        let frames = self.frames() as i32 as f64;
        if position >= 0.0 && position < frames { position } else { position.rem_euclid(frames) % frames }
    }

    /// The frames from a [wrapped](Self::wrap) `position` on, `step` apart, with full scale at 1.
    #[inline(always)]
    pub fn read<S: Simd>(&self, simd: S, position: f64, step: f64) -> Block {
        let fixed = (position * ONE_FRAME) as i64;
        let mut block = SILENT_BLOCK;
        let rest = self.bytes.get(2 * (fixed >> FRACTION_BITS) as usize..).unwrap_or_default();
        // No 32-bit position reaches past an array of this size, so the loads below need no checks.
        let Some(reach) = rest.first_chunk::<REACH_BYTES>() else { return block };
        let (mut place, step) = (fixed as u32 % (1 << FRACTION_BITS), (step * ONE_FRAME + 0.5) as i32);
        let mut places = i32x8::load_array(simd, [0, 1, 2, 3, 4, 5, 6, 7]) * step + place as i32;
        for lanes in &mut block {
            // One load fetches both neighbours.
            let mut pairs = [0; LANES];
            for pair in &mut pairs {
                let at = 2 * (place >> FRACTION_BITS) as usize;
                *pair = i32::from_le_bytes([reach[at], reach[at + 1], reach[at + 2], reach[at + 3]]);
                place = place.wrapping_add(step as u32);
            }
            let pairs = i32x8::load_array(simd, pairs);
            let earlier: f32x8<S> = ((pairs << 16) >> 16).to_float();
            let later: f32x8<S> = (pairs >> 16).to_float();
            let fraction: f32x8<S> = (places & ((1 << FRACTION_BITS) - 1)).to_float();
            let value = (later - earlier).mul_add(fraction * (1.0 / ONE_FRAME as f32), earlier);
            *lanes = (value * (1.0 / 32_768.0)).to_array();
            places += step.wrapping_mul(LANES as i32);
        }
        block
    }
}
