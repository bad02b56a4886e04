//! A spectrum analyser for each channel, steady enough to read noise by.

use std::f32::consts::PI;
use std::sync::Arc;

use realfft::{RealFftPlanner, RealToComplex};

use super::Scene;

const FRAMES: usize = 4096;
const BANDS: usize = 300;
const RISE_S: f32 = 0.05;
const FALL_S: f32 = 0.22;

pub(crate) struct Analyser {
    fft: Arc<dyn RealToComplex<f32>>,
    window: Vec<f32>,
    /// The ends of the range, which the bands divide into equal ratios.
    range_hz: [f32; 2],
    amplitudes: [[f32; BANDS]; 2],
}

impl Analyser {
    pub fn new(range_hz: [f32; 2]) -> Self {
        // Scaled so that a sine reads as its amplitude.
        let window =
            (0..FRAMES).map(|frame| (PI * frame as f32 / FRAMES as f32).sin().powi(2) * 4.0 / FRAMES as f32);
        let fft = RealFftPlanner::new().plan_fft_forward(FRAMES);
        Self { fft, window: window.collect(), range_hz, amplitudes: [[0.0; BANDS]; 2] }
    }

    pub fn update(&mut self, scene: &Scene, elapsed_s: f32) {
        let waveform = scene.monitor.waveform();
        if !scene.activity.is_sounding() || waveform.len() < FRAMES {
            self.amplitudes
                .as_flattened_mut()
                .iter_mut()
                .for_each(|band| *band *= (-elapsed_s / RISE_S).exp());
            return;
        }
        let mut bins = self.fft.make_output_vec();
        let bin_hz = scene.monitor.rate_hz() / FRAMES as f32;
        for side in 0..2 {
            let recent = waveform[waveform.len() - FRAMES..].iter().zip(&self.window);
            let mut input: Vec<f32> = recent.map(|(frame, weight)| frame[side] * weight).collect();
            if self.fft.process(&mut input, &mut bins).is_err() {
                return;
            }
            let power = |bin: usize| bins.get(bin).map_or(0.0, |bin| bin.norm_sqr());
            for band in 0..BANDS {
                let [low, middle, high] = [-1.0, 0.0, 1.0].map(|edge| self.hz(band as f32 + edge) / bin_hz);
                let between = power(middle as usize) * (1.0 - middle.fract())
                    + power(middle as usize + 1) * middle.fract();
                let found = (low.ceil() as usize..=high as usize).map(power).sum::<f32>().max(between).sqrt();
                let shown = &mut self.amplitudes[side][band];
                let time_s = if found > *shown { RISE_S } else { FALL_S };
                *shown += (found - *shown) * (1.0 - (-elapsed_s / time_s).exp());
            }
        }
    }

    /// Each band's frequency and level in decibels.
    pub fn bands(&self, side: usize) -> impl Iterator<Item = (f32, f32)> {
        let bands = self.amplitudes[side].iter().enumerate();
        bands.map(|(band, amplitude)| (self.hz(band as f32), 20.0 * amplitude.max(1e-9).log10()))
    }

    fn hz(&self, band: f32) -> f32 {
        let [lowest, highest] = self.range_hz;
        lowest * (highest / lowest).powf(band / (BANDS - 1) as f32)
    }
}
