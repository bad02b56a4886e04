//! The signal stack, drawn like a railway beside the slots: a lane for each value, the deepest on the left.

use egui::epaint::CubicBezierShape;
use egui::{Color32, Painter, Pos2, Rect, Stroke, pos2, vec2};
use imago_stack::model::{DEPTH, Operation, Program, Unit};

use super::{PLAIN, words};
use crate::{paint, theme};

pub(super) const WIDTH: f32 = 72.0;
/// Lanes are this many to the width, or closer in a deeper program.
const LEAST_LANES: usize = 5;

/// A value on the stack.
#[derive(Clone, Copy)]
pub(super) struct Value {
    /// Of the last unit that made or shaped it.
    color: Color32,
    /// It comes from envelopes, LFOs and constants alone.
    is_slow: bool,
    /// The last that had a hand in it.
    pub slot: usize,
}

/// The stack before each slot, and after the last. It goes on past a fault, as if nothing were missing.
pub(super) fn stacks(program: &Program) -> Vec<Vec<Value>> {
    let mut stacks = vec![Vec::new()];
    for (slot, unit) in program.slots.iter().enumerate() {
        let mut stack: Vec<Value> = stacks[stacks.len() - 1].clone();
        if let Some(unit) = unit {
            let (needs, leaves) = unit.stack_effect();
            let taken = stack.split_off(stack.len().saturating_sub(needs));
            stack.extend((0..leaves).map(|place| left_by(unit, slot, &taken, place)));
        }
        stacks.push(stack);
    }
    stacks
}

pub(super) fn deepest(stacks: &[Vec<Value>]) -> usize {
    stacks.iter().map(Vec::len).max().unwrap_or(0)
}

/// The value that a unit leaves `place` above what it did not touch.
fn left_by(unit: &Unit, slot: usize, taken: &[Value], place: usize) -> Value {
    let own = |is_slow| Value { color: words::color(unit), is_slow, slot };
    let loudest = taken.iter().rev().min_by_key(|value| value.is_slow).copied();
    match (unit, taken) {
        (Unit::Envelope(_) | Unit::Load(_), _) => own(true),
        (Unit::Oscillator(it), _) => own(it.lfo),
        (Unit::Arithmetic(it), [_, _]) if it.operation == Operation::Exchange => taken[1 - place],
        (Unit::Arithmetic(it), [kept, _])
            if place == 0 && matches!(it.operation, Operation::Add | Operation::Multiply) =>
        {
            *kept
        }
        (Unit::Arithmetic(_) | Unit::Store(_) | Unit::Panning(_), _) => {
            loudest.map_or(Value { color: PLAIN, is_slow: true, slot }, |value| Value { slot, ..value })
        }
        _ => own(loudest.is_some_and(|value| value.is_slow)),
    }
}

/// One slot's piece of the drawing.
pub(super) fn paint(
    painter: &Painter,
    rect: Rect,
    unit: Option<Unit>,
    [before, after]: [&[Value]; 2],
    deepest: usize,
    is_faulty: bool,
) {
    let pitch = rect.width() / deepest.clamp(LEAST_LANES, DEPTH) as f32;
    let x = |lane: usize| rect.left() + pitch * (lane.min(DEPTH) as f32 + 0.5);
    let stroke = |value: &Value, opacity| Stroke::new(1.6, value.color.gamma_multiply(opacity));
    let (needs, leaves) = unit.map_or((0, 0), |unit| unit.stack_effect());
    let untouched = after.len() - leaves;
    for (lane, value) in before[..untouched].iter().enumerate() {
        painter.vline(x(lane), rect.y_range(), stroke(value, 0.6));
    }
    let Some(unit) = unit else { return };
    let widest = needs.min(before.len()).max(leaves).max(1);
    let node = pos2((x(untouched) + x(untouched + widest - 1)) / 2.0, rect.center().y);
    for (stack, y) in [(before, rect.top()), (after, rect.bottom())] {
        for (lane, value) in stack.iter().enumerate().skip(untouched) {
            branch(painter, pos2(x(lane), y), node, stroke(value, 0.75));
        }
    }
    let color = if is_faulty { theme::ALERT } else { words::color(&unit) };
    paint::halo(painter, Rect::from_center_size(node, vec2(9.0, 9.0)), 7.0, color.gamma_multiply(0.35));
    painter.circle(node, 3.2, if needs == 0 { color } else { theme::WELL }, Stroke::new(1.5, color));
}

fn branch(painter: &Painter, end: Pos2, node: Pos2, stroke: Stroke) {
    let bend = pos2(end.x, egui::lerp(end.y..=node.y, 0.6));
    painter.add(CubicBezierShape::from_points_stroke(
        [end, bend, bend, node],
        false,
        Color32::TRANSPARENT,
        stroke,
    ));
}
