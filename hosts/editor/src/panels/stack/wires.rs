//! Stores, drawn as wires from their slots to their targets.

use egui::{Painter, Rangef, Stroke, Vec2, pos2};
use imago_stack::Document;
use imago_stack::edit::Place;

use super::words::WIRE;
use crate::paint;
use crate::widgets::Rows;

pub(super) const WIDTH: f32 = 50.0;
const NEAREST: f32 = 13.0;
const LANE: f32 = 6.0;
const CORNER: f32 = 4.0;

/// Wires to and from other programs run off the right edge. Those of the `chosen` slot are bright.
pub(super) fn paint(painter: &Painter, gutter: Rangef, rows: &Rows, document: &Document, chosen: Place) {
    let is_here = |place: &Place| place.program == chosen.program;
    let mut wires: Vec<_> = document.wires().filter(|(from, to)| is_here(from) || is_here(to)).collect();
    wires.sort_by_key(|(from, to)| from.slot.abs_diff(to.slot));
    let lanes =
        lanes(wires.iter().map(|(from, to)| (from.program == to.program).then_some([from.slot, to.slot])));
    let pitch = LANE.min((gutter.span() - NEAREST - 3.0) / lanes.iter().copied().max().unwrap_or(0) as f32);
    // A wire leaves a little below the middle and arrives a little above, so that both show in one row.
    let y = |place: Place, offset: f32| rows.rect_of(place.slot).center().y + offset;
    for ((from, to), lane) in wires.into_iter().zip(lanes) {
        let color = WIRE.gamma_multiply(if from == chosen || to == chosen { 1.0 } else { 0.62 });
        let stroke = Stroke::new(1.3, color);
        let (start, end) = (pos2(gutter.min + 3.0, y(from, 1.0)), pos2(gutter.min + 1.0, y(to, -1.0)));
        if from.program == to.program {
            let (x, down) = (gutter.min + NEAREST + pitch * lane as f32, (end.y - start.y).signum());
            let radius = CORNER.min((end.y - start.y).abs() / 2.0);
            let corner = |y: f32, first: usize| {
                (first..=first + 4).map(move |step| {
                    let turn = Vec2::angled(std::f32::consts::PI * (step as f32 / 8.0 - 0.5));
                    pos2(x - radius + radius * turn.x, y + down * radius * turn.y)
                })
            };
            let bends = corner(start.y + down * radius, 0).chain(corner(end.y - down * radius, 4));
            painter.line([start].into_iter().chain(bends).chain([end]).collect(), stroke);
        } else {
            let near = if is_here(&from) { start } else { end };
            painter.extend(egui::Shape::dashed_line(&[near, pos2(gutter.max, near.y)], stroke, 4.0, 3.0));
        }
        if is_here(&from) {
            painter.circle_filled(start, 2.4, color);
        }
        if is_here(&to) {
            paint::chevron(painter, end + Vec2::X * 1.5, Vec2::LEFT, 3.0, color);
        }
    }
}

/// Gives each wire the nearest lane that is free between its two slots.
fn lanes(wires: impl Iterator<Item = Option<[usize; 2]>>) -> Vec<usize> {
    let mut taken: Vec<u64> = Vec::new();
    let lane = |ends: Option<[usize; 2]>| {
        let slots =
            ends.map_or(0, |[one, other]| (one.min(other)..=one.max(other)).map(|slot| 1 << slot).sum());
        let lane = taken.iter().position(|taken| taken & slots == 0).unwrap_or(taken.len());
        taken.resize(taken.len().max(lane + 1), 0);
        taken[lane] |= slots;
        lane
    };
    wires.map(lane).collect()
}
