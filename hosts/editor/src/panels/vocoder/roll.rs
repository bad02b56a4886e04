//! The bands' levels under a keyboard, from which the notes that are sent rise.

use std::collections::VecDeque;
use std::ops::Range;

use egui::{Align2, Color32, Mesh, Painter, Rangef, Rect, Shape, Stroke, pos2, remap_clamp, vec2};
use imago_core::ParamSet;
use imago_vocoder::{BANDS, KEYS, VocoderParams, VocoderPicture};

use super::{GOLD, ORCHID};
use crate::pictures::{self, Scene, is_black, note_name};
use crate::{paint, theme};

const LEVELS_DB: Rangef = Rangef { min: -74.0, max: -8.0 };
const KEYBOARD_HEIGHT: f32 = 17.0;
/// The roll shows this many ticks, within these times.
const SHOWN_TICKS: f32 = 28.0;
const SHOWN_S: Rangef = Rangef { min: 1.0, max: 8.0 };
const EMBER: Color32 = Color32::from_rgb(255, 132, 84);

struct Tick {
    time_s: f64,
    velocities: [f32; KEYS],
}

#[derive(Default)]
pub(super) struct Roll {
    /// Oldest first.
    ticks: VecDeque<Tick>,
    last_tick: u64,
}

/// Where each key lies.
struct Axis {
    keys: Range<i32>,
    span: Rangef,
}

impl Axis {
    /// Wide enough for every band, and every key that one can send.
    fn new(params: &VocoderParams, span: Rangef) -> Self {
        let bands = params.lowest_key..params.lowest_key + BANDS as i32;
        let sent = params.band_keys().into_iter().flatten().map(i32::from);
        Self { keys: sent.fold(bands, |keys, key| keys.start.min(key)..keys.end.max(key + 1)), span }
    }

    fn lane(&self, key: i32) -> Rangef {
        let width = self.span.span() / self.keys.len() as f32;
        let left = self.span.min + width * (key - self.keys.start) as f32;
        Rangef::new(left, left + width)
    }
}

impl Roll {
    pub(super) fn draw(&mut self, painter: &Painter, rect: Rect, scene: &Scene) {
        let (params, engine) = (VocoderParams::from_values(scene.values), scene.engine::<VocoderPicture>());
        let axis = Axis::new(&params, rect.x_range().shrink(4.0));
        let (roll, below) = rect.split_top_bottom_at_fraction(0.52);
        let (keyboard, bands) = below.split_top_bottom_at_y(below.top() + KEYBOARD_HEIGHT);
        for key in axis.keys.clone().filter(|&key| !is_black(key)) {
            painter.rect_filled(
                Rect::from_x_y_ranges(axis.lane(key), rect.y_range()),
                0.0,
                Color32::from_white_alpha(2),
            );
            if key % 12 == 0 {
                painter.vline(axis.lane(key).min, rect.y_range(), Stroke::new(1.0, theme::GRID));
            }
        }
        let now_s = painter.ctx().input(|input| input.time);
        let shown_s = SHOWN_S.clamp(SHOWN_TICKS / params.note_freq);
        self.follow(engine, now_s, shown_s);
        self.draw_notes(painter, roll, &axis, &params, now_s, shown_s);
        draw_keyboard(painter, keyboard, &axis, &params, engine);
        draw_bands(painter, bands, &axis, &params, engine);
        if let Some(engine) = engine {
            let (notes, kilobytes) = (engine.notes_on, engine.bytes_per_s / 1000.0);
            let plural = if notes == 1 { "" } else { "s" };
            let text =
                format!("{notes} note{plural}  ·  {kilobytes:.1} of {} KB a second", params.midi_budget);
            pictures::status(painter, rect, &text);
        }
        // Notes rise even while the monitor is off and the output is silent.
        if self.ticks.iter().any(|tick| tick.velocities != [0.0; KEYS]) {
            painter.ctx().request_repaint();
        }
    }

    fn follow(&mut self, engine: Option<&VocoderPicture>, now_s: f64, shown_s: f32) {
        let Some(engine) = engine else { return self.ticks.clear() };
        if std::mem::replace(&mut self.last_tick, engine.ticks) != engine.ticks {
            self.ticks.push_back(Tick { time_s: now_s, velocities: engine.velocities });
        }
        // A new window's clock starts again from zero.
        self.ticks.retain(|tick| (0.0..=1.2 * f64::from(shown_s)).contains(&(now_s - tick.time_s)));
    }

