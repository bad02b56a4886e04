//! What both engines offer: a bank that plays as in the original plugin, at 44.1 kHz.

use imago_core::Event;

/// The controller that 4klang takes for a note-off.
const MONO_ON: u8 = 126;

/// A bank that is ready to play. Every call acts at the next frame, and none allocates.
pub trait Classic {
    /// Releases the instrument's voices and starts the next of them. Key 0 gives a dead voice.
    fn note_on(&mut self, instrument: usize, key: u8);

    /// Releases all of the instrument's voices.
    fn note_off(&mut self, instrument: usize);

    /// Sets the tempo of LFOs and synced delays. It is kept between 1 and 1,000.
    fn set_bpm(&mut self, bpm: f32);

    /// Writes the next frames, limited to ±1.
    fn render(&mut self, left: &mut [f32], right: &mut [f32]);

    /// Reads an event as 4klang does: the channel is the instrument, and a note-off ends every key.
    fn send(&mut self, event: Event) {
        let instrument = |channel: u8| usize::from(channel) % crate::model::INSTRUMENTS;
        match event {
            Event::NoteOn { channel, key, velocity, .. } if velocity > 0.0 => {
                self.note_on(instrument(channel), key.min(127));
            }
            Event::NoteOn { channel, .. } | Event::Controller { channel, number: MONO_ON, .. } => {
                self.note_off(instrument(channel));
            }
            Event::NoteOff(notes) | Event::Choke(notes) => match notes.channel {
                Some(channel) => self.note_off(instrument(channel)),
                None => (0..crate::model::INSTRUMENTS).for_each(|instrument| self.note_off(instrument)),
            },
            _ => {}
        }
    }
}

/// A host's tempo within the range that is followed. Nonsense is ignored.
pub(crate) fn followed_bpm(bpm: f32) -> Option<f32> {
    (bpm > 0.0).then(|| bpm.clamp(crate::tuning::SLOWEST_BPM, crate::tuning::FASTEST_BPM))
}
