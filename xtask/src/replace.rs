//! Files and folders. They are replaced by renaming. Writing over a library would crash a host that has it loaded.

use std::path::Path;
use std::{fs, io, process};

use anyhow::{Context, Result};

/// Has `make` create the new file or folder at a path out of hosts' sight, then moves it to `destination`.
/// After a failure, what was there before still is.
pub(crate) fn replace(destination: &Path, make: impl FnOnce(&Path) -> Result<()>) -> Result<()> {
    let (folder, name) = destination.parent().zip(destination.file_name()).context("no file name")?;
    let staging = folder.join(format!(".imago-{}", process::id()));
    let (new, old) = (staging.join(name), staging.join("old"));
    let result = fs::create_dir_all(&staging)
        .map_err(Into::into)
        .and_then(|()| make(&new))
        .and_then(|()| Ok(swap(&new, destination, &old)?));
    let holds_the_only_copy = old.exists() && !destination.exists();
    // Windows keeps a library that is in use.
    if staging.exists() && (holds_the_only_copy || fs::remove_dir_all(&staging).is_err()) {
        eprintln!("warning: the previous {} is still in {}", name.display(), staging.display());
    }
    result.with_context(|| format!("cannot write {}", destination.display()))
}

fn swap(new: &Path, destination: &Path, old: &Path) -> io::Result<()> {
    // One rename replaces a file at a stroke, but not a folder, nor on Windows a loaded library.
    if fs::rename(new, destination).is_ok() {
        return Ok(());
    }
    fs::rename(destination, old)?;
    fs::rename(new, destination).or_else(|error| fs::rename(old, destination).and(Err(error)))
}

/// Copies a file, or a folder with all that it holds, and makes the folders above the copy.
pub(crate) fn copy(from: &Path, to: &Path) -> Result<()> {
    to.parent().map(fs::create_dir_all).transpose()?;
    if from.is_dir() {
        fs::create_dir(to)?;
        for entry in fs::read_dir(from)? {
            let entry = entry?;
            copy(&entry.path(), &to.join(entry.file_name()))?;
        }
    } else {
        fs::copy(from, to).with_context(|| format!("cannot copy {}", from.display()))?;
    }
    Ok(())
}

/// Writes a file, and makes the folders above it.
pub(crate) fn write(path: &Path, contents: impl AsRef<[u8]>) -> Result<()> {
    path.parent().map(fs::create_dir_all).transpose()?;
    fs::write(path, contents).with_context(|| format!("cannot write {}", path.display()))
}

/// Every file at any depth in a folder, in order, as a path from that folder with forward slashes.
pub(crate) fn files_in(folder: &Path) -> Result<Vec<String>> {
    let mut files = Vec::new();
    for entry in fs::read_dir(folder)? {
        let entry = entry?;
        let name = entry.file_name().to_string_lossy().into_owned();
        if entry.path().is_dir() {
            files.extend(files_in(&entry.path())?.into_iter().map(|file| format!("{name}/{file}")));
        } else {
            files.push(name);
        }
    }
    files.sort();
    Ok(files)
}

#[cfg(test)]
mod tests {
    use anyhow::bail;

    use super::*;

    fn folder_with(name: &'static str, text: &'static str) -> impl FnOnce(&Path) -> Result<()> {
        move |path| Ok(fs::create_dir(path).and_then(|()| fs::write(path.join(name), text))?)
    }

    #[test]
    fn whoever_has_the_old_file_open_keeps_its_bytes() {
        let folder = tempfile::tempdir().unwrap();
        let plugin = folder.path().join("Imago.clap");
        fs::write(&plugin, "old").unwrap();
        let loaded = fs::File::open(&plugin).unwrap();
        replace(&plugin, |path| Ok(fs::write(path, "new")?)).unwrap();
        assert_eq!(io::read_to_string(loaded).unwrap(), "old");
        assert_eq!(fs::read_to_string(&plugin).unwrap(), "new");
    }

    #[test]
    fn a_folder_is_replaced_whole_and_nothing_is_left_beside_it() {
        let folder = tempfile::tempdir().unwrap();
        let (source, plugin) = (folder.path().join("source"), folder.path().join("vst3/Imago.vst3"));
        replace(&plugin, folder_with("stale", "old")).unwrap();
        folder_with("library", "new")(&source).unwrap();
        replace(&plugin, |path| copy(&source, path)).unwrap();
        assert_eq!(fs::read_to_string(plugin.join("library")).unwrap(), "new");
        assert!(!plugin.join("stale").exists());
        assert_eq!(fs::read_dir(folder.path().join("vst3")).unwrap().count(), 1);
    }

    #[test]
    fn a_failure_leaves_the_old_plugin() {
        let folder = tempfile::tempdir().unwrap();
        let plugin = folder.path().join("Imago.vst3");
        replace(&plugin, folder_with("library", "old")).unwrap();
        let half_made = |path: &Path| {
            folder_with("library", "ne")(path)?;
            bail!("the disk is full")
        };
        let error = replace(&plugin, half_made).unwrap_err();
        assert!(format!("{error:#}").ends_with("Imago.vst3: the disk is full"));
        assert_eq!(fs::read_to_string(plugin.join("library")).unwrap(), "old");
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
    }
}
