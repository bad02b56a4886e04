//! One playing instrument or effect, which any thread may call.

use std::path::Path;
use std::sync::atomic::Ordering::SeqCst;
use std::sync::{Mutex, MutexGuard, PoisonError, TryLockError};

use imago_core::{
    Alias, Attachment, Courier, Event, Fault, NoteMatch, Preset, Setup, Trigger, courier, file,
};
use imago_inspect::Label;
use rtrb::{Producer, RingBuffer};

use crate::error::{Result, on_large_stack};
use crate::mailbox::{AliasRange, Mailbox, SONG_BPM};
use crate::offer::{Offer, read_bytes};
use crate::renderer::{Presence, Renderer};
use crate::{Error, ErrorKind};

/// FMOD's widest signal.
pub(crate) const MOST_CHANNELS: usize = 32;
const MOST_WAITING_NOTES: usize = 1024;

/// An instrument, which plays by itself until it is sent a note, or an effect.
///
/// Every change acts at the start of the next [`render`](Self::render). Rendering, [`set`](Self::set),
/// [`get`](Self::get), the tempo and [`reset`](Self::reset) never allocate or wait. A note waits only for another
/// thread's note. Keep the rest off the audio thread.
pub struct Instance {
    pub(crate) offer: &'static Offer,
    pub(crate) mailbox: Mailbox,
    pub(crate) alias_ranges: Vec<AliasRange>,
    pub(crate) loader: Mutex<Loader>,
    notes: Mutex<Producer<(u64, Event)>>,
    /// Never waited for: a second thread that renders is turned away.
    renderer: Mutex<Renderer>,
    latency_frames: usize,
    fault: Fault,
}

pub(crate) struct Loader {
    courier: Courier,
    label: Label,
    pub aliases: Vec<Alias>,
}

