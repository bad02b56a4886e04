//! Stack's files as presets: a document, with values for the parameters.

use std::path::Path;

use imago_core::{Preset, PresetForm, file};

use super::document::decode;
use super::{FileError, text};
use crate::model::Bank;
use crate::params::Mode;
use crate::{Document, STACK};

pub(crate) const FORM: PresetForm = PresetForm {
    read: |text, _| from_toml(text).map_err(|error| error.0),
    write: |preset| Ok(to_toml(preset)),
};

/// Whether a file is one of 4klang's, by its content or else its name.
pub fn is_4klang(path: &Path, bytes: &[u8]) -> bool {
    bytes.starts_with(b"4k1") || matches!(file::extension(path).as_str(), "4ki" | "4kp")
}

/// Reads the bytes of any of Stack's files. 4klang's own play in classic mode.
pub fn read_preset(path: &Path, bytes: &[u8]) -> Result<Preset, FileError> {
    if !is_4klang(path, bytes) {
        return from_toml(&decode(bytes)?);
    }
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    let mut preset = Preset::new(&STACK, "");
    preset.attachment = Some(Document::from_4klang(bytes)?.attachment(&name));
    Ok(in_classic_mode(preset))
}

/// A preset of Stack's in the format that a path's extension names, and a sentence on each thing left out.
pub fn convert(preset: &Preset, path: &Path) -> Result<(Vec<u8>, Vec<String>), FileError> {
    let (document, extension) = (document(preset), file::extension(path));
    if extension == "toml" {
        return Ok((to_toml(preset).into(), Vec::new()));
    }
    let losses = [
        (document.assignments().next().is_some(), "4klang's files hold no macros"),
        (
            extension == "4ki" && document.bank.global != Bank::default().global,
            "a .4ki holds no global program",
        ),
    ];
    let losses = losses.into_iter().filter(|&(is_lost, _)| is_lost).map(|(_, loss)| loss.into());
    Ok((document.to_4klang(path)?, losses.collect()))
}

fn document(preset: &Preset) -> Document {
    preset.attachment.as_ref().and_then(|attachment| attachment.get()).cloned().unwrap_or_default()
}

fn in_classic_mode(mut preset: Preset) -> Preset {
    if let Some(index) = STACK.index_of("mode") {
        preset.values[index] = Mode::Classic.value();
    }
    preset
}

fn from_toml(text: &str) -> Result<Preset, FileError> {
    let (document, is_classic) = text::read(text)?;
    let mut preset = Preset::parse_shared(text, &STACK).map_err(|error| FileError(error.to_string()))?;
    preset.attachment = Some(document.attachment(&preset.name));
    Ok(if is_classic { in_classic_mode(preset) } else { preset })
}

fn to_toml(preset: &Preset) -> String {
    let (document, mut preset) = (document(preset), preset.clone());
    // One key names both a lone instrument and its preset. A preset's name has been tidied, or is missing.
    let own_name = &document.bank.instruments[0].name;
    if document.is_lone()
        && (preset.name.is_empty() || own_name.split_whitespace().eq(preset.name.split(' ')))
    {
        preset.name.clone_from(own_name);
    }
    preset.shared_toml(&text::content(&document))
}
