//! Streaming decoding of users' audio files: WAV, AIFF, FLAC, MP3 and Ogg Vorbis.
//!
//! The format is told from the content, never from the name. A file that is damaged or cut off is an
//! error, not a shorter sound. Errors leave the file's name to the caller, who may have only bytes.

use std::fs::File;
use std::io::{self, Cursor};
use std::ops::RangeInclusive;
use std::path::Path;

use symphonia::core::codecs::audio::{AudioDecoder, AudioDecoderOptions};
use symphonia::core::errors::Error as SymphoniaError;
use symphonia::core::formats::probe::Hint;
use symphonia::core::formats::well_known::FORMAT_ID_MP3;
use symphonia::core::formats::{FormatReader, TrackType};
use symphonia::core::io::{MediaSource, MediaSourceStream};

const RATES_HZ: RangeInclusive<u32> = 1_000..=768_000;

/// Why a file cannot be decoded.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    #[error(transparent)]
    Io(io::Error),
    #[error("not a WAV, AIFF, FLAC, MP3 or Ogg Vorbis file")]
    Foreign,
    #[error("its encoding is not supported ({0}); save it as plain WAV or FLAC")]
    Unsupported(&'static str),
    #[error("its sample rate of {0} Hz is outside {min} to {max} Hz", min = RATES_HZ.start(), max = RATES_HZ.end())]
    Rate(u32),
    #[error("the file is cut off after {at_s:.3} s")]
    CutOff { at_s: f64 },
    #[error("the file is damaged at {at_s:.3} s ({cause})")]
    Damaged { at_s: f64, cause: &'static str },
}

impl Error {
    fn at(at_s: f64, error: SymphoniaError) -> Self {
        match error {
            SymphoniaError::IoError(io) if io.kind() == io::ErrorKind::UnexpectedEof => Self::CutOff { at_s },
            SymphoniaError::IoError(io) => Self::Io(io),
            SymphoniaError::Unsupported(what) => Self::Unsupported(what),
            SymphoniaError::DecodeError(cause) | SymphoniaError::LimitError(cause) => {
                Self::Damaged { at_s, cause }
            }
            _ => Self::Unsupported("several streams in a row"),
        }
    }
}

/// An open audio file, read from start to end in small chunks.
pub struct Decoder {
    container: Box<dyn FormatReader>,
    codec: Box<dyn AudioDecoder>,
    track_id: u32,
    rate_hz: u32,
    channels: usize,
    stated_frames: Option<u64>,
    frames_read: u64,
    interleaved: Vec<f32>,
    stereo: Vec<[f32; 2]>,
}

impl Decoder {
    pub fn open(path: &Path) -> Result<Self, Error> {
        Self::new(Box::new(File::open(path).map_err(Error::Io)?))
    }

    /// Decodes a whole file held in memory, such as a `Vec<u8>` or an `Arc<[u8]>`.
    pub fn from_bytes(bytes: impl AsRef<[u8]> + Send + Sync + 'static) -> Result<Self, Error> {
        Self::new(Box::new(Cursor::new(bytes)))
    }

    fn new(source: Box<dyn MediaSource>) -> Result<Self, Error> {
        let stream = MediaSourceStream::new(source, Default::default());
        let container = symphonia::default::get_probe()
            .probe(&Hint::new(), stream, Default::default(), Default::default())
            .map_err(|error| match error {
                SymphoniaError::Unsupported(what) if what.contains("probe") => Error::Foreign,
                other => Error::at(0.0, other),
            })?;
        let track = container.default_track(TrackType::Audio).ok_or(Error::Foreign)?;
        let params = track.codec_params.as_ref().and_then(|params| params.audio()).ok_or(Error::Foreign)?;
        let rate_hz = params.sample_rate.unwrap_or(0);
        if !RATES_HZ.contains(&rate_hz) {
            return Err(Error::Rate(rate_hz));
        }
        let channels = params.channels.as_ref().map_or(0, |channels| channels.count());
        if channels == 0 {
            return Err(Error::Damaged { at_s: 0.0, cause: "no channels" });
        }
        let codec = symphonia::default::get_codecs()
            .make_audio_decoder(params, &AudioDecoderOptions::default())
            .map_err(|error| Error::at(0.0, error))?;
        // An MP3's length may be a guess from its bit rate, and a WAV written to a pipe states the most it can.
        let bytes_per_frame = u64::from(params.bits_per_sample.unwrap_or(0) / 8) * channels as u64;
        let is_placeholder = |frames: u64| {
            let bytes = frames.saturating_mul(bytes_per_frame);
            [0x7fff_ffff_u64, 0xffff_ffff].iter().any(|most| most.abs_diff(bytes) <= 0x2000)
        };
        let is_mp3 = container.format_info().format == FORMAT_ID_MP3;
        let stated_frames = track.num_frames.filter(|&frames| !is_mp3 && !is_placeholder(frames));
        Ok(Self {
            track_id: track.id,
            container,
            codec,
            rate_hz,
            channels,
            stated_frames,
            frames_read: 0,
            interleaved: Vec::new(),
            stereo: Vec::new(),
        })
    }

    pub fn rate_hz(&self) -> u32 {
        self.rate_hz
    }

    /// How many channels the file has, before they are mixed to stereo.
    pub fn channels(&self) -> usize {
        self.channels
    }

    /// The length that the header states, where it can be trusted. Good for refusing a long file early.
    pub fn stated_frames(&self) -> Option<u64> {
        self.stated_frames
    }

    /// The next frames as left and right, all finite, or `None` at the end.
    ///
    /// Mono goes to both sides. Of more than two channels, the first two keep their sides and each
    /// further one is added to both at -3 dB.
    pub fn next_chunk(&mut self) -> Result<Option<&[[f32; 2]]>, Error> {
        let at_s = self.frames_read as f64 / f64::from(self.rate_hz);
        loop {
            let packet = match self.container.next_packet().map_err(|error| Error::at(at_s, error)) {
                Ok(Some(packet)) => packet,
                Ok(None) | Err(Error::CutOff { .. }) => {
                    let is_whole = self.stated_frames.is_none_or(|stated| self.frames_read >= stated);
                    return if is_whole { Ok(None) } else { Err(Error::CutOff { at_s }) };
                }
                Err(error) => return Err(error),
            };
            if packet.track_id != self.track_id {
                continue;
            }
            let audio = self.codec.decode(&packet).map_err(|error| Error::at(at_s, error))?;
            if audio.is_empty() {
                continue;
            }
            if audio.spec().rate() != self.rate_hz {
                return Err(Error::Unsupported("a sample rate that changes"));
            }
            audio.copy_to_vec_interleaved(&mut self.interleaved);
            self.stereo.clear();
            self.stereo.extend(self.interleaved.chunks_exact(audio.num_planes()).map(to_stereo));
            if !self.stereo.as_flattened().iter().all(|sample| sample.is_finite()) {
                return Err(Error::Damaged { at_s, cause: "a sample that is not a number" });
            }
            self.frames_read += self.stereo.len() as u64;
            return Ok(Some(&self.stereo));
        }
    }
}

fn to_stereo(frame: &[f32]) -> [f32; 2] {
    match *frame {
        [] => [0.0; 2],
        [mono] => [mono; 2],
        [left, right] => [left, right],
        [left, right, ref others @ ..] => {
            let shared = others.iter().sum::<f32>() * std::f32::consts::FRAC_1_SQRT_2;
            [left + shared, right + shared]
        }
    }
}
