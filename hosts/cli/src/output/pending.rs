//! A file that takes its name only when it is whole.

use std::fs::{self, File};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use tempfile::NamedTempFile;

/// Written beside its destination under a hidden name, and removed if dropped before `commit`.
pub struct PendingFile {
    temporary: NamedTempFile,
    destination: PathBuf,
}

impl PendingFile {
    pub fn create(path: &Path) -> Result<Self> {
        Self::beside(path).with_context(|| cannot_write(path))
    }

    fn beside(path: &Path) -> Result<Self> {
        // Through a link, so that the link stays one.
        let destination = fs::canonicalize(path).or_else(|_| std::path::absolute(path))?;
        let folder = destination.parent().context("it is a folder")?;
        ensure!(folder.is_dir(), "there is no folder {}", folder.display());
        let existing = fs::metadata(&destination).ok();
        if let Some(existing) = &existing {
            ensure!(existing.is_file(), "it is a folder or a device");
            ensure!(!existing.permissions().readonly(), "it is read-only");
        }
        // Made as any other file is, since a temporary file's own permissions would shut other users out.
        let temporary = tempfile::Builder::new()
            .prefix(".imago-")
            .suffix(".part")
            .make_in(folder, |path| File::create_new(path))?;
        if let Some(existing) = existing {
            // Some file systems have no permissions to set, which is no reason to stop.
            _ = temporary.as_file().set_permissions(existing.permissions());
        }
        Ok(Self { temporary, destination })
    }

    pub fn file(&self) -> &File {
        self.temporary.as_file()
    }

    pub fn commit(self) -> Result<()> {
        let failure = || cannot_write(&self.destination);
        self.temporary.as_file().sync_all().with_context(failure)?;
        self.temporary.persist(&self.destination).map_err(|failed| failed.error).with_context(failure)?;
        Ok(())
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
