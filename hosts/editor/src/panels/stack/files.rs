//! Loading and saving. The host shows the dialog and runs the work on another thread.

use std::path::Path;

use imago_core::{Attachment, Preset};
use imago_stack::edit::Edit;
use imago_stack::{Document, Macro, STACK};

use super::{Session, words};
use crate::FileRequest;
use crate::latest::{Latest, file_name};

const BANK_FORMS: &[&str] = &["4kp", "toml"];
const INSTRUMENT_FORMS: &[&str] = &["4ki", "toml"];
const UNNAMED: &str = "Init";

impl Latest {
    fn document(&self) -> Document {
        self.attachment().and_then(|attachment| attachment.get().cloned()).unwrap_or_default()
    }
}

/// An edited document, under the name of the one that it came from.
pub(super) fn successor(before: Option<&Attachment>, document: Document) -> Attachment {
    document.attachment(before.map_or(UNNAMED, Attachment::name))
}

/// Parameters that a file brings along with an attachment. The thread that reads it cannot set them.
#[derive(Clone, Default)]
pub(super) struct Arrival(std::sync::Arc<std::sync::Mutex<Option<(Attachment, Values)>>>);

type Values = Vec<(usize, f32)>;

impl Arrival {
    fn announce(&self, attachment: Attachment, values: Values) -> Option<Attachment> {
        *self.0.lock().ok()? = Some((attachment.clone(), values));
        Some(attachment)
    }

    fn take_for(&self, current: Option<&Attachment>) -> Option<Values> {
        let current = current?;
        Some(self.0.lock().ok()?.take_if(|(attachment, _)| attachment.is_same(current))?.1)
    }
}

impl Session<'_, '_> {
    pub(super) fn take_arrival(&mut self) {
        for (index, value) in
            self.view.arrival.take_for(self.desk.status.current.as_ref()).unwrap_or_default()
        {
            self.desk.edits.set(self.desk.host, index, value);
        }
    }

    pub(super) fn load_bank(&mut self) {
        let arrival = self.view.arrival.clone();
        self.choose("Load a bank", BANK_FORMS, None, move |path, _| {
            let (name, (document, preset)) =
                (path.file_name().unwrap_or_default().to_string_lossy(), read(path)?);
            Ok(arrival.announce(document.attachment(&name), preset.settings().collect()))
        });
    }

    pub(super) fn save_bank(&mut self) {
        let name = self.desk.status.current.as_ref().map_or(UNNAMED, Attachment::name);
        let (name, values) = (file_name(&stem(Path::new(name)), "4kp"), self.desk.values.to_vec());
        self.choose("Save the bank", BANK_FORMS, Some(name), |path, latest| {
            save(path, latest.document(), values)
        });
    }

    pub(super) fn load_program(&mut self) {
        let (program, arrival) = (self.place.program, self.view.arrival.clone());
        self.choose("Load an instrument", INSTRUMENT_FORMS, None, move |path, latest| {
            let (source, preset) = read(path)?;
            let document = latest.document().edited(Edit::Load(program, Box::new(source)));
            let document = document.map_err(|refusal| refusal.to_string())?;
            // A macro that also moves other programs stays where it is.
            let is_its_own = |each: &Macro| {
                !each.assignments.is_empty() && each.assignments.iter().all(|it| it.program == program)
            };
            let values = preset
                .settings()
                .filter(|&(index, _)| document.macros.get(index).is_some_and(is_its_own))
                .collect();
            Ok(arrival.announce(successor(latest.attachment().as_ref(), document), values))
        });
    }

    pub(super) fn save_program(&mut self) {
        let (program, values) = (self.place.program, self.desk.values.to_vec());
        let name = file_name(&words::program_name(self.document, program), "4ki");
        self.choose("Save the instrument", INSTRUMENT_FORMS, Some(name), move |path, latest| {
            save(path, latest.document().alone(program), values)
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

fn stem(path: &Path) -> String {
    path.file_stem().unwrap_or_default().to_string_lossy().into()
}

fn read(path: &Path) -> Result<(Document, Preset), String> {
    let bytes = imago_core::file::read_up_to(path, imago_core::text::MAX_TEXT_BYTES)
        .map_err(|error| error.to_string())?;
    let preset = imago_stack::read_preset(path, &bytes).map_err(|error| error.to_string())?;
    Ok((preset.attachment.as_ref().and_then(Attachment::get).cloned().unwrap_or_default(), preset))
}

fn save(path: &Path, document: Document, values: Vec<f32>) -> Result<Option<Attachment>, String> {
    // A lone instrument lends its own name to the file's preset.
    let mut preset = Preset::new(&STACK, &if document.is_lone() { String::new() } else { stem(path) });
    (preset.values, preset.attachment) = (values, Some(document.attachment(UNNAMED)));
    let (bytes, losses) = imago_stack::convert(&preset, path).map_err(|error| error.to_string())?;
    write(path, &bytes)?;
    if losses.is_empty() {
        Ok(None)
    } else {
        Err(format!("saved, but {}; a .toml keeps all", losses.join(", and ")))
    }
}

pub(super) fn write(path: &Path, bytes: &[u8]) -> Result<Option<Attachment>, String> {
    imago_core::file::write_whole(path, bytes).map_err(|error| format!("it cannot be written: {error}"))?;
    Ok(None)
}
