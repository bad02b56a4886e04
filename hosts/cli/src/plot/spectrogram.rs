//! Level over time and logarithmic frequency.
//!
//! No one window resolves both a bass note and a click. So several transforms run side by side, long ones
//! for the low rows and short ones for the high, and each row blends the two that suit it best.

use std::f32::consts::TAU;
use std::ops::Range;
use std::sync::Arc;

use realfft::num_complex::Complex32;
use realfft::{RealFftPlanner, RealToComplex};

use super::timeline::{Timeline, sample};

pub const ROWS: usize = 520;
const LOWEST_HZ: f64 = 20.0;
const HIGHEST_HZ: f64 = 20_000.0;
/// The frequency at which each window alone is shown, and its length in seconds.
const WINDOWS: [(f64, f64); 6] =
    [(45.0, 0.34), (180.0, 0.17), (700.0, 0.085), (2_200.0, 0.042), (6_000.0, 0.021), (14_000.0, 0.0105)];
/// Columns longer than this hide short things anyway, so the windows grow with them and draw finer lines.
const STRETCH_FROM_COLUMN_S: f64 = 0.016;

/// Maps rows, counted upwards from the axis' lower edge, to frequencies.
#[derive(Clone, Copy)]
pub struct FrequencyAxis {
    rows_per_octave: f64,
}

impl FrequencyAxis {
    fn new(rate_hz: f64) -> Self {
        Self { rows_per_octave: ROWS as f64 / (HIGHEST_HZ.min(rate_hz / 2.0) / LOWEST_HZ).log2() }
    }

    pub fn row(self, hz: f64) -> f64 {
        (hz / LOWEST_HZ).log2() * self.rows_per_octave
    }

    fn hz(self, row: usize) -> f64 {
        LOWEST_HZ * (row as f64 / self.rows_per_octave).exp2()
    }
}

pub struct Spectrogram {
    pub axis: FrequencyAxis,
    bands: Vec<Band>,
}

impl Spectrogram {
    /// `frames_per_column` is an estimate, and only decides the resolution.
    pub fn new(rate_hz: f64, frames_per_column: usize) -> Self {
        let axis = FrequencyAxis::new(rate_hz);
        let mut planner = RealFftPlanner::new();
        let bands = (0..WINDOWS.len())
            .filter_map(|index| Band::new(index, axis, rate_hz, frames_per_column, &mut planner))
            .collect();
        Self { axis, bands }
    }

    pub fn push(&mut self, left: &[f32], right: &[f32]) {
        self.bands.iter_mut().for_each(|band| band.push(left, right));
    }

    /// Lets the windows run past the end, so that the last moment is analysed too.
    pub fn finish(&mut self) {
        for band in &mut self.bands {
            let silence = vec![0.0; band.window.len() / 2 + band.hop];
            band.push(&silence, &silence);
        }
    }

    /// The level in a row between two frames. A full-scale sine in both channels reads 0 dB.
    pub fn level_db(&self, row: usize, from: f64, to: f64) -> f32 {
        let share_db = |band: &Band| {
            let (lane, hop) = (row - band.rows.start, band.hop as f64);
            band.weights[lane] * 10.0 * band.powers.read(lane, from / hop, to / hop).max(1e-13).log10()
        };
        self.bands.iter().filter(|band| band.rows.contains(&row)).map(share_db).sum()
    }
}

/// One short-time transform, and the rows to which it contributes.
struct Band {
    rows: Range<usize>,
    weights: Vec<f32>,
    /// The rows' edges, in bins.
    edges: Vec<f64>,
    window: Vec<f32>,
    hop: usize,
    waiting: [Vec<f32>; 2],
    fft: Arc<dyn RealToComplex<f32>>,
    input: Vec<f32>,
    scratch: Vec<Complex32>,
    spectra: [Vec<Complex32>; 2],
    powers: Timeline,
}

impl Band {
    fn new(
        index: usize,
        axis: FrequencyAxis,
        rate_hz: f64,
        frames_per_column: usize,
        planner: &mut RealFftPlanner<f32>,
    ) -> Option<Self> {
        let weight = |row: usize| weight(index, axis.hz(row));
        let rows = (0..ROWS).find(|&row| weight(row) > 0.0)?..(0..ROWS).rfind(|&row| weight(row) > 0.0)? + 1;
        let stretch = (frames_per_column as f64 / rate_hz / STRETCH_FROM_COLUMN_S).clamp(1.0, 2.0);
        let length = (WINDOWS[index].1 * stretch * rate_hz) as usize;
        let fft = planner.plan_fft_forward((length * 3 / 2).next_power_of_two());
        Some(Self {
            weights: rows.clone().map(weight).collect(),
            edges: (rows.start..=rows.end).map(|row| axis.hz(row) * fft.len() as f64 / rate_hz).collect(),
            window: blackman(length),
            hop: frames_per_column.clamp(length / 16, length / 4),
            // Half a window of silence centres the first transform on frame 0.
            waiting: [vec![0.0; length / 2], vec![0.0; length / 2]],
            input: fft.make_input_vec(),
            scratch: fft.make_scratch_vec(),
            spectra: [fft.make_output_vec(), fft.make_output_vec()],
            powers: Timeline::new(rows.len()),
            rows,
            fft,
        })
    }

