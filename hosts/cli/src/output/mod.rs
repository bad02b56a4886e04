//! Audio files on their way to disk.

mod flac;
mod pending;

use std::fs::File;
use std::io::BufWriter;
use std::path::Path;

use anyhow::{Result, bail, ensure};
use hound::{SampleFormat, WavSpec, WavWriter};

use flac::FlacWriter;
pub use imago_core::file::extension;
pub use pending::{PendingFile, cannot_write, ensure_distinct};

/// A WAV's sizes are 32 bits wide, and its header counts too.
const MAX_WAV_DATA_BYTES: u64 = u32::MAX as u64 - 128;

#[derive(Clone, Copy)]
pub enum Format {
    FloatWav,
    Wav { bits: u16 },
    Flac { bits: u16 },
}

impl Format {
    pub fn choose(path: &Path, bits: Option<u16>) -> Result<Self> {
        let name = path.display();
        Ok(match (extension(path).as_str(), bits) {
            ("wav", None | Some(32)) => Self::FloatWav,
            ("wav", Some(bits)) => Self::Wav { bits },
            ("flac", Some(32)) => bail!("{name}: FLAC holds 16 or 24 bits; for 32-bit float write a .wav"),
            ("flac", bits) => Self::Flac { bits: bits.unwrap_or(24) },
            _ => bail!("{name}: the output's name must end in .wav or .flac"),
        })
    }

    pub fn check_length(self, frames: u64, rate_hz: u32) -> Result<()> {
        let bits = match self {
            Self::FloatWav => 32,
            Self::Wav { bits } => bits,
            Self::Flac { .. } => return Ok(()),
        };
        let max_frames = MAX_WAV_DATA_BYTES / u64::from(2 * bits / 8);
        ensure!(
            frames <= max_frames,
            "a WAV holds 4 GB, which is {} s at this rate and depth; write a .flac instead",
            max_frames / u64::from(rate_hz)
        );
        Ok(())
    }
}

enum Encoder<'a> {
    Wav(WavWriter<BufWriter<&'a File>>),
    Flac(Box<FlacWriter<BufWriter<&'a File>>>),
}

pub struct AudioWriter<'a> {
    encoder: Encoder<'a>,
    format: Format,
    rate_hz: u32,
    frames: u64,
    clipped_samples: u64,
}

impl<'a> AudioWriter<'a> {
    pub fn new(file: &'a File, format: Format, rate_hz: u32) -> Result<Self> {
        let file = BufWriter::with_capacity(1 << 16, file);
        let spec = |bits_per_sample, sample_format| WavSpec {
            channels: 2,
            sample_rate: rate_hz,
            bits_per_sample,
            sample_format,
        };
        let encoder = match format {
            Format::FloatWav => Encoder::Wav(WavWriter::new(file, spec(32, SampleFormat::Float))?),
            Format::Wav { bits } => Encoder::Wav(WavWriter::new(file, spec(bits, SampleFormat::Int))?),
            Format::Flac { bits } => Encoder::Flac(Box::new(FlacWriter::new(file, rate_hz, bits)?)),
        };
        Ok(Self { encoder, format, rate_hz, frames: 0, clipped_samples: 0 })
    }

    pub fn write(&mut self, left: &[f32], right: &[f32]) -> Result<()> {
        self.frames += left.len() as u64;
        self.format.check_length(self.frames, self.rate_hz)?;
        for sample in left.iter().zip(right).flat_map(|(&left, &right)| [left, right]) {
            match (&mut self.encoder, self.format) {
                (Encoder::Wav(wav), Format::Wav { bits }) => wav.write_sample(quantize(sample, bits))?,
                (Encoder::Flac(flac), Format::Flac { bits }) => flac.write_sample(quantize(sample, bits))?,
                (Encoder::Wav(wav), _) => {
                    wav.write_sample(sample)?;
                    continue;
                }
                (Encoder::Flac(_), _) => unreachable!("the encoder was chosen by the format"),
            }
            self.clipped_samples += u64::from(sample.abs() > 1.0);
        }
        Ok(())
    }

    /// Completes the header, and tells how many samples an integer format had to clip.
    pub fn finish(self) -> Result<u64> {
        match self.encoder {
            Encoder::Wav(wav) => wav.finalize()?,
            Encoder::Flac(flac) => flac.finish()?,
        }
        Ok(self.clipped_samples)
    }
}

/// Rounds without dither, so that silence stays silent and a render repeats to the bit.
fn quantize(sample: f32, bits: u16) -> i32 {
    let full_scale = 1 << (bits - 1);
    ((sample * full_scale as f32).round() as i32).clamp(-full_scale, full_scale - 1)
}
