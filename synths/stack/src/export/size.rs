//! How small a packer for 4K intros makes some data.
//!
//! Such packers (Crinkler, after PAQ) predict each bit from counts kept under several contexts, each a choice of
//! the last eight bytes, and code it arithmetically. This adds up the bits that a model of that kind would
//! spend. A real packer searches for the best contexts, and these are fixed.

use std::collections::HashMap;

use super::Size;

/// Which earlier bytes make a context, bit 0 being the last byte, and the weight of its counts.
const MODELS: [(u8, u32); 8] = [(0, 1), (1, 4), (2, 2), (3, 8), (8, 2), (7, 8), (15, 16), (128, 2)];
/// What both values of a bit start with.
const PRIOR: u32 = 10;
/// A context that has seen only one value is trusted this much more.
const CERTAINTY: u32 = 4;

/// The size of each stream when they are packed one after another.
pub(super) fn estimate<const N: usize>(streams: [Vec<u8>; N]) -> [Size; N] {
    let mut model = Model::default();
    streams.map(|stream| {
        let bits: f64 = stream.iter().map(|&byte| model.code(byte)).sum();
        Size { raw: stream.len(), compressed: (bits / 8.0).ceil() as usize }
    })
}

#[derive(Default)]
struct Model {
    /// The last eight bytes, the newest lowest.
    history: u64,
    /// For each model, the number of each context that it has met.
    contexts: [HashMap<u64, u32>; MODELS.len()],
    /// The zeros and ones seen, by model, context and the byte's bits so far.
    counts: [HashMap<u32, [u8; 2]>; MODELS.len()],
}

impl Model {
    /// The bits that a byte costs. The model learns from it.
    fn code(&mut self, byte: u8) -> f64 {
        let contexts: [u32; MODELS.len()] = std::array::from_fn(|model| {
            let mask = u64::from_le_bytes(std::array::from_fn(|age| (MODELS[model].0 >> age & 1) * 0xFF));
            let fresh = self.contexts[model].len() as u32;
            *self.contexts[model].entry(self.history & mask).or_insert(fresh)
        });
        let mut probability = 1.0;
        for place in (0..8).rev() {
            let (so_far, bit) = ((0x100 | u32::from(byte)) >> (place + 1), usize::from(byte >> place & 1));
            let mut votes = [PRIOR; 2];
            for ((table, context), (_, weight)) in self.counts.iter_mut().zip(contexts).zip(MODELS) {
                let counts = table.entry(context << 8 | so_far).or_default();
                let weight = if counts.contains(&0) { weight * CERTAINTY } else { weight };
                votes = [0, 1].map(|value| votes[value] + weight * u32::from(counts[value]));
                // Halving the other count lets the model follow data that changes.
                counts[bit] = counts[bit].saturating_add(1);
                counts[1 - bit] = counts[1 - bit].div_ceil(2);
            }
            probability *= f64::from(votes[bit]) / f64::from(votes[0] + votes[1]);
        }
        self.history = self.history << 8 | u64::from(byte);
        -probability.log2()
    }
}
