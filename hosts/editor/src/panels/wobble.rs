//! Wobble's panel: the copper of tape for the whole deviation, and a colour for each of its parts.

use std::f32::consts::{FRAC_PI_2, TAU};

use egui::{Align2, Color32, Painter, Pos2, Rect, Shape, Stroke, Vec2, pos2, vec2};
use imago_core::ParamSet;
use imago_wobble::{Moment, Stereo, WOBBLE, WobbleParams, WobblePicture};

use super::Panel;
use crate::layout::Tile;
use crate::pictures::{self, Scene};
use crate::{paint, theme};

const COPPER: Color32 = Color32::from_rgb(255, 116, 84);
const WOW: Color32 = Color32::from_rgb(255, 204, 122);
const FLUTTER: Color32 = Color32::from_rgb(255, 134, 160);
const DRIFT: Color32 = Color32::from_rgb(124, 212, 208);
const PLAIN: Color32 = Color32::from_rgb(176, 190, 216);
const SIDES: [Color32; 2] = [COPPER, Color32::from_rgb(150, 176, 255)];
const SCALES_CENTS: [f32; 12] = [2.0, 4.0, 6.0, 10.0, 16.0, 20.0, 30.0, 40.0, 60.0, 100.0, 200.0, 300.0];
const PART_HEIGHT: f32 = 76.0;

pub(super) fn panel() -> Panel {
    let group = |title, tint| Tile::group(&WOBBLE, title, tint);
    let part = |title, tint, part| {
        group(title, tint)
            .under(PART_HEIGHT, move |painter, rect, scene| draw_part(painter, rect, scene, part))
    };
    let tiles = Tile::Column(vec![
        Tile::Row(vec![
            Tile::picture("Pitch", vec2(780.0, 300.0), COPPER, draw_pitch),
            Tile::picture("Platter", vec2(284.0, 300.0), COPPER, draw_platter),
        ]),
        Tile::Row(vec![
            part("Wow", WOW, 0),
            part("Flutter", FLUTTER, 1),
            part("Drift", DRIFT, 2),
            group("Output", PLAIN).under(PART_HEIGHT, pictures::scope),
            group("Host", PLAIN).under(PART_HEIGHT, draw_timing),
        ]),
    ]);
    Panel { accent: COPPER, tiles, idle }
}

fn idle(values: &[f32]) -> Vec<&'static str> {
    let params = WobbleParams::from_values(values);
    let is_idle = |id: &&str| match *id {
        "bypass" => false,
        _ if params.bypass => true,
        "wow_freq" | "wow_warp" | "wow_random" => params.wow_cents == 0.0,
        "flutter_freq" | "flutter_random" => params.flutter_cents == 0.0,
        "drift_freq" => params.drift_cents == 0.0,
        _ => false,
    };
    WOBBLE.params.iter().map(|param| param.id).filter(is_idle).collect()
}

fn depths(params: &WobbleParams) -> [f32; 3] {
    [params.wow_cents, params.flutter_cents, params.drift_cents]
}

/// The cents at the edge of a picture.
fn full_scale(params: &WobbleParams) -> f32 {
    let peak: f32 = depths(params).iter().sum();
    SCALES_CENTS.into_iter().find(|&scale| scale >= peak).unwrap_or(peak)
}

fn sides(params: &WobbleParams) -> impl Iterator<Item = (usize, Color32)> {
    SIDES.into_iter().enumerate().take(if params.stereo == Stereo::Linked { 1 } else { 2 }).rev()
}

/// The last `count` moments across `rect`, the newest at its right, with 1 at its top.
fn path(engine: &WobblePicture, count: usize, rect: Rect, height: impl Fn(&Moment) -> f32) -> Vec<Pos2> {
    let moments = engine.trace.iter().skip(engine.trace.len() - count).enumerate();
    let point = |(index, moment)| {
        rect.lerp_inside([index as f32 / (count - 1) as f32, 0.5 - 0.5 * height(moment).clamp(-1.05, 1.05)])
    };
    moments.map(point).collect()
}

fn draw_pitch(painter: &Painter, rect: Rect, scene: &Scene) {
    let params = WobbleParams::from_values(scene.values);
    let (scale, plot) = (full_scale(&params), rect.shrink2(vec2(0.0, 20.0)).with_max_x(rect.right() - 52.0));
    for second in 0..8 {
        let x = plot.right() - plot.width() * second as f32 / 8.0;
        painter.vline(x, rect.y_range(), Stroke::new(1.0, theme::GRID));
    }
    for part in [-1.0, -0.5, 0.0, 0.5, 1.0] {
        let y = plot.center().y - part * plot.height() / 2.0;
        painter.hline(
            plot.x_range(),
            y,
            Stroke::new(1.0, if part == 0.0 { theme::TRACK } else { theme::GRID }),
        );
        let text = if part == 0.0 { "0".into() } else { format!("{:+} ct", part * scale) };
        paint::caption(painter, pos2(rect.right() - 7.0, y), Align2::RIGHT_CENTER, &text);
    }
    let Some(engine) = scene.engine::<WobblePicture>() else { return };
    for (side, color) in sides(&params) {
        let color = if params.bypass { theme::FAINT } else { color };
        let path = path(engine, engine.trace.len(), plot, |moment| moment.cents[side] / scale);
        let now = path[path.len() - 1];
        paint::fill_under(painter, &path, plot.center().y, plot.height() / 2.0, color.gamma_multiply(0.3));
        paint::glow_line(painter, path, 1.4, color);
        paint::spark(painter, now, color);
    }
    pictures::status(painter, rect, &format!("8 s  ·  latency {:.0} ms", engine.latency_ms));
}

