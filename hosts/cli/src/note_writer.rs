//! Streams notes into a Standard MIDI File of type 0.

use std::io::{Seek, SeekFrom, Write};

use anyhow::{Context, Result};
use imago_core::SentNote;

/// At the default of 120 BPM a tick is about half a millisecond, and a day fits in one delta time.
const TICKS_PER_BEAT: u16 = 960;
const TICKS_PER_S: f64 = 2.0 * TICKS_PER_BEAT as f64;
const SET_120_BPM: [u8; 6] = [0xFF, 0x51, 3, 0x07, 0xA1, 0x20];
const END_OF_TRACK: [u8; 3] = [0xFF, 0x2F, 0];
const NOTE_ON: u8 = 0x90;
const NOTE_OFF: u8 = 0x80;
const RELEASE_VELOCITY: u8 = 64;

pub struct NoteWriter<W> {
    file: W,
    track_start: u64,
    tick: u32,
    /// The tick at which each key last started.
    starts: [u32; 128],
}

impl<W: Write + Seek> NoteWriter<W> {
    pub fn new(mut file: W) -> Result<Self> {
        file.write_all(
            &[&b"MThd\0\0\0\x06\0\0\0\x01"[..], &TICKS_PER_BEAT.to_be_bytes(), b"MTrk\0\0\0\0"].concat(),
        )?;
        let mut writer = Self { track_start: file.stream_position()?, file, tick: 0, starts: [0; 128] };
        writer.event(0, &SET_120_BPM)?;
        Ok(writer)
    }

    pub fn write(&mut self, time_s: f64, SentNote { key, velocity }: SentNote) -> Result<()> {
        let (tick, start) = (self.tick_at(time_s), &mut self.starts[usize::from(key)]);
        if velocity > 0.0 {
            *start = tick;
            self.event(tick, &[NOTE_ON, key, (velocity * 127.0).round() as u8])
        } else {
            // Programs that sort note-offs first would leave a note of no length on.
            let tick = tick.max(*start + 1);
            self.event(tick, &[NOTE_OFF, key, RELEASE_VELOCITY])
        }
    }

    pub fn finish(mut self, time_s: f64) -> Result<()> {
        self.event(self.tick_at(time_s), &END_OF_TRACK)?;
        let length = u32::try_from(self.file.stream_position()? - self.track_start).ok();
        let length = length.context("a MIDI track cannot hold more than 4 GB; lower `midi_budget`")?;
        self.file.seek(SeekFrom::Start(self.track_start - 4))?;
        self.file.write_all(&length.to_be_bytes())?;
        Ok(self.file.flush()?)
    }

    fn tick_at(&self, time_s: f64) -> u32 {
        ((time_s * TICKS_PER_S).round() as u32).max(self.tick)
    }

    fn event(&mut self, tick: u32, bytes: &[u8]) -> Result<()> {
        let delta = tick - std::mem::replace(&mut self.tick, tick);
        for shift in [21, 14, 7].into_iter().filter(|shift| delta >> shift > 0) {
            self.file.write_all(&[(delta >> shift) as u8 | 0x80])?;
        }
        self.file.write_all(&[delta as u8 & 0x7F])?;
        Ok(self.file.write_all(bytes)?)
    }
}
