//! Carries the waveform and the engine's picture from the audio thread to a panel, and the panel's events
//! the other way, with no locks.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU32, Ordering};

use rtrb::{Consumer, Producer, RingBuffer};

use crate::{Descriptor, Event, Instrument, Picture};

/// Room for a sixth of a second at 192 kHz between two updates.
const QUEUE_FRAMES: usize = 1 << 15;
const QUEUE_EVENTS: usize = 256;
/// A note is only started while there is this much room to end it.
const SPARE_EVENTS: usize = 32;
/// How long a panel goes on drawing after the instrument has come to rest.
const AFTERGLOW_S: f32 = 0.25;

struct Shared {
    watching: AtomicBool,
    rate_bits: AtomicU32,
}

/// Makes the two ends for one instance.
pub fn monitor(descriptor: &Descriptor) -> (Probe, Monitor) {
    let shared = Arc::new(Shared {
        watching: AtomicBool::new(false),
        rate_bits: AtomicU32::new(48_000_f32.to_bits()),
    });
    let (audio_in, audio_out) = RingBuffer::new(QUEUE_FRAMES);
    // Two pictures take turns, so neither queue is ever full and the audio thread never drops one.
    let (mut blank_in, blank_out) = RingBuffer::new(2);
    let (drawn_in, drawn_out) = RingBuffer::new(2);
    let _ = blank_in.push(descriptor.blank_picture());
    let (events_in, events) = RingBuffer::new(QUEUE_EVENTS);
    let probe = Probe {
        shared: Arc::clone(&shared),
        events,
        audio: audio_in,
        blank: blank_out,
        drawn: drawn_in,
        resting_s: 0.0,
    };
    let picture = descriptor.blank_picture();
    let (waveform, peaks) = (Vec::new(), [0.0; 2]);
    (
        probe,
        Monitor {
            shared,
            events: events_in,
            audio: audio_out,
            blank: blank_in,
            drawn: drawn_out,
            picture,
            waveform,
            peaks,
        },
    )
}

/// The audio thread's end. It does nothing while nobody watches.
pub struct Probe {
    shared: Arc<Shared>,
    events: Consumer<Event>,
    audio: Producer<[f32; 2]>,
    blank: Consumer<Box<dyn Picture>>,
    drawn: Producer<Box<dyn Picture>>,
    resting_s: f32,
}

impl Probe {
    /// Call before each block, to pass on what the panel has sent.
    pub fn deliver(&mut self, instrument: &mut dyn Instrument) {
        while let Ok(event) = self.events.pop() {
            instrument.send(event);
            self.resting_s = 0.0;
        }
    }

    /// Call with each block that the instrument has written. Returns whether the panel should be woken.
    pub fn observe(&mut self, instrument: &dyn Instrument, left: &[f32], right: &[f32]) -> bool {
        if !self.shared.watching.load(Ordering::Relaxed) {
            return false;
        }
        let is_resting = instrument.is_silent() && left.iter().chain(right).all(|&sample| sample == 0.0);
        let block_s = left.len() as f32 / instrument.rate_hz();
        let is_news = !is_resting || self.resting_s < AFTERGLOW_S;
        self.resting_s = if is_resting { self.resting_s + block_s } else { 0.0 };
        // A sleeping panel takes nothing out, and silence must leave room for the sound that wakes it.
        let room = self.audio.slots().saturating_sub(if is_news { 0 } else { QUEUE_FRAMES / 2 });
        self.shared.rate_bits.store(instrument.rate_hz().to_bits(), Ordering::Relaxed);
        if let Ok(chunk) = self.audio.write_chunk_uninit(left.len().min(room)) {
            chunk.fill_from_iter(left.iter().zip(right).map(|(&left, &right)| [left, right]));
        }
        if let Ok(mut picture) = self.blank.pop() {
            instrument.draw(picture.as_mut());
            let _ = self.drawn.push(picture);
        }
        is_news
    }
}

/// The panel's end.
pub struct Monitor {
    shared: Arc<Shared>,
    events: Producer<Event>,
    audio: Consumer<[f32; 2]>,
    blank: Producer<Box<dyn Picture>>,
    drawn: Consumer<Box<dyn Picture>>,
    picture: Box<dyn Picture>,
    waveform: Vec<[f32; 2]>,
    peaks: [f32; 2],
}

impl Monitor {
    /// How many frames [`waveform`](Self::waveform) keeps.
    pub const WAVEFORM_FRAMES: usize = 1 << 14;

    /// Starts watching if need be, and takes in what has come. Returns the number of new frames.
    pub fn update(&mut self) -> usize {
        let was_watching = self.shared.watching.swap(true, Ordering::Relaxed);
        if let Ok(picture) = self.drawn.pop() {
            let _ = self.blank.push(std::mem::replace(&mut self.picture, picture));
        }
        self.waveform.resize(Self::WAVEFORM_FRAMES, [0.0; 2]);
        if let Ok(frames) = self.audio.read_chunk(self.audio.slots()) {
            // What is left from the last time that it watched is stale.
            if was_watching { self.waveform.extend(frames) } else { frames.commit_all() }
        }
        let new = &self.waveform[Self::WAVEFORM_FRAMES..];
        self.peaks = [0, 1].map(|side| new.iter().fold(0.0, |peak: f32, frame| peak.max(frame[side].abs())));
        let count = new.len();
        self.waveform.drain(..count);
        count
    }

    /// Sends an event to the instrument. If the host has not run it for 256 events, the event is lost.
    /// Note-ons are lost first, so that no note is left without its end.
    pub fn send(&mut self, event: Event) {
        if self.events.slots() > SPARE_EVENTS || !matches!(event, Event::NoteOn { .. }) {
            _ = self.events.push(event);
        }
    }

    /// Stops the probe's work until the next update.
    pub fn stop(&mut self) {
        self.shared.watching.store(false, Ordering::Relaxed);
        self.waveform = Vec::new();
    }

    /// The latest stereo frames, oldest first. Empty before the first update.
    pub fn waveform(&self) -> &[[f32; 2]] {
        &self.waveform
    }

    /// The highest level in each channel among the last update's new frames.
    pub fn peaks(&self) -> [f32; 2] {
        self.peaks
    }

    pub fn rate_hz(&self) -> f32 {
        f32::from_bits(self.shared.rate_bits.load(Ordering::Relaxed))
    }

    /// The engine's latest picture.
    pub fn picture(&self) -> &dyn Picture {
        self.picture.as_ref()
    }
}