    fn push(&mut self, left: &[f32], right: &[f32]) {
        self.waiting[0].extend_from_slice(left);
        self.waiting[1].extend_from_slice(right);
        let mut start = 0;
        while start + self.window.len() <= self.waiting[0].len() {
            self.analyse(start);
            start += self.hop;
        }
        self.waiting.iter_mut().for_each(|channel| _ = channel.drain(..start));
    }

    fn analyse(&mut self, start: usize) {
        // The channels are transformed apart, since their sum would hide what is out of phase.
        for (channel, spectrum) in self.waiting.iter().zip(&mut self.spectra) {
            let (windowed, padding) = self.input.split_at_mut(self.window.len());
            for ((input, sample), weight) in windowed.iter_mut().zip(&channel[start..]).zip(&self.window) {
                *input = sample * weight;
            }
            padding.fill(0.0);
            self.fft
                .process_with_scratch(&mut self.input, spectrum, &mut self.scratch)
                .expect("the transform made these buffers");
        }
        let [left, right] = &self.spectra;
        let power = |bin: usize| {
            let bin = bin.min(left.len() - 1);
            (left[bin].norm_sqr() + right[bin].norm_sqr()) / 2.0
        };
        let powers: Vec<f32> = self.edges.windows(2).map(|edge| sample(power, edge[0], edge[1])).collect();
        self.powers.push(&powers);
    }
}

/// A window's share at a frequency: all at its own, and falling to none at its neighbours'.
fn weight(index: usize, hz: f64) -> f32 {
    let own_hz = WINDOWS[index].0;
    let neighbour = if hz < own_hz { index.checked_sub(1) } else { Some(index + 1) };
    match neighbour.and_then(|index| WINDOWS.get(index)) {
        Some((other_hz, _)) => (1.0 - (hz / own_hz).ln() / (other_hz / own_hz).ln()).max(0.0) as f32,
        None => 1.0,
    }
}

/// Scaled so that a sine's peak bin holds its amplitude.
fn blackman(length: usize) -> Vec<f32> {
    let gain = 2.0 / (0.42 * length as f32);
    let at = |angle: f32| gain * (0.42 - 0.5 * angle.cos() + 0.08 * (2.0 * angle).cos());
    (0..length).map(|frame| at(TAU * frame as f32 / length as f32)).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn analysed(signal: impl Fn(f64) -> f64) -> Spectrogram {
        let left: Vec<f32> = (0..48_000).map(|frame| signal(f64::from(frame) / 48e3) as f32).collect();
        let opposite: Vec<f32> = left.iter().map(|sample| -sample).collect();
        let mut spectrogram = Spectrogram::new(48e3, 40);
        spectrogram.push(&left, &opposite);
        spectrogram.finish();
        spectrogram
    }

    fn sine(hz: f64, time_s: f64) -> f64 {
        0.1 * (std::f64::consts::TAU * hz * time_s).sin()
    }

    fn level_db(spectrogram: &Spectrogram, hz: f64, time_s: f64) -> f32 {
        spectrogram.level_db(spectrogram.axis.row(hz) as usize, time_s * 48e3 - 20.0, time_s * 48e3 + 20.0)
    }

    #[test]
    fn a_sine_reads_its_level_at_every_frequency() {
        for hz in [30.0, 100.0, 440.0, 1_500.0, 5_000.0, 18_000.0] {
            let level = level_db(&analysed(|time_s| sine(hz, time_s)), hz, 0.5);
            assert!((level + 20.0).abs() < 1.0, "{hz} Hz reads {level} dB");
        }
    }

    #[test]
    fn bass_notes_a_fourth_apart_and_clicks_20_ms_apart_are_told_apart() {
        let bass = analysed(|time_s| sine(55.0, time_s) + sine(73.4, time_s));
        assert!(level_db(&bass, 55.0, 0.5) - level_db(&bass, 64.0, 0.5) > 20.0);
        let clicks = analysed(|time_s| f64::from([24_000.0, 24_960.0].contains(&(time_s * 48e3).round())));
        assert!(level_db(&clicks, 8e3, 0.5) - level_db(&clicks, 8e3, 0.51) > 20.0);
    }
}
