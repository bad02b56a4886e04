//! One instance, as the service's thread sees it.

use std::sync::Arc;
use std::sync::atomic::AtomicU32;
use std::sync::atomic::Ordering::Relaxed;
use std::time::{Duration, Instant};

use imago_core::{Descriptor, Param};
use rtrb::{Consumer, Producer, RingBuffer};

use super::Label;
use super::sheet::Sheet;
use crate::{Instance, Reading};

pub(super) const UNWATCHED: u32 = 0;
const SHEETS: usize = 2;
/// A reading stands this long, since blocks may be rarer than reports.
const READING_LIFE: Duration = Duration::from_secs(1);

static NEXT_NUMBER: AtomicU32 = AtomicU32::new(1);

pub(super) struct Shared {
    /// Counts the spells of inspection, so that notes left from the last are not taken for news.
    pub spell: AtomicU32,
    pub value_bits: Box<[AtomicU32]>,
}

/// The audio thread's ends of the queues.
pub(super) struct Port {
    pub shared: Arc<Shared>,
    pub blank: Consumer<Box<Sheet>>,
    pub filled: Producer<Box<Sheet>>,
}

pub(super) struct Source {
    descriptor: &'static Descriptor,
    format: &'static str,
    label: Label,
    number: u32,
    rate_hz: f32,
    shared: Arc<Shared>,
    blank: Producer<Box<Sheet>>,
    filled: Consumer<Box<Sheet>>,
    /// An instance that is never inspected gets none.
    has_sheets: bool,
    latest: Option<(Instant, Reading)>,
}

pub(super) fn connect(
    descriptor: &'static Descriptor,
    format: &'static str,
    label: Label,
    rate_hz: f32,
) -> (Source, Port) {
    let value_bits = descriptor.params.iter().map(|param| param.default.to_bits().into()).collect();
    let shared = Arc::new(Shared { spell: UNWATCHED.into(), value_bits });
    let ((blank, blank_out), (filled_in, filled)) = (RingBuffer::new(SHEETS), RingBuffer::new(SHEETS));
    let port = Port { shared: Arc::clone(&shared), blank: blank_out, filled: filled_in };
    let (number, has_sheets) = (NEXT_NUMBER.fetch_add(1, Relaxed), false);
    (
        Source {
            descriptor,
            format,
            label,
            number,
            rate_hz,
            shared,
            blank,
            filled,
            has_sheets,
            latest: None,
        },
        port,
    )
}

impl Source {
    pub fn is_alive(&self) -> bool {
        !self.filled.is_abandoned()
    }

    pub fn rest(&mut self) {
        self.shared.spell.store(UNWATCHED, Relaxed);
        self.latest = None;
    }

    /// Starts watching if need be.
    pub fn report(&mut self, spell: u32) -> Instance {
        if !std::mem::replace(&mut self.has_sheets, true) {
            (0..SHEETS).for_each(|_| _ = self.blank.push(Sheet::new(self.descriptor)));
        }
        self.shared.spell.store(spell, Relaxed);
        if let Ok(mut sheet) = self.filled.pop() {
            self.latest = (sheet.spell == spell).then(|| (Instant::now(), sheet.reading(self.rate_hz)));
            sheet.start(spell);
            _ = self.blank.push(sheet);
        }
        self.latest.take_if(|(time, _)| time.elapsed() > READING_LIFE);
        let names = self.label.names();
        let setting = |(index, param): (usize, &Param)| {
            names.setting(
                index,
                param,
                param.clamp(f32::from_bits(self.shared.value_bits[index].load(Relaxed))),
            )
        };
        Instance {
            number: self.number,
            id: self.descriptor.id.into(),
            name: self.descriptor.name.into(),
            version: env!("CARGO_PKG_VERSION").into(),
            format: self.format.into(),
            attachment: names.attachment.clone(),
            rate_hz: self.rate_hz,
            settings: self.descriptor.params.iter().enumerate().map(setting).collect(),
            reading: self.latest.as_ref().map(|(_, reading)| reading.clone()),
        }
    }
}
