//! The piece's own time.

/// Beats as a function of the frames since the piece last started, so that block sizes cannot affect it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Timeline {
    /// The next frame to be rendered.
    pub frame: u64,
    pub bpm: f64,
    pub rate_hz: f64,
    anchor_frame: u64,
    anchor_beats: f64,
}

/// An event this little after a frame is on it.
const ROUNDING_FRAMES: f64 = 1e-3;

impl Timeline {
    pub fn new(rate_hz: f32) -> Self {
        Self { frame: 0, bpm: 120.0, rate_hz: rate_hz.into(), anchor_frame: 0, anchor_beats: 0.0 }
    }

    /// Gives the next frame a position, and what follows it a tempo.
    pub fn anchor(&mut self, beats: f64, bpm: f64) {
        *self = Self { bpm, anchor_frame: self.frame, anchor_beats: beats, ..*self };
    }

    /// The same time, with beat 0 at `origin_beats`.
    pub fn since(&self, origin_beats: f64) -> Self {
        Self { anchor_beats: self.anchor_beats - origin_beats, ..*self }
    }

    pub fn beats(&self) -> f64 {
        self.anchor_beats + (self.frame - self.anchor_frame) as f64 * self.bpm / (60.0 * self.rate_hz)
    }

    pub fn seconds(&self) -> f64 {
        self.beats() * 60.0 / self.bpm
    }

    /// How far off a beat is. It is negative for one that has passed.
    pub fn frames_until(&self, beats: f64) -> i64 {
        let from_anchor =
            ((beats - self.anchor_beats) * 60.0 * self.rate_hz / self.bpm - ROUNDING_FRAMES).ceil();
        (from_anchor as i64).saturating_sub((self.frame - self.anchor_frame) as i64)
    }
}
