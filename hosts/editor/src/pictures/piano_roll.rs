//! Notes that scroll towards a playhead, beside a keyboard.

use std::ops::RangeInclusive;

use egui::{Align2, Color32, Painter, Rangef, Rect, Stroke, StrokeKind, pos2, vec2};

use crate::{paint, theme};

const NAMES_WIDTH: f32 = 30.0;
const KEYS_WIDTH: f32 = 22.0;
/// The playhead's place, as a part of the width.
const PAST: f32 = 0.12;
const FEWEST_LANES: f32 = 16.0;
const ZOOM_S: f32 = 0.2;
const NAMES: [&str; 12] = ["C", "C#", "D", "Eb", "E", "F", "F#", "G", "Ab", "A", "Bb", "B"];

/// Key 60 is C4.
pub(crate) fn note_name(key: i32) -> String {
    format!("{}{}", NAMES[key.rem_euclid(12) as usize], key.div_euclid(12) - 1)
}

pub(crate) fn is_black(key: i32) -> bool {
    NAMES[key.rem_euclid(12) as usize].len() > 1
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum NoteLook {
    Coming,
    Struck,
    /// Left out by chance.
    Skipped,
    /// What would come in another mode.
    Preview,
}

pub(crate) struct PianoRoll<'a> {
    painter: &'a Painter,
    rect: Rect,
    lanes: Rect,
    /// The pitches at the bottom and top edges.
    pitches: Rangef,
    /// The playhead's time, in steps.
    position: f64,
    step_width: f32,
}

impl<'a> PianoRoll<'a> {
    /// Draws the lanes, zooming smoothly until they hold all of `pitches`. `steps` fill the width.
    pub fn new(
        painter: &'a Painter,
        rect: Rect,
        pitches: impl Iterator<Item = f32>,
        position: f64,
        steps: f32,
    ) -> Self {
        let (low, high) =
            pitches.fold((f32::MAX, f32::MIN), |(low, high), pitch| (low.min(pitch), high.max(pitch)));
        let reach = ((high - low) * 0.56 + 1.5).max(FEWEST_LANES / 2.0);
        let id = painter.layer_id().id.with(("roll", rect.left() as i32, rect.top() as i32));
        let ease = |name: &str, goal: f32| painter.ctx().animate_value_with_time(id.with(name), goal, ZOOM_S);
        let pitches = Rangef::point(ease("middle", (low + high) / 2.0)).expand(ease("reach", reach));
        let lanes = rect.with_min_x(rect.left() + NAMES_WIDTH + KEYS_WIDTH);
        let roll = Self {
            painter,
            rect,
            lanes,
            pitches,
            position,
            step_width: lanes.width() / ease("steps", steps),
        };
        for key in roll.keys() {
            let lane = roll.lane(key as f32, lanes.x_range());
            if !is_black(key) {
                painter.rect_filled(lane, 0.0, Color32::from_white_alpha(4));
            }
            if key.rem_euclid(12) == 0 {
                painter.hline(
                    lanes.x_range(),
                    lane.bottom(),
                    Stroke::new(1.0, Color32::from_white_alpha(12)),
                );
            }
        }
        roll
    }

    /// The steps that are at least partly in sight.
    pub fn steps(&self) -> RangeInclusive<i64> {
        let at =
            |x: f32| (self.position + f64::from((x - self.playhead_x()) / self.step_width)).floor() as i64;
        at(self.lanes.left()) - 1..=at(self.lanes.right())
    }

    pub fn grid_line(&self, step: i64, starts_beat: bool, starts_loop: bool) {
        let alpha = if starts_loop {
            30
        } else if starts_beat {
            13
        } else {
            5
        };
        let stroke = Stroke::new(1.0, Color32::from_white_alpha(alpha));
        // A plain line would snap to pixels, and judder beside the notes.
        let x = self.x(step as f64);
        self.lane_painter().line(vec![pos2(x, self.lanes.top()), pos2(x, self.lanes.bottom())], stroke);
    }

    /// A note without beginning or end.
    pub fn drone(&self, pitch: f32, color: Color32) {
        let ends = [self.lanes.left(), self.lanes.right()].map(|x| pos2(x, self.y(pitch)));
        paint::glow_line(&self.lane_painter(), ends.into(), 1.5, color.gamma_multiply(0.7));
    }

