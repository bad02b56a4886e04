//! A gain that arrives exactly, so that a path at full level passes every bit.

/// The quickest move from 0 to 1.
const TRAVEL_S: f32 = 0.02;
/// More than the rounding of any gain up to 1, so that a move always ends.
const SLOWEST_STEP: f32 = 2e-7;

/// A gain from 0 to 1 that takes even a switch without a click.
#[derive(Clone, Copy, Debug)]
pub struct Fader {
    gain: f32,
    target: f32,
    step: f32,
    quickest_step: f32,
}

impl Fader {
    /// Stands at 0.
    pub fn new(rate_hz: f32) -> Self {
        Self { gain: 0.0, target: 0.0, step: 0.0, quickest_step: 1.0 / (TRAVEL_S * rate_hz) }
    }

    /// Heads for `target`, to arrive after `frames` if it can. With no frames it jumps there.
    #[inline]
    pub fn aim(&mut self, target: f32, frames: usize) {
        if frames == 0 {
            self.gain = target;
        }
        self.target = target;
        self.step =
            ((target - self.gain).abs() / frames.max(1) as f32).clamp(SLOWEST_STEP, self.quickest_step);
    }

    /// Takes a step and returns the new gain.
    #[inline(always)]
    pub fn step(&mut self) -> f32 {
        self.gain = self.target.max(self.gain - self.step).min(self.gain + self.step);
        self.gain
    }

    /// Takes a step for each of `gains`.
    #[inline]
    pub fn fill(&mut self, gains: &mut [f32]) {
        match self.at_rest() {
            Some(gain) => gains.fill(gain),
            None => gains.fill_with(|| self.step()),
        }
    }

    /// The gain, unless it is moving.
    #[inline(always)]
    pub fn at_rest(&self) -> Option<f32> {
        (self.gain == self.target).then_some(self.gain)
    }
}
