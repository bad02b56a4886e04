//! A picture of a check: small charts of peaks, all on one scale, with a line where clipping begins.

use std::io::Write;
use std::ops::Range;

use anyhow::Result;

use super::canvas::{Align, Canvas, Rgb, TextStyle};
use super::{BACKGROUND, FIGURES, LABEL, TITLE, WAVE, WELL, WHITE, WIDTH};

const LEFT: usize = 76;
const RIGHT: usize = WIDTH - 40;
const TOP: usize = 96;
const CHART_HEIGHT: usize = 200;
/// For a chart's title above it, and its scale below.
const ROW_GAP: usize = 76;
const COLUMN_GAP: usize = 64;
const FLOOR_DB: f32 = -48.0;
const CLIP: Rgb = [255, 84, 96];
const LOUD: Rgb = [128, 140, 220];
const QUIET: Rgb = [84, 190, 220];

/// Peaks from left to right, in dB.
#[derive(Default)]
pub struct Chart {
    pub title: String,
    /// What is written under it, evenly spread.
    pub marks: Vec<String>,
    pub peaks_db: Vec<f32>,
    /// Drawn behind the others, if there are any.
    pub loud_peaks_db: Vec<f32>,
    /// For each peak, whether a silent stretch lies there.
    pub silences: Vec<bool>,
    /// Whether the peaks are separate things.
    pub has_bars: bool,
}

pub fn write_png(file: impl Write, title: &str, figures: &str, charts: &[Chart]) -> Result<()> {
    let columns = charts.len().div_ceil(3).clamp(1, 4);
    let height = TOP + charts.len().div_ceil(columns) * (CHART_HEIGHT + ROW_GAP) + 12;
    let mut canvas = Canvas::new(WIDTH, height, BACKGROUND)?;
    let room = (RIGHT - LEFT) as f32 - canvas.text_width(figures, FIGURES) - 32.0;
    canvas.text(&canvas.shorten(title, room, TITLE), LEFT, 35, Align::Left, TITLE);
    canvas.text(figures, RIGHT, 38, Align::Right, FIGURES);

    let peaks_db = charts.iter().flat_map(|chart| chart.peaks_db.iter().chain(&chart.loud_peaks_db));
    let top_db = (peaks_db.fold(0.0_f32, |top, &db| top.max(db)) / 6.0).floor().min(9.0) * 6.0 + 6.0;
    let pitch = (RIGHT - LEFT + COLUMN_GAP) / columns;
    for (index, chart) in charts.iter().enumerate() {
        let (x, y) = (LEFT + index % columns * pitch, TOP + index / columns * (CHART_HEIGHT + ROW_GAP));
        draw(&mut canvas, chart, x..x + pitch - COLUMN_GAP, y..y + CHART_HEIGHT, top_db);
    }

    let key =
        [(WAVE, "True peak before the limiter, dB"), (LOUD, "With the other controls at the loudest corner")];
    let mut x = LEFT;
    for (colour, text) in key.into_iter().chain([(CLIP, "Clips"), (QUIET, "Silent stretch")]) {
        canvas.fill(x..x + 12, height - 32..height - 20, colour, 1.0);
        canvas.text(text, x + 20, height - 26, Align::Left, LABEL);
        x += 52 + canvas.text_width(text, LABEL) as usize;
    }
    canvas.write_png(file)
}

fn draw(canvas: &mut Canvas, chart: &Chart, xs: Range<usize>, ys: Range<usize>, top_db: f32) {
    let y_of = |db: f32| {
        ys.start as f32 + (top_db - db.clamp(FLOOR_DB, top_db)) / (top_db - FLOOR_DB) * ys.len() as f32
    };
    let highest_db =
        chart.peaks_db.iter().chain(&chart.loud_peaks_db).fold(f32::NEG_INFINITY, |a, &b| a.max(b));
    let (reading, colour) =
        (format!("{highest_db:+.1} dB"), if highest_db > 0.0 { CLIP } else { FIGURES.colour });
    canvas.text(&reading, xs.end, ys.start - 16, Align::Right, TextStyle { colour, ..FIGURES });
    canvas.text(
        &canvas.shorten(&chart.title, xs.len() as f32 - 90.0, FIGURES),
        xs.start,
        ys.start - 16,
        Align::Left,
        FIGURES,
    );
    canvas.fill(xs.clone(), ys.clone(), WELL, 1.0);
    for db in (FLOOR_DB as i32..=top_db as i32).step_by(12) {
        let y = y_of(db as f32) as usize;
        canvas.fill(xs.clone(), y..y + 1, WHITE, 0.07);
        canvas.text(&db.to_string().replace('-', "−"), xs.start - 10, y, Align::Right, LABEL);
    }

    for (peaks_db, colour) in [(&chart.loud_peaks_db, LOUD), (&chart.peaks_db, WAVE)] {
        let mut previous = None;
        let step_at = |x: usize| (x - xs.start) * peaks_db.len() / xs.len();
        for x in xs.clone().filter(|_| !peaks_db.is_empty()) {
            let steps = step_at(x)..step_at(x + 1).max(step_at(x) + 1);
            let is_gap = chart.has_bars && xs.len() > 5 * peaks_db.len() && step_at(x + 2) != steps.start;
            if is_gap {
                continue;
            }
            let top = y_of(peaks_db[steps.clone()].iter().fold(FLOOR_DB, |a, &b| a.max(b)));
            canvas.fill(x..x + 1, top.ceil() as usize..ys.end, WELL, 1.0);
            canvas.fill(x..x + 1, top.ceil() as usize..ys.end, colour, 0.3);
            // Reaching to the column before keeps the outline whole.
            let before = previous.replace(top).filter(|_| !chart.has_bars).unwrap_or(top);
            canvas.column(x, top.min(before), (top.max(before) + 2.0).min(ys.end as f32), colour);
            if top < y_of(0.0) {
                canvas.column(x, top, y_of(0.0), CLIP);
            }
            if chart.silences[steps].contains(&true) {
                canvas.fill(x..x + 1, ys.end - 5..ys.end, QUIET, 1.0);
            }
        }
    }
    let zero = y_of(0.0) as usize;
    canvas.fill(xs.clone(), zero..zero + 1, CLIP, 0.8);

    let gaps = if chart.has_bars { chart.marks.len() } else { chart.marks.len().max(2) - 1 };
    for (index, mark) in chart.marks.iter().enumerate() {
        let (pitch, shift) = (xs.len() as f32 / gaps as f32, if chart.has_bars { 0.5 } else { 0.0 });
        let x = xs.start + ((index as f32 + shift) * pitch) as usize;
        canvas.text(&canvas.shorten(mark, pitch - 4.0, LABEL), x, ys.end + 17, Align::Centre, LABEL);
    }
}
