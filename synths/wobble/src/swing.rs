//! A swing of the delay, to and fro, whose highest speed is known however irregular it is.
//!
//! Pitch is the delay's speed. Each stroke is half a cosine from one turning point to the next, and takes just
//! as long as gives it the speed that was drawn for it. With nothing random the strokes join into a sine.

use std::f32::consts::{LN_2, PI, TAU};

use imago_core::Dice;

/// The change of delay, in frames a frame, that bends the pitch by a cent.
pub(crate) const SPEED_PER_CENT: f32 = LN_2 / 1200.0;
/// One stroke in this many reaches the full depth, which so falls on both sides in turn.
const FULL_STROKE: u32 = 3;

/// What a swing is set to.
#[derive(Clone, Copy)]
pub(crate) struct Shape {
    pub cents: f32,
    pub freq_hz: f32,
    pub warp: f32,
    pub random: f32,
}

impl Shape {
    /// The speed of the strokes that are sharp, against those that are flat.
    fn sharp_speed(&self) -> f32 {
        1.0 - 0.85 * self.warp
    }

    /// What keeps a turn's length when warp slows half of it.
    fn shrink(&self) -> f32 {
        2.0 * self.sharp_speed() / (1.0 + self.sharp_speed())
    }

    /// The furthest that the delay gets from its middle.
    pub(crate) fn reach_s(&self) -> f32 {
        self.cents * SPEED_PER_CENT * self.shrink() / (TAU * self.freq_hz)
    }
}

#[derive(Clone)]
pub(crate) struct Swing {
    dice: Dice,
    strokes: u32,
    /// How much of this stroke is done.
    part: f64,
    /// The dice for where this stroke starts and ends, and for its speed.
    draws: [f32; 3],
}

impl Swing {
    pub(crate) fn new(mut dice: Dice) -> Self {
        let (part, draws) = (f64::from(0.5 * dice.unit()), [dice.unit(), dice.unit(), 0.0]);
        Self { strokes: FULL_STROKE * dice.below(2), dice, part, draws }
    }

    fn is_flat(&self) -> bool {
        self.strokes.is_multiple_of(2)
    }

    /// The stroke's start and end, from -1 to 1, and its highest speed, up to 1.
    fn stroke(&self, shape: &Shape) -> [f32; 3] {
        let [from, to, speed] = self.draws.map(|draw| draw * shape.random);
        let (from, to, speed) = (1.0 - 0.8 * from, 1.0 - 0.8 * to, 1.0 - 0.65 * speed);
        if self.is_flat() { [-from, to, speed] } else { [from, -to, speed * shape.sharp_speed()] }
    }

    pub(crate) fn advance(&mut self, shape: &Shape, mut seconds: f64) {
        loop {
            let [from, to, speed] = self.stroke(shape);
            let strokes_per_s = f64::from(4.0 * shape.freq_hz * speed / ((to - from).abs() * shape.shrink()));
            self.part += strokes_per_s * seconds;
            if self.part < 1.0 {
                return;
            }
            seconds = (self.part - 1.0) / strokes_per_s;
            (self.part, self.strokes) = (0.0, (self.strokes + 1) % (2 * FULL_STROKE));
            let speed = if self.strokes.is_multiple_of(FULL_STROKE) { 0.0 } else { self.dice.unit() };
            self.draws = [self.draws[1], self.dice.unit(), speed];
        }
    }

    /// The delay beyond its middle.
    pub(crate) fn offset_s(&self, shape: &Shape) -> f64 {
        if shape.cents == 0.0 {
            return 0.0;
        }
        let [from, to, _] = self.stroke(shape).map(f64::from);
        f64::from(shape.reach_s()) * (from + (to - from) * ease(self.part))
    }

    pub(crate) fn cents(&self, shape: &Shape) -> f32 {
        let cents = shape.cents * self.stroke(shape)[2] * (PI * self.part as f32).sin();
        if self.is_flat() { -cents } else { cents }
    }
}

/// Half a cosine from 0 to 1, as its series, since single precision would jitter a long delay.
fn ease(part: f64) -> f64 {
    let x = std::f64::consts::PI * (part - 0.5);
    let terms = [1.0 / 110.0, 1.0 / 72.0, 1.0 / 42.0, 1.0 / 20.0, 1.0 / 6.0];
    0.5 + 0.5 * x * terms.iter().fold(1.0, |sum, term| 1.0 - x * x * term * sum)
}
