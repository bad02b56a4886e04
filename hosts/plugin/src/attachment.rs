//! An instance's attachment, such as K88's sample: where it is kept, saved, and passed to the audio thread.

use std::collections::BTreeMap;
use std::path::Path;

use base64::prelude::{BASE64_STANDARD, Engine};
use imago_core::{Attachment, AttachmentKind, Instrument};
use imago_editor::AttachmentStatus;
use parking_lot::Mutex;

const DATA: &str = "attachment";
const NAME: &str = "attachment_name";

/// The audio thread never touches it; that has a [`Delivery`].
pub(crate) struct Shelf {
    pub(crate) kind: AttachmentKind,
    inner: Mutex<Inner>,
}

#[derive(Default)]
struct Inner {
    status: AttachmentStatus,
    /// The saved fields of an attachment that could not be read, to be saved again as they came.
    unreadable: BTreeMap<String, String>,
    to_audio: Option<triple_buffer::Input<Option<Attachment>>>,
    /// Kept until the audio thread has let go of them, so that it never frees one.
    retired: Vec<Attachment>,
}

impl Inner {
    fn replace(&mut self, attachment: Option<Attachment>) {
        self.status.error = None;
        self.unreadable.clear();
        if attachment.is_none() && self.status.current.is_none() {
            return;
        }
        self.retired.extend(std::mem::replace(&mut self.status.current, attachment.clone()));
        if let Some(to_audio) = &mut self.to_audio {
            to_audio.write(attachment);
            // What comes back may be one that the audio thread never picked up.
            *to_audio.input_buffer_mut() = None;
        }
        self.free_retired();
    }

    fn free_retired(&mut self) {
        self.retired.retain(Attachment::is_shared);
    }
}

impl Shelf {
    pub(crate) fn new(kind: AttachmentKind) -> Self {
        Self { kind, inner: Mutex::default() }
    }

    pub(crate) fn status(&self) -> AttachmentStatus {
        let mut inner = self.inner.lock();
        inner.free_retired();
        inner.status.clone()
    }

    /// The audio thread's end, for a new instrument. Its first update brings the present attachment.
    pub(crate) fn connect(&self) -> Delivery {
        let (mut input, output) = triple_buffer::triple_buffer(&None);
        let mut inner = self.inner.lock();
        input.write(inner.status.current.clone());
        inner.to_audio = Some(input);
        Delivery(output)
    }

    pub(crate) fn clear(&self) {
        self.inner.lock().replace(None);
    }

    /// Marks the start of a search for a file, unless one is under way.
    pub(crate) fn begin_import(&self) -> bool {
        !std::mem::replace(&mut self.inner.lock().status.is_busy, true)
    }

    /// Reads the chosen file, if there is one. After a failure the old attachment stays.
    pub(crate) fn finish_import(&self, chosen: Result<Option<&Path>, String>) {
        let read = |path: &Path| {
            let name = path.file_name().unwrap_or_default().display();
            Attachment::import(&self.kind, path).map_err(|cause| format!("{name}: {cause}"))
        };
        let result = chosen.and_then(|path| path.map(read).transpose());
        let mut inner = self.inner.lock();
        inner.status.is_busy = false;
        match result {
            Ok(None) => {}
            Ok(attachment) => inner.replace(attachment),
            Err(error) => inner.status.error = Some(error),
        }
    }

    pub(crate) fn save(&self, fields: &mut BTreeMap<String, String>) {
        match self.status().current {
            Some(attachment) => fields.extend([
                (DATA.into(), BASE64_STANDARD.encode(attachment.to_bytes())),
                (NAME.into(), attachment.name().into()),
            ]),
            None => fields.extend(self.inner.lock().unreadable.clone()),
        }
    }

    /// Takes its own fields out of a loaded state.
    pub(crate) fn load(&self, fields: &mut BTreeMap<String, String>) {
        let own: BTreeMap<_, _> =
            [DATA, NAME].into_iter().filter_map(|key| fields.remove_entry(key)).collect();
        let restore = |text: &String| {
            let bytes = BASE64_STANDARD.decode(text).map_err(|_| "it is damaged".to_owned())?;
            let name = own.get(NAME).map_or(self.kind.noun, String::as_str);
            (self.kind.restore)(&bytes).map(|content| Attachment::new(name, content))
        };
        let result = own.get(DATA).map(restore).transpose();
        let mut inner = self.inner.lock();
        inner.replace(result.clone().unwrap_or_default());
        if let Err(cause) = result {
            inner.status.error = Some(format!("The project's {} cannot be played: {cause}", self.kind.noun));
            inner.unreadable = own;
        }
    }
}

/// Hands the latest attachment to an instrument, with no lock.
pub(crate) struct Delivery(triple_buffer::Output<Option<Attachment>>);

impl Delivery {
    pub(crate) fn update(&mut self, instrument: &mut dyn Instrument) {
        if self.0.update() {
            // The shelf still holds the old one, so this frees nothing.
            drop(instrument.attach(self.0.output_buffer_mut().take()));
        }
    }
}