/// What these locks guard is whole at every step, so a panic elsewhere spoils none of it.
pub(crate) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Instance {
    /// By an id that `imago list` shows, for a sample rate from 1,000 to 768,000 Hz.
    pub fn new(id: &str, rate_hz: u32) -> Result<Self> {
        Self::of(Offer::find(id)?, rate_hz)
    }

    pub(crate) fn of(offer: &'static Offer, rate_hz: u32) -> Result<Self> {
        if !Setup::RATES_HZ.contains(&(rate_hz as f32)) {
            return Err(ErrorKind::Argument.saying("the sample rate must be from 1000 to 768000 Hz"));
        }
        let (descriptor, setup) = (offer.descriptor, Setup::new(rate_hz as f32));
        let ((courier, delivery), (notes, waiting)) =
            (courier(descriptor, setup), RingBuffer::new(MOST_WAITING_NOTES));
        let label = Label::default();
        let renderer =
            on_large_stack(|| Ok(Renderer::new(descriptor, setup, delivery, waiting, label.clone())))?;
        let instance = Self {
            offer,
            mailbox: Mailbox::new(descriptor),
            alias_ranges: descriptor.params.iter().map(|_| AliasRange::default()).collect(),
            loader: Mutex::new(Loader { courier, label, aliases: Vec::new() }),
            notes: Mutex::new(notes),
            latency_frames: renderer.latency_frames(),
            renderer: Mutex::new(renderer),
            fault: Fault::default(),
        };
        // On macOS, a mutex allocates at its first use.
        drop((lock(&instance.notes), lock(&instance.renderer)));
        Ok(instance)
    }

    /// Whichever instrument a file is for, with the file [loaded](Self::load_bytes).
    pub fn from_bytes(bytes: &[u8], rate_hz: u32) -> Result<Self> {
        let preset = on_large_stack(|| read_bytes(bytes))?;
        let instance = Self::new(preset.instrument.id, rate_hz)?;
        instance.load(&preset)?;
        Ok(instance)
    }

    /// The names of the factory presets.
    pub fn presets(&self) -> Result<Vec<&'static str>> {
        let offer = self.offer;
        on_large_stack(|| Ok(offer.presets().iter().map(|preset| preset.name.as_str()).collect()))
    }

    /// Loads a factory preset. Like every preset, it leaves the seed and the trigger alone.
    pub fn load_preset(&self, name: &str) -> Result {
        self.load(on_large_stack(|| self.offer.preset(name))?)
    }

    /// Loads a preset file, a score, a score from `imago pack`, or a `.4ki` or `.4kp`. It stays off the disk.
    pub fn load_bytes(&self, bytes: &[u8]) -> Result {
        self.load(&on_large_stack(|| read_bytes(bytes))?)
    }

    /// Loads a preset, score or patch from the disk with the files that it names, or a sample for what takes one.
    pub fn load_file(&self, path: &Path) -> Result {
        let sample_kind = self.offer.descriptor.attachment.filter(|kind| kind.presets.is_none());
        if let Some(kind) = sample_kind.filter(|kind| kind.extensions.contains(&&*file::extension(path))) {
            let refuse = |cause| ErrorKind::File.because(format_args!("{}: {cause}", path.display()));
            let sample = on_large_stack(|| Attachment::import(&kind, path).map_err(refuse))?;
            return self.change(Some(Some(sample)), []);
        }
        let read = || imago_catalog::read_preset_file(path).map_err(|error| ErrorKind::File.because(error));
        self.load(&on_large_stack(read)?)
    }

    pub(crate) fn load(&self, preset: &Preset) -> Result {
        self.offer.accept(preset)?;
        let attachment = self.offer.descriptor.preset_form().map(|_| preset.attachment.clone());
        self.change(attachment, preset.settings())
    }

    fn change(
        &self,
        attachment: Option<Option<Attachment>>,
        settings: impl IntoIterator<Item = (usize, f32)>,
    ) -> Result {
        let Loader { courier, label, aliases } = &mut *lock(&self.loader);
        let has_parcel = attachment.is_some();
        if let Some(attachment) = attachment {
            let new_aliases = attachment.iter().flat_map(|it| it.content().aliases()).collect();
            label.describe(attachment.as_ref());
            on_large_stack(|| {
                courier.send(attachment);
                Ok(())
            })?;
            *aliases = new_aliases;
            for (index, range) in self.alias_ranges.iter().enumerate() {
                range.put(aliases.iter().find(|alias| alias.index == index));
            }
        }
        settings.into_iter().for_each(|(index, value)| self.mailbox.values[index].put(value));
        self.mailbox.has_parcel.fetch_or(has_parcel, SeqCst);
        Ok(())
    }

    /// Plays a key from 0 to 127 on the first channel, at a velocity from 0 to 1. It sets `trigger` to `midi`.
    pub fn note_on(&self, key: u8, velocity: f32) -> Result {
        if !(0.0..=1.0).contains(&velocity) {
            return Err(ErrorKind::Argument.saying("a velocity must be from 0 to 1"));
        }
        self.send(Event::NoteOn { channel: 0, key: midi_key(key.into())?, velocity, id: None })
    }

    pub fn note_off(&self, key: u8) -> Result {
        self.send(Event::NoteOff(NoteMatch::key(0, midi_key(key.into())?)))
    }

    /// Sends one MIDI channel message. A note-on sets `trigger` to `midi`, and what no instrument uses is ignored.
    pub fn send_midi(&self, message: &[u8]) -> Result {
        match *message {
            [0x80..=0xBF | 0xE0..=0xEF, 0..=127, 0..=127] | [0xC0..=0xDF, 0..=127] => {
                Event::from_midi(message).map_or(Ok(()), |event| self.send(event))
            }
            _ => Err(ErrorKind::Argument.saying("that is not one whole MIDI channel message")),
        }
    }

    fn send(&self, event: Event) -> Result {
        let mut notes = lock(&self.notes);
        let full = ErrorKind::Busy.saying("1024 notes are already waiting for the next render");
        if notes.is_full() {
            return Err(full);
        }
        if let (Event::NoteOn { .. }, Some(index)) = (event, self.offer.descriptor.index_of("trigger")) {
            self.mailbox.values[index].put(Trigger::Midi.value());
        }
        notes.push((self.mailbox.resets.load(SeqCst), event)).map_err(|_| full)
    }

    /// The tempo that synced settings follow, from 20 to 999. It starts at 120.
    pub fn set_tempo(&self, bpm: f32) -> Result {
        if SONG_BPM.clamp(bpm) != bpm {
            return Err(ErrorKind::Argument.saying("the tempo must be from 20 to 999 BPM"));
        }
        self.mailbox.bpm.put(bpm);
        Ok(())
    }

    /// Cuts the sound and starts again from the beginning, with the same settings.
    pub fn reset(&self) {
        self.mailbox.resets.fetch_add(1, SeqCst);
    }

    /// How late a change, or an effect's input, is heard. An instrument's first frame is not late.
    pub fn latency_frames(&self) -> usize {
        self.latency_frames
    }

    /// Writes the next frames over an interleaved buffer of 1 to 32 channels, which holds an effect's input.
    ///
    /// An instrument fills the first two channels, or mixes down to one. An effect treats the first twelve.
    pub fn render(&self, buffer: &mut [f32], channels: usize) -> Result {
        check_channels(channels)?;
        if !buffer.len().is_multiple_of(channels) {
            return Err(ErrorKind::Argument.saying("the buffer does not hold whole frames"));
        }
        if !self.offer.is_effect() {
            buffer.fill(0.0);
        }
        self.mix(buffer, channels, Presence::Heard)
    }

    /// See [`Renderer::mix`].
    pub(crate) fn mix(&self, buffer: &mut [f32], channels: usize, presence: Presence) -> Result {
        let mixed = self.renderer().and_then(|mut renderer| {
            let mix = || renderer.mix(&self.mailbox, buffer, channels, presence);
            self.fault.catch(mix).ok_or_else(|| Error::of(&self.fault))
        });
        mixed.inspect_err(|_| buffer.fill(0.0))
    }

    pub(crate) fn is_silent(&self, channels: usize) -> bool {
        self.renderer().is_ok_and(|renderer| renderer.is_silent(channels))
    }

    fn renderer(&self) -> Result<MutexGuard<'_, Renderer>> {
        if self.fault.cause().is_some() {
            return Err(Error::SILENCED);
        }
        self.renderer.try_lock().map_err(|error| match error {
            TryLockError::WouldBlock => ErrorKind::Busy.saying("another thread is rendering this instance"),
            TryLockError::Poisoned(_) => Error::SILENCED,
        })
    }
}

pub(crate) fn midi_key(key: i32) -> Result<u8> {
    let key = u8::try_from(key).ok().filter(|&key| key < 128);
    key.ok_or(ErrorKind::Argument.saying("a key must be from 0 to 127"))
}

pub(crate) fn check_channels(channels: impl TryInto<usize>) -> Result<usize> {
    let channels = channels.try_into().ok().filter(|channels| (1..=MOST_CHANNELS).contains(channels));
    channels.ok_or(ErrorKind::Argument.saying("there must be from 1 to 32 channels"))
}

#[cfg(test)]
mod tests;
