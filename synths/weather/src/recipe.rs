//! What the settings mean for each grain: its pitch, its level, and the bound on how many sound at once.

use std::f32::consts::{FRAC_2_PI, LN_2, PI};

use imago_core::Scale;
use imago_dsp::semitones_to_ratio;

use crate::WeatherParams;

pub(crate) const MIDDLE_C_HZ: f32 = 261.625_57;
const FULL_SPREAD_SEMITONES: f32 = 24.0;
/// About how many sines may sound at once in a channel. Long before this many, their sum is Gaussian noise,
/// which its spectrum describes completely.
const MOST_SINES: f32 = 192.0;
/// The peak of a grain that sounds alone, and the RMS level of a dense cloud.
const LONE_PEAK: f32 = 0.8;
const CLOUD_RMS: f32 = 0.17;

/// The semitones from middle C to a frequency.
pub(crate) fn pitch_of(hz: f32) -> f32 {
    12.0 * (hz / MIDDLE_C_HZ).log2()
}

/// The degree for a pitch. Each has an equal part of the octave, and the root lies in the middle of its own.
#[inline(always)]
pub(crate) fn degree_of(scale: Scale, pitch: f32) -> i32 {
    (pitch * scale.notes().len() as f32 / 12.0 + 0.5).floor() as i32
}

/// How one voice makes grains.
#[derive(Clone, Copy)]
pub(crate) struct Recipe {
    pub params: WeatherParams,
    pub scale: Option<Scale>,
    pub grains_per_s: f32,
    pub length_s: f32,
    pub amplitude: f32,
    pub base_pitch: f32,
    pub spread_semitones: f32,
    pub sweep: f32,
    /// The bandwidths of one grain and of the spread of pitches, as natural logarithms of ratios.
    grain_width: f32,
    spread_width: f32,
    /// How many of its cycles a grain has in which to set a filter ringing.
    strong_cycles: f32,
}

impl Recipe {
    pub(crate) fn new(params: &WeatherParams, scale: Option<Scale>) -> Self {
        let spread_semitones = FULL_SPREAD_SEMITONES * params.spread;
        let (grains_per_s, length_s) = bounded(params, spread_semitones);
        // The mean squares of the window, the pulses and the sizes. The first is a fit.
        let (depth, sizes) = (params.pulse, params.size_spread);
        let window = 1.0 / (8.0 / 3.0 + 6.0 * params.strike);
        let pulses = (1.0 - depth).powi(2) + 0.75 * depth * (1.0 - depth) + 0.273 * depth * depth;
        let size =
            ((1.0 - sizes).powi(2) + 0.5 * sizes * (1.0 - sizes) + sizes * sizes / 7.0) * (1.0 - 0.3 * sizes);
        let energy = params.oscillator.energy();
        let power = 0.5 * grains_per_s * length_s * window * pulses * size;
        let strong_cycles = params.base_freq * length_s * window * 4.0 / 3.0;
        let per_semitone = LN_2 / 12.0;
        Self {
            params: *params,
            scale,
            grains_per_s,
            length_s,
            amplitude: (energy * (LONE_PEAK.powi(-2) + power / CLOUD_RMS.powi(2))).sqrt().recip(),
            base_pitch: pitch_of(params.base_freq),
            spread_semitones,
            sweep: semitones_to_ratio(params.chirp) - 1.0,
            grain_width: (0.75 / strong_cycles).min(3.0) + params.chirp.abs() * per_semitone * window,
            spread_width: 2.0 * spread_semitones * per_semitone,
            strong_cycles,
        }
    }

    /// The gain at a filter's peak that makes up for the part of the cloud that it rejects. It stops short
    /// of where a single grain on the peak would be louder than a lone one.
    pub(crate) fn peak_gain(&self, q: f32) -> f32 {
        let rejected = |width: f32| 1.0 + width * q * FRAC_2_PI;
        let mut power = rejected(self.grain_width + self.spread_width);
        if let Some(scale) = self.scale {
            let notes = (self.spread_semitones / 6.0 * scale.notes().len() as f32).max(1.0);
            power = power.min(notes * rejected(self.grain_width));
        }
        let build_up = 1.0 / (1.0 + q / (PI * self.strong_cycles.max(0.3)));
        power.sqrt().min(LONE_PEAK / (self.amplitude * build_up))
    }
}

/// The rate and length of the grains that are rendered. Past the limit, grains are first shortened as far as
/// the spread of pitches hides it, which keeps the rate. Then each stands for several, with their power.
fn bounded(params: &WeatherParams, spread_semitones: f32) -> (f32, f32) {
    let most_grains = MOST_SINES / (1 + params.oscillator.overtones().len()) as f32;
    let mut length_s = params.grain_ms / 1000.0;
    if params.grain_freq * length_s <= most_grains {
        return (params.grain_freq, length_s);
    }
    if !params.pitch_quantize && params.pulse == 0.0 {
        let lowest = semitones_to_ratio(-spread_semitones);
        let hidden_hz = params.base_freq * lowest * (1.0 - lowest);
        let shortest_s = 4.0 * (1.0 + 8.0 * params.strike) / hidden_hz;
        length_s = length_s.min(shortest_s.max(most_grains / params.grain_freq));
    }
    (params.grain_freq.min(most_grains / length_s), length_s)
}
