//! A matrix of who modulates whom, as a field of lights.

use egui::{Align2, Color32, Painter, Rect, Stroke, Vec2, pos2, vec2};
use imago_modnet::OPERATORS;

use crate::{paint, theme};

/// One row for each target and one column for each source. `entry` gives them from -1 to 1, and negative
/// ones are hollow. `levels`, from 0 to 1, are drawn as bars beside the rows.
pub(crate) fn matrix(
    painter: &Painter,
    rect: Rect,
    operators: usize,
    entry: impl Fn(usize, usize) -> f32,
    levels: Option<(&[f32], Color32)>,
    color: Color32,
) {
    let bars_width = if levels.is_some() { 30.0 } else { 0.0 };
    let field = Rect::from_min_max(rect.min + vec2(22.0, 19.0), rect.max - vec2(8.0 + bars_width, 6.0));
    let cell = field.size() / OPERATORS as f32;
    let centre =
        |target: usize, source: usize| field.min + cell * vec2(source as f32 + 0.5, target as f32 + 0.5);
    let side = cell.min_elem() - 2.5;
    for index in (0..OPERATORS).step_by(3) {
        let number = (index + 1).to_string();
        paint::caption(painter, pos2(centre(0, index).x, field.top() - 8.0), Align2::CENTER_CENTER, &number);
        paint::caption(painter, pos2(field.left() - 4.0, centre(index, 0).y), Align2::RIGHT_CENTER, &number);
    }
    let cells = (0..OPERATORS).flat_map(|target| (0..OPERATORS).map(move |source| (target, source)));
    for (target, source) in cells.clone() {
        let ground = if target == source { theme::RAISED } else { theme::GRID };
        let opacity = if target.max(source) < operators { 0.75 } else { 0.2 };
        let tile = Rect::from_center_size(centre(target, source), Vec2::splat(side));
        painter.rect_filled(tile, 2.5, ground.gamma_multiply(opacity));
    }
    for (target, source) in cells {
        let value = entry(target, source);
        // A root, so that the faint trace of the far patch shows near either end of the morph.
        let strength = value.abs().min(1.0).powf(0.45);
        if strength < 0.02 {
            continue;
        }
        let light =
            Rect::from_center_size(centre(target, source), Vec2::splat(side * (0.25 + 0.75 * strength)));
        let hot =
            color.lerp_to_gamma(Color32::WHITE, 0.5 * strength.powi(4)).gamma_multiply(0.3 + 0.7 * strength);
        if strength > 0.4 {
            paint::halo(painter, light.expand(3.0), 12.0, color.gamma_multiply(0.35 * strength * strength));
        }
        if value > 0.0 {
            painter.rect_filled(light, 2.5, hot);
        } else {
            painter.rect(
                light,
                2.5,
                hot.gamma_multiply(0.2),
                Stroke::new(1.3, hot),
                egui::StrokeKind::Inside,
            );
        }
    }
    if let Some((levels, color)) = levels {
        let left = field.right() + 6.0;
        paint::caption(painter, pos2(left, field.top() - 8.0), Align2::LEFT_CENTER, "Out");
        for (target, level) in levels.iter().enumerate() {
            let bar = Rect::from_min_size(pos2(left, centre(target, 0).y - 2.0), vec2(bars_width - 6.0, 4.0));
            painter.rect_filled(bar, 2.0, theme::GRID);
            if *level > 0.01 {
                painter.rect_filled(bar.with_max_x(left + bar.width() * level.min(1.0)), 2.0, color);
            }
        }
    }
}
