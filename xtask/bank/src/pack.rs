//! Packs frames without loss. The format is described beside its reader, in K88's `sample/bank.rs`.

const BLOCK_FRAMES: usize = 8192;
const ORDER: usize = 16;
const WEIGHT_FRACTION_BITS: u32 = 20;

#[derive(Default)]
struct Bits {
    bytes: Vec<u8>,
    count: usize,
}

impl Bits {
    fn put(&mut self, value: u32, count: u32) {
        for bit in 0..count {
            self.bytes.resize(self.count / 8 + 1, 0);
            self.bytes[self.count / 8] |= (value >> bit & 1) as u8 * (1 << (self.count % 8));
            self.count += 1;
        }
    }
}

pub fn pack(frames: &[i16]) -> Vec<u8> {
    let padded = [&[0; ORDER], frames].concat();
    let mut bits = Bits::default();
    for block in padded.windows(ORDER + BLOCK_FRAMES).step_by(BLOCK_FRAMES) {
        let weights = predictor(&block[ORDER..]);
        let code = |window: &[i16]| {
            let sum: i64 = window.iter().zip(weights).map(|(&a, b)| i64::from(a) * i64::from(b)).sum();
            let error = i64::from(window[ORDER]) - (sum >> WEIGHT_FRACTION_BITS);
            (error << 1 ^ error >> 63) as u32
        };
        let codes: Vec<u32> = block.windows(ORDER + 1).map(code).collect();
        let cost =
            |low_bits: &u32| codes.iter().map(|code| u64::from((code >> low_bits) + low_bits)).sum::<u64>();
        let low_bits = (0..16).min_by_key(cost).unwrap_or(0);
        weights.iter().for_each(|&weight| bits.put(weight as u32, 32));
        bits.put(low_bits, 4);
        for code in codes {
            (0..code >> low_bits).for_each(|_| bits.put(1, 1));
            bits.put(0, 1);
            bits.put(code, low_bits);
        }
    }
    bits.bytes.extend([0; 8]);
    bits.bytes
}

/// By Burg's method, which needs no window and so loses no precision to one.
fn predictor(frames: &[i16]) -> [i32; ORDER] {
    let mut forward: Vec<f64> = frames.iter().map(|&frame| frame.into()).collect();
    let mut backward = forward.clone();
    let mut weights = [0.0; ORDER];
    for order in 0..ORDER {
        let pairs = forward[order + 1..].iter().zip(&backward);
        let (product, power) =
            pairs.fold((0.0, 1e-9), |sums, (a, b)| (sums.0 + a * b, sums.1 + a * a + b * b));
        let reflection = 2.0 * product / power;
        for (a, b) in forward[order + 1..].iter_mut().zip(&mut backward) {
            (*a, *b) = (*a - reflection * *b, *b - reflection * *a);
        }
        let before = weights;
        (0..order).for_each(|lag| weights[lag] -= reflection * before[order - 1 - lag]);
        weights[order] = reflection;
    }
    weights.reverse();
    weights.map(|weight| (weight * f64::from(1 << WEIGHT_FRACTION_BITS)).round() as i32)
}
