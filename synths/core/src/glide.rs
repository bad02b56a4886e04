//! Smoothing as a function of the frame count, so that block sizes cannot affect it.

/// Changes closer together than this are taken for the points of one curve: it covers blocks of 4,096 frames.
const LONGEST_GAP_S: f32 = 0.1;
/// A change by more than this part of the range is a step that the user meant.
const LARGEST_CURVE_STEP: f64 = 0.2;

/// A value that moves in a straight line to wherever it was last sent.
#[derive(Clone, Copy, Debug, Default)]
pub struct Glide {
    from: f64,
    to: f64,
    start: u64,
    length: u64,
}

impl Glide {
    pub fn at_rest(value: f64) -> Self {
        Self { from: value, to: value, start: 0, length: 0 }
    }

    /// Sets off for `target`, in a range of the given `width`, at `frame`.
    ///
    /// Many hosts send one point of an automation curve a block. The
    /// glide then lasts as long as the gap between points, so that large blocks make no stairs.
    pub fn head_for(&mut self, target: f64, width: f64, frame: u64, shortest_s: f32, rate_hz: f32) {
        let gap = frame - self.start;
        let on_curve = self.length > 0
            && gap as f32 <= LONGEST_GAP_S * rate_hz
            && (target - self.to).abs() <= LARGEST_CURVE_STEP * width;
        let length = if on_curve { gap.max(1) } else { 1 };
        let length = length.max((shortest_s * rate_hz) as u64);
        *self = Self { from: self.value(frame), to: target, start: frame, length };
    }

    /// Jumps to where it is heading.
    pub fn settle(&mut self) {
        *self = Self::at_rest(self.to);
    }

    pub fn has_arrived(&self, frame: u64) -> bool {
        frame >= self.start + self.length
    }

    pub fn value(&self, frame: u64) -> f64 {
        if self.has_arrived(frame) {
            return self.to;
        }
        self.from + (self.to - self.from) * (frame - self.start) as f64 / self.length as f64
    }
}
