//! The outline of both channels.

use super::timeline::Timeline;

pub struct Waveform {
    /// For each channel its highest sample and, negated so that the greater value wins, its lowest.
    extremes: Timeline,
    pub frames: u64,
    pub peak: f32,
}

impl Waveform {
    pub fn new() -> Self {
        Self { extremes: Timeline::new(4), frames: 0, peak: 0.0 }
    }

    pub fn push(&mut self, left: &[f32], right: &[f32]) {
        for (&left, &right) in left.iter().zip(right) {
            self.extremes.push(&[left, -left, right, -right]);
            self.peak = self.peak.max(left.abs()).max(right.abs());
        }
        self.frames += left.len() as u64;
    }

    /// A channel's lowest and highest sample between two frames.
    pub fn span(&self, channel: usize, from: f64, to: f64) -> (f32, f32) {
        (-self.extremes.read(2 * channel + 1, from, to), self.extremes.read(2 * channel, from, to))
    }
}
