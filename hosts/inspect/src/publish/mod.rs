//! The publishing side.
//!
//! ```text
//! audio thread: Tap ── filled sheets ──► Source: service thread ──► report file
//!                   ◄── blank sheets ───
//! ```

mod label;
pub(crate) mod service;
mod sheet;
mod source;
pub(crate) mod state;
mod tap;

use std::sync::Arc;

use imago_core::{Descriptor, Instrument};

pub use self::label::Label;
use self::service::Service;

/// The same instrument, which inspectors can see for as long as it lives. Call it before setting parameters.
///
/// This call and the drop belong off the audio thread: the first instance starts a thread, and the last waits
/// for its end, after which the library may be unloaded. If no thread can be started, it plays unseen.
pub fn publish(
    instrument: Box<dyn Instrument>,
    descriptor: &'static Descriptor,
    format: &'static str,
    label: Label,
) -> Box<dyn Instrument> {
    match Service::shared() {
        Some(service) => publish_through(service, instrument, descriptor, format, label),
        None => instrument,
    }
}

pub(crate) fn publish_through(
    service: Arc<Service>,
    instrument: Box<dyn Instrument>,
    descriptor: &'static Descriptor,
    format: &'static str,
    label: Label,
) -> Box<dyn Instrument> {
    let (source, port) = source::connect(descriptor, format, label, instrument.rate_hz());
    service.add(source);
    Box::new(tap::Tap { instrument, port, sheet: None, _service: service })
}
