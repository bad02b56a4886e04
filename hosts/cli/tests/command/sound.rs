//! Measurements of a rendered file.

use std::f64::consts::TAU;
use std::ops::Range;
use std::path::Path;

use imago_audio_file::Decoder;

#[derive(PartialEq)]
pub struct Sound {
    pub rate_hz: f64,
    pub frames: Vec<[f32; 2]>,
}

fn key_hz(key: f64) -> f64 {
    440.0 * ((key - 69.0) / 12.0).exp2()
}

impl Sound {
    pub fn open(path: &Path) -> Self {
        let mut decoder = Decoder::open(path).unwrap();
        let mut frames = Vec::new();
        while let Some(chunk) = decoder.next_chunk().unwrap() {
            frames.extend(chunk);
        }
        Self { rate_hz: decoder.rate_hz().into(), frames }
    }

    pub fn length_s(&self) -> f64 {
        self.frames.len() as f64 / self.rate_hz
    }

    pub fn peak(&self) -> f32 {
        self.frames.as_flattened().iter().fold(0.0, |peak, sample| peak.max(sample.abs()))
    }

    /// The first frame that is not silent.
    pub fn onset(&self) -> usize {
        self.frames.iter().position(|frame| *frame != [0.0; 2]).unwrap()
    }

    fn left(&self, span_s: Range<f64>) -> Vec<f64> {
        let frames =
            &self.frames[(span_s.start * self.rate_hz) as usize..(span_s.end * self.rate_hz) as usize];
        frames.iter().map(|frame| frame[0].into()).collect()
    }

    /// The amplitude at a key's pitch, under a Hann window.
    pub fn level(&self, key: u8, span_s: Range<f64>) -> f64 {
        let samples = self.left(span_s);
        let (length, step) = (samples.len() as f64, TAU * key_hz(key.into()) / self.rate_hz);
        let (mut real, mut imaginary) = (0.0, 0.0);
        for (frame, sample) in samples.iter().enumerate() {
            let windowed = sample * (1.0 - (TAU * frame as f64 / length).cos());
            real += windowed * (step * frame as f64).cos();
            imaginary += windowed * (step * frame as f64).sin();
        }
        2.0 * f64::hypot(real, imaginary) / length
    }

    /// The keys around middle C whose pitch sounds within 20 dB of the file's peak.
    pub fn keys(&self, span_s: Range<f64>) -> Vec<u8> {
        let floor = 0.1 * f64::from(self.peak());
        (57..=84).filter(|&key| self.level(key, span_s.clone()) > floor).collect()
    }

    /// The pitch of a lone sine as a key number, from its rising zero crossings.
    pub fn pitch(&self, span_s: Range<f64>) -> f64 {
        let samples = self.left(span_s);
        let rising = samples.windows(2).enumerate().filter(|(_, pair)| pair[0] < 0.0 && pair[1] >= 0.0);
        let crossings: Vec<_> =
            rising.map(|(frame, pair)| frame as f64 + pair[0] / (pair[0] - pair[1])).collect();
        let hz =
            self.rate_hz * (crossings.len() - 1) as f64 / (crossings[crossings.len() - 1] - crossings[0]);
        69.0 + 12.0 * (hz / key_hz(69.0)).log2()
    }
}
