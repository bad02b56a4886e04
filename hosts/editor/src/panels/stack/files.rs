//! Loading and saving. The host shows the dialog and runs the work on another thread.

use std::path::Path;
use std::sync::{Arc, Mutex, PoisonError};

use imago_core::Attachment;
use imago_stack::Document;
use imago_stack::edit::Edit;

use super::{Session, words};
use crate::FileRequest;

const BANK_FORMS: &[&str] = &["4kp", "toml"];
const INSTRUMENT_FORMS: &[&str] = &["4ki", "toml"];
const UNNAMED: &str = "Init";

/// The newest attachment. Editing goes on while a dialog is open, so its work looks here when it starts.
#[derive(Clone, Default)]
pub(super) struct Latest(Arc<Mutex<Option<Attachment>>>);

impl Latest {
    pub fn follow(&self, attachment: Option<&Attachment>) {
        *self.0.lock().unwrap_or_else(PoisonError::into_inner) = attachment.cloned();
    }

    fn attachment(&self) -> Option<Attachment> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner).clone()
    }

    fn document(&self) -> Document {
        self.attachment().and_then(|attachment| attachment.get().cloned()).unwrap_or_default()
    }
}

/// An edited document, under the name of the one that it came from.
pub(super) fn successor(before: Option<&Attachment>, document: Document) -> Attachment {
    document.attachment(before.map_or(UNNAMED, Attachment::name))
}

impl Session<'_, '_> {
    pub(super) fn load_bank(&mut self) {
        self.choose("Load a bank", BANK_FORMS, None, |path, _| {
            let name = path.file_name().unwrap_or_default().to_string_lossy();
            Ok(Some(read(path)?.attachment(&name)))
        });
    }

    pub(super) fn save_bank(&mut self) {
        let name = self.desk.status.current.as_ref().map_or(UNNAMED, Attachment::name);
        let stem = Path::new(name).file_stem().unwrap_or_default().to_string_lossy();
        self.choose("Save the bank", BANK_FORMS, Some(file_name(&stem, "4kp")), |path, latest| {
            save(path, &latest.document(), false)
        });
    }

    pub(super) fn load_program(&mut self) {
        let program = self.place.program;
        self.choose("Load an instrument", INSTRUMENT_FORMS, None, move |path, latest| {
            let edit = Edit::Load(program, Box::new(read(path)?));
            let document = latest.document().edited(edit).map_err(|refusal| refusal.to_string())?;
            Ok(Some(successor(latest.attachment().as_ref(), document)))
        });
    }

    pub(super) fn save_program(&mut self) {
        let program = self.place.program;
        let name = file_name(&words::program_name(self.document, program), "4ki");
        self.choose("Save the instrument", INSTRUMENT_FORMS, Some(name), move |path, latest| {
            save(path, &latest.document().with_chosen(program), true)
        });
    }

    pub(super) fn choose(
        &mut self,
        title: &str,
        extensions: &'static [&'static str],
        save_as: Option<String>,
        work: impl FnOnce(&Path, &Latest) -> Result<Option<Attachment>, String> + Send + 'static,
    ) {
        (self.view.refusal, self.view.dismissed) = (None, None);
        let latest = self.view.latest.clone();
        let work = Box::new(move |path: &Path| work(path, &latest));
        self.desk.host.choose_file(FileRequest { title: title.into(), extensions, save_as, work });
    }
}

fn read(path: &Path) -> Result<Document, String> {
    Document::read_file(path).map_err(|error| error.to_string())
}

fn save(path: &Path, document: &Document, only_chosen: bool) -> Result<Option<Attachment>, String> {
    write(path, &document.bytes_for(path, only_chosen).map_err(|error| error.to_string())?)
}

pub(super) fn write(path: &Path, bytes: &[u8]) -> Result<Option<Attachment>, String> {
    imago_core::file::write_whole(path, bytes).map_err(|error| format!("it cannot be written: {error}"))?;
    Ok(None)
}

/// A user's name may hold what a path may not.
fn file_name(name: &str, extension: &str) -> String {
    let is_plain = |letter: char| letter.is_alphanumeric() || " -_()".contains(letter);
    format!("{}.{extension}", name.trim().replace(|letter| !is_plain(letter), "_"))
}
