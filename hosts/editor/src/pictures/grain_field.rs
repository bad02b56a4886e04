//! A sample's waveform twice: all of it in a strip, and above that the stretch that grains are taken from,
//! with each grain at the height of its pitch.

use std::ops::Range;

use egui::epaint::Mesh;
use egui::{Align2, Color32, Painter, Rangef, Rect, Stroke, StrokeKind, Vec2, pos2, vec2};
use imago_dsp::hann;
use imago_k88::{GrainPicture, Sample};

use crate::{paint, theme};

const NAMES_HEIGHT: f32 = 17.0;
const STRIP_HEIGHT: f32 = 40.0;
const FUNNEL_HEIGHT: f32 = 14.0;
const LENS_POINTS: usize = 16;

/// The colour at a place from 0 to 1 along the sample.
pub(crate) type Palette = fn(f32) -> Color32;

pub(crate) struct GrainField<'a> {
    painter: &'a Painter,
    sample: &'a Sample,
    palette: Palette,
    strip: Rect,
    field: Rect,
    /// What the field shows. It may run past either end of the sample, which is a loop.
    view_s: Range<f64>,
    pitches: Rangef,
}

impl<'a> GrainField<'a> {
    /// Draws the waveforms, with the stretch `reach_s` lit and enlarged.
    pub fn new(
        painter: &'a Painter,
        rect: Rect,
        sample: &'a Sample,
        reach_s: Range<f64>,
        pitches: Rangef,
        palette: Palette,
    ) -> Self {
        let (length_s, inner) = (sample.seconds(), rect.shrink2(vec2(8.0, 0.0)));
        let strip = Rect::from_x_y_ranges(
            inner.x_range(),
            inner.bottom() - NAMES_HEIGHT - STRIP_HEIGHT..=inner.bottom() - NAMES_HEIGHT,
        );
        let field = Rect::from_x_y_ranges(inner.x_range(), inner.top() + 6.0..=strip.top() - FUNNEL_HEIGHT);
        let (start_s, width_s) = (reach_s.start.rem_euclid(length_s), reach_s.end - reach_s.start);
        let margin_s = (0.08 * width_s).max(0.004 * length_s);
        let view_s = if width_s + 2.0 * margin_s < length_s {
            start_s - margin_s..start_s + width_s + margin_s
        } else {
            0.0..length_s
        };
        let this = Self { painter, sample, palette, strip, field, view_s, pitches };
        this.waveform(
            strip,
            0.0..length_s,
            |time_s| if this.field_x(time_s) <= field.right() { 1.0 } else { 0.4 },
        );
        this.waveform(field, this.view_s.clone(), |_| 0.2);
        this.funnel();
        this.labels();
        this
    }

    fn place(&self, time_s: f64) -> f32 {
        (time_s / self.sample.seconds()).rem_euclid(1.0) as f32
    }

    fn strip_x(&self, time_s: f64) -> f32 {
        self.strip.left() + self.strip.width() * self.place(time_s)
    }

    /// Beyond the right edge for what is out of view.
    fn field_x(&self, time_s: f64) -> f32 {
        self.field.left() + self.field_width((time_s - self.view_s.start).rem_euclid(self.sample.seconds()))
    }

    fn field_width(&self, seconds: f64) -> f32 {
        self.field.width() * (seconds / (self.view_s.end - self.view_s.start)) as f32
    }

    /// Bars for the peaks, around brighter ones for the mean level.
    fn waveform(&self, rect: Rect, times_s: Range<f64>, brightness: impl Fn(f64) -> f32) {
        let (outline, bars) = (self.sample.outline(), (rect.width() / 3.0) as usize);
        let bar_s = (times_s.end - times_s.start) / bars as f64;
        let columns = (bar_s / self.sample.seconds() * outline.len() as f64).ceil() as usize;
        let mut mesh = Mesh::default();
        for bar in 0..bars {
            let time_s = times_s.start + bar_s * (bar as f64 + 0.01);
            let first = (self.place(time_s) * outline.len() as f32) as usize;
            let stretch = (first..first + columns.max(1)).map(|index| outline[index % outline.len()]);
            let [low, high, rms] = stretch.fold([0.0_f32; 3], |[low, high, rms], column| {
                [low.min(column.low), high.max(column.high), rms.max(column.rms)]
            });
            let color = (self.palette)(self.place(time_s)).gamma_multiply(brightness(time_s));
            let left = rect.left() + rect.width() * bar as f32 / bars as f32;
            for (top, bottom, opacity) in [(high, low, 0.5), (rms.min(high), low.max(-rms), 0.7)] {
                let y = |value: f32| rect.center().y - 0.5 * rect.height() * value;
                let bar = Rect::from_x_y_ranges(left..=left + 2.0, y(top) - 0.4..=y(bottom) + 0.4);
                mesh.add_colored_rect(bar, color.gamma_multiply(opacity));
            }
        }
        self.painter.add(mesh);
    }