    /// `start` and `length` are in steps.
    pub fn note(&self, start: f64, length: f32, pitch: f32, look: NoteLook, color: Color32) {
        let painter = self.lane_painter();
        let size = vec2((self.step_width * length - 1.0).max(4.0), self.lane_height().clamp(5.0, 9.0));
        let bar = Rect::from_min_size(pos2(self.x(start), self.y(pitch) - size.y / 2.0), size);
        let distance = (bar.left() - self.playhead_x()) / self.lanes.width();
        let (color, glow) = match look {
            NoteLook::Skipped => {
                painter.rect_stroke(bar, 2.0, Stroke::new(1.0, theme::TRACK), StrokeKind::Inside);
                return;
            }
            NoteLook::Preview => (color.lerp_to_gamma(theme::RAISED, 0.62), 0.0),
            NoteLook::Coming => (color.lerp_to_gamma(theme::WELL, 0.35 * distance.max(0.0)), 0.16),
            NoteLook::Struck if bar.right() >= self.playhead_x() => {
                (color.lerp_to_gamma(Color32::WHITE, 0.6), 0.5)
            }
            NoteLook::Struck => (color.lerp_to_gamma(theme::WELL, 0.3 - 0.35 * distance / PAST), 0.0),
        };
        let reach = self.lanes.bottom() - bar.bottom();
        paint::fill_under(
            &painter,
            &[bar.left_center(), bar.right_center()],
            self.lanes.bottom(),
            reach,
            color.gamma_multiply(0.09 + 0.2 * glow),
        );
        paint::halo(&painter, bar.expand(3.0), 9.0, color.gamma_multiply(glow));
        paint::shaded(&painter, bar, 2.0, color.lerp_to_gamma(Color32::WHITE, glow), color);
    }

    /// Draws the playhead and the keyboard, lit by each sounding pitch at its level.
    pub fn finish(self, sounding: &[(f32, f32)], color: Color32) {
        let painter = self.painter;
        let keys = Rangef::new(self.lanes.left() - KEYS_WIDTH, self.lanes.left() - 1.0);
        painter.rect_filled(
            Rect::from_x_y_ranges(keys, self.rect.y_range()),
            0.0,
            Color32::from_rgb(104, 110, 125),
        );
        for key in self.keys() {
            let lane = self.lane(key as f32, keys);
            if is_black(key) {
                painter.rect_filled(lane.with_max_x(keys.min + 0.62 * keys.span()), 0.0, theme::WELL);
            }
            let has_gap = if self.lane_height() < 4.0 {
                key.rem_euclid(12) == 0
            } else {
                is_black(key) || !is_black(key - 1)
            };
            if has_gap {
                let gap_y = if is_black(key) { lane.center().y } else { lane.bottom() };
                painter.hline(keys, gap_y, Stroke::new(0.5, theme::CARD));
            }
            if key.rem_euclid(12) == 0 && self.rect.y_range().shrink(7.0).contains(lane.center().y) {
                paint::caption(
                    painter,
                    lane.left_center() - vec2(5.0, 0.0),
                    Align2::RIGHT_CENTER,
                    &note_name(key),
                );
            }
        }
        let playhead_x = self.playhead_x();
        painter.vline(playhead_x, self.rect.y_range(), Stroke::new(1.0, color.gamma_multiply(0.7)));
        for &(pitch, level) in sounding {
            let light = level.sqrt();
            let key = self.lane(pitch, keys);
            painter.rect_filled(key.expand2(vec2(0.0, 0.5)), 1.0, color.gamma_multiply(light));
            let beam = self.lane(pitch, Rangef::new(self.lanes.left(), playhead_x));
            painter.rect_filled(beam, 0.0, color.gamma_multiply(0.16 * light));
            let mut fading = painter.clone();
            fading.multiply_opacity(light);
            paint::spark(&fading, beam.right_center(), color);
        }
    }

    fn keys(&self) -> RangeInclusive<i32> {
        self.pitches.min.floor() as i32..=self.pitches.max.ceil() as i32
    }

    fn lane(&self, pitch: f32, across: Rangef) -> Rect {
        Rect::from_x_y_ranges(across, Rangef::point(self.y(pitch)).expand(self.lane_height() / 2.0))
    }

    fn lane_height(&self) -> f32 {
        self.lanes.height() / self.pitches.span()
    }

    fn lane_painter(&self) -> Painter {
        self.painter.with_clip_rect(self.lanes)
    }

    fn playhead_x(&self) -> f32 {
        (self.lanes.left() + PAST * self.lanes.width()).round()
    }

    fn x(&self, step: f64) -> f32 {
        self.playhead_x() + self.step_width * (step - self.position) as f32
    }

    fn y(&self, pitch: f32) -> f32 {
        self.lanes.bottom() - self.lane_height() * (pitch - self.pitches.min)
    }
}
