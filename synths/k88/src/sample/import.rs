//! Makes a user's audio file into a mono loop at the bank's level.

use std::path::Path;

use imago_audio_file::Decoder;
use imago_dsp::hann;

use super::resample::Resampler;
use super::{RMS, Sample};

/// Five minutes, and a little for what encoders pad a file of exactly that length with.
const LONGEST_S: f64 = 300.25;
/// -80 dB: dither and nothing else.
const SILENCE: f32 = 1e-4;
/// However spiky a sample is, its peak is played no higher than this.
pub(super) const MOST_GAIN: f32 = 2.0;
/// Both ends fade over this time, so that a grain can run over the seam.
const FADE_S: f64 = 0.004;
/// A shorter file is taken for whole cycles of a wave, whose ends already meet.
const LONGEST_CYCLE_S: f64 = 0.05;
/// Far above any real level, and far below where sums overflow.
const LOUDEST: f32 = 1e12;

pub(super) fn import(path: &Path) -> Result<Sample, String> {
    let open = || Decoder::open(path).map_err(|error| error.to_string());
    let mut decoder = open()?;
    let mut polarity = 1.0;
    if decoder.channels() > 1 {
        polarity = right_polarity(decoder)?;
        decoder = open()?;
    }
    let mut resampler = Resampler::new(decoder.rate_hz());
    read(decoder, |chunk| {
        resampler.push(
            chunk.iter().map(|[left, right]| (0.5 * left + 0.5 * polarity * right).clamp(-LOUDEST, LOUDEST)),
        );
    })?;
    let rate_hz = resampler.rate_hz;
    level(resampler.finish(), rate_hz)
}

/// Visits the whole file, unless it is too long or empty.
fn read(mut decoder: Decoder, mut visit: impl FnMut(&[[f32; 2]])) -> Result<(), String> {
    let rate_hz = f64::from(decoder.rate_hz());
    let stated_s = decoder.stated_frames().unwrap_or(0) as f64 / rate_hz;
    if stated_s > LONGEST_S {
        let whole_s = stated_s.ceil() as u64;
        return Err(format!(
            "it lasts {}:{:02}, and a sample may last up to 5 minutes",
            whole_s / 60,
            whole_s % 60
        ));
    }
    let mut frames = 0;
    while let Some(chunk) = decoder.next_chunk().map_err(|error| error.to_string())? {
        frames += chunk.len();
        if frames as f64 > LONGEST_S * rate_hz {
            return Err("it is too long: a sample may last up to 5 minutes".into());
        }
        visit(chunk);
    }
    if frames == 0 { Err("it is empty: it holds no audio".into()) } else { Ok(()) }
}

/// -1 if the channels are so far out of phase that their sum would lose most of the sound, and otherwise 1.
fn right_polarity(decoder: Decoder) -> Result<f32, String> {
    // The count, and the sum and sum of squares of the channels' sum and of their difference.
    let (mut count, mut moments) = (0.0, [[0.0; 2]; 2]);
    read(decoder, |chunk| {
        count += chunk.len() as f64;
        for [left, right] in chunk.iter().map(|frame| frame.map(f64::from)) {
            for ([sum, squares], value) in moments.iter_mut().zip([left + right, left - right]) {
                *sum += value;
                *squares += value * value;
            }
        }
    })?;
    let [together, opposed] = moments.map(|[sum, squares]| squares - sum * sum / count);
    Ok(if opposed > 2.0 * together { -1.0 } else { 1.0 })
}

/// Centres it, fades its ends, and stores it at full scale with the gain that matches it to the bank.
fn level(mut frames: Vec<f32>, rate_hz: f64) -> Result<Sample, String> {
    let length = frames.len();
    let mean = (frames.iter().map(|&value| f64::from(value)).sum::<f64>() / length as f64) as f32;
    frames.iter_mut().for_each(|value| *value -= mean);
    if length as f64 > LONGEST_CYCLE_S * rate_hz {
        let fade_frames = (FADE_S * rate_hz) as usize;
        for frame in 0..fade_frames {
            let gain = hann(0.5 * (frame as f32 + 0.5) / fade_frames as f32);
            frames[frame] *= gain;
            frames[length - 1 - frame] *= gain;
        }
    }
    let peak = frames.iter().fold(0.0, |peak: f32, value| peak.max(value.abs()));
    if peak < SILENCE {
        return Err("it is silent".into());
    }
    let gain = ((RMS * f64::from(peak) / sounding_rms(&frames, rate_hz)) as f32).min(MOST_GAIN);
    let mut bytes = Vec::with_capacity(2 * length);
    for value in frames {
        let scaled = value / peak * 32_767.0;
        bytes.extend(((scaled + 0.5_f32.copysign(scaled)) as i16).to_le_bytes());
    }
    Ok(Sample::new(bytes, rate_hz, gain))
}

/// The level of the tenths of a second that are within 20 dB of the loudest, so that pauses do not count.
fn sounding_rms(frames: &[f32], rate_hz: f64) -> f64 {
    let power =
        |part: &[f32]| part.iter().map(|&value| f64::from(value).powi(2)).sum::<f64>() / part.len() as f64;
    let mut powers: Vec<f64> = frames.chunks((0.1 * rate_hz) as usize).map(power).collect();
    let loudest = powers.iter().copied().fold(0.0, f64::max);
    powers.retain(|power| *power >= 0.01 * loudest);
    (powers.iter().sum::<f64>() / powers.len() as f64).sqrt()
}
