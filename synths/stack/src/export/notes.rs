//! Notes as one byte for each tick of each instrument.

use std::collections::{BTreeMap, VecDeque};

use super::Options;
use crate::TapeNote;
use crate::model::INSTRUMENTS;

/// Pattern bytes. Any other starts a note with that key.
pub(super) const OFF: u8 = 0;
pub(super) const HOLD: u8 = 1;
/// An hour of floats takes over half of a 32-bit process's memory.
const LONGEST_S: f64 = 3600.0;
/// Hosts round events to frames, and nobody hears this much.
const ON_GRID_S: f64 = 0.001;

pub(super) struct Track {
    pub instrument: usize,
    /// Up to the last note-off.
    pub ticks: Vec<u8>,
}

struct Note {
    key: u8,
    on_beats: f64,
    off_beats: f64,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Flaw {
    Key,
    Chord,
    Overlap,
    Start,
    End,
}

impl Flaw {
    fn sentence(self) -> &'static str {
        match self {
            Self::Key => {
                "keys that a pattern cannot hold are left out, since 0 means off, 1 means hold and 127 is the top"
            }
            Self::Chord => "a chord on one channel keeps only its first note",
            Self::Overlap => "a channel plays no chords, so overlapping notes end where the next begins",
            Self::Start => "notes that start off the grid move to the nearest tick",
            Self::End => "notes that end off the grid end at the nearest tick, and last at least one",
        }
    }
}

/// A track for each instrument that has notes.
pub(super) fn tracks(
    tape: &[TapeNote],
    bpm: f64,
    options: &Options,
    problems: &mut Vec<String>,
) -> Result<Vec<Track>, String> {
    if tape.iter().any(|event| !event.beats.is_finite() || usize::from(event.channel) >= INSTRUMENTS) {
        return Err("a note has no time, or a channel beyond the sixteenth".into());
    }
    let mut tape: Vec<&TapeNote> = tape.iter().collect();
    tape.sort_by(|a, b| a.beats.total_cmp(&b.beats));
    let Some(first) = tape.iter().find(|event| event.is_on) else { return Ok(Vec::new()) };

    let per_beat = options.ticks_per_beat as f64;
    let first_beat = ((first.beats * per_beat).round() / per_beat).floor();
    // A count-in puts notes before beat 0.
    let origin_beats = first_beat.min(0.0);
    let end_beats = tape[tape.len() - 1].beats;
    if (end_beats - origin_beats).max(options.least_beats) * 60.0 / bpm > LONGEST_S {
        return Err(format!("the song is over the limit of {} minutes", LONGEST_S / 60.0));
    }
    let grid = Grid { origin_beats, per_beat, slack_beats: ON_GRID_S * bpm / 60.0 };

    let mut tracks = Vec::new();
    for instrument in 0..INSTRUMENTS {
        let events = tape.iter().filter(|event| usize::from(event.channel) == instrument);
        let notes = pair(events.copied(), end_beats);
        let mut flaws = BTreeMap::new();
        let ticks = grid.lay(&notes, |flaw, note| flaws.entry(flaw).or_insert((0, note.on_beats)).0 += 1);
        problems.extend(flaws.into_iter().map(|(flaw, (count, beats))| {
            let which = if count == 1 { "1 note,".into() } else { format!("{count} notes, the first") };
            let beat = (beats * 1000.0).round() / 1000.0;
            format!("instrument {instrument}: {} ({which} at beat {beat})", flaw.sentence())
        }));
        if !ticks.is_empty() {
            tracks.push(Track { instrument, ticks });
        }
    }
    Ok(tracks)
}

/// Gives each note-on its note-off. A note that has none lasts to `end_beats`.
fn pair<'a>(events: impl Iterator<Item = &'a TapeNote>, end_beats: f64) -> Vec<Note> {
    let mut notes: Vec<Note> = Vec::new();
    let mut held: BTreeMap<u8, VecDeque<usize>> = BTreeMap::new();
    for &TapeNote { beats, key, is_on, .. } in events {
        if is_on {
            // A key that is struck again has ended, whether or not its note-off is still to come.
            let same_key = held.entry(key).or_default();
            if let Some(&last) = same_key.back() {
                notes[last].off_beats = beats;
            }
            same_key.push_back(notes.len());
            notes.push(Note { key, on_beats: beats, off_beats: f64::INFINITY });
        } else if let Some(same_key) = held.get_mut(&key).filter(|same_key| !same_key.is_empty()) {
            let is_stale = same_key.back().is_some_and(|&last| notes[last].on_beats == beats);
            let ended = if is_stale { same_key.pop_front() } else { std::mem::take(same_key).pop_back() };
            ended.into_iter().for_each(|index| notes[index].off_beats = notes[index].off_beats.min(beats));
        } else if let Some(last) = notes.last_mut() {
            // In 4klang a note-off of any key releases the channel, and trackers rely on it.
            last.off_beats = last.off_beats.min(beats);
        }
    }
    notes.iter_mut().for_each(|note| note.off_beats = note.off_beats.min(end_beats));
    notes
}

struct Grid {
    origin_beats: f64,
    per_beat: f64,
    slack_beats: f64,
}

impl Grid {
    /// The nearest tick, and whether `beats` is on it.
    fn snap(&self, beats: f64) -> (usize, bool) {
        let exact = (beats - self.origin_beats) * self.per_beat;
        (exact.round() as usize, (exact - exact.round()).abs() <= self.slack_beats * self.per_beat)
    }

    fn lay(&self, notes: &[Note], mut report: impl FnMut(Flaw, &Note)) -> Vec<u8> {
        let mut kept: Vec<(usize, &Note)> = Vec::new();
        for note in notes {
            let (start, is_on_grid) = self.snap(note.on_beats);
            match kept.last() {
                _ if note.key <= HOLD || note.key > 127 => report(Flaw::Key, note),
                Some(&(taken, _)) if taken == start => report(Flaw::Chord, note),
                _ if is_on_grid => kept.push((start, note)),
                _ => {
                    report(Flaw::Start, note);
                    kept.push((start, note));
                }
            }
        }

        let mut ticks = Vec::new();
        for (index, &(start, note)) in kept.iter().enumerate() {
            let next = kept.get(index + 1).map_or(usize::MAX, |&(start, _)| start);
            let (end, is_on_grid) = self.snap(note.off_beats);
            if end > next {
                report(Flaw::Overlap, note);
            } else if !is_on_grid || end <= start {
                report(Flaw::End, note);
            }
            ticks.resize(start, OFF);
            ticks.push(note.key);
            ticks.resize(end.clamp(start + 1, next), HOLD);
        }
        if !ticks.is_empty() {
            ticks.push(OFF);
        }
        ticks
    }
}
