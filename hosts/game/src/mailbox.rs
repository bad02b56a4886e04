//! What any thread may leave for the audio thread, without a lock.

use std::sync::atomic::Ordering::SeqCst;
use std::sync::atomic::{AtomicBool, AtomicU32, AtomicU64};

use imago_core::{Alias, Descriptor, Param, Transport, Trigger, Unit};

pub(crate) const SONG_BPM: Param = {
    let mut param = Param::number("Song Tempo", 20.0, 999.0, 120.0, Unit::Bpm);
    param.id = "song_bpm";
    param.help = "The tempo that synced settings follow, as they follow a DAW's.";
    param
};

/// The latest of the values that it was given.
pub(crate) struct Latest {
    bits: AtomicU32,
    is_new: AtomicBool,
}

impl Latest {
    pub fn new(value: f32) -> Self {
        Self { bits: value.to_bits().into(), is_new: true.into() }
    }

    /// An equal value is news too: it fires a score's one-shot control again.
    pub fn put(&self, value: f32) {
        self.bits.store(value.to_bits(), SeqCst);
        self.is_new.store(true, SeqCst);
    }

    pub fn get(&self) -> f32 {
        f32::from_bits(self.bits.load(SeqCst))
    }

    pub fn take_news(&self) -> Option<f32> {
        (self.is_new.load(SeqCst) && self.is_new.swap(false, SeqCst)).then(|| self.get())
    }
}

/// The ends of the range of a parameter's alias, in one word so that they change together.
#[derive(Default)]
pub(crate) struct AliasRange(AtomicU64);

impl AliasRange {
    pub fn put(&self, alias: Option<&Alias>) {
        let pack = |alias: &Alias| u64::from(alias.min.to_bits()) << 32 | u64::from(alias.max.to_bits());
        self.0.store(alias.map_or(0, pack), SeqCst);
    }

    pub fn get(&self) -> Option<(f32, f32)> {
        let bits = self.0.load(SeqCst);
        (bits != 0).then(|| (f32::from_bits((bits >> 32) as u32), f32::from_bits(bits as u32)))
    }
}

pub(crate) struct Mailbox {
    /// In the table's order and units.
    pub values: Vec<Latest>,
    pub bpm: Latest,
    /// Raised once the values that go with an attachment are in place.
    pub has_parcel: AtomicBool,
    /// Each note carries this count, so that a reset drops only those sent before it.
    pub resets: AtomicU64,
}

impl Mailbox {
    pub fn new(descriptor: &Descriptor) -> Self {
        Self {
            values: descriptor.params.iter().map(|param| Latest::new(starting_value(param))).collect(),
            bpm: Latest::new(Transport::default().bpm as f32),
            has_parcel: false.into(),
            resets: 0.into(),
        }
    }
}

/// In a game, an instrument plays by itself.
pub(crate) fn starting_value(param: &Param) -> f32 {
    if param.id == "trigger" { Trigger::Free.value() } else { param.default }
}