    /// Joins the field to the part of the strip that it enlarges.
    fn funnel(&self) {
        let color = (self.palette)(self.place(0.5 * (self.view_s.start + self.view_s.end)));
        let x = |time_s: f64| {
            self.strip.left() + self.strip.width() * (time_s / self.sample.seconds()).clamp(0.0, 1.0) as f32
        };
        let frame = Rect::from_x_y_ranges(x(self.view_s.start)..=x(self.view_s.end), self.strip.y_range());
        let mut mesh = Mesh::default();
        for (corner, opacity) in [
            (self.field.left_bottom(), 0.02),
            (self.field.right_bottom(), 0.02),
            (frame.left_top(), 0.22),
            (frame.right_top(), 0.22),
        ] {
            mesh.colored_vertex(corner, color.gamma_multiply(opacity));
        }
        mesh.add_triangle(0, 1, 2);
        mesh.add_triangle(1, 3, 2);
        self.painter.add(mesh);
        self.painter.rect(
            frame,
            2.0,
            color.gamma_multiply(0.08),
            Stroke::new(1.0, color.gamma_multiply(0.55)),
            StrokeKind::Inside,
        );
    }

    /// The regions' names, or else the time.
    fn labels(&self) {
        let (regions, y) = (self.sample.regions(), self.strip.bottom() + 2.0);
        let part_s = self.sample.seconds() / if regions.is_empty() { 8.0 } else { regions.len() as f64 };
        if regions.is_empty() {
            for time_s in (0..8).map(|part| f64::from(part) * part_s) {
                let text = if part_s < 0.1 {
                    format!("{:.1} ms", 1000.0 * time_s)
                } else {
                    format!("{time_s:.1} s")
                };
                let x = self.strip_x(time_s);
                self.painter.vline(x, y..=y + 11.0, Stroke::new(1.0, theme::TRACK));
                paint::caption(self.painter, pos2(x + 4.0, y), Align2::LEFT_TOP, &text);
            }
        }
        for (index, name) in regions.iter().enumerate() {
            let (start_s, middle_s) = (index as f64 * part_s, (index as f64 + 0.5) * part_s);
            let is_seen = self.field_x(middle_s) <= self.field.right();
            let color = if is_seen { (self.palette)(self.place(middle_s)) } else { theme::FAINT };
            self.painter.text(
                pos2(self.strip_x(middle_s), y),
                Align2::CENTER_TOP,
                name,
                theme::regular(9.5),
                color,
            );
            self.painter.vline(self.strip_x(start_s), self.strip.y_range(), Stroke::new(2.0, theme::WELL));
            if self.field_x(start_s) <= self.field.right() {
                self.painter.vline(
                    self.field_x(start_s),
                    self.field.y_range(),
                    Stroke::new(1.0, theme::TRACK),
                );
            }
        }
    }

    pub fn playhead(&self, time_s: f64, opacity: f32) {
        let color =
            (self.palette)(self.place(time_s)).lerp_to_gamma(Color32::WHITE, 0.5).gamma_multiply(opacity);
        self.painter.vline(self.strip_x(time_s), self.strip.y_range(), Stroke::new(1.0, color));
        if self.field_x(time_s) <= self.field.right() {
            self.painter.vline(
                self.field_x(time_s),
                self.field.y_range(),
                Stroke::new(1.0, color.gamma_multiply(0.45)),
            );
        }
    }

    /// A grain as its window, with a spark where it is reading.
    pub fn grain(&self, grain: &GrainPicture, length_s: f64) {
        let (x, width) = (self.field_x(grain.position_s), self.field_width(length_s).max(7.0));
        if x > self.field.right() {
            return;
        }
        let y = egui::remap_clamp(
            grain.pitch,
            self.pitches,
            self.field.bottom() - 10.0..=self.field.top() + 10.0,
        );
        let (color, strength) = ((self.palette)(self.place(grain.position_s)), grain.level.sqrt());
        let mut mesh = Mesh::default();
        for phase in (0..=LENS_POINTS).map(|point| point as f32 / LENS_POINTS as f32) {
            let (x, height) = (x + width * (phase - grain.phase), 13.0 * strength * hann(phase) + 0.5);
            let glow =
                strength * (0.25 + 0.75 * hann(grain.phase)) * if phase <= grain.phase { 0.9 } else { 0.45 };
            for (y, opacity) in [(y - height, 0.25 * glow), (y, glow), (y + height, 0.25 * glow)] {
                mesh.colored_vertex(pos2(x, y), color.gamma_multiply(opacity).additive());
            }
        }
        super::stitch(&mut mesh, 0);
        self.painter.add(mesh);
        let light = strength * hann(grain.phase);
        paint::halo(
            self.painter,
            Rect::from_center_size(pos2(x, y), Vec2::splat(12.0)),
            10.0,
            color.gamma_multiply(0.6 * light),
        );
        self.painter.circle_filled(pos2(x, y), 2.6 * light, color.lerp_to_gamma(Color32::WHITE, 0.8));
    }
}
