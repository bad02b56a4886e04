//! Operators on an axis of frequency, joined by arches.

use std::f32::consts::PI;

use egui::{Align2, Color32, Painter, Pos2, Rect, Stroke, Vec2, lerp, pos2};

use crate::{paint, theme};

const LOWEST_HZ: f32 = 0.05;
const HIGHEST_HZ: f32 = 8000.0;
/// Below this the axis is squeezed, to leave most of its room to what can be heard.
const KNEE_HZ: f32 = 30.0;
const ARCH_POINTS: usize = 24;

/// One operator.
#[derive(Clone, Copy)]
pub(crate) struct Node {
    pub hz: f32,
    /// How much of it is heard, from 0 to 1.
    pub level: f32,
}

pub(crate) struct Links<'a> {
    painter: &'a Painter,
    rect: Rect,
    axis_y: f32,
}

impl<'a> Links<'a> {
    /// Draws the axis.
    pub fn new(painter: &'a Painter, rect: Rect) -> Self {
        let links = Self { painter, rect, axis_y: lerp(rect.y_range(), 0.56) };
        for (hz, name) in
            [(0.1, "0.1"), (1.0, "1"), (10.0, "10"), (100.0, "100"), (1000.0, "1k"), (5000.0, "5k")]
        {
            painter.vline(links.at(hz).x, rect.y_range(), Stroke::new(1.0, theme::GRID));
            paint::caption(
                painter,
                pos2(links.at(hz).x + 3.0, rect.bottom() - 3.0),
                Align2::LEFT_BOTTOM,
                name,
            );
        }
        painter.hline(rect.x_range(), links.axis_y, Stroke::new(1.0, theme::RAISED));
        links
    }

    /// A link of a strength from 0 to 1, above the axis or below it. One at a single frequency is a ring.
    pub fn arch(&self, ends: [Node; 2], strength: f32, is_above: bool, color: Color32) {
        let strength = strength.abs().min(1.0).powf(0.6);
        if strength < 0.02 {
            return;
        }
        let [from, to] = ends.map(|node| self.at(node.hz).x);
        let (middle, reach) = ((from + to) / 2.0, (to - from).abs() / 2.0);
        let room = if is_above { self.rect.top() + 8.0 } else { self.rect.bottom() - 12.0 } - self.axis_y;
        // Short arches close into a drop, which grows with the link's strength.
        let drop = (1.0 - reach / 20.0).max(0.0) * (0.3 + 0.7 * strength);
        let height = room * ((reach / 90.0).tanh() + 0.6 * drop).min(1.0);
        let point = |step: usize| {
            let (sin, cos) = (PI * step as f32 / ARCH_POINTS as f32).sin_cos();
            pos2(middle + cos * (reach + 26.0 * drop * sin * sin), self.axis_y + height * sin)
        };
        let points: Vec<Pos2> = (0..=ARCH_POINTS).map(point).collect();
        if strength > 0.45 {
            paint::glow_line(self.painter, points, 0.6 + strength, color.gamma_multiply(0.85 * strength));
        } else {
            self.painter.line(points, Stroke::new(1.0, color.gamma_multiply(0.85 * strength)));
        }
    }

    /// A bead that glows if it is heard.
    pub fn node(&self, node: Node, color: Color32) {
        let centre = self.at(node.hz);
        if node.level > 0.02 {
            let size = node.level.min(1.0).sqrt();
            let glow = Rect::from_center_size(centre, Vec2::splat(8.0 + 14.0 * size));
            paint::halo(self.painter, glow, 14.0, color.gamma_multiply(0.45 * size));
            self.painter.circle_filled(centre, 2.0 + 3.0 * size, color.lerp_to_gamma(Color32::WHITE, 0.55));
        } else {
            self.painter.circle(centre, 2.6, theme::WELL, Stroke::new(1.2, theme::LABEL));
        }
    }

    fn at(&self, hz: f32) -> Pos2 {
        let warp = |hz: f32| (hz + KNEE_HZ).ln() + 0.16 * hz.ln();
        let place =
            (warp(hz.clamp(LOWEST_HZ, HIGHEST_HZ)) - warp(LOWEST_HZ)) / (warp(HIGHEST_HZ) - warp(LOWEST_HZ));
        pos2(lerp(self.rect.shrink(12.0).x_range(), place), self.axis_y)
    }
}
