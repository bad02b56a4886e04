//! The last moments of a sound that is being cut off. They are rendered early and faded out over what
//! follows, so that an engine can be reset at an exact frame without a click.

use std::f32::consts::PI;

const FADE_S: f32 = 0.008;

/// Takes 8 ms of sound at once, and gives it back frame by frame as it fades.
pub struct Fade {
    /// A channel's frames still to be heard, as a ring.
    rings: [Vec<f32>; 2],
    next: usize,
    frames_left: usize,
}

impl Fade {
    pub fn new(rate_hz: f32) -> Self {
        let ring = vec![0.0; (FADE_S * rate_hz) as usize];
        Self { rings: [ring.clone(), ring], next: 0, frames_left: 0 }
    }

    pub fn frames(&self) -> usize {
        self.rings[0].len()
    }

    pub fn is_over(&self) -> bool {
        self.frames_left == 0
    }

    pub fn clear(&mut self) {
        self.rings.iter_mut().for_each(|ring| ring.fill(0.0));
        self.frames_left = 0;
    }

    /// Stores a piece of the old sound that lies `offset` frames from now.
    pub fn store(&mut self, offset: usize, channels: [&[f32]; 2]) {
        let length = self.frames();
        for (ring, channel) in self.rings.iter_mut().zip(channels) {
            for (frame, sample) in (offset..).zip(channel) {
                let gain = 0.5 + 0.5 * (PI * frame as f32 / length as f32).cos();
                ring[(self.next + frame) % length] += gain * sample;
            }
        }
        self.frames_left = length;
    }

    /// Adds the next frames of the fade to the output.
    pub fn mix_into(&mut self, left: &mut [f32], right: &mut [f32]) {
        for (left, right) in left.iter_mut().zip(right).take(self.frames_left) {
            *left += std::mem::take(&mut self.rings[0][self.next]);
            *right += std::mem::take(&mut self.rings[1][self.next]);
            self.next = (self.next + 1) % self.frames();
            self.frames_left -= 1;
        }
    }
}
