//! Turns a host's events into notes that each start once and end once.

mod channel;
mod lanes;
mod mpe;
mod touch;
mod zones;

use channel::Channel;
use lanes::Lanes;
use zones::Zones;

use crate::{Dimension, Event, Glide, NoteMatch, Param};

const CHANNELS: usize = 16;
/// One more note than this ends the oldest.
const MOST_NOTES: usize = 256;

/// Tells one note from every other.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct NoteId(u32);

/// A note that a key or the sustain pedal holds.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Note {
    pub id: NoteId,
    pub channel: u8,
    pub key: u8,
    /// Above 0, up to 1.
    pub velocity: f32,
}

/// What an engine is told about notes. Sustain, wildcards and trigger modes have been dealt with.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum NoteEvent {
    On(Note),
    /// Let the note's release ring.
    Off(NoteId),
    /// Fade the note out within milliseconds. It may have been released before.
    Choke(NoteId),
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Hold {
    Key,
    Pedal,
    /// Released, and remembered only so that it can still be choked.
    Nothing,
}

#[derive(Clone, Copy, Debug)]
struct Entry {
    note: Note,
    host_id: Option<i32>,
    hold: Hold,
    started: u64,
    /// A later note has its channel, key and host's id, and gets the expression that is sent to them.
    has_namesake: bool,
}

impl Entry {
    fn matches(&self, wanted: NoteMatch) -> bool {
        wanted.includes(self.note.channel, self.note.key, self.host_id)
    }

    fn answers_to(&self, wanted: NoteMatch) -> bool {
        !self.has_namesake && self.matches(wanted)
    }
}

/// The keys, pedals and wheels of all channels, and each note's expression. Frames are counted by its owner.
#[derive(Debug)]
pub struct Keyboard {
    rate_hz: f32,
    /// Oldest first.
    entries: Vec<Entry>,
    channels: [Channel; CHANNELS],
    zones: Zones,
    has_zones: bool,
    lanes: Lanes,
    params: &'static [Param],
    /// For each parameter, the host's modulation that its value includes.
    shared_offsets: Vec<Glide>,
    next_id: u32,
    /// What the engine has yet to be told.
    pub(crate) news: Vec<NoteEvent>,
}

impl Keyboard {
    pub fn new(rate_hz: f32) -> Self {
        Self {
            rate_hz,
            entries: Vec::with_capacity(MOST_NOTES),
            channels: [Channel::new(); CHANNELS],
            zones: Zones::default(),
            has_zones: false,
            lanes: Lanes::new(),
            params: &[],
            shared_offsets: Vec::new(),
            next_id: 0,
            news: Vec::with_capacity(2 * MOST_NOTES + 2),
        }
    }

    pub fn reset(&mut self) {
        self.entries.clear();
        self.news.clear();
        self.lanes.clear();
        self.channels = [Channel::new(); CHANNELS];
        self.zones = self.zones.unconfigured();
        self.assign_roles();
        self.settle();
    }

    /// The next thing that has happened to a note. Take them all after every change.
    pub fn next_news(&mut self) -> Option<NoteEvent> {
        (!self.news.is_empty()).then(|| self.news.remove(0))
    }

    /// The notes that keys or pedals hold, oldest first.
    pub fn held(&self) -> impl DoubleEndedIterator<Item = Note> {
        self.entries.iter().filter(|entry| entry.hold != Hold::Nothing).map(|entry| entry.note)
    }

    /// In an MPE zone it is the master's, and a member's own bend is in its note's expression.
    pub fn bend_semitones(&self, channel: u8, frame: u64, usual_range: f32) -> f32 {
        let channel = self.channel(self.master(channel).unwrap_or(channel));
        channel.bend.value(frame) as f32 * channel.bend_range().unwrap_or(usual_range)
    }

    pub fn modulation(&self, channel: u8, frame: u64) -> f32 {
        let wheel = |channel| self.channel(channel).modulation.value(frame) as f32;
        self.master(channel).map_or(wheel(channel), |master| wheel(master).max(wheel(channel)))
    }

    /// Skips all smoothing, for when nothing sounds.
    pub fn settle(&mut self) {
        self.channels.iter_mut().for_each(Channel::settle);
        self.shared_offsets.iter_mut().for_each(Glide::settle);
        self.lanes.settle();
    }

