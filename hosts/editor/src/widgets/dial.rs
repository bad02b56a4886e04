//! How a knob looks.

use std::f32::consts::PI;

use egui::{Color32, Painter, Pos2, Rect, Stroke, Vec2, vec2};

use crate::{paint, theme};

const ARC_RADIUS: f32 = 21.0;
const ARC_WIDTH: f32 = 2.6;
const MODULATION_RADIUS: f32 = 18.0;
const CAP_RADIUS: f32 = 15.5;
/// Up to this many steps are drawn one by one.
const MOST_DETENTS: usize = 16;

/// A knob's face. Positions run from 0 to 1 along its travel.
pub(super) struct Dial {
    pub position: f32,
    /// Where the value's arc starts: the position of zero on a bipolar knob.
    pub origin: f32,
    /// Where the host's modulation has taken it.
    pub modulated: Option<f32>,
    /// The number of values that a stepped knob has.
    pub steps: Option<usize>,
    pub color: Color32,
    pub is_hot: bool,
    pub is_idle: bool,
}

impl Dial {
    pub fn paint(&self, painter: &Painter, centre: Pos2) {
        match self.steps.filter(|steps| (2..=MOST_DETENTS).contains(steps)) {
            Some(steps) => self.paint_detents(painter, centre, steps),
            None => self.paint_arc(painter, centre),
        }
        self.paint_cap(painter, centre);
        if let Some(modulated) = self.modulated {
            let inside = |point: Pos2| centre.lerp(point, MODULATION_RADIUS / ARC_RADIUS);
            let way = arc(centre, self.position, modulated).into_iter().map(inside);
            painter.line(way.collect(), Stroke::new(1.6, theme::TEXT));
            paint::spark(painter, centre + ARC_RADIUS * direction(modulated), self.color);
        }
    }

    fn paint_arc(&self, painter: &Painter, centre: Pos2) {
        painter.line(arc(centre, 0.0, 1.0), Stroke::new(ARC_WIDTH, theme::TRACK));
        for end in [0.0, 1.0] {
            painter.circle_filled(centre + ARC_RADIUS * direction(end), ARC_WIDTH / 2.0, theme::TRACK);
        }
        if (self.position - self.origin).abs() > 0.004 {
            paint::glow_line(painter, arc(centre, self.origin, self.position), ARC_WIDTH, self.color);
        }
        for end in [self.origin, self.position] {
            painter.circle_filled(centre + ARC_RADIUS * direction(end), ARC_WIDTH / 2.0, self.color);
        }
    }

    fn paint_detents(&self, painter: &Painter, centre: Pos2, steps: usize) {
        let half_step = 0.5 / (steps - 1) as f32;
        let lit = self.origin.min(self.position) - half_step..self.origin.max(self.position) + half_step;
        for step in 0..steps {
            let position = step as f32 / (steps - 1) as f32;
            let dot = centre + ARC_RADIUS * direction(position);
            if (position - self.position).abs() < half_step {
                paint::halo(
                    painter,
                    Rect::from_center_size(dot, Vec2::splat(8.0)),
                    6.0,
                    self.color.gamma_multiply(0.35),
                );
                painter.circle_filled(dot, 2.3, self.color);
            } else {
                painter.circle_filled(
                    dot,
                    1.6,
                    if lit.contains(&position) { self.color } else { theme::TRACK },
                );
            }
        }
    }

    fn paint_cap(&self, painter: &Painter, centre: Pos2) {
        let disc = |radius: f32| Rect::from_center_size(centre, Vec2::splat(2.0 * radius));
        let light = if self.is_idle {
            0.7
        } else if self.is_hot {
            1.2
        } else {
            1.0
        };
        let steel = |level: f32| {
            let [red, green, blue] = [0.93, 1.0, 1.17].map(|tint| (level * tint * light) as u8);
            Color32::from_rgb(red, green, blue)
        };
        paint::halo(
            painter,
            disc(CAP_RADIUS + 1.0).translate(vec2(0.0, 3.5)),
            8.0,
            Color32::from_black_alpha(150),
        );
        painter.circle_filled(centre, CAP_RADIUS + 1.0, theme::WINDOW);
        paint::shaded(painter, disc(CAP_RADIUS), CAP_RADIUS, steel(104.0), steel(30.0));
        paint::shaded(painter, disc(CAP_RADIUS - 1.3), CAP_RADIUS, steel(70.0), steel(39.0));
        let pointer = [6.0, CAP_RADIUS - 3.0].map(|radius| centre + radius * direction(self.position));
        let color = if self.is_idle { theme::FAINT } else { theme::TEXT };
        painter.line_segment(pointer, Stroke::new(2.0, color));
        for end in pointer {
            painter.circle_filled(end, 1.0, color);
        }
    }
}

/// The travel is three quarters of a turn, open at the bottom.
fn direction(position: f32) -> Vec2 {
    Vec2::angled(PI * (0.75 + 1.5 * position))
}

fn arc(centre: Pos2, from: f32, to: f32) -> Vec<Pos2> {
    let segments = ((to - from).abs() * 40.0).ceil().max(1.0);
    (0..=segments as usize)
        .map(|point| centre + ARC_RADIUS * direction(egui::lerp(from..=to, point as f32 / segments)))
        .collect()
}
