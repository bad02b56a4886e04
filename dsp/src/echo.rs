//! A stereo delay whose echoes darken and may go from side to side.

use std::f32::consts::FRAC_1_SQRT_2;

use crate::OnePole;
use crate::block::{BLOCK_FRAMES, Block, SILENT_BLOCK, StereoBlock};
use crate::ring::Ring;

const CROSSFADE_S: f32 = 0.04;

/// A plain delay of at least a block. A change of its time is a crossfade, so the pitch holds.
#[derive(Clone, Debug)]
pub(crate) struct Tap {
    ring: Ring,
    longest_frames: usize,
    /// `None` until it is first read.
    frames: Option<usize>,
    old_frames: usize,
    old_share: f32,
    fade_per_frame: f32,
}

impl Tap {
    pub(crate) fn new(longest_s: f32, rate_hz: f32) -> Self {
        let longest_frames = ((longest_s * rate_hz) as usize).max(BLOCK_FRAMES);
        let (ring, fade_per_frame) = (Ring::new(longest_frames), 1.0 / (CROSSFADE_S * rate_hz));
        Self { ring, longest_frames, frames: None, old_frames: 0, old_share: 0.0, fade_per_frame }
    }

    pub(crate) fn clear(&mut self) {
        self.ring.clear();
        (self.frames, self.old_share) = (None, 0.0);
    }

    #[inline(always)]
    pub(crate) fn read(&mut self, delay_frames: f32) -> Block {
        let wanted = ((delay_frames + 0.5) as usize).clamp(BLOCK_FRAMES, self.longest_frames);
        let frames = self.frames.get_or_insert(wanted);
        if *frames != wanted && self.old_share == 0.0 {
            (self.old_frames, self.old_share) = (std::mem::replace(frames, wanted), 1.0);
        }
        let mut block = SILENT_BLOCK;
        block.as_flattened_mut().copy_from_slice(&self.ring.read(*frames)[..BLOCK_FRAMES]);
        if self.old_share > 0.0 {
            for (new, old) in block.as_flattened_mut().iter_mut().zip(self.ring.read(self.old_frames)) {
                self.old_share = (self.old_share - self.fade_per_frame).max(0.0);
                *new += self.old_share * (old - *new);
            }
        }
        block
    }

    #[inline(always)]
    pub(crate) fn write(&mut self, block: &Block) {
        self.ring.write(block);
        self.ring.advance(BLOCK_FRAMES);
    }
}

/// Move all but the time in small steps.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct EchoTuning {
    pub time_s: f32,
    /// Below 1.
    pub feedback: f32,
    /// The cutoff of a one-pole low-pass that every echo passes.
    pub damping_hz: f32,
    /// At 0 each side echoes by itself. At 1 the sum of both starts on the left, and changes sides each time.
    pub ping_pong: f32,
}

#[derive(Clone, Debug)]
pub struct Echo {
    rate_hz: f32,
    taps: [Tap; 2],
    /// The cutoff and its pole.
    damping: (f32, f32),
    damped: [f32; 2],
}

impl Echo {
    pub const LONGEST_S: f32 = 4.0;

    pub fn new(rate_hz: f32) -> Self {
        let taps = [(); 2].map(|()| Tap::new(Self::LONGEST_S, rate_hz));
        Self { rate_hz, taps, damping: (0.0, 1.0), damped: [0.0; 2] }
    }

    /// Forgets what it holds. It takes its next time at once.
    pub fn clear(&mut self) {
        self.taps.iter_mut().for_each(Tap::clear);
        self.damped = [0.0; 2];
    }

    /// Replaces a block with the echoes alone.
    #[inline(always)]
    pub fn process(&mut self, tuning: &EchoTuning, signal: &mut StereoBlock) {
        if self.damping.0 != tuning.damping_hz {
            self.damping = (tuning.damping_hz, OnePole::pole(tuning.damping_hz, self.rate_hz));
        }
        let delay_frames = tuning.time_s * self.rate_hz;
        let mut echoes = [self.taps[0].read(delay_frames), self.taps[1].read(delay_frames)];
        let [left, right] = echoes.each_mut().map(|echo| echo.as_flattened_mut());
        let (pole, mut damped) = (self.damping.1, self.damped);
        for (left, right) in left.iter_mut().zip(right.iter_mut()) {
            damped = [(1.0 - pole) * *left + pole * damped[0], (1.0 - pole) * *right + pole * damped[1]];
            [*left, *right] = damped;
        }
        self.damped = damped;

        let (cross, stay) = (tuning.ping_pong, 1.0 - tuning.ping_pong);
        let [into_left, into_right] = signal.each_mut().map(|side| side.as_flattened_mut());
        for frame in 0..BLOCK_FRAMES {
            let sum = FRAC_1_SQRT_2 * (into_left[frame] + into_right[frame]);
            let (left, right) = (tuning.feedback * left[frame], tuning.feedback * right[frame]);
            into_left[frame] = stay * (into_left[frame] + left) + cross * (sum + right);
            into_right[frame] = stay * (into_right[frame] + right) + cross * left;
        }
        self.taps[0].write(&signal[0]);
        self.taps[1].write(&signal[1]);
        *signal = echoes;
    }
}
