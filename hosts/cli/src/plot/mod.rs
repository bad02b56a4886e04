//! A picture of a render: its waveform over its spectrogram, gathered as the sound streams past.

mod canvas;
pub mod levels;
mod spectrogram;
mod timeline;
mod waveform;

use std::io::Write;
use std::ops::Range;

use anyhow::Result;

use canvas::{Align, Canvas, Rgb, TextStyle};
use spectrogram::{ROWS, Spectrogram};
use waveform::Waveform;

const WIDTH: usize = 1400;
const HEIGHT: usize = 800;
const COLUMNS: Range<usize> = 76..1268;
const CHANNELS: [(&str, Range<usize>); 2] = [("L", 68..142), ("R", 146..220)];
const SPECTRUM: Range<usize> = 234..234 + ROWS;
const LEVEL_BAR: Range<usize> = 1318..1332;
/// The scale is the same in every picture, so that they can be compared.
const TOP_DB: f32 = -10.0;
const FLOOR_DB: f32 = -100.0;

const BACKGROUND: Rgb = [18, 19, 25];
const WELL: Rgb = [7, 7, 12];
const WAVE: Rgb = [244, 152, 104];
const WHITE: Rgb = [255; 3];
const TITLE: TextStyle = TextStyle { size_px: 28.0, colour: [244, 240, 234] };
const FIGURES: TextStyle = TextStyle { size_px: 18.0, colour: [200, 200, 210] };
const LABEL: TextStyle = TextStyle { size_px: 15.0, colour: [172, 174, 188] };

pub struct Plot {
    rate_hz: f64,
    waveform: Waveform,
    spectrogram: Spectrogram,
}

impl Plot {
    /// The render may turn out longer or shorter than `expected_frames`.
    pub fn new(rate_hz: u32, expected_frames: u64) -> Self {
        let rate_hz = f64::from(rate_hz);
        let frames_per_column = (expected_frames / COLUMNS.len() as u64) as usize;
        Self { rate_hz, waveform: Waveform::new(), spectrogram: Spectrogram::new(rate_hz, frames_per_column) }
    }

    pub fn push(&mut self, left: &[f32], right: &[f32]) {
        self.waveform.push(left, right);
        self.spectrogram.push(left, right);
    }

    pub fn write_png(mut self, file: impl Write, title: &str, figures: &str) -> Result<()> {
        self.spectrogram.finish();
        let mut canvas = Canvas::new(WIDTH, HEIGHT, BACKGROUND)?;
        let room = COLUMNS.len() as f32 - canvas.text_width(figures, FIGURES) - 32.0;
        canvas.text(&canvas.shorten(title, room, TITLE), COLUMNS.start, 35, Align::Left, TITLE);
        canvas.text(figures, COLUMNS.end, 38, Align::Right, FIGURES);
        self.draw_waveform(&mut canvas);
        self.draw_spectrogram(&mut canvas);
        self.draw_frequency_axis(&mut canvas);
        self.draw_time_axis(&mut canvas);
        draw_level_bar(&mut canvas);
        canvas.write_png(file)
    }

    /// Each column, with the frames at its two edges.
    fn columns(&self) -> impl Iterator<Item = (usize, f64, f64)> {
        let width = self.waveform.frames as f64 / COLUMNS.len() as f64;
        COLUMNS.enumerate().map(move |(index, x)| (x, index as f64 * width, (index + 1) as f64 * width))
    }

    fn draw_waveform(&self, canvas: &mut Canvas) {
        let (scale, decimals) = round_up(f64::from(self.waveform.peak).max(0.01), &[1, 2, 3, 4, 5, 6, 8]);
        for (channel, (name, ys)) in CHANNELS.into_iter().enumerate() {
            let middle = ys.start.midpoint(ys.end);
            canvas.fill(COLUMNS, ys.clone(), WELL, 1.0);
            let y_of = |sample: f32| middle as f32 - sample / scale as f32 * (ys.len() as f32 / 2.0 - 0.5);
            let mut previous = self.waveform.span(channel, 0.0, 0.0);
            for (x, from, to) in self.columns() {
                // Reaching to the column before keeps a steep line whole.
                let (low, high) = self.waveform.span(channel, from, to);
                canvas.column(x, y_of(high.max(previous.0)) - 0.5, y_of(low.min(previous.1)) + 0.5, WAVE);
                previous = (low, high);
            }
            canvas.text(name, COLUMNS.end + 10, middle, Align::Left, LABEL);
            let x = COLUMNS.start - 10;
            canvas.text(&format!("{scale:.decimals$}"), x, ys.start + 7, Align::Right, LABEL);
            canvas.text("0", x, middle, Align::Right, LABEL);
            canvas.text(&format!("−{scale:.decimals$}"), x, ys.end - 7, Align::Right, LABEL);
        }
    }

