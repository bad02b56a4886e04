//! The header's small drawings. Each is painted around a centre.

use std::f32::consts::{PI, TAU};

use egui::epaint::Mesh;
use egui::{Color32, Painter, Pos2, Rect, Shape, Stroke, StrokeKind, Vec2, vec2};

use crate::paint;

const LINE: f32 = 1.4;

/// A moth: an imago is what leaves the cocoon.
pub(crate) fn moth(painter: &Painter, centre: Pos2, color: Color32) {
    let forewing = [(1.3, 0.5), (5.0, -7.0), (15.0, -11.0), (12.5, -1.0)];
    let hindwing = [(1.3, 2.8), (10.5, 1.6), (9.5, 8.0), (4.0, 11.0)];
    for side in [-1.0, 1.0] {
        for (wing, opacity) in [(forewing, 1.0), (hindwing, 0.55)] {
            let mut corners: Vec<Pos2> = wing.iter().map(|&(x, y)| centre + vec2(side * x, y)).collect();
            if side < 0.0 {
                corners.reverse();
            }
            painter.add(Shape::convex_polygon(corners, color.gamma_multiply(opacity), Stroke::NONE));
        }
    }
}

/// A hooked arrow that points to `side`, -1 or 1.
pub(crate) fn hook(side: f32) -> impl FnOnce(&Painter, Pos2, Color32) {
    move |painter, centre, color| {
        let at = |offset: Vec2| centre + vec2(side * offset.x, offset.y);
        let bend =
            (0..=8).map(|eighth| at(vec2(-1.5, 1.0) + 3.5 * Vec2::angled(-PI * (0.5 + eighth as f32 / 8.0))));
        let shaft = [at(vec2(5.0, -2.5))].into_iter().chain(bend).chain([at(vec2(2.0, 4.5))]);
        painter.line(shaft.collect(), Stroke::new(LINE, color));
        paint::chevron(painter, at(vec2(3.8, -2.5)), vec2(side, 0.0), 3.0, color);
    }
}

pub(crate) fn star(painter: &Painter, centre: Pos2, color: Color32, is_filled: bool) {
    let corner = |place: u32| {
        let radius = if place.is_multiple_of(2) { 6.0 } else { 2.8 };
        centre + radius * Vec2::angled(TAU * (place as f32 / 10.0 - 0.25))
    };
    if is_filled {
        let mut mesh = Mesh::default();
        (0..10).map(corner).chain([centre]).for_each(|point| mesh.colored_vertex(point, color));
        (0..10).for_each(|place| mesh.add_triangle(10, place, (place + 1) % 10));
        painter.add(mesh);
    }
    painter.add(Shape::closed_line((0..10).map(corner).collect(), Stroke::new(1.1, color)));
}

/// An arrow into a tray.
pub(crate) fn save(painter: &Painter, centre: Pos2, color: Color32) {
    let tray = [vec2(-5.5, 1.5), vec2(-5.5, 5.5), vec2(5.5, 5.5), vec2(5.5, 1.5)];
    painter.line(tray.map(|offset| centre + offset).into(), Stroke::new(LINE, color));
    painter.vline(centre.x, centre.y - 6.0..=centre.y + 1.5, Stroke::new(LINE, color));
    paint::chevron(painter, centre + vec2(0.0, 0.5), Vec2::DOWN, 3.0, color);
}

/// One sheet over another.
pub(crate) fn copy(painter: &Painter, centre: Pos2, color: Color32) {
    let front = Rect::from_min_size(centre + vec2(-3.0, -3.0), Vec2::splat(9.0));
    painter.rect_stroke(front, 2.0, Stroke::new(LINE, color), StrokeKind::Inside);
    let back = [vec2(-5.5, 2.5), vec2(-5.5, -5.5), vec2(2.5, -5.5)];
    painter.line(back.map(|offset| centre + offset).into(), Stroke::new(LINE, color));
}

/// A die that shows five.
pub(crate) fn die(painter: &Painter, centre: Pos2, color: Color32) {
    let face = Rect::from_center_size(centre, Vec2::splat(16.0));
    painter.rect_stroke(face, 4.0, Stroke::new(LINE, color), StrokeKind::Inside);
    for (x, y) in [(0.0, 0.0), (-1.0, -1.0), (1.0, -1.0), (-1.0, 1.0), (1.0, 1.0)] {
        painter.circle_filled(centre + 3.3 * vec2(x, y), 1.2, color);
    }
}