    pub fn handle(&mut self, event: Event, frame: u64) {
        let wrapped = |channel: u8| channel % CHANNELS as u8;
        match event {
            Event::NoteOn { channel, key, velocity, id } if velocity > 0.0 => {
                self.press(wrapped(channel), key.min(127), velocity.min(1.0), id, frame);
            }
            Event::NoteOn { channel, key, .. } => self.lift(NoteMatch::key(wrapped(channel), key.min(127))),
            Event::NoteOff(wanted) => self.lift(NoteMatch {
                channel: wanted.channel.map(wrapped),
                key: wanted.key.map(|key| key.min(127)),
                ..wanted
            }),
            Event::Choke(wanted) => {
                let choked = self.entries.extract_if(.., |entry| entry.matches(wanted));
                self.news.extend(choked.map(|entry| NoteEvent::Choke(entry.note.id)));
            }
            Event::Bend { channel, value } => {
                let value = if value.is_nan() { 0.0 } else { value.clamp(-1.0, 1.0) };
                self.channels[usize::from(wrapped(channel))].bend_to(value, frame, self.rate_hz);
                self.pass_on(wrapped(channel), Dimension::Pitch, frame);
            }
            Event::Pressure { channel, value } => {
                let value = if value.is_nan() { 0.0 } else { value.clamp(0.0, 1.0) };
                self.channels[usize::from(wrapped(channel))].press_to(value, frame, self.rate_hz);
                self.pass_on(wrapped(channel), Dimension::Pressure, frame);
            }
            Event::Controller { channel, number, value } => {
                self.control(wrapped(channel), number, value.min(127), frame);
            }
            Event::Expression { notes, dimension, value } => {
                self.express(|entry| entry.answers_to(notes), dimension, value, frame);
            }
            Event::Modulation { notes, index, offset } => self.modulate(notes, index, offset, frame),
            Event::Request { .. } => {}
        }
    }

    /// Ends every note, also those that a pedal holds.
    pub fn release_all(&mut self) {
        self.release(|_| true);
    }

    /// Tells the engine again of the held notes, after it has been reset.
    pub fn strike_again(&mut self) {
        self.entries.retain(|entry| entry.hold != Hold::Nothing);
        self.news.clear();
        self.news.extend(self.entries.iter().map(|entry| NoteEvent::On(entry.note)));
    }

    fn press(&mut self, channel: u8, key: u8, velocity: f32, host_id: Option<i32>, frame: u64) {
        // A key has one note, unless the host tells its notes apart.
        self.release(|entry| {
            (entry.note.channel, entry.note.key) == (channel, key)
                && (entry.hold == Hold::Pedal || host_id.is_none() || entry.host_id == host_id)
        });
        if self.entries.len() == MOST_NOTES {
            let spent = self.entries.iter().position(|entry| entry.hold == Hold::Nothing);
            let dropped = self.entries.remove(spent.unwrap_or(0));
            if spent.is_none() {
                self.news.push(NoteEvent::Off(dropped.note.id));
            }
        }
        self.next_id = self.next_id.wrapping_add(1);
        let note = Note { id: NoteId(self.next_id), channel, key, velocity };
        for old in &mut self.entries {
            old.has_namesake |= (old.note.channel, old.note.key, old.host_id) == (channel, key, host_id);
        }
        let entry = Entry { note, host_id, hold: Hold::Key, started: frame, has_namesake: false };
        self.entries.push(entry);
        self.inherit(entry);
        self.news.push(NoteEvent::On(note));
    }

    fn lift(&mut self, wanted: NoteMatch) {
        let pedals = self.pedals();
        for entry in self.entries.iter_mut().filter(|entry| entry.hold == Hold::Key && entry.matches(wanted))
        {
            if pedals[usize::from(entry.note.channel)] {
                entry.hold = Hold::Pedal;
            } else {
                entry.hold = Hold::Nothing;
                self.news.push(NoteEvent::Off(entry.note.id));
            }
        }
    }

    /// For each channel, whether its own pedal or its master's is down.
    fn pedals(&self) -> [bool; CHANNELS] {
        let is_down = |channel: u8| self.channel(channel).sustain;
        std::array::from_fn(|channel| {
            is_down(channel as u8) || self.master(channel as u8).is_some_and(is_down)
        })
    }

    fn release_unsustained(&mut self) {
        let pedals = self.pedals();
        self.release(|entry| entry.hold == Hold::Pedal && !pedals[usize::from(entry.note.channel)]);
    }

    #[inline]
    fn channel(&self, number: u8) -> &Channel {
        &self.channels[usize::from(number) % CHANNELS]
    }

    fn release(&mut self, chosen: impl Fn(&Entry) -> bool) {
        for entry in self.entries.iter_mut().filter(|entry| entry.hold != Hold::Nothing && chosen(entry)) {
            entry.hold = Hold::Nothing;
            self.news.push(NoteEvent::Off(entry.note.id));
        }
    }
}
