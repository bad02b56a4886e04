//! Sums of windowed sines that start between frames.
//!
//! A vector holds successive frames of one wavelet, computed from its age. A short wavelet is added
//! whole to a ring of coming frames, so that thousands a second need no bookkeeping; a long one is kept in
//! a list and drawn a chunk at a time.

mod batch;

use std::ops::Range;

use batch::Batch;

use crate::simd::{Simd, SimdBase, SimdFloat, f32x16};

const WIDTH: usize = 16;
const RING_VECTORS: usize = 32;
const CHUNK_VECTORS: usize = 2;
const MOST_LONG_WAVELETS: usize = 512;

/// One windowed sine. With x running from 0 to 1 over its length, and t counting frames from its start:
///
/// ```text
/// amplitude · window(x) · (1 - pulse_depth · (1 - sin⁴(π · pulse_cycles · t)))
///           · cos(2π · (turns + cycles · t · (1 + sweep · x / 2)))
/// ```
#[derive(Clone, Copy, Debug, Default)]
pub struct Wavelet {
    /// In frames after the start of the coming chunk.
    pub start: f32,
    pub frames: f32,
    pub amplitude: f32,
    /// The phase at the start.
    pub turns: f32,
    /// The frequency at the start, in cycles a frame.
    pub cycles: f32,
    /// The part of its frequency that it gains by its end.
    pub sweep: f32,
    /// At 0 the window is Hann's. Towards 1 its peak moves to the start, and (1 - 0.85 · decay · x)⁴ damps it.
    pub decay: f32,
    pub pulse_depth: f32,
    pub pulse_cycles: f32,
}

impl Wavelet {
    /// The part of the length that the window takes to rise.
    #[inline(always)]
    pub fn rise(decay: f32) -> f32 {
        let left = 1.0 - 0.8 * decay;
        0.5 * left * left * left
    }

    #[inline(always)]
    fn is_plain(&self) -> bool {
        self.sweep == 0.0 && self.decay == 0.0 && self.pulse_depth == 0.0
    }
}

/// Adding and subtracting this rounds to a whole number, also where the CPU has no instruction for it.
const ROUNDER: f32 = 12_582_912.0;

/// cos(2π · `turns`) within 3·10⁻⁶. Being even, the polynomial needs no folding.
#[inline(always)]
fn cosine<S: Simd, V: SimdFloat<S, Element = f32>>(turns: V) -> V {
    let x = turns - ((turns + ROUNDER) - ROUNDER);
    let square = x * x;
    let high = square.mul_add(-21.065_43, 58.786_94).mul_add(square, -85.270_84);
    high.mul_add(square, 64.928_59).mul_add(square, -19.738_98).mul_add(square, 0.999_999_2)
}

/// The Hann window within 2·10⁻⁴, from -1 to 1, and exactly zero outside.
#[inline(always)]
fn hann<S: Simd>(place: f32x16<S>) -> f32x16<S> {
    let y = place.mul_add(-place, 1.0).max(0.0);
    let root = y.mul_add(0.018_668, 0.195_881).mul_add(y, 0.785_424) * y;
    root * root
}

/// A wavelet's phase and frequency at a frame, from which nearby phases follow without losing precision.
#[derive(Clone, Copy)]
struct Anchor {
    age: f32,
    turns: f32,
    cycles: f32,
}

impl Anchor {
    #[inline(always)]
    fn at(wavelet: &Wavelet, age: f64) -> Self {
        let cycles = f64::from(wavelet.cycles);
        let gained = cycles * age * f64::from(wavelet.sweep / wavelet.frames);
        let turns = f64::from(wavelet.turns) + age * (cycles + 0.5 * gained);
        Self {
            age: age as f32,
            turns: (turns - turns as i64 as f64) as f32,
            cycles: (cycles + gained) as f32,
        }
    }
}

#[derive(Clone, Copy)]
#[repr(C, align(64))]
struct Ring([[f32; WIDTH]; RING_VECTORS]);

