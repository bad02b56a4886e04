//! Keeps the latest values of one signal, without changing how it is worked out.

use super::Machine;
use crate::{RATE_HZ, SCOPE_POINTS};

/// The frames from one point of a slow signal to the next.
const SLOW_STRIDE: usize = 96;

pub(crate) struct Scope {
    ring: [f32; SCOPE_POINTS],
    next: usize,
    stride: usize,
    /// The frames until the next point.
    wait: usize,
}

impl Default for Scope {
    fn default() -> Self {
        Self { ring: [0.0; SCOPE_POINTS], next: 0, stride: 1, wait: 0 }
    }
}

impl Scope {
    /// Call before a block. A tap that is missing, asleep or never heard shows as zero.
    pub(crate) fn aim(&mut self, machine: &mut Machine, voice: Option<usize>, number: usize) {
        let tap = voice.and_then(|voice| machine.voices[voice].taps.iter().find(|tap| tap.number == number));
        let group = voice.map(|voice| machine.voices[voice].group);
        let runs =
            group.is_some_and(|group| machine.status.awake[group] || machine.groups[group].is_always_awake);
        self.stride = if tap.is_some_and(|tap| tap.is_slow) { SLOW_STRIDE } else { 1 };
        machine.memory.tap =
            tap.filter(|_| runs).and_then(|tap| Some((tap.signal, machine.readiness[tap.signal.0]?)));
    }

    /// Call after that block.
    pub(crate) fn take(&mut self, machine: &mut Machine, frames: usize) {
        let is_tapped = machine.memory.tap.take().is_some();
        while self.wait < frames {
            let value = machine.memory.tapped.frames()[self.wait];
            self.ring[self.next] = if is_tapped && value.is_finite() { value } else { 0.0 };
            self.next = (self.next + 1) % SCOPE_POINTS;
            self.wait += self.stride;
        }
        self.wait -= frames;
    }

    /// Writes the points, oldest first, and returns the seconds that they span.
    pub(crate) fn draw(&self, points: &mut [f32; SCOPE_POINTS]) -> f32 {
        *points = self.ring;
        points.rotate_left(self.next);
        (SCOPE_POINTS * self.stride) as f32 / RATE_HZ
    }
}
