//! The bytes of a Standard MIDI File, read into tracks of events at ticks.
//!
//! Real files keep running status across meta and system-exclusive events, which the standard forbids and
//! `midly` refuses. This reader allows it, and names the byte at which a file goes wrong.

use anyhow::{Context, Result, bail, ensure};

pub(super) struct Smf {
    /// Type 2: the tracks follow one another.
    pub is_sequential: bool,
    pub division: Division,
    pub tracks: Vec<Track>,
}

#[derive(Clone, Copy)]
pub(super) enum Division {
    TicksPerBeat(f64),
    TicksPerSecond(f64),
}

#[derive(Default)]
pub(super) struct Track {
    pub events: Vec<(u64, TrackEvent)>,
    pub end_tick: u64,
}

#[derive(Clone, Copy)]
pub(super) enum TrackEvent {
    /// A channel message with its status. One that has a single data byte is padded with zero.
    Message([u8; 3]),
    Tempo {
        bpm: f64,
    },
}

/// A stretch of the file that knows where it lies, for messages.
struct Reader<'a> {
    rest: &'a [u8],
    offset: usize,
}

impl<'a> Reader<'a> {
    fn part(&mut self, length: usize) -> Result<Reader<'a>> {
        let Some((part, rest)) = self.rest.split_at_checked(length) else {
            bail!("cut off at byte {}", self.offset + self.rest.len());
        };
        let part = Reader { rest: part, offset: self.offset };
        *self = Reader { rest, offset: self.offset + length };
        Ok(part)
    }

    fn array<const N: usize>(&mut self) -> Result<[u8; N]> {
        Ok(self.part(N)?.rest.try_into()?)
    }

    fn byte(&mut self) -> Result<u8> {
        Ok(self.array::<1>()?[0])
    }

    fn data_byte(&mut self) -> Result<u8> {
        let byte = self.byte()?;
        ensure!(byte < 0x80, "byte {} is {byte:#04X} where a value below 0x80 belongs", self.offset - 1);
        Ok(byte)
    }

    fn variable_length(&mut self) -> Result<u32> {
        let mut value = 0;
        for _ in 0..4 {
            let byte = self.byte()?;
            value = value << 7 | u32::from(byte & 0x7f);
            if byte < 0x80 {
                return Ok(value);
            }
        }
        bail!("the number at byte {} is longer than four bytes", self.offset - 4)
    }

    fn counted_bytes(&mut self) -> Result<&'a [u8]> {
        let length = self.variable_length()?;
        Ok(self.part(length as usize)?.rest)
    }

    fn chunk(&mut self, length_from: fn([u8; 4]) -> u32) -> Result<([u8; 4], Reader<'a>)> {
        let name = self.array()?;
        let length = length_from(self.array()?);
        Ok((name, self.part(length as usize)?))
    }
}

pub(super) fn parse(bytes: &[u8]) -> Result<Smf> {
    ensure!(!bytes.is_empty(), "the file is empty");
    let mut file = unwrap_riff(Reader { rest: bytes, offset: 0 })?;
    ensure!(file.rest.starts_with(b"MThd"), "not a MIDI file: it does not begin with \"MThd\"");
    let (format, track_count, division) = header(&mut file).context("in the header")?;

    let mut tracks = Vec::new();
    // What follows the promised tracks is padding, unless it is a track that the header forgot.
    while tracks.len() < track_count || file.rest.starts_with(b"MTrk") {
        let number = tracks.len() + 1;
        let place = || format!("in track {number} of {}", track_count.max(number));
        let (name, body) = file.chunk(u32::from_be_bytes).with_context(place)?;
        if &name == b"MTrk" {
            tracks.push(track(body).with_context(place)?);
        }
    }
    Ok(Smf { is_sequential: format == 2, division, tracks })
}

fn unwrap_riff(mut file: Reader) -> Result<Reader> {
    if !(file.rest.starts_with(b"RIFF") && file.rest.get(8..12) == Some(b"RMID")) {
        return Ok(file);
    }
    file.part(12)?;
    loop {
        let (name, body) = file.chunk(u32::from_le_bytes).context("in the RIFF wrapping")?;
        if &name == b"data" {
            return Ok(body);
        }
        file.part(body.rest.len() % 2)?;
    }
}

fn header(file: &mut Reader) -> Result<(u16, usize, Division)> {
    let (_, mut header) = file.chunk(u32::from_be_bytes)?;
    let format = u16::from_be_bytes(header.array()?);
    ensure!(format <= 2, "type {format} is unknown; types 0, 1 and 2 exist");
    let track_count = u16::from_be_bytes(header.array()?);
    let division = match header.array()? {
        [0, 0] | [0x80..=0xff, 0] => bail!("the division is zero ticks"),
        [high @ 0..0x80, low] => Division::TicksPerBeat(u16::from_be_bytes([high, low]).into()),
        [negated_rate, ticks_per_frame] => {
            let frames_per_s = match negated_rate.wrapping_neg() {
                29 => 30_000.0 / 1_001.0,
                rate @ (24 | 25 | 30) => f64::from(rate),
                rate => bail!("{rate} frames a second is no SMPTE rate; 24, 25, 29 and 30 are"),
            };
            Division::TicksPerSecond(frames_per_s * f64::from(ticks_per_frame))
        }
    };
    Ok((format, track_count.into(), division))
}

fn track(mut body: Reader) -> Result<Track> {
    const END_OF_TRACK: u8 = 0x2f;
    const SET_TEMPO: u8 = 0x51;

    let mut track = Track::default();
    let mut running_status = None;
    while !body.rest.is_empty() {
        track.end_tick += u64::from(body.variable_length()?);
        let offset = body.offset;
        let status = match body.rest.first() {
            Some(..0x80) => {
                running_status.with_context(|| format!("the event at byte {offset} has no status"))?
            }
            _ => body.byte()?,
        };
        match status {
            ..0xf0 => {
                running_status = Some(status);
                let first = body.data_byte()?;
                let second = if matches!(status, 0xc0..0xe0) { 0 } else { body.data_byte()? };
                track.events.push((track.end_tick, TrackEvent::Message([status, first, second])));
            }
            0xff => match (body.byte()?, body.counted_bytes()?) {
                (END_OF_TRACK, _) => break,
                (SET_TEMPO, &[high, middle, low, ..]) => {
                    let beat_us = u32::from_be_bytes([0, high, middle, low]);
                    ensure!(beat_us > 0, "the tempo at byte {offset} gives a beat no time");
                    track.events.push((track.end_tick, TrackEvent::Tempo { bpm: 60e6 / f64::from(beat_us) }));
                }
                _ => {}
            },
            0xf0 | 0xf7 => _ = body.counted_bytes()?,
            // Clock and song-position messages do not belong in a file, but recorders leave them there.
            0xf2 => _ = body.part(2)?,
            0xf1 | 0xf3 => _ = body.part(1)?,
            _ => {}
        }
    }
    Ok(track)
}
