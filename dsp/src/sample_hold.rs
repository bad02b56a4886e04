//! A random value that is drawn at a steady rate and approached at a limited speed.

/// A smoothed sample and hold. Its path does not depend on the strides in which it is advanced.
#[derive(Clone, Copy, Debug, Default)]
pub struct SampleHold {
    phase: f64,
    value: f64,
    target: f64,
    /// Drawn a turn early, so that looking ahead takes no dice.
    next_target: f64,
}

impl SampleHold {
    /// Starts at one drawn value and heads for the next. `draw` gives values from 0 to 1.
    pub fn new(mut draw: impl FnMut() -> f32) -> Self {
        Self { phase: 0.0, value: draw().into(), target: draw().into(), next_target: draw().into() }
    }

    /// How far the value may move in a second: 100 at smoothness 0, easing out to 0.1 at 1.
    pub fn speed(smoothness: f32) -> f64 {
        let square = f64::from(1.0 - smoothness) * f64::from(1.0 - smoothness);
        0.1 + 99.9 * square * square
    }

    /// Moves on by `seconds`.
    pub fn advance(&mut self, freq_hz: f32, smoothness: f32, seconds: f64, mut draw: impl FnMut() -> f32) {
        let (freq_hz, speed, mut left_s) = (f64::from(freq_hz), Self::speed(smoothness), seconds);
        while self.phase + freq_hz * left_s >= 1.0 {
            let to_wrap_s = (1.0 - self.phase) / freq_hz;
            self.approach(speed * to_wrap_s);
            left_s = (left_s - to_wrap_s).max(0.0);
            (self.phase, self.target, self.next_target) = (0.0, self.next_target, draw().into());
        }
        self.phase += freq_hz * left_s;
        self.approach(speed * left_s);
    }

    /// The value after `seconds`, which should be less than a turn.
    pub fn value_ahead(mut self, freq_hz: f32, smoothness: f32, seconds: f64) -> f64 {
        let last_known = self.next_target as f32;
        self.advance(freq_hz, smoothness, seconds, || last_known);
        self.value
    }

    /// From 0 to 1.
    pub fn value(&self) -> f64 {
        self.value
    }

    fn approach(&mut self, reach: f64) {
        self.value += (self.target - self.value).clamp(-reach, reach);
    }
}
