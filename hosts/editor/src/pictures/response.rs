//! Frequency responses on a grid of octaves and decibels.

use egui::{Align2, Color32, Painter, Pos2, Rect, Stroke, pos2, remap, vec2};

use crate::{paint, theme};

const LOWEST_HZ: f32 = 16.0;
const HIGHEST_HZ: f32 = 22_000.0;
const FLOOR_DB: f32 = -48.0;
const CEILING_DB: f32 = 24.0;

pub(crate) struct ResponsePlot<'a> {
    painter: &'a Painter,
    rect: Rect,
}

impl<'a> ResponsePlot<'a> {
    /// Draws the grid.
    pub fn new(painter: &'a Painter, rect: Rect) -> Self {
        let plot = Self { painter, rect };
        let line = Stroke::new(1.0, theme::GRID);
        for (decade_hz, name) in [(100.0, "100"), (1000.0, "1k"), (10_000.0, "10k")] {
            for part in [0.2, 0.5, 1.0] {
                painter.vline(plot.x(part * decade_hz), rect.y_range(), line);
            }
            paint::caption(
                painter,
                pos2(plot.x(decade_hz), rect.top()) + vec2(3.0, 3.0),
                Align2::LEFT_TOP,
                name,
            );
        }
        for level_db in [0.0, -24.0] {
            painter.hline(rect.x_range(), plot.y(level_db), line);
        }
        plot
    }

    /// The main curve, glowing and filled. `gain` maps hertz to a factor.
    pub fn bold(&self, color: Color32, gain: impl Fn(f32) -> f32) {
        let curve = self.curve(gain);
        let reach = self.rect.bottom() - self.y(0.0);
        paint::fill_under(self.painter, &curve, self.rect.bottom(), reach, color.gamma_multiply(0.3));
        paint::glow_line(self.painter, curve, 1.6, color);
    }

    /// A curve for comparison.
    pub fn faint(&self, color: Color32, gain: impl Fn(f32) -> f32) {
        self.painter.extend(egui::Shape::dashed_line(
            &self.curve(gain),
            Stroke::new(1.0, color.gamma_multiply(0.55)),
            3.0,
            3.0,
        ));
    }

    fn curve(&self, gain: impl Fn(f32) -> f32) -> Vec<Pos2> {
        let columns = self.rect.width() as usize;
        let point = |column: usize| {
            let hz = LOWEST_HZ * (HIGHEST_HZ / LOWEST_HZ).powf(column as f32 / columns as f32);
            // It ends just out of sight below, so that it leaves the well instead of lying on its floor.
            pos2(
                self.x(hz),
                self.y(20.0 * gain(hz).log10()).clamp(self.rect.top() + 2.0, self.rect.bottom() + 6.0),
            )
        };
        (0..=columns).map(point).collect()
    }

    fn x(&self, hz: f32) -> f32 {
        remap(hz.ln(), LOWEST_HZ.ln()..=HIGHEST_HZ.ln(), self.rect.x_range())
    }

    fn y(&self, level_db: f32) -> f32 {
        self.rect.bottom() - self.rect.height() * (level_db - FLOOR_DB) / (CEILING_DB - FLOOR_DB)
    }
}
