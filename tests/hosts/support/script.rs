//! What a host does and when, and the sound that the bare instrument makes of it.

use imago_core::{Attachment, Dimension, Event, NoteMatch, Setup, Transport};

use super::audio::{Audio, RATE_HZ, input_at};
use super::bundle::Plugin;

#[derive(Clone, Copy, Debug)]
pub enum Action {
    /// A parameter's index, and a value in the table's unit.
    Set(usize, f32),
    Midi([u8; 3]),
    NoteOn {
        channel: u8,
        key: u8,
        id: i32,
    },
    NoteOff(NoteMatch),
    Choke(NoteMatch),
    Express(NoteMatch, Dimension, f32),
    /// A note's id, a parameter's index, and an offset.
    Modulate(i32, usize, f32),
}

/// An action at a frame.
pub type Cue = (usize, Action);

pub const KEY_DOWN: Action = Action::Midi([0x90, 57, 100]);
pub const KEY_UP: Action = Action::Midi([0x80, 57, 0]);
pub const VELOCITY: f32 = 0.75;
pub const FROM_THE_TOP: Transport = Transport { playing: true, bpm: 120.0, beats: Some(0.0) };

/// The instrument with no plugin around it, as the oracle for the adapter.
pub struct Bare {
    pub rate_hz: usize,
    pub transport: Transport,
    pub attachment: Option<Attachment>,
}

impl Default for Bare {
    fn default() -> Self {
        Self { rate_hz: RATE_HZ, transport: FROM_THE_TOP, attachment: None }
    }
}

impl Bare {
    pub fn play(&self, plugin: Plugin, values: &[f32], cues: &[Cue], frames: usize) -> Audio {
        let mut instrument =
            plugin.descriptor.create_with(self.attachment.clone(), Setup::new(self.rate_hz as f32));
        for (index, &value) in values.iter().enumerate() {
            instrument.set(index, value);
        }
        instrument.set_transport(self.transport);
        let (mut left, mut right, mut done) = (vec![0.0; frames], vec![0.0; frames], 0);
        if plugin.is_effect() {
            (0..frames).for_each(|frame| [left[frame], right[frame]] = input_at(frame));
        }
        for &(frame, action) in cues {
            instrument.process(&mut left[done..frame], &mut right[done..frame]);
            done = frame;
            match action {
                Action::Set(index, value) => instrument.set(index, value),
                Action::Midi(bytes) => instrument.send(Event::from_midi(&bytes).unwrap()),
                Action::NoteOn { channel, key, id } => {
                    instrument.send(Event::NoteOn { channel, key, velocity: VELOCITY, id: Some(id) });
                }
                Action::NoteOff(notes) => instrument.send(Event::NoteOff(notes)),
                Action::Choke(notes) => instrument.send(Event::Choke(notes)),
                Action::Express(notes, dimension, value) => {
                    instrument.send(Event::Expression { notes, dimension, value })
                }
                Action::Modulate(id, index, offset) => {
                    instrument.send(Event::Modulation { notes: Some(NoteMatch::id(id)), index, offset });
                }
            }
        }
        instrument.process(&mut left[done..], &mut right[done..]);
        left.into_iter().zip(right).map(<[f32; 2]>::from).collect()
    }
}
