//! What a track's instrument is told to play.

use std::collections::{HashMap, VecDeque};
use std::sync::Arc;

use imago_core::{Event, NoteMatch};
use imago_midi_file::Song;

use crate::limits::MOST_NOTES;

/// From here up controllers silence or reset a channel, which is for the score to do.
const FIRST_MODE_MESSAGE: u8 = 120;
/// Drum parts often end a note at the tick that starts it.
const SHORTEST_BEATS: f64 = 1.0 / 128.0;

#[derive(Clone, Debug)]
pub(crate) enum Part {
    /// Held for as long as the piece plays.
    Keys(Vec<u8>),
    Phrase(Arc<Phrase>),
}

#[derive(Debug, PartialEq)]
pub(crate) struct Phrase {
    /// In order, and all before the end.
    pub steps: Vec<Step>,
    pub beats: f64,
    pub is_looped: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Step {
    pub beat: f64,
    pub channel: u8,
    pub action: Action,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Action {
    Note {
        key: u8,
        velocity: f32,
        beats: f64,
    },
    /// A bend or a controller.
    Message(Event),
}

impl Step {
    pub fn end_beat(&self) -> f64 {
        match self.action {
            Action::Note { beats, .. } => self.beat + beats,
            Action::Message(_) => self.beat,
        }
    }
}

/// A MIDI file's notes and messages at their beats. Its tempo is left out.
pub(crate) fn from_midi(bytes: &[u8]) -> Result<Vec<Step>, String> {
    // At this tempo a second is a beat.
    let song = Song::parse(bytes, Some(60.0)).map_err(|error| format!("{error:#}"))?;
    let mut steps: Vec<Step> = Vec::new();
    let mut held: HashMap<(u8, u8), VecDeque<usize>> = HashMap::new();
    for (beat, message) in song.messages {
        let channel = message[0] & 0x0f;
        let action = match Event::from_midi(&message) {
            Some(Event::NoteOn { key, velocity, .. }) if velocity > 0.0 => {
                held.entry((channel, key)).or_default().push_back(steps.len());
                Action::Note { key, velocity, beats: 0.0 }
            }
            Some(Event::NoteOn { key, .. } | Event::NoteOff(NoteMatch { key: Some(key), .. })) => {
                let oldest = held.get_mut(&(channel, key)).and_then(VecDeque::pop_front);
                if let Some(Step { beat: start, action: Action::Note { beats, .. }, .. }) =
                    oldest.map(|index| &mut steps[index])
                {
                    *beats = (beat - *start).max(SHORTEST_BEATS);
                }
                continue;
            }
            None | Some(Event::Controller { number: FIRST_MODE_MESSAGE.., .. }) => continue,
            Some(event) => Action::Message(event),
        };
        if steps.len() == MOST_NOTES {
            return Err(format!("a phrase may have up to {MOST_NOTES} notes and other messages"));
        }
        steps.push(Step { beat, channel, action });
    }
    Ok(steps)
}
