//! Halves the sample rate of a stereo signal.
//!
//! A polyphase half-band filter of two all-pass chains (Valenzuela and Constantinides, 1983). Unlike a
//! linear-phase filter it has no latency to report.

use crate::simd::{Simd, SimdBase, SimdFloat, f32x4};

/// An elliptic design of order 17, flat to 0.46 of the output rate and 98 dB down from 0.54.
/// Each pair is one section: for the later frame's chain, then the earlier one's.
const SECTIONS: [[f32; 2]; 4] = [
    [0.040_633_46, 0.150_505_13],
    [0.300_757_06, 0.460_774_5],
    [0.609_524_3, 0.738_503_8],
    [0.849_223_8, 0.949_742_8],
];

/// A stereo decimator. Both chains of both channels share one vector.
#[derive(Clone, Copy, Debug, Default)]
pub struct Decimator {
    /// The last value at the input and after each section.
    history: [[f32; 4]; SECTIONS.len() + 1],
}

impl Decimator {
    /// Turns two stereo frames into one.
    #[inline(always)]
    pub fn process<S: Simd>(&mut self, simd: S, earlier: [f32; 2], later: [f32; 2]) -> [f32; 2] {
        let mut signal = f32x4::load_array(simd, [later[0], earlier[0], later[1], earlier[1]]);
        for (section, [a, b]) in SECTIONS.into_iter().enumerate() {
            let last_input = f32x4::load_array(simd, self.history[section]);
            let last_output = f32x4::load_array(simd, self.history[section + 1]);
            self.history[section] = signal.to_array();
            signal = (signal - last_output).mul_add(f32x4::load_array(simd, [a, b, a, b]), last_input);
        }
        let chains = signal.to_array();
        self.history[SECTIONS.len()] = chains;
        [0.5 * (chains[0] + chains[1]), 0.5 * (chains[2] + chains[3])]
    }
}