    fn draw_spectrogram(&self, canvas: &mut Canvas) {
        for (x, from, to) in self.columns() {
            for (row, y) in SPECTRUM.rev().enumerate() {
                canvas.blend(x, y, colour(self.spectrogram.level_db(row, from, to)), 1.0);
            }
        }
    }

    fn draw_frequency_axis(&self, canvas: &mut Canvas) {
        let y_of = |hz: f64| {
            let row = self.spectrogram.axis.row(hz).round() as usize;
            (row <= ROWS).then(|| SPECTRUM.end - 1 - row.min(ROWS - 1))
        };
        for hz in [20, 50, 100, 200, 500, 1_000, 2_000, 5_000, 10_000, 20_000] {
            let Some(y) = y_of(f64::from(hz)) else { continue };
            let label = if hz < 1_000 { format!("{hz} Hz") } else { format!("{} kHz", hz / 1_000) };
            canvas.fill(COLUMNS.start - 5..COLUMNS.start, y..y + 1, LABEL.colour, 0.7);
            canvas.text(&label, COLUMNS.start - 10, y, Align::Right, LABEL);
        }
        for octave in 1..=9 {
            let key = 12 * (octave + 1);
            let Some(y) = y_of(440.0 * (f64::from(key - 69) / 12.0).exp2()) else { continue };
            canvas.fill(COLUMNS, y..y + 1, WHITE, 0.07);
            canvas.fill(COLUMNS.end..COLUMNS.end + 5, y..y + 1, LABEL.colour, 0.7);
            canvas.text(&format!("C{octave}"), COLUMNS.end + 10, y, Align::Left, LABEL);
        }
    }

    fn draw_time_axis(&self, canvas: &mut Canvas) {
        let length_s = self.waveform.frames.max(1) as f64 / self.rate_hz;
        let (unit, unit_s) = match length_s {
            ..0.5 => ("ms", 0.001),
            ..600.0 => ("s", 1.0),
            _ => ("min", 60.0),
        };
        let length = length_s / unit_s;
        let (step, decimals) = round_up(length / 16.0, &[1, 2, 5]);
        for tick in 0..=(length / step + 1e-9) as usize {
            let time = tick as f64 * step;
            let x = COLUMNS.start + (time / length * (COLUMNS.len() - 1) as f64).round() as usize;
            canvas.fill(x..x + 1, CHANNELS[0].1.start..SPECTRUM.end, WHITE, 0.05);
            canvas.fill(x..x + 1, SPECTRUM.end..SPECTRUM.end + 5, LABEL.colour, 0.7);
            canvas.text(&format!("{time:.decimals$} {unit}"), x, SPECTRUM.end + 19, Align::Centre, LABEL);
        }
    }
}

fn draw_level_bar(canvas: &mut Canvas) {
    let db_per_row = (FLOOR_DB - TOP_DB) / (ROWS - 1) as f32;
    for (row, y) in SPECTRUM.enumerate() {
        canvas.fill(LEVEL_BAR, y..y + 1, colour(TOP_DB + row as f32 * db_per_row), 1.0);
    }
    for below_db in (-TOP_DB as usize..=-FLOOR_DB as usize).step_by(10) {
        let y = SPECTRUM.start + ((below_db as f32 + TOP_DB) / -db_per_row).round() as usize;
        canvas.fill(LEVEL_BAR.end..LEVEL_BAR.end + 5, y..y + 1, LABEL.colour, 0.7);
        canvas.text(&format!("−{below_db}"), LEVEL_BAR.end + 10, y, Align::Left, LABEL);
    }
    canvas.text("dBFS", LEVEL_BAR.start, SPECTRUM.start - 21, Align::Left, LABEL);
}

/// Magma, whose lightness rises evenly, so that equal steps in level look equal.
fn colour(level_db: f32) -> Rgb {
    let place = (level_db - FLOOR_DB) / (TOP_DB - FLOOR_DB);
    colorous::MAGMA.eval_continuous(place.clamp(0.0, 1.0).into()).into_array()
}

/// The next number that is one of `digits` times a power of ten, and the decimals that it needs.
fn round_up(value: f64, digits: &[u8]) -> (f64, usize) {
    let decade = 10_f64.powf(value.log10().floor());
    let mut candidates = digits.iter().map(|&digit| f64::from(digit) * decade);
    let round = candidates.find(|&round| round >= value).unwrap_or(10.0 * decade);
    (round, (-round.log10() - 1e-9).ceil() as usize)
}
