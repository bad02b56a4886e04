//! What one instrument's panel and its engine share.

use std::cell::Cell;
use std::sync::Arc;
use std::sync::atomic::{AtomicU32, Ordering};

use imago_core::{Attachment, Descriptor, Fault};
use imago_editor::{AttachmentStatus, FileRequest, Host};
use imago_shelf::{Shelf, browse};
use parking_lot::Mutex;

pub(crate) struct Settings {
    pub descriptor: &'static Descriptor,
    pub shelf: Option<Arc<Shelf>>,
    pub fault: Fault,
    /// The bits of each value.
    values: Vec<AtomicU32>,
    preset_name: Mutex<Option<String>>,
}

impl Settings {
    pub fn new(descriptor: &'static Descriptor) -> Self {
        Self {
            descriptor,
            shelf: Shelf::new(descriptor).map(Arc::new),
            fault: Fault::default(),
            values: descriptor.defaults().into_iter().map(|value| value.to_bits().into()).collect(),
            preset_name: Mutex::default(),
        }
    }

    pub fn value(&self, index: usize) -> f32 {
        f32::from_bits(self.values[index].load(Ordering::Relaxed))
    }
}

/// The panel's way to them. The zoom belongs to the window, and so to all instruments.
pub(crate) struct Link<'a> {
    pub settings: &'a Settings,
    pub zoom_percent: &'a Cell<u16>,
}

impl Host for Link<'_> {
    fn value(&self, index: usize) -> f32 {
        self.settings.value(index)
    }

    // Nothing records automation here.
    fn begin_gesture(&self, _: usize) {}

    fn set(&self, index: usize, value: f32) {
        self.settings.values[index].store(value.to_bits(), Ordering::Relaxed);
    }

    fn end_gesture(&self, _: usize) {}

    fn preset_name(&self) -> Option<String> {
        self.settings.preset_name.lock().clone()
    }

    fn set_preset_name(&self, name: &str) {
        *self.settings.preset_name.lock() = Some(name.into());
    }

    fn attachment(&self) -> AttachmentStatus {
        self.settings.shelf.as_deref().map(Shelf::status).unwrap_or_default()
    }

    fn set_attachment(&self, attachment: Option<Attachment>) {
        if let Some(shelf) = &self.settings.shelf {
            shelf.replace(attachment);
        }
    }

    fn choose_file(&self, request: FileRequest) {
        if let Some(shelf) = &self.settings.shelf {
            browse(shelf, request);
        }
    }

    fn zoom_percent(&self) -> u16 {
        self.zoom_percent.get()
    }

    fn set_zoom_percent(&self, percent: u16) {
        self.zoom_percent.set(percent);
    }
}
