//! The strip above the groups: the nameplate, and the places of the preset bar and the meter.

use egui::{Align2, Color32, Painter, Pos2, Rect, Response, Shape, Stroke, Ui, pos2, vec2};

use crate::widgets::button;
use crate::{paint, theme};

pub(crate) const HEIGHT: f32 = 54.0;
pub(crate) const LEAST_WIDTH: f32 = 1000.0;

pub(crate) struct Places {
    pub nameplate: Rect,
    pub presets: Rect,
    pub history: Rect,
    pub meter: Rect,
}

impl Places {
    pub fn within(window: Rect) -> Self {
        let strip = window.with_max_y(window.top() + HEIGHT).shrink2(vec2(9.0, 11.0));
        let presets =
            Rect::from_center_size(strip.center(), vec2((0.3 * strip.width()).round(), strip.height()));
        let meter = strip.with_min_x(strip.right() - 290.0);
        let history = strip
            .with_min_x(presets.right() + 5.0)
            .with_max_x((presets.right() + 69.0).min(meter.left() - 5.0));
        Self { nameplate: strip.with_max_x(presets.left()), presets, history, meter }
    }
}

/// Draws the emblem, the name and the version, and returns the Debug Dump button beside them.
pub(crate) fn nameplate(ui: &Ui, rect: Rect, name: &str, accent: Color32) -> Response {
    let painter = ui.painter();
    let middle = rect.center().y;
    emblem(painter, pos2(rect.left() + 22.0, middle), accent);
    let name = paint::title(painter, pos2(rect.left() + 48.0, middle), name, 22.0, theme::TEXT);
    let left = name.right() + 12.0;
    let maker = paint::title(painter, pos2(left, middle - 6.0), "Imago", 9.5, accent);
    let version =
        paint::caption(painter, pos2(left, middle + 6.5), Align2::LEFT_CENTER, env!("CARGO_PKG_VERSION"));
    let place = pos2(maker.right().max(version.right()).round() + 18.0, middle - 11.0);
    button::button(ui, Rect::from_min_size(place, vec2(88.0, 22.0)), "Debug Dump")
}

/// A moth: an imago is what leaves the cocoon.
fn emblem(painter: &Painter, centre: Pos2, accent: Color32) {
    let forewing = [(1.3, 0.5), (5.0, -7.0), (15.0, -11.0), (12.5, -1.0)];
    let hindwing = [(1.3, 2.8), (10.5, 1.6), (9.5, 8.0), (4.0, 11.0)];
    for side in [-1.0, 1.0] {
        for (wing, opacity) in [(forewing, 1.0), (hindwing, 0.55)] {
            let mut corners: Vec<Pos2> = wing.iter().map(|&(x, y)| centre + vec2(side * x, y)).collect();
            if side < 0.0 {
                corners.reverse();
            }
            painter.add(Shape::convex_polygon(corners, accent.gamma_multiply(opacity), Stroke::NONE));
        }
    }
}
