//! An oscilloscope that holds a steady tone still.

use egui::{Painter, Pos2, Rect, Stroke, pos2};

use super::Scene;
use crate::{paint, theme};

const SPAN_S: f32 = 0.04;
/// The picture is scaled up to fill the well, but no further than for this level.
const QUIETEST_FULL_HEIGHT: f32 = 0.05;

pub(crate) fn scope(painter: &Painter, rect: Rect, scene: &Scene) {
    for division in 1..10 {
        painter.vline(
            rect.left() + rect.width() * division as f32 / 10.0,
            rect.y_range(),
            Stroke::new(1.0, theme::GRID),
        );
    }
    painter.hline(rect.x_range(), rect.center().y, Stroke::new(1.0, theme::GRID));
    let mono: Vec<f32> = scene.monitor.waveform().iter().map(|[left, right]| 0.5 * (left + right)).collect();
    let span = ((SPAN_S * scene.monitor.rate_hz()) as usize).min(mono.len() / 3);
    if !scene.activity.is_sounding() || span < 2 {
        painter.hline(rect.x_range(), rect.center().y, Stroke::new(1.4, scene.tint.gamma_multiply(0.5)));
        return;
    }

    // The scale follows a longer stretch than is shown, so that it does not flutter.
    let peak = mono.iter().fold(QUIETEST_FULL_HEIGHT, |peak, sample| peak.max(sample.abs()));
    let reach = rect.height() / 2.0 - 6.0;
    let recent = &mono[mono.len() - 3 * span..];
    let shown = &recent[trigger(&recent[..2 * span])..][..span];
    let per_point = (span as f32 / rect.width()).ceil() as usize;
    let step = rect.width() * per_point as f32 / (span - per_point).max(1) as f32;
    let trace = shown.chunks(per_point).enumerate().map(|(column, samples)| {
        let mean = samples.iter().sum::<f32>() / samples.len() as f32;
        pos2(rect.left() + step * column as f32, rect.center().y - reach * mean / peak)
    });
    let trace: Vec<Pos2> = trace.collect();
    paint::fill_under(painter, &trace, rect.center().y, reach, scene.tint.gamma_multiply(0.28));
    paint::glow_line(painter, trace, 1.4, scene.tint);
    let span_ms = 1000.0 * span as f32 / scene.monitor.rate_hz();
    super::status(painter, rect, &format!("{span_ms:.0} ms"));
}

/// The rising zero crossing that starts the largest lobe. Unlike the first crossing, it is the same point
/// in every period of a wave that crosses zero several times.
pub(crate) fn trigger(samples: &[f32]) -> usize {
    let (mut best_start, mut best_area, mut start) = (0, 0.0, 0);
    for lobe in samples.chunk_by(|one, next| (*one > 0.0) == (*next > 0.0)) {
        let area: f32 = lobe.iter().sum();
        if start > 0 && area > best_area {
            (best_start, best_area) = (start, area);
        }
        start += lobe.len();
    }
    best_start
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_wave_with_many_crossings_triggers_at_one_phase() {
        const PERIOD: usize = 200;
        let wave = |frame: usize| {
            let phase = std::f32::consts::TAU * ((frame % PERIOD) as f32 + 0.5) / PERIOD as f32;
            phase.sin() + 1.5 * (2.0 * phase).sin() + 1.5 * (3.0 * phase).sin()
        };
        for offset in 0..PERIOD {
            let samples: Vec<f32> = (offset..offset + 3 * PERIOD).map(wave).collect();
            assert_eq!((offset + trigger(&samples)) % PERIOD, 0);
        }
    }
}
