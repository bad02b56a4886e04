//! What only the host knows of an instance: the names in its attachment.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use imago_core::{Alias, Attachment, Param};

use crate::Setting;

/// Tells inspectors what an instance has attached. Its clones are the same label.
#[derive(Clone, Default)]
pub struct Label(Arc<Mutex<Names>>);

#[derive(Clone, Default)]
pub(super) struct Names {
    pub attachment: String,
    aliases: Vec<Alias>,
}

impl Label {
    /// Call it off the audio thread, whenever the attachment changes.
    pub fn describe(&self, attachment: Option<&Attachment>) {
        let names =
            attachment.map(|it| Names { attachment: it.name().into(), aliases: it.content().aliases() });
        *self.lock() = names.unwrap_or_default();
    }

    pub(super) fn names(&self) -> Names {
        self.lock().clone()
    }

    fn lock(&self) -> MutexGuard<'_, Names> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Names {
    /// Under its alias, if it has one, and in that one's range.
    pub fn setting(&self, index: usize, param: &Param, value: f32) -> Setting {
        match self.aliases.iter().find(|alias| alias.index == index) {
            Some(Alias { id, min, max, .. }) => {
                let value = min + value * (max - min);
                Setting { id: id.clone(), value, text: ((value * 1000.0).round() / 1000.0).to_string() }
            }
            None => Setting { id: param.id.into(), value, text: param.format(value) },
        }
    }
}
