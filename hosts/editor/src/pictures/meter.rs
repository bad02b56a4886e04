//! The stereo peak meter, with peak hold and a clip mark.

use egui::{Align2, Color32, Rect, Role, Ui, pos2, vec2};

use crate::widgets::button;
use crate::{paint, theme};

const FLOOR_DB: f32 = -60.0;
const FALL_DB_PER_S: f32 = 30.0;
const HOLD_S: f64 = 1.5;
const SEGMENTS: usize = 25;

#[derive(Clone, Copy)]
struct Channel {
    level_db: f32,
    held_db: f32,
    held_until_s: f64,
}

impl Default for Channel {
    fn default() -> Self {
        Self { level_db: FLOOR_DB, held_db: FLOOR_DB, held_until_s: 0.0 }
    }
}

#[derive(Default)]
pub(crate) struct Meter {
    channels: [Channel; 2],
    has_clipped: bool,
    updated_s: f64,
}

impl Meter {
    pub fn update(&mut self, peaks: [f32; 2], now_s: f64) {
        let fall_db = FALL_DB_PER_S * (now_s - self.updated_s).max(0.0) as f32;
        self.updated_s = now_s;
        for (channel, peak) in self.channels.iter_mut().zip(peaks) {
            self.has_clipped |= peak >= 1.0;
            let peak_db = (20.0 * peak.log10()).clamp(FLOOR_DB, -FLOOR_DB);
            channel.level_db = peak_db.max(channel.level_db - fall_db);
            if now_s >= channel.held_until_s {
                channel.held_db = channel.level_db;
            }
            if peak_db >= channel.held_db {
                channel.held_db = peak_db;
                channel.held_until_s = now_s + HOLD_S;
            }
        }
    }

    pub fn is_moving(&self) -> bool {
        self.channels.iter().any(|channel| channel.level_db.max(channel.held_db) > FLOOR_DB)
    }

    pub fn show(&mut self, ui: &Ui, rect: Rect, accent: Color32) {
        let response = button::clickable(ui, rect, Role::Button, "Output level");
        button::tooltip(
            &response,
            "Output level",
            "The peak of each channel, in dB below full scale.",
            || "Click to clear the clip mark.".into(),
        );
        self.has_clipped &= !response.clicked();

        let painter = ui.painter();
        paint::card(painter, rect);
        let scale = Rect::from_min_size(rect.min + vec2(8.0, 7.0), vec2(4.0 * SEGMENTS as f32, 10.0));
        let place = |level_db: f32| (1.0 - level_db / FLOOR_DB).min(1.0);
        for (row, channel) in self.channels.iter().enumerate() {
            let [lit, held] =
                [channel.level_db, channel.held_db].map(|db| (place(db) * SEGMENTS as f32).ceil() as usize);
            for segment in 1..=SEGMENTS {
                let height = segment as f32 / SEGMENTS as f32;
                let color = match segment {
                    _ if segment == held => theme::TEXT,
                    _ if segment > lit => theme::WELL,
                    _ if height > place(-3.0) => theme::ALERT,
                    _ => accent.gamma_multiply(0.45 + 0.55 * height),
                };
                let corner = scale.min + vec2(4.0 * (segment - 1) as f32, 6.0 * row as f32);
                painter.rect_filled(Rect::from_min_size(corner, vec2(3.0, 4.0)), 0.0, color);
            }
        }
        for mark_db in [-48.0, -24.0, -12.0, 0.0] {
            let position = pos2(scale.left() + scale.width() * place(mark_db) - 2.0, scale.bottom() + 2.0);
            painter.text(position, Align2::CENTER_TOP, mark_db, theme::regular(8.5), theme::FAINT);
        }

        let held_db = self.channels[0].held_db.max(self.channels[1].held_db);
        let (reading, color) = match held_db {
            _ if self.has_clipped => ("CLIP".into(), theme::ALERT),
            FLOOR_DB => ("-∞ dB".into(), theme::FAINT),
            _ => (format!("{held_db:.1} dB"), theme::TEXT),
        };
        let field = rect.with_min_x(scale.right() + 1.0).shrink(4.0);
        paint::well(painter, field, 4.0);
        painter.text(field.center(), Align2::CENTER_CENTER, &reading, theme::regular(11.0), color);
        ui.ctx().accesskit_node_builder(response.id, |node| node.set_value(reading));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_bar_falls_while_the_peak_is_held() {
        let mut meter = Meter::default();
        meter.update([0.1, 0.0], 1.0);
        meter.update([0.0, 0.0], 2.0);
        let [left, right] = meter.channels;
        assert_eq!([left.level_db, left.held_db, right.held_db], [-50.0, -20.0, FLOOR_DB]);
        meter.update([0.0, 0.0], 2.6);
        assert_eq!(meter.channels[0].held_db, FLOOR_DB);
        assert!(!meter.is_moving() && !meter.has_clipped);
    }

    #[test]
    fn the_clip_mark_outlasts_the_peak() {
        let mut meter = Meter::default();
        meter.update([0.0, 1.0], 0.0);
        meter.update([0.0, 0.0], 60.0);
        assert!(meter.has_clipped);
    }
}
