//! What grains are taken from: the built-in bank, a user's sample, or a sine. Each is a loop of 16-bit frames.

mod bank;
mod import;
mod resample;
mod stored;

use std::f64::consts::{SQRT_2, TAU};
use std::sync::{Arc, LazyLock, OnceLock};

use imago_core::AttachmentKind;
use imago_dsp::Sampler;

pub(crate) const MIDDLE_C_HZ: f64 = 261.625_565_300_598_6;
/// The bank's level, which the sine and users' samples are brought to.
const RMS: f64 = 0.2;
const FULL_SCALE: f32 = 32_768.0;
const OUTLINE_COLUMNS: usize = 8192;

pub(crate) const KIND: AttachmentKind = AttachmentKind {
    noun: "sample",
    extensions: &["wav", "flac", "aif", "aiff", "aifc", "mp3", "ogg"],
    import: |path| Ok(Arc::new(import::import(path)?)),
    restore: |bytes| Ok(Arc::new(stored::restore(bytes)?)),
    prepare: imago_core::Parcel::plain,
    presets: None,
};

/// Unpacked at its first use, and shared by every instance.
static BANK: LazyLock<Sample> = LazyLock::new(|| Sample {
    regions: &[
        "Strings", "Cellos", "Choir", "Hum", "Flutes", "Reeds", "Horns", "Brass", "Sweep", "Pulse", "Organ",
        "Tines", "Glass", "Bells", "Gong", "Scrape",
    ],
    ..Sample::new(bank::unpack(), 48_000.0, 1.0)
});

/// A mono sound that K88 can play.
pub struct Sample {
    /// The loop and the sampler's guard.
    bytes: Vec<u8>,
    rate_hz: f64,
    /// Brings it to the bank's level.
    gain: f32,
    regions: &'static [&'static str],
    outline: OnceLock<Vec<Column>>,
}

/// A narrow stretch of a sample, as a picture of its waveform needs it. Full scale is 1.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Column {
    pub low: f32,
    pub high: f32,
    pub rms: f32,
}

impl Sample {
    fn new(mut bytes: Vec<u8>, rate_hz: f64, gain: f32) -> Self {
        Sampler::add_guard(&mut bytes);
        Self { bytes, rate_hz, gain, regions: &[], outline: OnceLock::new() }
    }

    /// The built-in bank. The first call unpacks it, so keep that off the audio thread.
    pub fn bank() -> &'static Self {
        &BANK
    }

    /// One cycle of middle C.
    pub(crate) fn sine() -> Self {
        const FRAMES: u32 = 256;
        let value = |frame| (32_767.0 * (TAU * f64::from(frame) / f64::from(FRAMES)).sin()).round() as i16;
        let bytes = (0..FRAMES).flat_map(|frame| value(frame).to_le_bytes()).collect();
        Self::new(bytes, MIDDLE_C_HZ * f64::from(FRAMES), (RMS * SQRT_2) as f32)
    }

    #[inline(always)]
    pub(crate) fn sampler(&self) -> Sampler<'_> {
        Sampler::new(&self.bytes)
    }

    #[inline(always)]
    pub(crate) fn gain(&self) -> f32 {
        self.gain
    }

    #[inline(always)]
    pub fn rate_hz(&self) -> f64 {
        self.rate_hz
    }

    pub fn seconds(&self) -> f64 {
        self.sampler().frames() as f64 / self.rate_hz
    }

    /// The names of its regions, which are equally long. A user's sample has none.
    pub fn regions(&self) -> &'static [&'static str] {
        self.regions
    }

    fn frames(&self) -> &[[u8; 2]] {
        &self.bytes.as_chunks().0[..self.sampler().frames()]
    }

    /// Its waveform in equal columns. The first call reads all of it, so keep it off the audio thread.
    pub fn outline(&self) -> &[Column] {
        let frames = self.frames();
        let column = |index: usize| {
            let [start, end] = [index, index + 1]
                .map(|edge| (edge as u64 * frames.len() as u64 / OUTLINE_COLUMNS as u64) as usize);
            let stretch = &frames[start..end.max(start + 1)];
            let values = || stretch.iter().map(|&pair| i16::from_le_bytes(pair));
            let [low, high] =
                [values().min(), values().max()].map(|end| f32::from(end.unwrap_or(0)) / FULL_SCALE);
            let power = values().map(|value| i64::from(value).pow(2)).sum::<i64>() / stretch.len() as i64;
            Column { low, high, rms: (power as f32).sqrt() / FULL_SCALE }
        };
        self.outline.get_or_init(|| (0..OUTLINE_COLUMNS).map(column).collect())
    }
}
