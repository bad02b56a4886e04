//! What the keys can move: a score's controls, or an instrument's parameters.

use imago_core::{Param, ParamKind};
use imago_score::limits::MOST_CONTROLS;
use imago_score::{Control, Score};

use super::keys::Key;
use crate::check::control_value;
use crate::subject::Subject;

/// Parts of a knob's travel.
const STEP: f32 = 0.05;
const FINE_STEP: f32 = 0.005;
/// A whole number with a range up to this goes one by one.
const MOST_SINGLE_STEPS: f32 = 128.0;

pub struct Knob {
    pub index: usize,
    pub param: &'static Param,
    pub control: Option<Control>,
}

pub fn of(subject: &Subject) -> Vec<Knob> {
    let score = subject.score();
    let controls = score.as_ref().map(Score::piece).map_or(&[][..], |piece| &piece.controls);
    let params = subject.instrument().params.iter().enumerate();
    let knobs = params.map(|(index, param)| Knob { index, param, control: controls.get(index).cloned() });
    let is_spare_slot = |knob: &Knob| score.is_some() && knob.index < MOST_CONTROLS && knob.control.is_none();
    knobs.filter(|knob| knob.param.id != "trigger" && !is_spare_slot(knob)).collect()
}

impl Knob {
    /// As `--set` knows it.
    pub fn name(&self) -> &str {
        self.control.as_ref().map_or(self.param.id, |control| &control.name)
    }

    pub fn help(&self) -> &str {
        self.control.as_ref().map_or(self.param.help, |control| &control.description)
    }

    pub fn returns(&self) -> bool {
        self.control.as_ref().is_some_and(|control| control.return_s.is_some())
    }

    pub fn format(&self, value: f32) -> String {
        match &self.control {
            Some(control) => control_value(control, control.from_slot(value)),
            None => self.param.format(value),
        }
    }

    /// Where a key takes it from `value`, if that key moves knobs. `start` is where it began.
    pub fn after(&self, key: Key, value: f32, start: f32) -> Option<f32> {
        let param = self.param;
        let is_stepped = param.kind != ParamKind::Continuous;
        let moved = |travel: f32| match is_stepped
            && (travel.abs() < STEP || param.max - param.min <= MOST_SINGLE_STEPS)
        {
            true => param.clamp(value + travel.signum()),
            false => param.denormalize((param.normalize(value) + travel).clamp(0.0, 1.0)),
        };
        let far_from = |value: f32| if param.normalize(value) <= 0.5 { param.max } else { param.min };
        Some(match key {
            Key::Left | Key::Letter('h') => moved(-STEP),
            Key::Right | Key::Letter('l') => moved(STEP),
            Key::Letter(',') => moved(-FINE_STEP),
            Key::Letter('.') => moved(FINE_STEP),
            Key::Home => param.min,
            Key::End => param.max,
            Key::Letter('d') => start,
            Key::Letter(' ') => match self.control.as_ref().filter(|_| self.returns()) {
                Some(control) => far_from(control.to_slot(control.default)),
                None if self.control.is_some() || is_stepped && param.max - param.min == 1.0 => {
                    far_from(value)
                }
                None => return None,
            },
            Key::Letter(digit) => param.denormalize(digit.to_digit(10)? as f32 / 10.0),
            Key::Up | Key::Down => return None,
        })
    }
}
