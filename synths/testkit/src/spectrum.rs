//! Measures in frequency, under a four-term Blackman-Harris window, whose side lobes are at -92 dB.

use std::f64::consts::TAU;
use std::ops::Range;

use realfft::RealFftPlanner;

const WINDOW: [f64; 4] = [0.35875, -0.48829, 0.14128, -0.01168];

/// The window, scaled so that a sine's peak is its amplitude.
fn windowed(signal: &[f32]) -> impl Iterator<Item = f64> {
    let length = signal.len() as f64;
    signal.iter().enumerate().map(move |(frame, &x)| {
        let cos = (TAU * frame as f64 / length).cos();
        let terms = [1.0, cos, 2.0 * cos * cos - 1.0, cos * (4.0 * cos * cos - 3.0)];
        let window: f64 = WINDOW.iter().zip(terms).map(|(weight, term)| weight * term).sum();
        f64::from(x) * window * 2.0 / (WINDOW[0] * length)
    })
}

/// The interval from `reference_hz` up to `hz`.
pub fn cents(hz: f32, reference_hz: f32) -> f32 {
    1200.0 * (hz / reference_hz).log2()
}

/// The amplitude of the sine at exactly `hz` in a signal.
pub fn amplitude_at(signal: &[f32], hz: f32, rate_hz: f32) -> f32 {
    let step = TAU * f64::from(hz) / f64::from(rate_hz);
    let (mut real, mut imaginary) = (0.0, 0.0);
    for (frame, x) in windowed(signal).enumerate() {
        let (sin, cos) = (step * frame as f64).sin_cos();
        real += x * cos;
        imaginary += x * sin;
    }
    real.hypot(imaginary) as f32
}

/// The amplitudes in a whole signal.
pub struct Spectrum {
    amplitudes: Vec<f32>,
    bin_hz: f32,
    /// The width of the window's equivalent rectangle.
    noise_bins: f32,
}

impl Spectrum {
    pub fn new(signal: &[f32], rate_hz: f32) -> Self {
        let length = (2 * signal.len()).next_power_of_two();
        let mut input: Vec<f32> = windowed(signal).map(|x| x as f32).collect();
        input.resize(length, 0.0);
        let fft = RealFftPlanner::new().plan_fft_forward(length);
        let mut bins = fft.make_output_vec();
        fft.process(&mut input, &mut bins).expect("the buffers have the plan's lengths");
        Self {
            amplitudes: bins.iter().map(|bin| bin.norm()).collect(),
            bin_hz: rate_hz / length as f32,
            noise_bins: 2.0044 * length as f32 / signal.len() as f32,
        }
    }

    /// Each bin's frequency and amplitude.
    pub fn bins(&self) -> impl Iterator<Item = (f32, f32)> {
        self.amplitudes.iter().enumerate().map(|(bin, &amplitude)| (bin as f32 * self.bin_hz, amplitude))
    }

    /// The frequency of the highest peak, to a small part of a bin.
    pub fn peak_hz(&self) -> f32 {
        let inner = 1..self.amplitudes.len() - 1;
        let bin = inner.max_by(|&a, &b| self.amplitudes[a].total_cmp(&self.amplitudes[b])).unwrap_or(1);
        let [below, top, above] = [bin - 1, bin, bin + 1].map(|bin| self.amplitudes[bin].ln());
        (bin as f32 + 0.5 * (below - above) / (below - 2.0 * top + above)) * self.bin_hz
    }

    /// The RMS level of what lies in a band.
    pub fn band_rms(&self, band_hz: Range<f32>) -> f32 {
        let power: f32 = self.bins().filter(|(hz, _)| band_hz.contains(hz)).map(|(_, x)| x * x).sum();
        (0.5 * power / self.noise_bins).sqrt()
    }

    /// The mean frequency, weighted by power.
    pub fn centroid_hz(&self) -> f32 {
        let moment: f32 = self.bins().map(|(hz, x)| hz * x * x).sum();
        moment / self.bins().map(|(_, x)| x * x).sum::<f32>()
    }
}
