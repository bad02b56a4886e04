//! What the editor asks of whoever owns the parameters.

use std::ops::RangeInclusive;
use std::path::Path;

use imago_core::{Attachment, AttachmentKind};

/// The zooms that a window can have.
pub const ZOOM_PERCENT: RangeInclusive<u16> = 75..=200;

/// What is done with a chosen file, on another thread. It gives a new attachment or none, or else a sentence
/// that leaves the file's name to the caller.
pub type FileWork = Box<dyn FnOnce(&Path) -> Result<Option<Attachment>, String> + Send>;

/// A file for the user to choose.
pub struct FileRequest {
    pub title: String,
    /// In lower case.
    pub extensions: &'static [&'static str],
    /// For a file to be written, the name to suggest.
    pub save_as: Option<String>,
    pub work: FileWork,
}

impl FileRequest {
    /// For a file to be attached as it is.
    pub fn import(kind: AttachmentKind) -> Self {
        let work = Box::new(move |path: &Path| Attachment::import(&kind, path).map(Some));
        Self { title: format!("Load a {}", kind.noun), extensions: kind.extensions, save_as: None, work }
    }
}

/// How things stand with an instrument's attachment.
#[derive(Clone, Debug, Default)]
pub struct AttachmentStatus {
    /// `None` while it plays what is built in.
    pub current: Option<Attachment>,
    /// A file is being chosen or read.
    pub is_busy: bool,
    /// Why the last one was refused.
    pub error: Option<String>,
}

/// The owner of an instrument's parameters. Indices are places in its parameter table, and values are in
/// the table's units.
///
/// Every [`set`](Host::set) comes between a [`begin_gesture`](Host::begin_gesture) and an
/// [`end_gesture`](Host::end_gesture) of the same parameter, and gestures never overlap.
///
/// A still panel asks for no frames. The host draws one when a value or its state changes, and when
/// [`Probe::observe`](imago_core::Probe::observe) says so.
pub trait Host {
    /// The present value. It may follow a `set` with some delay.
    fn value(&self, index: usize) -> f32;
    /// The value that is heard, if the host's modulation has taken it elsewhere.
    fn modulated_value(&self, _index: usize) -> Option<f32> {
        None
    }
    fn begin_gesture(&self, index: usize);
    fn set(&self, index: usize, value: f32);
    fn end_gesture(&self, index: usize);
    /// The name of the preset that was loaded last, which the host saves with its state.
    fn preset_name(&self) -> Option<String>;
    fn set_preset_name(&self, name: &str);
    fn attachment(&self) -> AttachmentStatus;
    /// `None` goes back to what is built in.
    fn set_attachment(&self, attachment: Option<Attachment>);
    /// Lets the user choose a file, and returns without waiting. The outcome shows in
    /// [`attachment`](Host::attachment).
    fn choose_file(&self, request: FileRequest);
    /// Within [`ZOOM_PERCENT`]. The host scales the window and saves this with its state.
    fn zoom_percent(&self) -> u16 {
        100
    }
    fn set_zoom_percent(&self, _percent: u16) {}
}
