//! What a board's file dialogs share.

use std::sync::{Arc, Mutex, PoisonError};

use imago_core::Attachment;

/// The newest attachment. Editing goes on while a dialog is open, so its work looks here when it starts.
#[derive(Clone, Default)]
pub(crate) struct Latest(Arc<Mutex<Option<Attachment>>>);

impl Latest {
    pub fn follow(&self, attachment: Option<&Attachment>) {
        *self.0.lock().unwrap_or_else(PoisonError::into_inner) = attachment.cloned();
    }

    pub fn attachment(&self) -> Option<Attachment> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner).clone()
    }
}

/// A user's name may hold what a path may not.
pub(crate) fn file_name(name: &str, extension: &str) -> String {
    format!("{}.{extension}", imago_core::file::portable_stem(name))
}
