//! Stereo FLAC, encoded a block at a time.

use std::io::{Seek, Write};

use anyhow::{Result, anyhow};
use flacenc::bitsink::ByteSink;
use flacenc::component::{BitRepr, StreamInfo};
use flacenc::error::{Verified, Verify};
use flacenc::source::{Context, Fill, FrameBuf};

const BLOCK_FRAMES: usize = 4096;
/// `flacenc` takes no rate above 96 kHz. This one has no code in a frame header, so each frame is marked
/// "as in the stream's header", and that header is written here with the true rate.
const UNCODED_RATE_HZ: u32 = 95_999;

pub struct FlacWriter<W> {
    file: W,
    rate_hz: u32,
    config: Verified<flacenc::config::Encoder>,
    info: StreamInfo,
    /// The encoder's input, and the running checksum and count of all input.
    input: (FrameBuf, Context),
    block: Vec<i32>,
    blocks_written: usize,
}

impl<W: Write + Seek> FlacWriter<W> {
    pub fn new(file: W, rate_hz: u32, bits: u16) -> Result<Self> {
        let encoder_rate_hz = if rate_hz > 96_000 { UNCODED_RATE_HZ } else { rate_hz };
        let mut writer = Self {
            file,
            rate_hz,
            config: flacenc::config::Encoder::default()
                .into_verified()
                .map_err(|(_, error)| failed(error))?,
            info: StreamInfo::new(encoder_rate_hz as usize, 2, bits.into()).map_err(failed)?,
            input: (FrameBuf::with_size(2, BLOCK_FRAMES).map_err(failed)?, Context::new(bits.into(), 2)),
            block: Vec::with_capacity(2 * BLOCK_FRAMES),
            blocks_written: 0,
        };
        writer.write_header()?;
        Ok(writer)
    }

    /// Takes left and right in turn.
    pub fn write_sample(&mut self, sample: i32) -> Result<()> {
        self.block.push(sample);
        if self.block.len() == 2 * BLOCK_FRAMES { self.write_block() } else { Ok(()) }
    }

    pub fn finish(mut self) -> Result<()> {
        if !self.block.is_empty() {
            self.write_block()?;
        }
        self.file.rewind()?;
        self.write_header()?;
        Ok(self.file.flush()?)
    }

    fn write_block(&mut self) -> Result<()> {
        self.input.fill_interleaved(&self.block).map_err(failed)?;
        let frame =
            flacenc::encode_fixed_size_frame(&self.config, &self.input.0, self.blocks_written, &self.info)
                .map_err(failed)?;
        let mut bytes = ByteSink::new();
        frame.write(&mut bytes).map_err(failed)?;
        self.file.write_all(bytes.as_slice())?;
        self.block.clear();
        self.blocks_written += 1;
        Ok(())
    }

    /// The marker and STREAMINFO, as section 8.2 of RFC 9639 lays it out.
    fn write_header(&mut self) -> Result<()> {
        const LAST_METADATA_OF_34_BYTES: [u8; 4] = [0x80, 0, 0, 34];
        const UNKNOWN_FRAME_SIZES: [u8; 6] = [0; 6];
        let block_size = (BLOCK_FRAMES as u16).to_be_bytes();
        let rate_channels_bits_frames = u64::from(self.rate_hz) << 44
            | 1 << 41
            | (self.info.bits_per_sample() as u64 - 1) << 36
            | self.input.1.total_samples() as u64;
        let header: [&[u8]; _] = [
            b"fLaC",
            &LAST_METADATA_OF_34_BYTES,
            &block_size,
            &block_size,
            &UNKNOWN_FRAME_SIZES,
            &rate_channels_bits_frames.to_be_bytes(),
            &self.input.1.md5_digest(),
        ];
        Ok(self.file.write_all(&header.concat())?)
    }
}

/// Some of the encoder's errors cannot cross threads, which `anyhow` asks for, so only their text is kept.
fn failed(error: impl std::fmt::Display) -> anyhow::Error {
    anyhow!("the FLAC encoder failed: {error}")
}
