//! The audio thread's end. While nobody inspects, it adds one load to a block and one store to a change.

use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;
use std::time::{Duration, Instant};

use imago_core::{Event, Instrument, NoteMatch, Parcel, Picture, SentNote, StemSink, Transport};

use super::service::Service;
use super::sheet::Sheet;
use super::source::{Port, UNWATCHED};

pub(super) struct Tap {
    pub instrument: Box<dyn Instrument>,
    pub port: Port,
    pub sheet: Option<Box<Sheet>>,
    pub _service: Arc<Service>,
}

impl Tap {
    fn observe(
        &mut self,
        left: &mut [f32],
        right: &mut [f32],
        render: impl FnOnce(&mut dyn Instrument, &mut [f32], &mut [f32]),
    ) {
        let spell = self.port.shared.spell.load(Relaxed);
        let start = (spell != UNWATCHED).then(Instant::now);
        render(self.instrument.as_mut(), left, right);
        if let Some(start) = start {
            self.note(spell, left, right, start.elapsed());
        }
    }

    fn note(&mut self, spell: u32, left: &[f32], right: &[f32], busy: Duration) {
        let Some(mut sheet) = self.sheet.take().or_else(|| self.port.blank.pop().ok()) else { return };
        if sheet.spell != spell {
            sheet.start(spell);
        }
        sheet.note(left, right, busy);
        // It goes only once the next is here, so that no peak falls between two.
        if sheet.has_waveform() && !self.port.blank.is_empty() {
            self.instrument.draw(sheet.picture.as_mut());
            // The queue has room for both sheets, so none is dropped here.
            _ = self.port.filled.push(sheet);
        } else {
            self.sheet = Some(sheet);
        }
    }
}

#[deny(clippy::missing_trait_methods, reason = "a default would hide the instrument's own method")]
impl Instrument for Tap {
    fn set(&mut self, index: usize, value: f32) {
        self.instrument.set(index, value);
        if let Some(bits) = self.port.shared.value_bits.get(index) {
            bits.store(value.to_bits(), Relaxed);
        }
    }

    fn process(&mut self, left: &mut [f32], right: &mut [f32]) {
        self.observe(left, right, |it, left, right| it.process(left, right));
    }

    fn process_sending(
        &mut self,
        left: &mut [f32],
        right: &mut [f32],
        send: &mut dyn FnMut(usize, SentNote),
    ) {
        self.observe(left, right, |it, left, right| it.process_sending(left, right, send));
    }

    fn process_stems(&mut self, left: &mut [f32], right: &mut [f32], sink: StemSink) {
        self.observe(left, right, |it, left, right| it.process_stems(left, right, sink));
    }

    fn send(&mut self, event: Event) {
        self.instrument.send(event);
    }

    fn set_transport(&mut self, transport: Transport) {
        self.instrument.set_transport(transport);
    }

    fn attach(&mut self, parcel: &mut Parcel) {
        self.instrument.attach(parcel);
    }

    fn reset(&mut self) {
        self.instrument.reset();
    }

    fn is_silent(&self) -> bool {
        self.instrument.is_silent()
    }

    fn is_sounding(&self, notes: NoteMatch) -> bool {
        self.instrument.is_sounding(notes)
    }

    fn latency_frames(&self) -> usize {
        self.instrument.latency_frames()
    }

    fn stems_latency_frames(&self) -> usize {
        self.instrument.stems_latency_frames()
    }

    fn rate_hz(&self) -> f32 {
        self.instrument.rate_hz()
    }

    fn draw(&self, picture: &mut dyn Picture) {
        self.instrument.draw(picture);
    }
}
