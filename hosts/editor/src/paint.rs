//! The strokes that all widgets and pictures share: shaded surfaces, glowing curves and text.

use egui::epaint::{Mesh, PathStroke};
use egui::text::{LayoutJob, TextFormat, TextWrapping};
use egui::{Align2, Color32, FontId, Painter, Pos2, Rect, Shape, Stroke, StrokeKind, Vec2, pos2, vec2};

use crate::theme;

/// A rounded rectangle, or a disc, that shades from `top` to `bottom`.
pub(crate) fn shaded(painter: &Painter, rect: Rect, radius: f32, top: Color32, bottom: Color32) {
    const CORNER_POINTS: usize = 10;
    let shade = move |point: Pos2| {
        top.lerp_to_gamma(bottom, ((point.y - rect.top()) / rect.height()).clamp(0.0, 1.0))
    };
    let inner = rect.shrink(radius.min(rect.size().min_elem() / 2.0 - 0.05));
    let radius = inner.left() - rect.left();
    let mut outline = Vec::with_capacity(4 * CORNER_POINTS);
    for (quarter, centre) in [inner.right_bottom(), inner.left_bottom(), inner.left_top(), inner.right_top()]
        .into_iter()
        .enumerate()
    {
        outline.extend((0..CORNER_POINTS).map(|point| {
            let quarters = quarter as f32 + point as f32 / (CORNER_POINTS - 1) as f32;
            centre + (radius - 0.5) * Vec2::angled(quarters * std::f32::consts::FRAC_PI_2)
        }));
    }
    let mut mesh = Mesh::default();
    for &point in &outline {
        mesh.colored_vertex(point, shade(point));
    }
    for corner in 2..outline.len() as u32 {
        mesh.add_triangle(0, corner - 1, corner);
    }
    painter.add(mesh);
    // egui does not smooth a mesh's edge, but it does smooth a line drawn over it.
    painter.add(Shape::closed_line(outline, PathStroke::new_uv(1.0, move |_, point| shade(point))));
}

/// The raised plate that holds a group.
pub(crate) fn card(painter: &Painter, rect: Rect) {
    let [top, bottom] = [theme::CARD_TOP, theme::CARD].map(|shade| theme::tinted(painter.ctx(), shade));
    shaded(painter, rect, 7.0, top, bottom);
    painter.rect_stroke(rect, 7.0, Stroke::new(1.0, Color32::from_white_alpha(7)), StrokeKind::Inside);
}

/// The sunken ground of a picture or a field.
pub(crate) fn well(painter: &Painter, rect: Rect, radius: f32) {
    painter.rect_filled(rect.translate(vec2(0.0, 1.0)), radius, Color32::from_white_alpha(12));
    painter.rect_filled(rect, radius, theme::WELL);
}

/// A soft light behind `rect`.
pub(crate) fn halo(painter: &Painter, rect: Rect, blur: f32, color: Color32) {
    let radius = rect.size().min_elem() / 2.0;
    painter.add(egui::epaint::RectShape::filled(rect, radius, color).with_blur_width(blur));
}

/// A line that seems to give off light.
pub(crate) fn glow_line(painter: &Painter, points: Vec<Pos2>, width: f32, color: Color32) {
    for (spread, opacity) in [(6.0, 0.04), (3.0, 0.1)] {
        painter.line(points.clone(), Stroke::new(width + spread, color.gamma_multiply(opacity)));
    }
    painter.line(points, Stroke::new(width, color));
}

/// Fills between a curve and the level `base_y`, from `color` at a distance of `reach` to nearly nothing at the base.
pub(crate) fn fill_under(painter: &Painter, points: &[Pos2], base_y: f32, reach: f32, color: Color32) {
    let mut mesh = Mesh::default();
    for point in points {
        let strength = ((point.y - base_y).abs() / reach.max(1.0)).min(1.0);
        mesh.colored_vertex(*point, color.gamma_multiply(0.06 + 0.94 * strength));
        mesh.colored_vertex(pos2(point.x, base_y), color.gamma_multiply(0.06));
    }
    for column in (2..mesh.vertices.len() as u32).step_by(2) {
        mesh.add_triangle(column - 2, column - 1, column);
        mesh.add_triangle(column - 1, column + 1, column);
    }
    painter.add(mesh);
}

/// A point of light that marks where something is now.
pub(crate) fn spark(painter: &Painter, centre: Pos2, color: Color32) {
    halo(painter, Rect::from_center_size(centre, Vec2::splat(11.0)), 9.0, color.gamma_multiply(0.6));
    painter.circle_filled(centre, 2.8, color.lerp_to_gamma(Color32::WHITE, 0.7));
}

/// An arrowhead without a shaft, pointing along the unit vector `direction`.
pub(crate) fn chevron(painter: &Painter, centre: Pos2, direction: Vec2, size: f32, color: Color32) {
    let (tip, back, side) =
        (centre + direction * size / 2.0, centre - direction * size / 2.0, direction.rot90() * size);
    painter.line(vec![back + side, tip, back - side], Stroke::new(1.4, color));
}

/// Spaced capitals, for titles.
pub(crate) fn title(painter: &Painter, left_centre: Pos2, text: &str, size: f32, color: Color32) -> Rect {
    let format =
        TextFormat { extra_letter_spacing: size * 0.09, ..TextFormat::simple(theme::strong(size), color) };
    let galley = painter.layout_job(LayoutJob::single_section(text.to_uppercase(), format));
    let rect = Align2::LEFT_CENTER.anchor_size(left_centre, galley.size());
    painter.galley(rect.min, galley, color);
    rect
}

/// Small print in a picture: a scale's numbers or a reading.
pub(crate) fn caption(painter: &Painter, position: Pos2, anchor: Align2, text: &str) -> Rect {
    painter.text(position, anchor, text, theme::regular(9.5), theme::FAINT)
}

/// One line of text of unknown length, such as a preset's name, ending in an ellipsis if `rect` is too narrow.
pub(crate) fn bounded_text(
    painter: &Painter,
    rect: Rect,
    anchor: Align2,
    text: &str,
    font: FontId,
    color: Color32,
) -> Rect {
    let mut job = LayoutJob::simple_singleline(text.to_owned(), font, color);
    job.wrap = TextWrapping::truncate_at_width(rect.width());
    let galley = painter.layout_job(job);
    let placed = anchor.align_size_within_rect(galley.size(), rect);
    painter.galley(placed.min, galley, color);
    placed
}

/// Like [`bounded_text`], but it tries smaller letters before it cuts any off.
pub(crate) fn fitted_text(
    painter: &Painter,
    rect: Rect,
    anchor: Align2,
    text: &str,
    size: f32,
    color: Color32,
) -> Rect {
    let fits = |size: &f32| text_width(painter, text, *size) <= rect.width();
    let size = [size, size - 1.0].into_iter().find(fits).unwrap_or(size - 2.0);
    bounded_text(painter, rect, anchor, text, theme::regular(size), color)
}

pub(crate) fn text_width(painter: &Painter, text: &str, size: f32) -> f32 {
    painter.layout_no_wrap(text.to_owned(), theme::regular(size), theme::TEXT).size().x
}

/// A slider's handle, with its shadow.
pub(crate) fn thumb(painter: &Painter, rect: Rect, top: Color32) {
    halo(painter, rect.translate(vec2(0.0, 1.5)).expand(1.0), 4.0, Color32::from_black_alpha(130));
    shaded(painter, rect, 3.0, top, top.lerp_to_gamma(theme::WELL, 0.4));
}
