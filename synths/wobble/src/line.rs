//! A stereo delay line that is read through a windowed sinc, since a polynomial would dull the top octave.

use std::f64::consts::PI;
use std::sync::LazyLock;

use imago_core::CONTROL_FRAMES;
use imago_dsp::kaiser;
use imago_dsp::simd::{Simd, SimdBase, SimdFloat, f32x16};

use crate::head::Head;

/// With this window the kernel is flat, and its images are 70 dB down, up to 0.45 of the rate.
const TAPS: usize = 48;
const WIDTH: usize = 16;
const KAISER_BETA: f64 = 7.0;
/// Kernels are kept for 2⁷ fractions of a frame, and interpolated between.
const FRACTION_BITS: u32 = 7;
const BLEND_BITS: u32 = 32 - FRACTION_BITS;

pub(crate) const WHOLE_FRAME: i64 = 1 << 32;
/// In frames: the kernel reaches this far ahead.
pub(crate) const SHORTEST_DELAY: usize = TAPS / 2;

pub(crate) type Piece = [[f32; CONTROL_FRAMES]; 2];

#[repr(align(64))]
struct Kernel([[f32; WIDTH]; TAPS / WIDTH]);

static KERNELS: LazyLock<[Kernel; (1 << FRACTION_BITS) + 1]> = LazyLock::new(|| {
    std::array::from_fn(|index| {
        let weight = |tap: usize| {
            let distance = tap as f64 - (TAPS / 2) as f64 + index as f64 / f64::from(1 << FRACTION_BITS);
            let sinc = if distance == 0.0 { 1.0 } else { (PI * distance).sin() / (PI * distance) };
            sinc * kaiser(2.0 * distance / TAPS as f64, KAISER_BETA)
        };
        let weights: [f64; TAPS] = std::array::from_fn(weight);
        let sum: f64 = weights.iter().sum();
        Kernel(std::array::from_fn(|part| {
            std::array::from_fn(|tap| (weights[part * WIDTH + tap] / sum) as f32)
        }))
    })
});

pub(crate) struct Line {
    kernels: &'static [Kernel; (1 << FRACTION_BITS) + 1],
    /// Rings whose first [`TAPS`] frames are repeated after their end, so that every read is contiguous.
    channels: [Vec<f32>; 2],
    mask: usize,
    /// The frames written, of which the last piece is the one being read.
    written: usize,
    /// How many of the latest frames were zero.
    quiet_frames: usize,
}

impl Line {
    pub(crate) fn new(longest_frames: usize) -> Self {
        let length = (longest_frames + 2 * TAPS + CONTROL_FRAMES).next_power_of_two();
        let channels = [(); 2].map(|()| vec![0.0; length + TAPS]);
        Self { kernels: &KERNELS, channels, mask: length - 1, written: 0, quiet_frames: usize::MAX }
    }

    pub(crate) fn clear(&mut self) {
        if self.quiet_frames <= self.mask {
            self.channels.iter_mut().for_each(|channel| channel.fill(0.0));
        }
        self.quiet_frames = usize::MAX;
    }

    /// Whether all that lies before a head, and its next `frames`, is silence.
    pub(crate) fn is_quiet_for(&self, head: &Head, frames: usize) -> bool {
        self.quiet_frames >= head.reach_frames() + frames
    }

    #[inline(always)]
    pub(crate) fn write(&mut self, left: &[f32], right: &[f32]) {
        let start = self.written & self.mask;
        let before_end = left.len().min(self.mask + 1 - start);
        for (channel, input) in self.channels.iter_mut().zip([left, right]) {
            channel[start..][..before_end].copy_from_slice(&input[..before_end]);
            if start < TAPS || before_end < input.len() {
                channel[..input.len() - before_end].copy_from_slice(&input[before_end..]);
                channel.copy_within(..TAPS, self.mask + 1);
            }
        }
        self.written = self.written.wrapping_add(left.len());
        self.quiet_frames =
            match left.iter().zip(right).rposition(|(&left, &right)| left != 0.0 || right != 0.0) {
                Some(last) => left.len() - 1 - last,
                None => self.quiet_frames.saturating_add(left.len()),
            };
    }

    /// The last `frames` that were written, as each channel's head hears them.
    #[inline(always)]
    pub(crate) fn read<S: Simd>(&self, simd: S, heads: [Head; 2], frames: usize) -> Piece {
        let mut piece = [[0.0; CONTROL_FRAMES]; 2];
        let [left, right] = piece.each_mut().map(|channel| &mut channel[..frames]);
        if heads[0] == heads[1] {
            self.read_with(simd, heads[0], [(0, left), (1, right)]);
        } else {
            self.read_with(simd, heads[0], [(0, left)]);
            self.read_with(simd, heads[1], [(1, right)]);
        }
        piece
    }

    #[inline(always)]
    fn read_with<S: Simd, const SIDES: usize>(
        &self,
        simd: S,
        mut head: Head,
        mut outputs: [(usize, &mut [f32]); SIDES],
    ) {
        let frames = outputs[0].1.len();
        let first = self.written.wrapping_sub(frames);
        if head.is_on_a_frame() {
            let start = first.wrapping_sub((head.delay / WHOLE_FRAME) as usize) & self.mask;
            for (side, output) in outputs {
                output.copy_from_slice(&self.channels[side][start..][..frames]);
            }
            return;
        }
        if self.is_quiet_for(&head, frames) {
            return;
        }
        let channels = outputs.each_ref().map(|(side, _)| self.channels[*side].as_slice());
        for frame in 0..frames {
            head.pass(1);
            let (whole, fraction) = ((head.delay >> 32) as usize, head.delay as u32);
            let index = (fraction >> BLEND_BITS) as usize;
            let blend = (fraction % (1 << BLEND_BITS)) as f32 * (1.0 / (1 << BLEND_BITS) as f32);
            let start = first.wrapping_add(frame).wrapping_sub(whole + TAPS / 2) & self.mask;
            let samples = channels.map(|channel| channel[start..][..TAPS].as_chunks().0);
            // From zero, so that silence never gives -0, just as when it is skipped.
            let mut sums = [f32x16::splat(simd, 0.0); SIDES];
            for part in 0..TAPS / WIDTH {
                let earlier = f32x16::load_array_ref(simd, &self.kernels[index].0[part]);
                let later = f32x16::load_array_ref(simd, &self.kernels[index + 1].0[part]);
                let weights = (later - earlier).mul_add(blend, earlier);
                for (sum, samples) in sums.iter_mut().zip(samples) {
                    *sum = f32x16::load_array_ref(simd, &samples[part]).mul_add(weights, *sum);
                }
            }
            for ((_, output), sum) in outputs.iter_mut().zip(sums) {
                output[frame] = sum.reduce_sum();
            }
        }
    }
}
