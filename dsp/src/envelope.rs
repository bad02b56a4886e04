//! An ADSR envelope whose stages take exactly their stated times.
//!
//! Decay and release fall along (1 - t)³, which is close to an exponential where it is loud but arrives,
//! so a voice ends when its panel says it will.

/// An envelope's settings.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Adsr {
    pub attack_s: f32,
    pub decay_s: f32,
    pub sustain: f32,
    pub release_s: f32,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
enum Stage {
    #[default]
    Idle,
    Attack,
    Decay,
    Sustain,
    Release,
}

/// An envelope's state. It keeps its progress through a stage, so the settings may move at any time.
#[derive(Clone, Copy, Debug, Default)]
pub struct Envelope {
    stage: Stage,
    /// From 0 to 1. A minute-long stage moves by too little in one stride for an `f32`.
    progress: f64,
    /// The level at which the attack or release began.
    from: f32,
}

impl Envelope {
    /// Starts the attack from the present level.
    pub fn trigger(&mut self, adsr: &Adsr) {
        *self = Self { stage: Stage::Attack, progress: 0.0, from: self.level(adsr) };
    }

    /// Starts the release from the present level, unless it has begun already.
    pub fn release(&mut self, adsr: &Adsr) {
        if !matches!(self.stage, Stage::Idle | Stage::Release) {
            *self = Self { stage: Stage::Release, progress: 0.0, from: self.level(adsr) };
        }
    }

    /// Moves on by `seconds`, through as many stages as that takes.
    #[inline]
    pub fn advance(&mut self, adsr: &Adsr, seconds: f32) {
        let mut seconds = f64::from(seconds);
        loop {
            let (length_s, next) = match self.stage {
                Stage::Idle | Stage::Sustain => return,
                Stage::Attack => (f64::from(adsr.attack_s), Stage::Decay),
                Stage::Decay => (f64::from(adsr.decay_s), Stage::Sustain),
                Stage::Release => (f64::from(adsr.release_s), Stage::Idle),
            };
            let left_s = (1.0 - self.progress) * length_s;
            if seconds < left_s {
                self.progress += seconds / length_s;
                return;
            }
            seconds -= left_s;
            self.stage = next;
            self.progress = 0.0;
        }
    }

    /// The level, from 0 to 1.
    #[inline]
    pub fn level(&self, adsr: &Adsr) -> f32 {
        let t = self.progress as f32;
        let fall = (1.0 - t) * (1.0 - t) * (1.0 - t);
        match self.stage {
            Stage::Idle => 0.0,
            // Slightly bowed, like a charging capacitor.
            Stage::Attack => self.from + (1.0 - self.from) * t * (1.4 - 0.4 * t),
            Stage::Decay => adsr.sustain + (1.0 - adsr.sustain) * fall,
            Stage::Sustain => adsr.sustain,
            Stage::Release => self.from * fall,
        }
    }

    /// The level that it will have after `seconds`.
    #[inline]
    pub fn level_ahead(mut self, adsr: &Adsr, seconds: f32) -> f32 {
        self.advance(adsr, seconds);
        self.level(adsr)
    }

    /// Whether it has not started, or its release is over.
    pub fn is_idle(&self) -> bool {
        self.stage == Stage::Idle
    }
}