fn draw_part(painter: &Painter, rect: Rect, scene: &Scene, part: usize) {
    let params = WobbleParams::from_values(scene.values);
    painter.hline(rect.x_range(), rect.center().y, Stroke::new(1.0, theme::GRID));
    let Some(engine) = scene.engine::<WobblePicture>() else { return };
    let turns_s = 5.0 / [params.wow_freq, params.flutter_freq, params.drift_freq][part];
    let count = ((turns_s * WobblePicture::TRACE_HZ) as usize).min(engine.trace.len());
    let (depth, plot) = (depths(&params)[part], rect.shrink2(vec2(0.0, 9.0)).with_max_x(rect.right() - 9.0));
    let color = if depth > 0.0 { scene.tint } else { scene.tint.gamma_multiply(0.4) };
    let path = path(engine, count, plot, |moment| moment.part_cents[part] / depth.max(0.1));
    let now = path[path.len() - 1];
    paint::fill_under(painter, &path, plot.center().y, plot.height() / 2.0, color.gamma_multiply(0.25));
    paint::glow_line(painter, path, 1.3, color);
    paint::spark(painter, now, color);
    pictures::status(painter, rect, &format!("{:.1} s", count as f32 / WobblePicture::TRACE_HZ));
}

/// How far each channel runs early or late, against the latency that the host makes up for.
fn draw_timing(painter: &Painter, rect: Rect, scene: &Scene) {
    let track = rect.shrink2(vec2(12.0, 0.0)).translate(vec2(0.0, -7.0));
    let (middle, y) = (track.center().x, track.center().y);
    for step in -5..=5 {
        let (x, reach) = (middle + track.width() * step as f32 / 10.0, if step == 0 { 16.0 } else { 6.0 });
        painter.vline(x, y - reach..=y + reach, Stroke::new(1.0, theme::TRACK));
    }
    paint::caption(painter, rect.left_bottom() + vec2(7.0, -5.0), Align2::LEFT_BOTTOM, "early");
    paint::caption(painter, rect.right_bottom() + vec2(-7.0, -5.0), Align2::RIGHT_BOTTOM, "late");
    let Some(engine) = scene.engine::<WobblePicture>() else { return };
    for (side, color) in sides(&WobbleParams::from_values(scene.values)) {
        let lateness = (engine.delay_ms[side] / engine.latency_ms - 1.0).min(1.0);
        let now = pos2(middle + lateness * track.width() / 2.0, y);
        paint::glow_line(painter, vec![pos2(middle, y), now], 2.0, color);
        paint::spark(painter, now, color);
    }
    pictures::status(painter, rect, &format!("{:+.1} ms", engine.delay_ms[0] - engine.latency_ms));
}

/// A record that turns once for each wow, whose groove runs outwards where the pitch was sharp.
fn draw_platter(painter: &Painter, rect: Rect, scene: &Scene) {
    let params = WobbleParams::from_values(scene.values);
    let (centre, radius) = (rect.center(), rect.size().min_elem() / 2.0 - 10.0);
    let disc = |radius: f32| Rect::from_center_size(centre, Vec2::splat(2.0 * radius));
    paint::shaded(painter, disc(radius), radius, theme::CARD, theme::WINDOW);
    painter.circle_stroke(centre, radius, Stroke::new(1.0, theme::RAISED));
    for groove in 0..14 {
        painter.circle_stroke(centre, radius * (0.38 + 0.044 * groove as f32), Stroke::new(1.0, theme::GRID));
    }
    paint::shaded(painter, disc(0.3 * radius), radius, theme::RAISED, theme::CARD);
    painter.circle_stroke(centre, 0.3 * radius, Stroke::new(1.5, COPPER.gamma_multiply(0.7)));
    pictures::status(painter, rect, &format!("{:.1} rpm", 60.0 * params.wow_freq));
    let Some(engine) = scene.engine::<WobblePicture>() else { return };

    let (moments_per_turn, scale) = (WobblePicture::TRACE_HZ / params.wow_freq, full_scale(&params));
    let count = ((3.0 * moments_per_turn) as usize).min(engine.trace.len());
    for (side, color) in sides(&params) {
        let point = |(age, moment): (usize, &Moment)| {
            let distance = radius * (0.665 + 0.29 * (moment.cents[side] / scale).clamp(-1.0, 1.0));
            centre + distance * Vec2::angled(TAU * age as f32 / moments_per_turn - FRAC_PI_2)
        };
        let groove: Vec<Pos2> = engine.trace.iter().rev().take(count).enumerate().map(point).collect();
        let stretch = count.div_ceil(24);
        for start in (0..count - 1).step_by(stretch).rev() {
            let color = color.gamma_multiply((1.0 - start as f32 / count as f32).powi(3));
            let points = groove[start..count.min(start + stretch + 1)].to_vec();
            painter.add(Shape::line(points.clone(), Stroke::new(5.0, color.gamma_multiply(0.1))));
            painter.add(Shape::line(points, Stroke::new(1.4, color)));
        }
        paint::spark(painter, groove[0], color);
    }
    let cents = engine.trace.back().map_or(0.0, |moment| moment.cents[0]);
    painter.text(
        centre - vec2(0.0, 4.0),
        Align2::CENTER_CENTER,
        format!("{cents:+.1}"),
        theme::strong(16.0),
        theme::TEXT,
    );
    paint::caption(painter, centre + vec2(0.0, 13.0), Align2::CENTER_CENTER, "cents");
}
