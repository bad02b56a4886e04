//! The last seconds of pitches, as ribbons that swell with their level and drift to the left.

use std::collections::VecDeque;

use egui::epaint::Mesh;
use egui::{Align2, Color32, Painter, Rangef, Rect, Stroke, pos2};

use super::note_name;
use crate::{paint, theme};

const SPAN_S: f64 = 6.0;
const MOMENT_S: f64 = 0.03;
/// Pitches closer than this, in semitones, share a ribbon.
const NEAR: f32 = 0.3;
const AXIS_WIDTH: f32 = 30.0;

/// One pitch that sounds now.
#[derive(Clone, Copy)]
pub(crate) struct Mark {
    pub pitch: f32,
    pub power: f32,
    pub color: Color32,
}

#[derive(Default)]
pub(crate) struct Trails {
    /// Oldest first.
    moments: VecDeque<(f64, Vec<Mark>)>,
}

fn find(marks: &[Mark], pitch: f32) -> Option<usize> {
    marks.iter().position(|mark| (mark.pitch - pitch).abs() < NEAR)
}

impl Trails {
    pub fn record(&mut self, now_s: f64, sounding: impl Iterator<Item = Mark>) {
        if self.moments.back().is_none_or(|(time_s, _)| now_s - time_s >= MOMENT_S) {
            let mut marks: Vec<Mark> = Vec::new();
            for mark in sounding {
                match find(&marks, mark.pitch) {
                    Some(index) => marks[index].power += mark.power,
                    None => marks.push(mark),
                }
            }
            self.moments.push_back((now_s, marks));
        }
        self.moments.retain(|(time_s, _)| now_s - time_s < SPAN_S);
    }

    /// The pitches that are still in the picture.
    pub fn pitches(&self) -> impl Iterator<Item = f32> {
        self.moments.iter().flat_map(|(_, marks)| marks).map(|mark| mark.pitch)
    }

    /// `guides` are the pitches that may be played.
    pub fn show(
        &self,
        painter: &Painter,
        rect: Rect,
        now_s: f64,
        pitches: Rangef,
        guides: impl Iterator<Item = f32>,
    ) {
        let plot = Rect::from_x_y_ranges(
            rect.left() + AXIS_WIDTH..=rect.right() - 14.0,
            rect.y_range().shrink(14.0),
        );
        let y = |pitch: f32| egui::remap(pitch, pitches, plot.bottom()..=plot.top());
        for pitch in guides {
            painter.hline(plot.x_range(), y(pitch), Stroke::new(1.0, theme::GRID));
        }
        let label_every = if pitches.span() > 130.0 { 24 } else { 12 };
        for key in (pitches.min.ceil() as i32..=pitches.max as i32).filter(|key| key % label_every == 0) {
            painter.hline(
                plot.left() - 3.0..=plot.left() + 3.0,
                y(key as f32),
                Stroke::new(1.0, theme::TRACK),
            );
            paint::caption(
                painter,
                pos2(plot.left() - 6.0, y(key as f32)),
                Align2::RIGHT_CENTER,
                &note_name(key),
            );
        }

        let mut mesh = Mesh::default();
        let mut segment = |ends: [(f64, Mark); 2]| {
            let first = mesh.vertices.len() as u32;
            for (time_s, mark) in ends {
                let (age, strength) = (((now_s - time_s) / SPAN_S) as f32, mark.power.powf(0.3).min(1.0));
                let glow = (0.35 + 0.9 * strength).min(1.0) * (1.0 - age.powi(3));
                for (side, opacity) in [(-1.0, 0.1 * glow), (0.0, glow), (1.0, 0.1 * glow)] {
                    let point =
                        pos2(plot.right() - plot.width() * age, y(mark.pitch) + side * 11.0 * strength);
                    mesh.colored_vertex(point, mark.color.gamma_multiply(opacity).additive());
                }
            }
            super::stitch(&mut mesh, first);
        };
        let hushed = |mark: Mark| Mark { power: 0.0, ..mark };
        for ((before_s, before), (after_s, after)) in self.moments.iter().zip(self.moments.iter().skip(1)) {
            for &mark in after {
                let earlier = find(before, mark.pitch).map_or(hushed(mark), |index| before[index]);
                segment([(*before_s, earlier), (*after_s, mark)]);
            }
            for &mark in before.iter().filter(|mark| find(after, mark.pitch).is_none()) {
                segment([(*before_s, mark), (*after_s, hushed(mark))]);
            }
        }
        painter.add(mesh);
        painter.vline(plot.right(), rect.y_range(), Stroke::new(1.0, theme::TRACK));
        for mark in
            self.moments.back().into_iter().flat_map(|(_, marks)| marks).filter(|mark| mark.power > 0.003)
        {
            paint::spark(painter, pos2(plot.right(), y(mark.pitch)), mark.color);
        }
    }
}
