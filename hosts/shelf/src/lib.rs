//! An instance's attachment, such as K88's sample: where it is kept, saved, and passed to the audio thread.

mod browse;

use std::collections::BTreeMap;

use base64::prelude::{BASE64_STANDARD, Engine};
use imago_core::{Attachment, AttachmentKind, Courier, Delivery, Descriptor, Fault, Setup};
use imago_editor::AttachmentStatus;
use imago_inspect::Label;
use parking_lot::Mutex;

pub use browse::browse;

const DATA: &str = "attachment";
const NAME: &str = "attachment_name";

/// The audio thread never touches it; that has a [`Delivery`].
pub struct Shelf {
    descriptor: &'static Descriptor,
    kind: AttachmentKind,
    inner: Mutex<Inner>,
}

#[derive(Default)]
struct Inner {
    status: AttachmentStatus,
    /// The saved fields of an attachment that could not be read, to be saved again as they came.
    unreadable: BTreeMap<String, String>,
    /// The user has changed it, and the host has not been told.
    is_unannounced: bool,
    /// There once the plugin has been activated.
    courier: Option<Courier>,
    label: Label,
}

impl Inner {
    fn replace(&mut self, attachment: Option<Attachment>) {
        self.status.error = None;
        self.unreadable.clear();
        if attachment.is_none() && self.status.current.is_none() {
            return;
        }
        self.status.current.clone_from(&attachment);
        self.label.describe(attachment.as_ref());
        self.is_unannounced = true;
        if let Some(courier) = &mut self.courier {
            courier.send(attachment);
        }
    }
}

impl Shelf {
    /// `None` for an instrument that takes no attachment.
    pub fn new(descriptor: &'static Descriptor) -> Option<Self> {
        Some(Self { descriptor, kind: descriptor.attachment?, inner: Mutex::default() })
    }

    pub fn status(&self) -> AttachmentStatus {
        let mut inner = self.inner.lock();
        inner.courier.iter_mut().for_each(Courier::collect);
        inner.status.clone()
    }

    /// The present attachment for a new instrument, and the audio thread's end for those that follow.
    pub fn connect(&self, setup: Setup) -> (Option<Attachment>, Delivery) {
        let (courier, delivery) = imago_core::courier(self.descriptor, setup);
        let mut inner = self.inner.lock();
        inner.courier = Some(courier);
        (inner.status.current.clone(), delivery)
    }

    pub fn label(&self) -> Label {
        self.inner.lock().label.clone()
    }

    pub fn replace(&self, attachment: Option<Attachment>) {
        self.inner.lock().replace(attachment);
    }

    /// Whether the user has changed the attachment since the last call.
    pub fn take_change(&self) -> bool {
        std::mem::take(&mut self.inner.lock().is_unannounced)
    }

    /// Marks the start of a search for a file, unless one is under way.
    fn begin_file_work(&self) -> bool {
        !std::mem::replace(&mut self.inner.lock().status.is_busy, true)
    }

    /// Takes the attachment that came of it, if any. After a failure the old one stays.
    fn finish_file_work(&self, result: Result<Option<Attachment>, String>) {
        let mut inner = self.inner.lock();
        inner.status.is_busy = false;
        match result {
            Ok(None) if inner.unreadable.is_empty() => inner.status.error = None,
            Ok(None) => {}
            Ok(attachment) => inner.replace(attachment),
            Err(error) => inner.status.error = Some(error),
        }
    }

    pub fn save(&self, fields: &mut BTreeMap<String, String>) {
        match self.status().current {
            Some(attachment) => fields.extend([
                (DATA.into(), BASE64_STANDARD.encode(attachment.to_bytes())),
                (NAME.into(), attachment.name().into()),
            ]),
            None => fields.extend(self.inner.lock().unreadable.clone()),
        }
    }

    /// Takes its own fields out of a loaded state.
    pub fn load(&self, fields: &mut BTreeMap<String, String>, fault: &Fault) {
        let own: BTreeMap<_, _> =
            [DATA, NAME].into_iter().filter_map(|key| fields.remove_entry(key)).collect();
        let restore = |text: &String| {
            let bytes = BASE64_STANDARD.decode(text).map_err(|_| "it is damaged".to_owned())?;
            let name = own.get(NAME).map_or(self.kind.noun, String::as_str);
            (self.kind.restore)(&bytes).map(|content| Attachment::new(name, content))
        };
        let result =
            fault.catch(|| own.get(DATA).map(restore).transpose()).unwrap_or(Err("reading it failed".into()));
        let mut inner = self.inner.lock();
        fault.catch(|| inner.replace(result.clone().unwrap_or_default()));
        inner.is_unannounced = false;
        if let Err(cause) = result {
            inner.status.error = Some(format!("The project's {} cannot be played: {cause}", self.kind.noun));
            inner.unreadable = own;
        }
    }
}