    fn draw_notes(
        &self,
        painter: &Painter,
        rect: Rect,
        axis: &Axis,
        params: &VocoderParams,
        now_s: f64,
        shown_s: f32,
    ) {
        let y = |time_s: f64| rect.bottom() - rect.height() * (now_s - time_s) as f32 / shown_s;
        let loudest = self.ticks.iter().flat_map(|tick| tick.velocities).fold(0.25, f32::max);
        let gate_s =
            if params.legato || params.gate == 1.0 { f32::MAX } else { params.gate / params.note_freq };
        let gap = if params.legato { 0.0 } else { 1.0 };
        let mut mesh = Mesh::default();
        for (index, tick) in self.ticks.iter().enumerate() {
            let end_s = self
                .ticks
                .get(index + 1)
                .map_or(now_s, |next| next.time_s)
                .min(tick.time_s + f64::from(gate_s));
            let bottom = y(end_s) - gap;
            let heights = Rangef::new(y(tick.time_s).min(bottom - 1.5), bottom);
            let fade = remap_clamp(heights.min, rect.top()..=rect.center().y, 0.15..=1.0);
            for key in axis.keys.clone().filter(|&key| tick.velocities[key as usize] > 0.0) {
                let strength = tick.velocities[key as usize] / loudest;
                let lane = axis.lane(key).shrink(1.0 + 0.3 * axis.lane(key).span() * (1.0 - strength));
                let color = EMBER
                    .lerp_to_gamma(GOLD, (1.4 * strength).min(1.0))
                    .gamma_multiply(fade * (0.4 + 0.9 * strength).min(1.0));
                mesh.add_colored_rect(Rect::from_x_y_ranges(lane, heights), color);
            }
        }
        painter.with_clip_rect(rect).add(mesh);
    }
}

/// Keys that no band can send are left dark.
fn draw_keyboard(
    painter: &Painter,
    rect: Rect,
    axis: &Axis,
    params: &VocoderParams,
    engine: Option<&VocoderPicture>,
) {
    let band_keys = params.band_keys();
    painter.rect_filled(rect, 0.0, theme::WINDOW);
    for key in axis.keys.clone() {
        let cap = Rect::from_x_y_ranges(axis.lane(key), rect.y_range()).shrink2(vec2(0.6, 1.0));
        let ground = match (band_keys.contains(&Some(key as u8)), is_black(key)) {
            (false, true) => theme::CARD.gamma_multiply(0.5),
            (false, false) => theme::CARD_TOP,
            (true, true) => theme::TRACK,
            (true, false) => theme::FAINT,
        };
        let glow = engine.map_or(0.0, |engine| engine.velocities[key as usize].sqrt());
        if glow > 0.0 {
            paint::halo(painter, cap, 14.0, GOLD.gamma_multiply(0.5 * glow * glow));
        }
        painter.rect_filled(
            cap,
            2.0,
            ground.lerp_to_gamma(GOLD, if glow > 0.0 { 0.6 + 0.4 * glow } else { 0.0 }),
        );
    }
}

fn draw_bands(
    painter: &Painter,
    rect: Rect,
    axis: &Axis,
    params: &VocoderParams,
    engine: Option<&VocoderPicture>,
) {
    let floor = rect.bottom() - 15.0;
    let y = |db: f32| remap_clamp(db, LEVELS_DB, floor - 1.5..=rect.top() + 3.0);
    let mut mesh = Mesh::default();
    for (band, key) in (params.lowest_key..).take(BANDS).enumerate() {
        let db = engine.map_or(LEVELS_DB.min, |engine| 20.0 * engine.levels[band].max(1e-9).log10());
        let color = if db > params.threshold { ORCHID } else { ORCHID.gamma_multiply(0.3) };
        let bar = Rect::from_x_y_ranges(axis.lane(key).shrink(1.5), y(db)..=floor);
        let first = mesh.vertices.len();
        mesh.add_colored_rect(bar, color.gamma_multiply(0.55));
        mesh.vertices[first + 2..].iter_mut().for_each(|foot| foot.color = color.gamma_multiply(0.1));
        mesh.add_colored_rect(bar.with_max_y(bar.top() + 1.5), color);
    }
    painter.add(mesh);
    let ends = [rect.left(), rect.right()].map(|x| pos2(x, y(params.threshold)));
    painter.extend(Shape::dashed_line(&ends, Stroke::new(1.0, theme::FAINT.gamma_multiply(0.6)), 3.0, 4.0));
    for key in axis.keys.clone().filter(|key| key % 12 == 0 && key + 1 < axis.keys.end) {
        paint::caption(
            painter,
            pos2(axis.lane(key).min + 3.0, rect.bottom() - 7.5),
            Align2::LEFT_CENTER,
            &note_name(key),
        );
    }
}
