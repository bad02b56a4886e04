//! Length, peak and loudness of a render, in constant memory.

use anyhow::{Result, ensure};
use ebur128::{EbuR128, Mode};

pub struct Meter {
    loudness: EbuR128,
    peak: f32,
    frames: u64,
}

impl Meter {
    pub fn new(rate_hz: u32) -> Result<Self> {
        Ok(Self { loudness: EbuR128::new(2, rate_hz, Mode::I | Mode::HISTOGRAM)?, peak: 0.0, frames: 0 })
    }

    pub fn push(&mut self, left: &[f32], right: &[f32]) -> Result<()> {
        let samples = || left.iter().chain(right);
        ensure!(
            samples().all(|sample| sample.is_finite()),
            "the sound overflowed after {:.3} s",
            self.length_s()
        );
        self.peak = samples().fold(self.peak, |peak, sample| peak.max(sample.abs()));
        self.frames += left.len() as u64;
        Ok(self.loudness.add_frames_planar_f32(&[left, right])?)
    }

    fn length_s(&self) -> f64 {
        self.frames as f64 / f64::from(self.loudness.rate())
    }

    /// It is -inf for silence, and for anything shorter than the standard's 0.4 s window.
    pub fn loudness_lufs(&self) -> Result<f64> {
        Ok(self.loudness.loudness_global()?)
    }

    pub fn summary(&self) -> Result<String> {
        Ok(format!(
            "{:.3} s, peak {:.1} dBFS, loudness {:.1} LUFS",
            self.length_s(),
            20.0 * self.peak.log10(),
            self.loudness_lufs()?
        ))
    }
}
