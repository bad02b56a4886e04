//! Short, plain wavelets, of which a dense cloud has tens of thousands a second.
//!
//! The wave and the root of the window are sinusoids, so after two vectors each follows from the two before
//! it: x[n + 1] = 2 cos θ · x[n] - x[n - 1]. Wavelets wait here so that what starts those recurrences can be
//! worked out for eight at once.

use super::{RING_VECTORS, ROUNDER, Ring, WIDTH, Wavelet, cosine};
use crate::simd::{LANES, Lanes, Simd, SimdBase, SimdFloat, f32x8, i32x8};

#[derive(Clone, Copy, Default)]
pub(super) struct Batch {
    starts: Lanes,
    frames: Lanes,
    amplitudes: Lanes,
    turns: Lanes,
    cycles: Lanes,
    count: usize,
}

/// 2 cos(2π · `turns`), to the last bit near ±2, where a recurrence is most sensitive to it.
#[inline(always)]
fn twice_cosine<S: Simd>(turns: f32x8<S>) -> Lanes {
    let distance = (turns - ((turns + ROUNDER) - ROUNDER)).abs();
    let folded = distance.min(-distance + 0.5);
    let square = folded * folded;
    let high = square.mul_add(-50.559_55, 120.371_95).mul_add(square, -170.911_2);
    let sag = high.mul_add(square, 129.878_77).mul_add(square, -39.478_416);
    sag.mul_add(square, 2.0).copysign(-distance + 0.25).to_array()
}

impl Batch {
    /// Takes a wavelet of at least `WIDTH` frames that fits in the ring, and tells whether it is now full.
    #[inline(always)]
    pub(super) fn push(&mut self, wavelet: &Wavelet) -> bool {
        let lane = self.count % LANES;
        (self.starts[lane], self.frames[lane]) = (wavelet.start, wavelet.frames);
        (self.amplitudes[lane], self.turns[lane], self.cycles[lane]) =
            (wavelet.amplitude, wavelet.turns, wavelet.cycles);
        self.count += 1;
        self.count == LANES
    }

    /// Adds them all to the ring, whose coming chunk is at vector `head`.
    #[inline(always)]
    pub(super) fn draw<S: Simd>(&mut self, simd: S, ring: &mut Ring, head: usize) {
        let count = std::mem::take(&mut self.count).min(LANES);
        if count == 0 {
            return;
        }
        let (starts, frames) = (f32x8::load_array(simd, self.starts), f32x8::load_array(simd, self.frames));
        let firsts = ((starts + 1.0) * (1.0 / WIDTH as f32)).to_int::<i32x8<S>>().to_array();
        let lasts = ((starts + frames) * (1.0 / WIDTH as f32)).to_int::<i32x8<S>>().to_array();
        let root_cycles = f32x8::splat(simd, 0.5) / frames;
        let root_steps = twice_cosine(root_cycles * LANES as f32);
        let wave_steps = twice_cosine(f32x8::load_array(simd, self.cycles) * LANES as f32);
        let (root_cycles, steps) =
            (root_cycles.to_array(), f32x8::load_array(simd, std::array::from_fn(|step| step as f32)));

        // All starts first: none waits for another, so the CPU overlaps them.
        let (mut roots, mut waves) = ([[steps; 2]; LANES], [[steps; 2]; LANES]);
        for lane in 0..count {
            let first = steps + ((WIDTH as i32 * firsts[lane]) as f32 - self.starts[lane]);
            for (half, since) in [first, first + LANES as f32].into_iter().enumerate() {
                roots[lane][half] = cosine(since.mul_add(root_cycles[lane], -0.25));
                waves[lane][half] =
                    cosine(since.mul_add(self.cycles[lane], self.turns[lane])) * self.amplitudes[lane];
            }
        }
        for lane in 0..count {
            let (mut root, mut wave) = (roots[lane], waves[lane]);
            let (root_step, wave_step) =
                (f32x8::splat(simd, root_steps[lane]), f32x8::splat(simd, wave_steps[lane]));
            for vector in head + firsts[lane] as usize..head + lasts[lane] as usize + 1 {
                let halves = ring.0[vector % RING_VECTORS].as_chunks_mut::<LANES>().0;
                for half in 0..2 {
                    // The root is negative just outside the wavelet, which cuts it off exactly.
                    let inside = root[half].max(0.0);
                    halves[half] = (inside * inside)
                        .mul_add(wave[half], f32x8::load_array(simd, halves[half]))
                        .to_array();
                    root[half] = root[1 - half].mul_sub(root_step, root[half]);
                    wave[half] = wave[1 - half].mul_sub(wave_step, wave[half]);
                }
            }
        }
    }
}
