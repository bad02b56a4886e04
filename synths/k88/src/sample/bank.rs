//! Unpacks the built-in bank, which is stored without loss in a quarter of its size.
//!
//! It is a row of blocks, as bits from the lowest of each byte up. A block has a predictor's weights (32 bits
//! each, for the oldest frame first), a Rice parameter (4 bits), and each frame's error as a Rice code. FLAC works
//! alike, but its weights are too coarse for so pure a signal. `xtask/bank` writes it.

use imago_dsp::Sampler;

const PACKED: &[u8] = include_bytes!("../../../../assets/k88-bank.packed");
const FRAMES: usize = 1 << 21;
const BLOCK_FRAMES: usize = 8192;
const ORDER: usize = 16;
const WEIGHT_FRACTION_BITS: u32 = 20;

struct Bits {
    position: usize,
}

impl Bits {
    /// At least the next 57. The file ends with padding for this.
    fn peek(&self) -> u64 {
        let bytes = PACKED[self.position / 8..].first_chunk().copied().unwrap_or_default();
        u64::from_le_bytes(bytes) >> (self.position % 8)
    }

    fn take(&mut self, count: u32) -> u32 {
        let bits = self.peek() & ((1 << count) - 1);
        self.position += count as usize;
        bits as u32
    }

    /// The number of ones before the next zero.
    fn take_run(&mut self) -> u32 {
        let mut run = 0;
        loop {
            let ones = self.peek().trailing_ones().min(56);
            self.position += ones as usize;
            run += ones;
            if ones < 56 {
                self.position += 1;
                return run;
            }
        }
    }
}

/// Little-endian 16-bit frames, with room for the sampler's guard.
pub(super) fn unpack() -> Vec<u8> {
    let mut bits = Bits { position: 0 };
    let mut bytes = Vec::with_capacity(2 * (FRAMES + Sampler::GUARD_FRAMES));
    let mut frames = vec![0_i64; ORDER + BLOCK_FRAMES];
    for _ in 0..FRAMES / BLOCK_FRAMES {
        let weights: [i64; ORDER] = std::array::from_fn(|_| (bits.take(32) as i32).into());
        let low_bits = bits.take(4);
        for frame in 0..BLOCK_FRAMES {
            let code = i64::from(bits.take_run() << low_bits | bits.take(low_bits));
            let past = frames[frame..frame + ORDER].iter().zip(weights);
            let sum = past.fold(0_i64, |sum, (past, weight)| sum.wrapping_add(past.wrapping_mul(weight)));
            let value = (sum >> WEIGHT_FRACTION_BITS) + (code >> 1 ^ -(code & 1));
            frames[frame + ORDER] = value;
            bytes.extend((value as i16).to_le_bytes());
        }
        frames.copy_within(BLOCK_FRAMES.., 0);
    }
    bytes
}
