//! A file that takes its name only when it is whole, with errors that name it.

use std::fs::File;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use imago_core::file::Pending;

pub struct PendingFile {
    pending: Pending,
    path: PathBuf,
}

impl PendingFile {
    pub fn create(path: &Path) -> Result<Self> {
        Ok(Self { pending: Pending::create(path).with_context(|| cannot_write(path))?, path: path.into() })
    }

    pub fn file(&self) -> &File {
        self.pending.file()
    }

    pub fn commit(self) -> Result<()> {
        self.pending.commit().with_context(|| cannot_write(&self.path))
    }
}

pub fn cannot_write(path: &Path) -> String {
    format!("cannot write {}", path.display())
}

/// Refuses an output that would replace an input.
pub fn ensure_distinct(output: &Path, input: &Path) -> Result<()> {
    // Only regular files are compared, since opening a pipe to do so would use it up.
    let is_same =
        output.is_file() && input.is_file() && same_file::is_same_file(output, input).unwrap_or(false);
    ensure!(!is_same, "{} is also an input; choose another name for the output", output.display());
    Ok(())
}
