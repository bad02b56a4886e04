//! A report as bytes. Decoding trusts nothing.
//!
//! The mark, the version, and the body's length and checksum come first. All numbers are little-endian and 32
//! bits wide, a list follows its length, and a text follows one byte of length.

use crate::{Host, Instance, Reading, Setting};

const MARK: &[u8; 8] = b"ImagoIns";
const VERSION: u32 = 1;

pub(crate) const MOST_BYTES: u64 = 8 << 20;
pub(crate) const MOST_INSTANCES: usize = 128;
pub(crate) const MOST_STATE_ROWS: usize = 64;
pub(crate) const WAVEFORM_FRAMES: usize = 1024;
const MOST_SETTINGS: usize = 512;

#[derive(Debug, PartialEq)]
pub(crate) enum Refusal {
    OtherVersion,
    /// Perhaps only because it is being written.
    Damaged,
}

/// FNV-1a.
fn checksum(bytes: &[u8]) -> u32 {
    bytes.iter().fold(0x811C_9DC5, |hash, &byte| (hash ^ u32::from(byte)).wrapping_mul(0x0100_0193))
}

pub(crate) fn seal(body: &[u8]) -> Vec<u8> {
    let header = [VERSION, body.len() as u32, checksum(body)].map(u32::to_le_bytes);
    [MARK, header.as_flattened(), body].concat()
}

pub(crate) fn encode(host: &Host) -> Vec<u8> {
    let mut out = Writer(Vec::new());
    out.text(&host.process);
    out.whole(host.pid);
    out.list(&host.instances, MOST_INSTANCES, Writer::instance);
    out.whole(host.unlisted);
    seal(&out.0)
}

/// What follows the body is left over from a longer report.
pub(crate) fn decode(bytes: &[u8]) -> Result<Host, Refusal> {
    let mut input = Reader(bytes.strip_prefix(MARK).ok_or(Refusal::Damaged)?);
    if input.whole()? != VERSION {
        return Err(Refusal::OtherVersion);
    }
    let (length, sum) = (input.whole()?, input.whole()?);
    let mut body = Reader(input.take(length as usize)?);
    if checksum(body.0) != sum {
        return Err(Refusal::Damaged);
    }
    Ok(Host {
        process: body.text()?,
        pid: body.whole()?,
        instances: body.list(MOST_INSTANCES, Reader::instance)?,
        unlisted: body.whole()?,
    })
}

struct Writer(Vec<u8>);

impl Writer {
    fn whole(&mut self, number: u32) {
        self.0.extend(number.to_le_bytes());
    }

    fn reals(&mut self, numbers: &[f32]) {
        numbers.iter().for_each(|number| self.whole(number.to_bits()));
    }

    fn text(&mut self, text: &str) {
        let length = text.floor_char_boundary(u8::MAX.into());
        self.0.push(length as u8);
        self.0.extend(&text.as_bytes()[..length]);
    }

    fn list<T>(&mut self, items: &[T], most: usize, write: impl Fn(&mut Self, &T)) {
        self.whole(items.len().min(most) as u32);
        items.iter().take(most).for_each(|item| write(self, item));
    }

    fn instance(&mut self, instance: &Instance) {
        let Instance { number, id, name, version, format, attachment, rate_hz, settings, reading } = instance;
        self.whole(*number);
        [id, name, version, format, attachment].into_iter().for_each(|text| self.text(text));
        self.reals(&[*rate_hz]);
        self.list(settings, MOST_SETTINGS, |out, Setting { id, value, text }| {
            out.text(id);
            out.reals(&[*value]);
            out.text(text);
        });
        self.list(reading.as_slice(), 1, Self::reading);
    }

    fn reading(&mut self, Reading { peak, rms, load, state, waveform }: &Reading) {
        self.reals(&[peak[0], peak[1], rms[0], rms[1], *load]);
        self.list(state, MOST_STATE_ROWS, |out, (name, value)| {
            out.text(name);
            out.text(value);
        });
        self.list(waveform, WAVEFORM_FRAMES, |out, frame| out.reals(frame));
    }
}

/// Whether a character could command a terminal, break a line, or reorder what follows it.
fn steers(letter: char) -> bool {
    letter.is_control()
        || matches!(letter, '\u{61C}' | '\u{200E}' | '\u{200F}' | '\u{2028}'..='\u{202E}' | '\u{2066}'..='\u{2069}')
}

struct Reader<'a>(&'a [u8]);

impl<'a> Reader<'a> {
    fn take(&mut self, length: usize) -> Result<&'a [u8], Refusal> {
        self.0.split_off(..length).ok_or(Refusal::Damaged)
    }

    fn whole(&mut self) -> Result<u32, Refusal> {
        self.take(4)?.try_into().map(u32::from_le_bytes).or(Err(Refusal::Damaged))
    }

    fn real(&mut self) -> Result<f32, Refusal> {
        let number = f32::from_bits(self.whole()?);
        Ok(if number.is_finite() { number } else { 0.0 })
    }

    fn size(&mut self) -> Result<f32, Refusal> {
        Ok(self.real()?.max(0.0))
    }

    fn text(&mut self) -> Result<String, Refusal> {
        let length = self.take(1)?[0];
        Ok(String::from_utf8_lossy(self.take(length.into())?).replace(steers, "\u{FFFD}"))
    }

    fn list<T>(
        &mut self,
        most: usize,
        read: impl Fn(&mut Self) -> Result<T, Refusal>,
    ) -> Result<Vec<T>, Refusal> {
        let length = self.whole()? as usize;
        if length > most { Err(Refusal::Damaged) } else { (0..length).map(|_| read(self)).collect() }
    }

    fn instance(&mut self) -> Result<Instance, Refusal> {
        Ok(Instance {
            number: self.whole()?,
            id: self.text()?,
            name: self.text()?,
            version: self.text()?,
            format: self.text()?,
            attachment: self.text()?,
            rate_hz: self.size()?,
            settings: self.list(MOST_SETTINGS, |it| {
                Ok(Setting { id: it.text()?, value: it.real()?, text: it.text()? })
            })?,
            reading: self.list(1, Self::reading)?.pop(),
        })
    }

    fn reading(&mut self) -> Result<Reading, Refusal> {
        Ok(Reading {
            peak: [self.size()?, self.size()?],
            rms: [self.size()?, self.size()?],
            load: self.size()?,
            state: self.list(MOST_STATE_ROWS, |it| Ok((it.text()?, it.text()?)))?,
            waveform: self.list(WAVEFORM_FRAMES, |it| Ok([it.real()?, it.real()?]))?,
        })
    }
}