impl Ring {
    /// Adds the part of a wavelet that falls in the ring's `vectors`, which begin `lead` frames after `anchor`.
    #[inline(always)]
    fn draw<S: Simd>(
        &mut self,
        simd: S,
        wavelet: &Wavelet,
        anchor: Anchor,
        lead: f32,
        vectors: Range<usize>,
    ) {
        let steps = f32x16::load_array(simd, std::array::from_fn(|step| step as f32));
        let mut since = steps + lead;
        let per_frame = 1.0 / wavelet.frames;
        if wavelet.is_plain() {
            let first_place = 2.0 * per_frame * anchor.age - 1.0;
            for vector in vectors {
                let window = hann(since.mul_add(2.0 * per_frame, first_place)) * wavelet.amplitude;
                self.add(simd, vector, window, cosine(since.mul_add(anchor.cycles, anchor.turns)));
                since += WIDTH as f32;
            }
            return;
        }
        let rise = Wavelet::rise(wavelet.decay);
        let (per_rise, per_fall) = (1.0 / rise, 1.0 / (1.0 - rise));
        for vector in vectors {
            let age = since + anchor.age;
            let x = age * per_frame;
            let place = ((x - rise) * -per_rise).max((x - rise) * per_fall);
            let damping = x.min(1.0).max(0.0).mul_add(-0.85 * wavelet.decay, 1.0);
            let damping = damping * damping;
            let pulse = cosine(age * wavelet.pulse_cycles).mul_add(-0.5, 0.5);
            let pulse = (pulse * pulse).mul_add(wavelet.pulse_depth, 1.0 - wavelet.pulse_depth);
            let window = hann(place) * (damping * damping) * (pulse * wavelet.amplitude);
            let cycles = since.mul_add(0.5 * wavelet.sweep * wavelet.cycles * per_frame, anchor.cycles);
            self.add(simd, vector, window, cosine(since.mul_add(cycles, anchor.turns)));
            since += WIDTH as f32;
        }
    }

    #[inline(always)]
    fn add<S: Simd>(&mut self, simd: S, vector: usize, window: f32x16<S>, wave: f32x16<S>) {
        let sum = &mut self.0[vector % RING_VECTORS];
        *sum = wave.mul_add(window, f32x16::load_array(simd, *sum)).to_array();
    }
}

/// The wavelets of one channel.
pub struct Wavelets {
    ring: Ring,
    head: usize,
    batch: Batch,
    /// Each with the frames that have been taken of it.
    long: Vec<(Wavelet, u32)>,
}

impl Default for Wavelets {
    fn default() -> Self {
        Self {
            ring: Ring([[0.0; WIDTH]; RING_VECTORS]),
            head: 0,
            batch: Batch::default(),
            long: Vec::with_capacity(MOST_LONG_WAVELETS),
        }
    }
}

impl Wavelets {
    /// How many frames [`take`](Self::take) gives.
    pub const CHUNK_FRAMES: usize = WIDTH * CHUNK_VECTORS;

    /// Falls silent.
    pub fn clear(&mut self) {
        self.ring.0.fill([0.0; WIDTH]);
        self.batch = Batch::default();
        self.long.clear();
    }

    /// Adds a wavelet that starts in the coming chunk. A long one is left out while 512 others sound.
    #[inline(always)]
    pub fn add<S: Simd>(&mut self, simd: S, wavelet: &Wavelet) {
        let last = (wavelet.start + wavelet.frames) as u32 as usize / WIDTH;
        if last < RING_VECTORS && wavelet.is_plain() && wavelet.frames >= WIDTH as f32 {
            if self.batch.push(wavelet) {
                self.batch.draw(simd, &mut self.ring, self.head);
            }
        } else if last < RING_VECTORS {
            let first = (wavelet.start as u32 as usize + 1) / WIDTH;
            let anchor = Anchor { age: 0.0, turns: wavelet.turns, cycles: wavelet.cycles };
            let lead = (WIDTH * first) as f32 - wavelet.start;
            self.ring.draw(simd, wavelet, anchor, lead, self.head + first..self.head + last + 1);
        } else if self.long.len() < MOST_LONG_WAVELETS {
            self.long.push((*wavelet, 0));
        }
    }

    /// The coming chunk.
    #[inline(always)]
    pub fn take<S: Simd>(&mut self, simd: S) -> [f32; Self::CHUNK_FRAMES] {
        self.batch.draw(simd, &mut self.ring, self.head);
        let mut index = 0;
        while let Some((wavelet, taken)) = self.long.get_mut(index) {
            let anchor = Anchor::at(wavelet, f64::from(*taken) - f64::from(wavelet.start));
            self.ring.draw(simd, wavelet, anchor, 0.0, self.head..self.head + CHUNK_VECTORS);
            *taken += Self::CHUNK_FRAMES as u32;
            if *taken as f32 >= wavelet.start + wavelet.frames {
                self.long.swap_remove(index);
            } else {
                index += 1;
            }
        }
        let mut chunk = [0.0; Self::CHUNK_FRAMES];
        for part in chunk.as_chunks_mut::<WIDTH>().0 {
            *part = std::mem::take(&mut self.ring.0[self.head]);
            self.head = (self.head + 1) % RING_VECTORS;
        }
        chunk
    }
}
