//! What the editor asks of whoever owns the parameters.

use imago_core::Attachment;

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
pub trait Host {
    /// The present value. It may follow a `set` with some delay.
    fn value(&self, index: usize) -> f32;
    fn begin_gesture(&self, index: usize);
    fn set(&self, index: usize, value: f32);
    fn end_gesture(&self, index: usize);
    /// The name of the preset that was loaded last, which the host saves with its state.
    fn preset_name(&self) -> Option<String>;
    fn set_preset_name(&self, name: &str);
    fn attachment(&self) -> AttachmentStatus;
    /// Lets the user choose a file to attach, and returns without waiting.
    fn browse_attachment(&self);
    /// Goes back to what is built in.
    fn clear_attachment(&self);
}
