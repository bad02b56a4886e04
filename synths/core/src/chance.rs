//! Chance that sounds the same on every machine and after every upgrade.

use rand::Rng;
use rand_pcg::Pcg32;

/// A PCG-XSH-RR 64/32 generator. The conversions are written out here because `rand`'s own may change
/// between its releases.
#[derive(Clone, Debug)]
pub struct Dice(Pcg32);

impl Dice {
    /// One of a seed's independent streams: one for each voice, channel or step.
    pub fn new(seed: u64, stream: u64) -> Self {
        Self(Pcg32::new(mix(mix(seed) ^ stream), mix(stream)))
    }

    /// 32 random bits.
    #[inline]
    pub fn bits(&mut self) -> u32 {
        self.0.next_u32()
    }

    /// From 0 up to but not including 1.
    #[inline]
    pub fn unit(&mut self) -> f32 {
        (self.bits() >> 8) as f32 / (1 << 24) as f32
    }

    /// From -1 up to but not including 1.
    #[inline]
    pub fn bipolar(&mut self) -> f32 {
        2.0 * self.unit() - 1.0
    }

    /// A whole number from 0 up to but not including `count`.
    #[inline]
    pub fn below(&mut self, count: u32) -> u32 {
        ((u64::from(self.bits()) * u64::from(count)) >> 32) as u32
    }

    /// True with the given probability: never at 0, and always at 1.
    #[inline]
    pub fn roll(&mut self, chance: f32) -> bool {
        self.unit() < chance
    }
}

/// SplitMix64's finaliser, so that neighbouring seeds and streams have nothing in common.
pub(crate) fn mix(value: u64) -> u64 {
    let value = value.wrapping_add(0x9E37_79B9_7F4A_7C15);
    let value = (value ^ (value >> 30)).wrapping_mul(0xBF58_476D_1CE4_E5B9);
    let value = (value ^ (value >> 27)).wrapping_mul(0x94D0_49BB_1331_11EB);
    value ^ (value >> 31)
}
