//! One line of a sheet: a control's values mapped onto a setting's.

use std::ops::Range;

use imago_core::{Param, ParamKind};

use crate::Target;

/// How a curve goes from one point to the next.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Shape {
    /// Straight along the setting's knob, so a frequency moves by equal ratios.
    Line,
    /// Like a line, but it eases out of each point and into the next.
    Smooth,
    /// Each value holds until the next point. Choices and switches always move so.
    Steps,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Point {
    /// In the control's own range.
    pub at: f32,
    /// In the setting's unit.
    pub value: f32,
}

#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Curve {
    pub control: usize,
    pub target: Target,
    pub shape: Shape,
    /// In order, and at least one. Two at one place make a jump.
    pub points: Vec<Point>,
    /// The bytes of the score's text that hold the list of points, with its brackets.
    pub points_span: Range<usize>,
}

/// A slot's single precision may leave a control this part of its value short of a point.
const ROUNDING: f32 = 1e-6;

impl Shape {
    pub const ALL: [Self; 3] = [Self::Line, Self::Smooth, Self::Steps];

    /// As a sheet spells it.
    pub fn name(self) -> &'static str {
        ["line", "smooth", "steps"][self as usize]
    }
}

impl Curve {
    /// The value at a place in the control's range. Beyond its ends the curve is flat.
    pub fn value_at(&self, param: &Param, at: f32) -> f32 {
        let passed = self.points.partition_point(|point| point.at - ROUNDING * point.at.abs() <= at);
        let from = self.points[passed.max(1) - 1];
        let moves =
            |to: &&Point| passed > 0 && self.shape != Shape::Steps && to.value != from.value && at > from.at;
        let Some(to) = self.points.get(passed).filter(moves) else { return from.value };
        let part = f64::from((at - from.at) / (to.at - from.at));
        let part = if self.shape == Shape::Smooth { part * part * (3.0 - 2.0 * part) } else { part };
        let [from, to] = [from.value, to.value].map(|value| param.taper.warp(value.into()));
        param.clamp(param.taper.unwarp(from + (to - from) * part) as f32)
    }
}

/// Whether a parameter's values are names, with nothing between them.
pub(crate) fn is_named(param: &Param) -> bool {
    matches!(param.kind, ParamKind::Switch | ParamKind::Choice(_))
}

/// Each curve moves the setting away from its base, and the moves add up along the knob. Of names, the last
/// that is not the base wins.
pub(crate) fn combine(param: &Param, base: f32, values: impl Iterator<Item = f32>) -> f32 {
    let warp = |value: f32| param.taper.warp(value.into());
    let mut moves = values.filter(|&value| value != base).peekable();
    let Some(first) = moves.next() else { return base };
    if is_named(param) || moves.peek().is_none() {
        return moves.last().unwrap_or(first);
    }
    let origin = warp(base);
    let place = moves.fold(warp(first), |place, value| place + warp(value) - origin);
    param.clamp(param.taper.unwarp(place) as f32)
}
