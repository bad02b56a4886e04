//! Weather's main picture: grains fall at their pitch onto the live spectrum, under the two filter curves.

use egui::{Align2, Color32, Painter, Pos2, Rect, Stroke, pos2, remap, vec2};
use imago_core::ParamSet;
use imago_weather::{FilterMode, FilterPicture, GrainPicture, WeatherParams, WeatherPicture};

use super::Scene;
use super::analyser::Analyser;
use crate::{paint, theme};

const RANGE_HZ: [f32; 2] = [30.0, 20_000.0];
const SPECTRUM_DB: std::ops::RangeInclusive<f32> = -84.0..=0.0;
/// The filters' peaks lie at 0 dB, with room above them for their labels.
const CURVE_DB: std::ops::RangeInclusive<f32> = -42.0..=8.0;

pub(crate) struct Sky {
    analyser: Analyser,
    /// Left and right.
    colors: [Color32; 2],
    drawn_at_s: f64,
}

fn x(rect: Rect, hz: f32) -> f32 {
    remap(hz.ln(), RANGE_HZ[0].ln()..=RANGE_HZ[1].ln(), rect.x_range())
}

/// A level's height. What is too low ends just out of sight.
fn y(rect: Rect, level_db: f32, range_db: std::ops::RangeInclusive<f32>) -> f32 {
    remap(level_db, range_db, rect.bottom()..=rect.top()).clamp(rect.top(), rect.bottom() + 6.0)
}

impl Sky {
    pub fn new(colors: [Color32; 2]) -> Self {
        Self { analyser: Analyser::new(RANGE_HZ), colors, drawn_at_s: 0.0 }
    }

    pub fn draw(&mut self, painter: &Painter, rect: Rect, scene: &Scene) {
        let params = WeatherParams::from_values(scene.values);
        let engine = scene.engine::<WeatherPicture>();
        let now_s = scene.activity.now_s;
        self.analyser.update(scene, (now_s - std::mem::replace(&mut self.drawn_at_s, now_s)) as f32);

        paint::shaded(painter, rect, 4.0, theme::WELL.lerp_to_gamma(scene.tint, 0.09), theme::WELL);
        grid(painter, rect);
        for (side, color) in self.colors.into_iter().enumerate() {
            let bands = self.analyser.bands(side);
            let outline: Vec<Pos2> =
                bands.map(|(hz, db)| pos2(x(rect, hz), y(rect, db, SPECTRUM_DB))).collect();
            paint::fill_under(
                painter,
                &outline,
                rect.bottom(),
                0.6 * rect.height(),
                color.gamma_multiply(0.36),
            );
            painter.line(outline, Stroke::new(1.0, color.gamma_multiply(0.4)));
        }
        for grain in engine.iter().flat_map(|engine| &engine.grains) {
            streak(painter, rect, grain, self.colors[grain.side]);
        }

        let playing = engine.and_then(|engine| engine.filters);
        let transposition =
            imago_dsp::semitones_to_ratio((12 * (params.octave - 4) + params.semitone) as f32);
        let resting = FilterPicture {
            cutoff_hz: (params.min_freq * params.max_freq).sqrt() * transposition,
            q: params.base_q,
        };
        let mut status = "Waiting for the trigger".to_owned();
        if let Some(engine) = engine.filter(|_| playing.is_some()) {
            let keys =
                if engine.voices == 1 { "1 voice".into() } else { format!("{} voices", engine.voices) };
            let decimals = usize::from(params.grain_freq < 10.0);
            status = format!("{keys}  ·  {:.decimals$} grains a second", params.grain_freq);
            painter.ctx().request_repaint();
        }
        if params.filter_mode != FilterMode::Off {
            for (side, filter) in playing.unwrap_or([resting; 2]).iter().enumerate() {
                let color = self.colors[side].gamma_multiply(if playing.is_some() { 1.0 } else { 0.5 });
                curve(painter, rect, filter, params.filter_mode, color);
                let text =
                    format!("{}  {:.0} Hz  ·  Q {:.1}", ["Left", "Right"][side], filter.cutoff_hz, filter.q);
                let position = rect.left_top() + vec2(10.0, 24.0 + 16.0 * side as f32);
                painter.text(position, Align2::LEFT_TOP, text, theme::regular(10.5), self.colors[side]);
            }
        }
        super::status(painter, rect, &status);
    }
}

fn grid(painter: &Painter, rect: Rect) {
    let names = ["50", "100", "200", "500", "1k", "2k", "5k", "10k"];
    for (hz, name) in [50.0, 100.0, 200.0, 500.0, 1e3, 2e3, 5e3, 1e4].into_iter().zip(names) {
        painter.vline(x(rect, hz), rect.y_range(), Stroke::new(1.0, Color32::from_white_alpha(9)));
        paint::caption(painter, pos2(x(rect, hz) + 4.0, rect.top() + 4.0), Align2::LEFT_TOP, name);
    }
}

fn streak(painter: &Painter, rect: Rect, grain: &GrainPicture, color: Color32) {
    let fallen = grain.age_s / WeatherPicture::MEMORY_S;
    let head = pos2(x(rect, grain.hz), rect.top() + rect.height() * fallen * (0.6 + 0.4 * fallen));
    let size = grain.size.clamp(0.0, 1.0).sqrt();
    let color = color.gamma_multiply(0.75 * size * (1.0 - fallen * fallen));
    let tail = vec2(0.0, -(8.0 + 22.0 * fallen) * size);
    painter.line_segment([head, head + tail], Stroke::new(1.0, color.gamma_multiply(0.22)));
    painter.line_segment([head, head + 0.4 * tail], Stroke::new(1.0, color.gamma_multiply(0.4)));
    painter.circle_filled(head, 0.6 + 0.8 * size, color);
}

fn curve(painter: &Painter, rect: Rect, filter: &FilterPicture, mode: FilterMode, color: Color32) {
    let point = |hz: f32| pos2(x(rect, hz), y(rect, 20.0 * filter.response(mode, hz).log10(), CURVE_DB));
    // The points crowd around the cutoff, so that the sharpest peak is drawn to its tip.
    let ratios = (-120..=120).map(|step| (7.0 * (step as f32 / 120.0).powi(3)).exp());
    let in_reach = |hz: &f32| (0.8 * RANGE_HZ[0]..1.25 * RANGE_HZ[1]).contains(hz);
    let points = ratios.map(|ratio| ratio * filter.cutoff_hz).filter(in_reach).map(point);
    paint::glow_line(painter, points.collect(), 1.7, color);
    paint::spark(painter, point(filter.cutoff_hz), color);
}
