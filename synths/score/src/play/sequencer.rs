//! Plays a track's keys or phrase into its instrument. Every note that it starts, it ends.

use imago_core::{Dice, Event, Instrument, NoteMatch};

use super::timeline::Timeline;
use crate::limits::MOST_KEYS;
use crate::phrase::{Action, Phrase, Step};

/// After a jump, a note that began earlier is played if it has this much left.
const WORTH_CHASING_BEATS: f64 = 1.0;
const SUSTAIN: u8 = 64;

/// How the notes are played just now.
#[derive(Clone, Copy)]
pub(super) struct Manner {
    pub semitones: i32,
    pub chance: f32,
}

#[derive(Clone, Copy)]
struct Sounding {
    channel: u8,
    key: u8,
    /// Infinite for a key that is held.
    end_beat: f64,
}

pub(super) struct Sequencer {
    sounding: Vec<Sounding>,
    /// The step that comes next, and in which pass through the phrase.
    next: usize,
    pass: f64,
    /// A bit for each channel that has had a message, and so may have its pedal down.
    touched: u16,
    pub dice: Dice,
}

impl Manner {
    fn key(self, written: u8) -> Option<u8> {
        u8::try_from(i32::from(written) + self.semitones).ok().filter(|&key| key < 128)
    }
}

impl Sequencer {
    pub fn new() -> Self {
        Self {
            sounding: Vec::with_capacity(MOST_KEYS),
            next: 0,
            pass: 0.0,
            touched: 0,
            dice: Dice::new(0, 0),
        }
    }

    fn lift(&mut self, instrument: &mut dyn Instrument, mut is_over: impl FnMut(&Sounding) -> bool) {
        for note in self.sounding.extract_if(.., |note| is_over(note)) {
            instrument.send(Event::NoteOff(NoteMatch::key(note.channel, note.key)));
        }
    }

    fn press(&mut self, instrument: &mut dyn Instrument, note: Sounding, velocity: f32) {
        let mut is_full = self.sounding.len() == MOST_KEYS;
        self.lift(instrument, |old| {
            std::mem::take(&mut is_full) || (old.channel, old.key) == (note.channel, note.key)
        });
        instrument.send(Event::NoteOn { channel: note.channel, key: note.key, velocity, id: None });
        self.sounding.push(note);
    }

    pub fn release(&mut self, instrument: &mut dyn Instrument) {
        self.lift(instrument, |_| true);
        let touched = std::mem::take(&mut self.touched);
        for channel in (0..16).filter(|channel| touched >> channel & 1 == 1) {
            instrument.send(Event::Controller { channel, number: SUSTAIN, value: 0 });
            instrument.send(Event::Bend { channel, value: 0.0 });
        }
    }

    /// Makes these the held keys, and leaves alone those that are held already.
    pub fn hold(&mut self, instrument: &mut dyn Instrument, keys: &[u8], manner: Manner) {
        let wanted = || keys.iter().filter_map(|&key| manner.key(key));
        self.lift(instrument, |note| note.end_beat.is_infinite() && !wanted().any(|key| key == note.key));
        for key in wanted() {
            if !self.sounding.iter().any(|note| note.key == key && note.end_beat.is_infinite()) {
                self.press(instrument, Sounding { channel: 0, key, end_beat: f64::INFINITY }, 1.0);
            }
        }
    }

    /// Finds the first step that has not passed.
    pub fn seek(&mut self, phrase: &Phrase, time: &Timeline) {
        // A frame back, since a step that falls between two frames belongs to the later one.
        let beats = time.beats() - time.bpm / (60.0 * time.rate_hz);
        self.pass = if phrase.is_looped { (beats / phrase.beats).floor().max(0.0) } else { 0.0 };
        self.next =
            phrase.steps.partition_point(|step| time.frames_until(self.pass * phrase.beats + step.beat) < 0);
    }

    /// After a [`seek`](Self::seek), plays the long notes that it went past.
    pub fn chase(
        &mut self,
        instrument: &mut dyn Instrument,
        phrase: &Phrase,
        time: &Timeline,
        manner: Manner,
    ) {
        let least_end = time.beats() + WORTH_CHASING_BEATS - self.pass * phrase.beats;
        for step in phrase.steps[..self.next].iter().filter(|step| step.end_beat() >= least_end) {
            self.play(instrument, step, self.pass * phrase.beats, manner);
        }
    }

    fn play(&mut self, instrument: &mut dyn Instrument, step: &Step, pass_beats: f64, manner: Manner) {
        match step.action {
            Action::Note { key, velocity, .. } => {
                let is_lucky = self.dice.roll(manner.chance);
                if let Some(key) = manner.key(key).filter(|_| is_lucky) {
                    let note =
                        Sounding { channel: step.channel, key, end_beat: pass_beats + step.end_beat() };
                    self.press(instrument, note, velocity);
                }
            }
            Action::Message(event) => {
                self.touched |= 1 << step.channel;
                instrument.send(event);
            }
        }
    }

    /// Sends all that is due at this frame, and tells how many frames there are until more is.
    pub fn play_due(
        &mut self,
        instrument: &mut dyn Instrument,
        phrase: Option<&Phrase>,
        time: &Timeline,
        manner: Manner,
    ) -> usize {
        let until_end = |note: &Sounding| {
            if note.end_beat.is_finite() { time.frames_until(note.end_beat) } else { i64::MAX }
        };
        self.lift(instrument, |note| until_end(note) <= 0);
        let mut wait = i64::MAX;
        while let Some(phrase) = phrase {
            if self.next == phrase.steps.len() && phrase.is_looped {
                (self.next, self.pass) = (0, self.pass + 1.0);
            }
            let Some(step) = phrase.steps.get(self.next) else { break };
            let frames = time.frames_until(self.pass * phrase.beats + step.beat);
            if frames > 0 {
                wait = frames;
                break;
            }
            self.play(instrument, step, self.pass * phrase.beats, manner);
            self.next += 1;
        }
        self.sounding.iter().map(until_end).fold(wait, i64::min).clamp(1, i32::MAX.into()) as usize
    }
}
