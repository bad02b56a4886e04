//! What users download: an archive, the system's installer, and their checksums.

mod archive;
mod debian;
mod macos;
mod notices;
#[cfg(test)]
mod tests;
mod windows;

use std::fmt::Write;
use std::fs;
use std::path::Path;
use std::process::Command;

use anyhow::Result;
use sha2::{Digest, Sha256};

use crate::bundle::Bundled;
use crate::layout::Format;
use crate::platform::System;
use crate::replace::{copy, write};
use crate::workspace::Workspace;

const NOTICES: &str = "THIRD-PARTY-NOTICES.txt";
const MANUAL: [&str; 4] = ["README.md", "LICENSE-MIT", "LICENSE-APACHE", "docs"];

/// One system's way to make an installer.
struct Installer {
    file_name: String,
    tool: &'static str,
    /// How to get the tool.
    remedy: &'static str,
    /// Takes the archive's folder, an empty one beside it, and the file to write.
    make: fn(&Bundled, &Path, &Path, &Path) -> Result<()>,
}

pub(crate) fn package(workspace: &Workspace, bundled: &Bundled) -> Result<()> {
    let notices = notices::gather(workspace, &bundled.platform)?;
    bundled.place(NOTICES, |path| write(path, notices))?;
    pack(&workspace.root, bundled, &installer(bundled))
}

fn installer(bundled: &Bundled) -> Installer {
    match bundled.platform.system {
        System::Linux => debian::installer(bundled),
        System::Windows => windows::installer(bundled),
        System::MacOs => macos::installer(bundled),
    }
}

/// Such as `imago-1.0.2-linux-x86_64`.
pub(crate) fn stem(bundled: &Bundled) -> String {
    format!("{}-{}-{}", plain_name(bundled), bundled.manifest.version, bundled.platform.name())
}

fn plain_name(bundled: &Bundled) -> String {
    bundled.manifest.name.to_lowercase().replace([' ', '_'], "-")
}

fn pack(root: &Path, bundled: &Bundled, installer: &Installer) -> Result<()> {
    let scratch = tempfile::tempdir()?;
    let (contents, work) = (scratch.path().join(stem(bundled)), scratch.path().join("work"));
    gather(root, bundled, &contents)?;
    fs::create_dir(&work)?;

    let is_zip = bundled.platform.system == System::Windows;
    let mut names = vec![format!("{}.{}", stem(bundled), if is_zip { "zip" } else { "tar.gz" })];
    bundled.place(&names[0], |path| {
        if is_zip { archive::zip(&contents, path) } else { archive::tar(&contents, path) }
    })?;
    let Installer { file_name, tool, remedy, make } = installer;
    if Command::new(tool).arg("--version").output().is_ok() {
        bundled.place(file_name, |path| make(bundled, &contents, &work, path))?;
        names.push(file_name.clone());
    } else {
        // One from an earlier build would pass for this one's.
        _ = fs::remove_file(bundled.folder.join(file_name));
        eprintln!("warning: {file_name} was not made, since {tool} is missing; {remedy}");
    }
    bundled.place("SHA256SUMS", |path| write(path, checksums(&bundled.folder, &names)?))
}

/// Fills the archive's folder.
fn gather(root: &Path, bundled: &Bundled, contents: &Path) -> Result<()> {
    let plugins = Format::ALL.map(|format| format.file_name(&bundled.manifest));
    for name in plugins.into_iter().chain([bundled.command_name(), bundled.app_name()]) {
        copy(&bundled.folder.join(&name), &contents.join(name))?;
    }
    copy(&bundled.folder.join(NOTICES), &contents.join("manual").join(NOTICES))?;
    MANUAL.into_iter().try_for_each(|name| copy(&root.join(name), &contents.join("manual").join(name)))
}

/// As `sha256sum` writes them.
fn checksums(folder: &Path, names: &[String]) -> Result<String> {
    let mut text = String::new();
    for name in names {
        Sha256::digest(fs::read(folder.join(name))?)
            .iter()
            .try_for_each(|byte| write!(text, "{byte:02x}"))?;
        writeln!(text, "  {name}")?;
    }
    Ok(text)
}
