//! Reading within a limit, and writing that leaves an old file alone until the new one is whole.

use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

/// Reads no further than one byte past `limit`, which tells the caller that there is more.
pub fn read_up_to(path: &Path, limit: usize) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    File::open(path)?.take(limit as u64 + 1).read_to_end(&mut bytes)?;
    Ok(bytes)
}

/// In lower case, and empty if there is none.
pub fn extension(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_lowercase()
}

/// A stem for the file of anything that a user has named, which is valid and visible on Linux, macOS and
/// Windows, and leads into no other folder. Different names may give the same stem.
pub fn portable_stem(name: &str) -> String {
    const MOST_BYTES: usize = 96;
    let plain = name.replace(|letter: char| !letter.is_alphanumeric() && !" -_()".contains(letter), "_");
    let stem = plain.trim_start();
    let stem = stem[..stem.floor_char_boundary(MOST_BYTES)].trim_end();
    // Windows keeps these for devices, whatever their extension.
    let is_device = match stem.to_lowercase().split_at_checked(3) {
        Some(("con" | "prn" | "aux" | "nul", "")) => true,
        Some(("com" | "lpt", port)) => port.chars().count() == 1 && port.chars().all(char::is_numeric),
        _ => false,
    };
    if is_device || stem.is_empty() { format!("{stem}_") } else { stem.into() }
}

/// Writes a file in one go, through a [`Pending`] one.
pub fn write_whole(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let pending = Pending::create(path)?;
    pending.file().write_all(bytes)?;
    pending.commit()
}

/// Written beside its destination under a hidden name, and removed if dropped before `commit`.
pub struct Pending {
    temporary: NamedTempFile,
    destination: PathBuf,
}

impl Pending {
    pub fn create(path: &Path) -> io::Result<Self> {
        let refuse = |cause: &str| Err(io::Error::other(cause));
        // Through a link, so that the link stays one.
        let destination = fs::canonicalize(path).or_else(|_| std::path::absolute(path))?;
        let Some(folder) = destination.parent() else { return refuse("it is a folder") };
        let existing = fs::metadata(&destination).ok();
        match &existing {
            _ if !folder.is_dir() => return refuse(&format!("there is no folder {}", folder.display())),
            Some(existing) if !existing.is_file() => return refuse("it is a folder or a device"),
            Some(existing) if existing.permissions().readonly() => return refuse("it is read-only"),
            _ => {}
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

    /// Gives the file its name.
    pub fn commit(self) -> io::Result<()> {
        self.temporary.as_file().sync_all()?;
        self.temporary.persist(&self.destination).map(drop).map_err(|failed| failed.error)
    }

    /// The same, but it fails if a file has that name.
    pub fn commit_new(self) -> io::Result<()> {
        self.temporary.as_file().sync_all()?;
        self.temporary.persist_noclobber(&self.destination).map(drop).map_err(|failed| failed.error)
    }
}
