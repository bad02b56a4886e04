//! A control in motion: its seek, its return to rest and its LFO. All values are a slot's, from 0 to 1.

use imago_core::Dice;

use crate::Control;

/// What a slot was set to since the controls last moved, even if that was what it held already.
#[derive(Clone, Copy, Debug)]
pub(super) struct Strike {
    pub before: f32,
    pub lowest: f32,
    pub highest: f32,
}

impl Strike {
    /// With the value that the slot held already.
    pub fn of(value: f32) -> Self {
        Self { before: value, lowest: value, highest: value }
    }

    /// The value furthest from rest.
    pub fn value(self, control: &Control) -> f32 {
        let rest = control.to_slot(control.default);
        if self.highest - rest >= rest - self.lowest { self.highest } else { self.lowest }
    }
}

#[derive(Clone, Debug)]
pub(super) struct Mover {
    /// Without the LFO.
    place: f64,
    /// Where it is heading. One that returns has none on its way back.
    goal: Option<f64>,
    fall_per_s: f64,
    dice: Dice,
    /// The LFO goes from the first to the second as its phase goes from 0 to 1.
    strays: [f32; 2],
    phase: f64,
}

impl Mover {
    /// At its slot's value, or at rest if it returns.
    pub fn new(control: &Control, slot: f32, mut dice: Dice) -> Self {
        let place = if control.return_s.is_some() { control.to_slot(control.default) } else { slot };
        let strays = [0.0, dice.bipolar()];
        Self { place: place.into(), goal: None, fall_per_s: 0.0, dice, strays, phase: 0.0 }
    }

    /// Moves on by `seconds`, towards what it knew of before.
    pub fn advance(&mut self, control: &Control, seconds: f64) {
        let rest = f64::from(control.to_slot(control.default));
        match (self.goal, control.return_s) {
            (Some(goal), _) => {
                self.approach(
                    goal,
                    if control.seek_s > 0.0 { seconds / f64::from(control.seek_s) } else { 1.0 },
                );
                self.goal = self.goal.filter(|&goal| goal != self.place);
                self.fall_per_s = 0.0;
            }
            (None, Some(return_s)) => {
                self.fall_per_s = self.fall_per_s.max((self.place - rest).abs() / f64::from(return_s));
                self.approach(rest, self.fall_per_s * seconds);
            }
            (None, None) => {}
        }
        self.phase += control.lfo.map_or(0.0, |lfo| f64::from(lfo.freq_hz) * seconds);
        while self.phase >= 1.0 {
            (self.phase, self.strays) = (self.phase - 1.0, [self.strays[1], self.dice.bipolar()]);
        }
    }

    fn approach(&mut self, goal: f64, reach: f64) {
        let distance = goal - self.place;
        self.place = if distance.abs() <= reach { goal } else { self.place + reach.copysign(distance) };
    }

    /// Takes the slot's news. One that returns heeds only a strike, and only if that takes it further from rest.
    pub fn follow(&mut self, control: &Control, slot: f32, strike: Option<Strike>) {
        let rest = f64::from(control.to_slot(control.default));
        let is_further = |value: &f64| (value - rest).abs() >= (self.goal.unwrap_or(self.place) - rest).abs();
        let struck = strike.map(|strike| f64::from(strike.value(control))).filter(is_further);
        self.goal = if control.return_s.is_some() { struck.or(self.goal) } else { Some(slot.into()) };
        if self.goal.is_some() {
            self.advance(control, 0.0);
        }
    }

    pub fn pin(&mut self, slot: f32) {
        (self.place, self.goal, self.fall_per_s) = (slot.into(), None, 0.0);
    }

    /// In the control's own range. The LFO bounces off the ends, so that it never sticks there.
    pub fn position(&self, control: &Control, lfo_amount: f32) -> f32 {
        let depth = lfo_amount * control.lfo.map_or(0.0, |lfo| lfo.depth / (control.max - control.min));
        let eased = (self.phase * self.phase * (3.0 - 2.0 * self.phase)) as f32;
        let place = self.place as f32 + depth * (self.strays[0] + eased * (self.strays[1] - self.strays[0]));
        control.from_slot(if place > 1.0 { 2.0 - place } else { place.abs() })
    }
}
