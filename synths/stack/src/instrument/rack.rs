//! A document, compiled for both modes, so that the audio thread can switch between them.

use std::sync::Arc;

use imago_core::{Attachment, AttachmentKind, Parcel, Setup};

use crate::lower::{first_line, gain_slot, lower};
use crate::model::{INSTRUMENTS, Reverb, Sync, Unit};
use crate::params::Mode;
use crate::{Document, Machine};

pub(super) const KIND: AttachmentKind = AttachmentKind {
    noun: "bank",
    extensions: &["4kp", "4ki", "toml"],
    import: |path| Ok(Arc::new(Document::read_file(path).map_err(|error| error.to_string())?)),
    restore: |bytes| {
        let text = str::from_utf8(bytes).map_err(|_| "it is damaged")?;
        Ok(Arc::new(Document::from_toml(text).map_err(|error| error.to_string())?))
    },
    prepare: |attachment, setup| Parcel::new(Rack::new(attachment.as_ref(), setup)),
    presets: Some(crate::files::FORM),
};

pub(super) struct Rack {
    classic: Machine,
    poly: Machine,
    pub(super) lineage: u64,
    pub(super) chosen: usize,
    /// Whether a voice's level also scales the echoes of its last note.
    pub(super) scales_echoes: bool,
    /// Whether a new note would retune what still rings in a voice.
    pub(super) has_string: bool,
}

impl Rack {
    pub(super) fn new(attachment: Option<&Attachment>, setup: Setup) -> Self {
        let fresh = Document::default();
        // Readers and edits refuse all else, but the fields are open to any program.
        let is_playable =
            |document: &&Document| document.chosen < INSTRUMENTS && document.bank.check_lines().is_ok();
        let document = attachment.and_then(Attachment::get).filter(is_playable).unwrap_or(&fresh);
        let program = document.bank.program(document.chosen);
        let is_string =
            |unit| matches!(unit, Unit::Delay(it) if (it.sync, it.reverb) == (Sync::Note, Reverb::Off));
        let [classic, poly] =
            [false, true].map(|is_poly| Machine::of_graph(lower(document, is_poly), setup.level));
        Self {
            classic,
            poly,
            lineage: document.tags.lineage,
            chosen: document.chosen,
            scales_echoes: first_line(program).is_some_and(|line| Some(line) < gain_slot(program)),
            has_string: program.units().any(|(_, unit)| is_string(unit)),
        }
    }

    pub(super) fn machine(&self, mode: Mode) -> &Machine {
        if mode == Mode::Poly { &self.poly } else { &self.classic }
    }

    pub(super) fn machine_mut(&mut self, mode: Mode) -> &mut Machine {
        if mode == Mode::Poly { &mut self.poly } else { &mut self.classic }
    }
}
