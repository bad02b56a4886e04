//! Notes on their way to the host. It outlives activations, so that none is ever left on.

use imago_core::SentNote;
use nice_plug::midi::{Channel, Key, NoteEvent, VoiceID};

/// Takes an event if it has room.
pub(crate) type Port<'a> = &'a mut dyn FnMut(NoteEvent<()>) -> bool;

/// A bit for each key.
#[derive(Default)]
pub(crate) struct Outbox {
    /// The notes that the host has seen start, and not end.
    on: u128,
    /// Those of them that should have ended.
    overdue: u128,
}

impl Outbox {
    /// The instrument has forgotten its notes, at a moment when nothing can be sent.
    pub(crate) fn abandon(&mut self) {
        self.overdue = self.on;
    }

    /// Call at the start of each block.
    pub(crate) fn end_overdue(&mut self, port: Port) {
        if self.overdue != 0 {
            let overdue = self.overdue;
            (0..128).filter(|key| overdue >> key & 1 == 1).for_each(|key| self.end(0, key, port));
        }
    }

    pub(crate) fn send(&mut self, frame: usize, SentNote { key, velocity }: SentNote, port: Port) {
        let (timing, bit) = (frame as u32, 1 << key);
        if self.on & bit != 0 {
            self.end(timing, key, port);
        }
        let (voice_id, channel, key) = address(key);
        if velocity > 0.0
            && self.on & bit == 0
            && port(NoteEvent::NoteOn { timing, voice_id, channel, key, velocity })
        {
            self.on |= bit;
        }
    }

    fn end(&mut self, timing: u32, key: u8, port: Port) {
        let (bit, (voice_id, channel, key)) = (1 << key, address(key));
        if port(NoteEvent::NoteOff { timing, voice_id, channel, key, velocity: 0.0 }) {
            self.on &= !bit;
        }
        self.overdue = (self.overdue | bit) & self.on;
    }
}

/// One channel, since Live merges them.
fn address(key: u8) -> (VoiceID, Channel, Key) {
    (VoiceID::Wildcard, Channel::Number(0), Key::Number(key))
}
