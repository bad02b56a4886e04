//! Tells the host when each of its notes has died away, so that it can stop that note's modulators.

use imago_core::{Event, Instrument, NoteMatch};
use nice_plug::context::process::SendEventError;
use nice_plug::midi::{Channel, Key, NoteEvent, VoiceID};
use nice_plug::prelude::PolyModulationConfig;

/// What the host is told. Notes count from key to silence, even while they have no voice, so it is more than any
/// instrument's voices and need not follow them.
pub(crate) const VOICE_INFO: PolyModulationConfig =
    PolyModulationConfig { max_voice_capacity: 64, supports_overlapping_voices: true };

/// One more than this, and the oldest is forgotten.
const MOST_NOTES: usize = 1024;
const ALL_SOUND_OFF: u8 = 120;
const ALL_NOTES_OFF: u8 = 123;

struct HostNote {
    channel: u8,
    key: u8,
    id: i32,
    /// A host might never lift a key whose note it takes for ended.
    is_down: bool,
}

/// The notes with an id whose end the host has yet to hear of. It outlives activations.
pub(crate) struct VoiceEnds(Vec<HostNote>);

impl Default for VoiceEnds {
    fn default() -> Self {
        Self(Vec::with_capacity(MOST_NOTES))
    }
}

impl VoiceEnds {
    /// The instrument has forgotten its notes.
    pub(crate) fn abandon(&mut self) {
        self.lift(NoteMatch::default());
    }

    /// Call with each event that the instrument gets.
    pub(crate) fn follow(&mut self, event: Event) {
        match event {
            Event::NoteOn { channel, key, velocity, id } => {
                let is_down = velocity > 0.0;
                if !is_down {
                    self.lift(NoteMatch::key(channel, key));
                }
                let Some(id) = id else { return };
                self.0.retain(|note| (note.channel, note.key, note.id) != (channel, key, id));
                if self.0.len() == MOST_NOTES {
                    self.0.remove(0);
                }
                self.0.push(HostNote { channel, key, id, is_down });
            }
            Event::NoteOff(notes) | Event::Choke(notes) => self.lift(notes),
            Event::Controller { number: ALL_SOUND_OFF | ALL_NOTES_OFF..=127, .. } => self.abandon(),
            _ => {}
        }
    }

    /// Call after a block of `frames`. What the host has no room for is sent after the next.
    pub(crate) fn report(
        &mut self,
        instrument: &dyn Instrument,
        frames: usize,
        mut send: impl FnMut(NoteEvent<()>) -> Result<(), (NoteEvent<()>, SendEventError)>,
    ) {
        let Some(timing) = (frames as u32).checked_sub(1) else { return };
        self.0.retain(|&HostNote { channel, key, id, is_down }| {
            if is_down || instrument.is_sounding(NoteMatch { id: Some(id), ..NoteMatch::key(channel, key) }) {
                return true;
            }
            let (voice_id, channel, key) = (VoiceID::ID(id), Channel::Number(channel), Key::Number(key));
            let sent = send(NoteEvent::VoiceTerminated { timing, voice_id, channel, key });
            matches!(sent, Err((_, SendEventError::HostBufferFull)))
        });
    }

    fn lift(&mut self, notes: NoteMatch) {
        for note in &mut self.0 {
            note.is_down &= !notes.includes(note.channel, note.key, Some(note.id));
        }
    }
}
