//! Pictures of what a unit's settings make: an envelope's course, a filter's response and a shaper's curve.

use egui::{Align2, Color32, Painter, Pos2, Rect, Stroke, lerp, pos2, vec2};
use imago_stack::model::{Envelope, Unit};

use crate::pictures::ResponsePlot;
use crate::{paint, theme};

/// Returns whether the unit has one.
pub(super) fn paint(painter: &Painter, well: Rect, unit: &Unit, tint: Color32) -> bool {
    if !matches!(unit, Unit::Envelope(_) | Unit::Filter(_) | Unit::Distortion(_)) {
        return false;
    }
    paint::well(painter, well, 5.0);
    let painter = &painter.with_clip_rect(well);
    match unit {
        Unit::Envelope(it) => envelope(painter, well, it, tint),
        Unit::Filter(it) if it.is_stable() => {
            ResponsePlot::new(painter, well).bold(tint, |hz| it.gain_at(hz))
        }
        Unit::Filter(_) => {
            let text = "Unstable: it will run away and fall silent. Lower the frequency or the resonance.";
            painter.text(well.center(), Align2::CENTER_CENTER, text, theme::regular(11.0), theme::ALERT);
        }
        Unit::Distortion(it) => {
            // Two cycles of a sine, as they come out.
            let plot = well.shrink2(vec2(0.0, 10.0));
            let wave = |shape: &dyn Fn(f32) -> f32| -> Vec<Pos2> {
                let point = |along: f32| {
                    let level = shape(0.9 * (2.0 * std::f32::consts::TAU * along).sin());
                    pos2(lerp(plot.x_range(), along), plot.center().y - level * plot.height() / 2.0)
                };
                (0..=400).map(|step| point(step as f32 / 400.0)).collect()
            };
            painter.line(wave(&|level| level), Stroke::new(1.0, theme::TRACK));
            let shaped = wave(&|level| it.shaped(level));
            paint::fill_under(
                painter,
                &shaped,
                plot.center().y,
                plot.height() / 2.0,
                tint.gamma_multiply(0.25),
            );
            paint::glow_line(painter, shaped, 1.6, tint);
        }
        _ => {}
    }
    true
}

fn envelope(painter: &Painter, well: Rect, envelope: &Envelope, tint: Color32) {
    let plot = Rect::from_min_max(well.min + vec2(10.0, 10.0), well.max - vec2(10.0, 18.0));
    let sustain = (f32::from(envelope.sustain) / 128.0).min(1.0);
    // Widths go by a root of the time, so that a click of an attack shows beside a long release.
    let weight = |byte: u8, sweep: f32| (sweep * (24.0 * f32::from(byte) / 128.0).exp2()).powf(0.3);
    let stages = [
        ("A", weight(envelope.attack, 1.0), 1.0),
        ("D", weight(envelope.decay, 1.0 - sustain), sustain),
        ("S", weight(70, 1.0), sustain),
        ("R", weight(envelope.release, sustain), 0.0),
    ];
    let total: f32 = stages.iter().map(|stage| stage.1).sum();
    let mut corners = vec![plot.left_bottom()];
    for (name, weight, level) in stages {
        let (left, width) = (corners[corners.len() - 1].x, plot.width() * weight / total);
        corners.push(pos2(left + width, plot.bottom() - plot.height() * level));
        painter.vline(left + width, plot.y_range(), Stroke::new(1.0, theme::GRID));
        if width > 9.0 {
            paint::caption(
                painter,
                pos2(left + width / 2.0, well.bottom() - 3.0),
                Align2::CENTER_BOTTOM,
                name,
            );
        }
    }
    paint::fill_under(painter, &corners, plot.bottom(), plot.height(), tint.gamma_multiply(0.3));
    for stage in corners.windows(2) {
        paint::glow_line(painter, stage.to_vec(), 1.6, tint);
    }
}
