//! Records notes for export.

use imago_core::{Event, Transport};

use crate::{StackPicture, TAPE_NOTES, TapeNote};

const BAR_BEATS: f64 = 4.0;
/// Room that is kept for the note-offs that end a recording.
const RESERVE: usize = 256;

pub(super) struct Tape {
    notes: Vec<TapeNote>,
    /// The keys that are down on the tape, with the channel and key that they came as.
    held: Vec<(TapeNote, u8, u8)>,
    is_recording: bool,
    is_full: bool,
    take: u64,
    transport: Transport,
    /// The host's position while it plays, and a count of our own at other times.
    beats: f64,
    origin: f64,
}

impl Tape {
    pub(super) fn new() -> Self {
        Self {
            notes: Vec::with_capacity(TAPE_NOTES),
            held: Vec::with_capacity(RESERVE),
            is_recording: false,
            is_full: false,
            take: 0,
            transport: Transport::default(),
            beats: 0.0,
            origin: 0.0,
        }
    }

    pub(super) fn set_transport(&mut self, transport: Transport) {
        // A host that stops jumps back, and its last note-offs belong where it was.
        if let Some(beats) = transport.beats.filter(|beats| transport.playing && beats.is_finite()) {
            self.beats = beats;
        }
        self.transport = transport;
    }

    pub(super) fn pass(&mut self, beats: f64) {
        self.beats += beats;
    }

    pub(super) fn record(&mut self, is_on: bool) {
        self.release(None, None);
        self.is_recording = is_on;
        if is_on {
            self.notes.clear();
            (self.is_full, self.take) = (false, self.take + 1);
        }
    }

    /// `place` gives the channel and key with which classic mode would play a note.
    pub(super) fn note(&mut self, event: Event, place: impl Fn(u8, u8) -> (u8, u8)) {
        match event {
            Event::NoteOn { channel, key, velocity, .. } if velocity > 0.0 && self.is_recording => {
                self.release(Some(channel), Some(key));
                self.is_full |= self.notes.len() + RESERVE >= TAPE_NOTES || self.held.len() == RESERVE;
                if self.is_full {
                    return;
                }
                if self.notes.is_empty() {
                    // A song starts with the bar of its first note. A tiny lead must not cost a whole bar.
                    let bar = ((self.beats + 0.01) / BAR_BEATS).floor() * BAR_BEATS;
                    self.origin = if self.transport.playing { bar } else { self.beats };
                }
                let (to_channel, to_key) = place(channel, key);
                let note = TapeNote { beats: self.position(), channel: to_channel, key: to_key, is_on: true };
                self.notes.push(note);
                self.held.push((note, channel, key));
            }
            Event::NoteOn { channel, key, .. } => self.release(Some(channel), Some(key)),
            Event::NoteOff(notes) | Event::Choke(notes) => self.release(notes.channel, notes.key),
            _ => {}
        }
    }

    fn position(&self) -> f64 {
        (self.beats - self.origin).max(0.0)
    }

    pub(super) fn release(&mut self, channel: Option<u8>, key: Option<u8>) {
        let beats = self.position();
        let fits = |wanted: Option<u8>, own: u8| wanted.is_none_or(|wanted| wanted == own);
        let released = self
            .held
            .extract_if(.., |(_, own_channel, own_key)| fits(channel, *own_channel) && fits(key, *own_key));
        for (note, ..) in released {
            self.notes.push(TapeNote { beats: beats.max(note.beats), is_on: false, ..note });
        }
    }

    pub(super) fn draw(&self, picture: &mut StackPicture) {
        if std::mem::replace(&mut picture.take, self.take) != self.take
            || picture.tape.len() > self.notes.len()
        {
            picture.tape.clear();
        }
        picture.tape.extend_from_slice(&self.notes[picture.tape.len()..]);
        (picture.is_recording, picture.tape_is_full) = (self.is_recording, self.is_full);
    }
}
