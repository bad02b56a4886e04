//! An effect's audio input, brought to the render's rate.

use std::collections::VecDeque;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use imago_audio_file::Decoder;
use rubato::audioadapter_buffers::direct::InterleavedSlice;
use rubato::{Fft, FixedSync, Resampler, WindowFunction};

pub struct Input {
    path: PathBuf,
    decoder: Decoder,
    converter: Option<RateConverter>,
    ready: VecDeque<[f32; 2]>,
    has_ended: bool,
}

impl Input {
    pub fn open(path: &Path) -> Result<Self> {
        let decoder = Decoder::open(path).with_context(|| path.display().to_string())?;
        Ok(Self { path: path.to_owned(), decoder, converter: None, ready: VecDeque::new(), has_ended: false })
    }

    pub fn rate_hz(&self) -> u32 {
        self.decoder.rate_hz()
    }

    pub fn stated_length_s(&self) -> Option<f64> {
        self.decoder.stated_frames().map(|frames| frames as f64 / f64::from(self.rate_hz()))
    }

    /// Call before the first read.
    pub fn convert_to(&mut self, rate_hz: u32) -> Result<()> {
        if rate_hz != self.rate_hz() {
            self.converter = Some(RateConverter::new(self.rate_hz(), rate_hz)?);
        }
        Ok(())
    }

    /// Fills the start of both channels, and tells how far: less than all only at the file's end.
    pub fn read(&mut self, left: &mut [f32], right: &mut [f32]) -> Result<usize> {
        while self.ready.len() < left.len() && !self.has_ended {
            let chunk = self.decoder.next_chunk().with_context(|| self.path.display().to_string())?;
            self.has_ended = chunk.is_none();
            match (&mut self.converter, chunk) {
                (Some(converter), Some(chunk)) => converter.push(chunk, &mut self.ready)?,
                (Some(converter), None) => converter.flush(&mut self.ready)?,
                (None, chunk) => self.ready.extend(chunk.unwrap_or_default()),
            }
        }
        let frames = left.len().min(self.ready.len());
        for (index, frame) in self.ready.drain(..frames).enumerate() {
            [left[index], right[index]] = frame;
        }
        Ok(frames)
    }
}

/// A resampler without its delay, whose output lasts as long as its input.
struct RateConverter {
    resampler: Fft<f32>,
    waiting: Vec<[f32; 2]>,
    output: Vec<[f32; 2]>,
    delay_frames_left: usize,
    frames_in: u64,
    frames_out: u64,
}

impl RateConverter {
    fn new(from_hz: u32, to_hz: u32) -> Result<Self> {
        // The delay is half a chunk. It is whole frames at both rates if the chunk is an even number of
        // the periods after which their frames coincide.
        let (from, to) = (u64::from(from_hz), u64::from(to_hz));
        let period = (1..from).find(|frames| (frames * to).is_multiple_of(from)).unwrap_or(from);
        let chunk = 1024_usize.next_multiple_of(2 * period as usize);
        let window = WindowFunction::BlackmanHarris2;
        let resampler = Fft::new_custom(from as usize, to as usize, chunk, 1, 2, window, FixedSync::Both)?;
        Ok(Self {
            waiting: Vec::new(),
            output: vec![[0.0; 2]; resampler.output_frames_max()],
            delay_frames_left: resampler.output_delay(),
            resampler,
            frames_in: 0,
            frames_out: 0,
        })
    }

    fn push(&mut self, frames: &[[f32; 2]], ready: &mut VecDeque<[f32; 2]>) -> Result<()> {
        self.frames_in += frames.len() as u64;
        self.waiting.extend(frames);
        while self.waiting.len() >= self.resampler.input_frames_next() {
            self.convert(ready)?;
        }
        Ok(())
    }

    fn flush(&mut self, ready: &mut VecDeque<[f32; 2]>) -> Result<()> {
        while self.frames_due() > 0 {
            self.waiting.resize(self.resampler.input_frames_next(), [0.0; 2]);
            self.convert(ready)?;
        }
        Ok(())
    }

    fn frames_due(&self) -> usize {
        ((self.frames_in as f64 * self.resampler.resample_ratio()).round() as u64 - self.frames_out) as usize
    }

    fn convert(&mut self, ready: &mut VecDeque<[f32; 2]>) -> Result<()> {
        let room = self.output.len();
        let (used, made) = self.resampler.process_into_buffer(
            &InterleavedSlice::new(self.waiting.as_flattened(), 2, self.waiting.len())?,
            &mut InterleavedSlice::new_mut(self.output.as_flattened_mut(), 2, room)?,
            None,
        )?;
        self.waiting.drain(..used);
        let skipped = self.delay_frames_left.min(made);
        self.delay_frames_left -= skipped;
        let kept = self.frames_due().min(made - skipped);
        ready.extend(&self.output[skipped..skipped + kept]);
        self.frames_out += kept as u64;
        Ok(())
    }
}
