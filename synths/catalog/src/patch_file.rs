//! Files that hold a whole patch rather than parameter values: 4klang's, and their TOML form.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use imago_core::{Descriptor, Instrument, Setup, text};
use imago_stack::{Patch, STACK};

/// A patch that was read from a file. Errors are sentences that leave the file's name to the caller.
#[derive(Clone, Debug)]
pub struct PatchFile(Patch);

impl PatchFile {
    /// `None` for a file that is something else, such as a preset.
    pub fn read(path: &Path) -> Result<Option<Self>, String> {
        let mut bytes = Vec::new();
        let read = File::open(path)
            .and_then(|file| file.take(text::MAX_TEXT_BYTES as u64 + 1).read_to_end(&mut bytes));
        read.map_err(|error| error.to_string())?;
        let patch = if bytes.starts_with(b"4k1") || matches!(extension(path).as_str(), "4ki" | "4kp") {
            if bytes.len() > text::MAX_TEXT_BYTES {
                return Err("it is far too large for one of 4klang's files".into());
            }
            Some(Patch::from_4klang(&bytes))
        } else {
            text::decode(&bytes).ok().filter(|text| Patch::is_toml(text)).map(|text| Patch::from_toml(&text))
        };
        Ok(patch.transpose().map_err(|error| error.to_string())?.map(Self))
    }

    /// The instrument that plays it.
    pub fn descriptor(&self) -> &'static Descriptor {
        &STACK
    }

    /// What in it will not sound.
    pub fn warnings(&self) -> Vec<String> {
        self.0.warnings()
    }

    /// A new instance that plays it. Keep it off the audio thread.
    pub fn create(&self, setup: Setup) -> Result<Box<dyn Instrument>, String> {
        imago_stack::play(&self.0.to_bank(), setup).map_err(|error| error.to_string())
    }

    /// The patch in the format that a path's extension names.
    pub fn bytes_for(&self, path: &Path) -> Result<Vec<u8>, String> {
        match (extension(path).as_str(), &self.0) {
            ("toml", patch) => return Ok(patch.to_toml().into()),
            ("4ki", patch @ Patch::Instrument(_)) => patch.to_4klang(),
            ("4ki", Patch::Bank(_)) => {
                return Err("a bank does not fit in a .4ki; write a .4kp or .toml".into());
            }
            ("4kp", patch) => Patch::Bank(Box::new(patch.to_bank())).to_4klang(),
            _ => return Err("the name must end in .4ki, .4kp or .toml".into()),
        }
        .map_err(|error| error.to_string())
    }
}

fn extension(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_lowercase()
}
