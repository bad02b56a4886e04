//! A MIDI file as a performance: messages at seconds, and the tempo map that goes with them.

mod smf;
#[cfg(test)]
mod tests;

use std::collections::BTreeMap;
use std::fs::File;
use std::io::Read;
use std::path::Path;

use anyhow::{Context, Result, ensure};

use smf::{Division, Track, TrackEvent};

pub const DEFAULT_BPM: f64 = 120.0;
const MAX_LENGTH_S: f64 = 24.0 * 3600.0;
const MAX_MIDI_BYTES: u64 = 16 << 20;
const SUSTAIN: u8 = 64;

/// A tempo, and the moment from which it holds.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Tempo {
    pub time_s: f64,
    pub beats: f64,
    pub bpm: f64,
}

impl Tempo {
    pub fn beats_at(&self, time_s: f64) -> f64 {
        self.beats + (time_s - self.time_s) * self.bpm / 60.0
    }

    fn time_s_at(&self, beats: f64) -> f64 {
        self.time_s + (beats - self.beats) * 60.0 / self.bpm
    }
}

#[derive(Debug, PartialEq)]
pub struct Song {
    /// Seconds and channel message, in order.
    pub messages: Vec<(f64, [u8; 3])>,
    /// In order, and the first is at 0 s.
    pub tempos: Vec<Tempo>,
    /// Up to the last end-of-track event.
    pub length_s: f64,
}

impl Song {
    /// No notes, and one tempo for ever.
    pub fn empty(bpm: f64) -> Self {
        Self { messages: Vec::new(), tempos: vec![Tempo { time_s: 0.0, beats: 0.0, bpm }], length_s: 0.0 }
    }

    /// Reads a file. With `bpm`, every message keeps its beat and that tempo replaces the file's.
    pub fn load(path: &Path, bpm: Option<f64>) -> Result<Self> {
        let load = || {
            let mut bytes = Vec::new();
            File::open(path)?.take(MAX_MIDI_BYTES + 1).read_to_end(&mut bytes)?;
            Self::parse(&bytes, bpm)
        };
        load().with_context(|| path.display().to_string())
    }

    /// The position at a time that is not negative.
    pub fn beats_at(&self, time_s: f64) -> f64 {
        self.tempos[self.tempos.partition_point(|tempo| tempo.time_s <= time_s) - 1].beats_at(time_s)
    }

    /// Like [`load`](Self::load), from memory. An error leaves the file's name to the caller.
    pub fn parse(bytes: &[u8], bpm: Option<f64>) -> Result<Self> {
        let limit_mb = MAX_MIDI_BYTES >> 20;
        ensure!(bytes.len() as u64 <= MAX_MIDI_BYTES, "over the limit of {limit_mb} MB for a MIDI file");
        let file = smf::parse(bytes)?;
        let mut song = Self::empty(DEFAULT_BPM);
        let together = if file.is_sequential { 1 } else { file.tracks.len().max(1) };
        for tracks in file.tracks.chunks(together) {
            song.append(tracks, file.division);
        }
        if let Some(bpm) = bpm {
            song.replace_tempo(bpm);
        }
        ensure!(
            song.length_s <= MAX_LENGTH_S,
            "it lasts {:.1} hours, over the limit of {} hours",
            song.length_s / 3600.0,
            MAX_LENGTH_S / 3600.0
        );
        Ok(song)
    }

    /// Adds tracks that play together. They begin at the default tempo, and leave nothing held.
    fn append(&mut self, tracks: &[Track], division: Division) {
        let mut events: Vec<_> = tracks.iter().flat_map(|track| &track.events).collect();
        events.sort_by_key(|(tick, _)| *tick);

        let start_s = self.length_s;
        let start_beats = self.last_tempo().beats_at(start_s);
        let time_s_at = |tick: u64, tempo: Tempo| match division {
            Division::TicksPerBeat(ticks) => tempo.time_s_at(start_beats + tick as f64 / ticks),
            Division::TicksPerSecond(ticks) => start_s + tick as f64 / ticks,
        };
        self.change_tempo(start_s, DEFAULT_BPM);
        let mut held = Held::default();
        for &(tick, event) in events {
            self.length_s = self.length_s.max(time_s_at(tick, self.last_tempo()));
            match event {
                TrackEvent::Tempo { bpm } => self.change_tempo(self.length_s, bpm),
                TrackEvent::Message(message) => {
                    held.follow(message);
                    self.messages.push((self.length_s, message));
                }
            }
        }
        let end_tick = tracks.iter().map(|track| track.end_tick).max().unwrap_or(0);
        self.length_s = self.length_s.max(time_s_at(end_tick, self.last_tempo()));
        self.messages.extend(held.releases().map(|message| (self.length_s, message)));
    }

    fn last_tempo(&self) -> Tempo {
        self.tempos[self.tempos.len() - 1]
    }

    fn change_tempo(&mut self, time_s: f64, bpm: f64) {
        let last = self.last_tempo();
        if bpm != last.bpm {
            self.tempos.pop_if(|tempo| tempo.time_s == time_s);
            self.tempos.push(Tempo { time_s, beats: last.beats_at(time_s), bpm });
        }
    }

    fn replace_tempo(&mut self, bpm: f64) {
        let steady = Tempo { time_s: 0.0, beats: 0.0, bpm };
        let old = std::mem::replace(&mut self.tempos, vec![steady]);
        let mut earliest_s = 0.0_f64;
        for time_s in self.messages.iter_mut().map(|(time_s, _)| time_s).chain([&mut self.length_s]) {
            let tempo = old[old.partition_point(|tempo| tempo.time_s <= *time_s) - 1];
            earliest_s = earliest_s.max(steady.time_s_at(tempo.beats_at(*time_s)));
            *time_s = earliest_s;
        }
    }
}

/// The keys and pedals that are down, as the messages that would lift them and how often each is due.
#[derive(Default)]
struct Held(BTreeMap<[u8; 3], usize>);

impl Held {
    fn follow(&mut self, [status, number, value]: [u8; 3]) {
        let note_off = [0x80 | status & 0x0f, number, 0];
        match (status & 0xf0, number, value) {
            (0x90, _, 1..) => *self.0.entry(note_off).or_default() += 1,
            (0x80 | 0x90, ..) => _ = self.0.entry(note_off).and_modify(|due| *due = due.saturating_sub(1)),
            (0xb0, SUSTAIN, _) => _ = self.0.insert([status, SUSTAIN, 0], usize::from(value >= 64)),
            _ => {}
        }
    }

    fn releases(self) -> impl Iterator<Item = [u8; 3]> {
        self.0.into_iter().flat_map(|(message, due)| std::iter::repeat_n(message, due))
    }
}
