//! The circular buffer under the delay and the all-pass.

use crate::block::{BLOCK_FRAMES, Block};

/// What is read at once: a block, and two more frames to interpolate with.
pub(crate) const RUN_FRAMES: usize = BLOCK_FRAMES + 2;
const MARGIN: usize = 2 * BLOCK_FRAMES;

/// Both ends are mirrored in margins, so that every run is contiguous.
#[derive(Clone, Debug)]
pub(crate) struct Ring {
    frames: Vec<f32>,
    /// How much of it is in use.
    length: usize,
    head: usize,
    /// How far behind the head the frames are this sound's or zero. Beyond lies an earlier sound.
    valid_frames: usize,
}

impl Ring {
    pub(crate) fn new(longest_frames: usize) -> Self {
        let length = longest_frames + 2 * MARGIN;
        Self { frames: vec![0.0; length + 2 * MARGIN], length, head: MARGIN, valid_frames: MARGIN }
    }

    /// Forgets everything, in a time that does not depend on the length.
    pub(crate) fn clear(&mut self) {
        self.frames[..2 * MARGIN].fill(0.0);
        (self.head, self.valid_frames, self.length) = (MARGIN, MARGIN, self.frames.len() - 2 * MARGIN);
    }

    /// Uses only the length that a delay needs, with room for it to grow slowly, so that a short delay
    /// stays in the cache. It acts while the delay does not reach back into the last lap.
    #[inline(always)]
    pub(crate) fn fit(&mut self, delay_frames: usize) {
        let length = (delay_frames + delay_frames / 8 + 4 * MARGIN).min(self.frames.len() - 2 * MARGIN);
        let is_safe = self.head > delay_frames + BLOCK_FRAMES;
        if is_safe & (self.head + MARGIN <= length.min(self.length)) {
            self.length = length;
        }
    }

    /// The run that starts `frames_ago`.
    #[inline(always)]
    pub(crate) fn read(&self, frames_ago: usize) -> &[f32; RUN_FRAMES] {
        let frames_ago = frames_ago.min(self.valid_frames);
        let start = if self.head < frames_ago { self.head + self.length } else { self.head } - frames_ago;
        self.frames[MARGIN + start..].first_chunk().unwrap_or(&[0.0; RUN_FRAMES])
    }

    #[inline(always)]
    pub(crate) fn write(&mut self, block: &Block) {
        let at = MARGIN + self.head;
        self.frames[at..][..BLOCK_FRAMES].copy_from_slice(block.as_flattened());
        if self.head < RUN_FRAMES {
            let mirror = &mut self.frames[at + self.length..];
            mirror.iter_mut().zip(block.as_flattened()).for_each(|(frame, value)| *frame = *value);
        } else if self.head + BLOCK_FRAMES > self.length {
            self.frames[at - self.length..][..BLOCK_FRAMES].copy_from_slice(block.as_flattened());
        }
    }

    /// Keeps the first `frames` of the block that was last written.
    #[inline(always)]
    pub(crate) fn advance(&mut self, frames: usize) {
        self.head += frames;
        if self.head >= self.length {
            self.head -= self.length;
        }
        self.valid_frames = (self.valid_frames + frames).min(self.frames.len());
    }
}
