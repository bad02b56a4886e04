//! A stem's sound, decoded once and shared by every version of a score and every instance that plays it.

use std::fmt;
use std::sync::{Arc, OnceLock};

use imago_audio_file::Decoder;
use imago_core::Setup;
use imago_dsp::Resampler;

use crate::limits::MOST_STEM_FRAMES;

/// 24 dB over full scale, which only a file of floats can pass.
const LOUDEST: f32 = 16.0;

pub(crate) struct Recording {
    pub frames: Vec<[f32; 2]>,
    pub rate_hz: f32,
    /// Of its file.
    pub fingerprint: u64,
    /// For the first rate that it was played at, since copying one is much quicker than making one.
    resampler: OnceLock<(f32, Resampler)>,
}

impl Recording {
    /// Decodes a file of up to `room` frames.
    pub fn decode(bytes: Arc<[u8]>, room: usize) -> Result<Self, String> {
        let fingerprint = crate::assets::fingerprint(&bytes);
        let mut decoder = Decoder::from_bytes(bytes).map_err(|error| error.to_string())?;
        let stated = decoder.stated_frames().unwrap_or(0);
        if stated > room as u64 {
            return Err(too_long());
        }
        let mut frames = Vec::with_capacity(stated as usize);
        while let Some(chunk) = decoder.next_chunk().map_err(|error| error.to_string())? {
            if frames.len() + chunk.len() > room {
                return Err(too_long());
            }
            frames.extend(chunk.iter().map(|frame| frame.map(|sample| sample.clamp(-LOUDEST, LOUDEST))));
        }
        if frames.is_empty() {
            return Err("it holds no audio".into());
        }
        frames.shrink_to_fit();
        Ok(Self { frames, rate_hz: decoder.rate_hz() as f32, fingerprint, resampler: OnceLock::new() })
    }

    pub fn seconds(&self) -> f64 {
        self.frames.len() as f64 / f64::from(self.rate_hz)
    }

    /// `None` at its own rate. Keep it off the audio thread.
    pub fn resampler(&self, setup: Setup) -> Option<Resampler> {
        let make = || Resampler::new(self.rate_hz, setup.rate_hz, setup.level);
        (self.rate_hz != setup.rate_hz).then(|| {
            match self.resampler.get_or_init(|| (setup.rate_hz, make())) {
                (rate_hz, made) if *rate_hz == setup.rate_hz => made.clone(),
                _ => make(),
            }
        })
    }
}

pub(crate) fn too_long() -> String {
    format!("a score's stems may last {} minutes in all, at 48 kHz", MOST_STEM_FRAMES / (48_000 * 60))
}

impl fmt::Debug for Recording {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "{:.3} s", self.seconds())
    }
}
