//! An ADSR envelope's shape, traced by running the engine's own envelope.

use egui::{Align2, Color32, Painter, Rect, Stroke, pos2, vec2};
use imago_dsp::{Adsr, Envelope};

use crate::{paint, theme};

const POINTS_PER_STAGE: usize = 24;
/// The sustain is drawn as wide as a stage of this length.
const SUSTAIN_S: f32 = 0.25;

/// `level` is that of a sounding note, and is shown as a gauge beside the curve.
pub(crate) fn envelope(painter: &Painter, rect: Rect, adsr: &Adsr, level: Option<f32>, color: Color32) {
    let plot = Rect::from_min_max(rect.min + vec2(10.0, 12.0), rect.max - vec2(22.0, 18.0));
    let y = |level: f32| plot.bottom() - plot.height() * level;
    for level in [0.0, 0.5, 1.0] {
        painter.hline(plot.x_range(), y(level), Stroke::new(1.0, theme::GRID));
    }

    // Widths go by a root of the time, so that a click of an attack shows beside a long release.
    let stages = [("A", adsr.attack_s), ("D", adsr.decay_s), ("S", SUSTAIN_S), ("R", adsr.release_s)];
    let weight = |seconds: f32| seconds.powf(0.4);
    let total: f32 = stages.iter().map(|stage| weight(stage.1)).sum();
    let mut envelope = Envelope::default();
    envelope.trigger(adsr);
    let mut curve = vec![plot.left_bottom()];
    for (name, seconds) in stages {
        if name == "R" {
            envelope.release(adsr);
        }
        let (left, width) = (curve[curve.len() - 1].x, plot.width() * weight(seconds) / total);
        for point in 1..=POINTS_PER_STAGE {
            envelope.advance(adsr, seconds / POINTS_PER_STAGE as f32);
            curve.push(pos2(left + width * point as f32 / POINTS_PER_STAGE as f32, y(envelope.level(adsr))));
        }

        painter.vline(left + width, plot.y_range(), Stroke::new(1.0, theme::GRID));
        if width > 9.0 {
            paint::caption(
                painter,
                pos2(left + width / 2.0, rect.bottom() - 3.0),
                Align2::CENTER_BOTTOM,
                name,
            );
        }
    }
    paint::fill_under(painter, &curve, plot.bottom(), plot.height(), color.gamma_multiply(0.3));
    // Stage by stage, because one line through the peak's sharp corner would grow a spike.
    for stage in 0..stages.len() {
        paint::glow_line(
            painter,
            curve[stage * POINTS_PER_STAGE..][..=POINTS_PER_STAGE].to_vec(),
            1.6,
            color,
        );
    }

    let gauge = Rect::from_x_y_ranges(rect.right() - 12.0..=rect.right() - 9.0, plot.y_range());
    painter.rect_filled(gauge, 1.5, theme::GRID);
    if let Some(level) = level {
        painter.hline(plot.x_range(), y(level), Stroke::new(1.0, color.gamma_multiply(0.25)));
        painter.rect_filled(gauge.with_min_y(y(level)), 1.5, color);
        paint::spark(painter, pos2(gauge.center().x, y(level)), color);
    }
}
