//! The NSIS installer.

use std::path::Path;
use std::process::Command;

use anyhow::Result;

use super::{Installer, stem};
use crate::bundle::Bundled;
use crate::command::read;
use crate::replace::{copy, write};

pub(super) fn installer(bundled: &Bundled) -> Installer {
    let remedy = "install NSIS (on Debian, the package `nsis`) and put it on PATH";
    Installer { file_name: format!("{}-setup.exe", stem(bundled)), tool: "makensis", remedy, make }
}

fn make(bundled: &Bundled, _contents: &Path, work: &Path, installer: &Path) -> Result<()> {
    // The manifest allows no character in these that NSIS reads as more than text, and no path is in the script.
    let (manifest, files) = (&bundled.manifest, format!("../{}", stem(bundled)));
    let files = files.replace('/', std::path::MAIN_SEPARATOR_STR);
    // Only NSIS for other systems than Windows comes with 64-bit stubs. Either kind finds the 64-bit folders.
    let target = if cfg!(windows) { "x86-unicode" } else { "amd64-unicode" };
    let definitions = [
        ("NAME", manifest.name.as_str()),
        ("VENDOR", &manifest.vendor),
        ("VERSION", &manifest.version),
        ("FILES", &files),
        ("TARGET", target),
    ];
    let definitions = definitions.map(|(name, value)| format!("!define {name} \"{value}\"\n")).concat();
    write(&work.join("setup.nsi"), format!("\u{feff}{definitions}{}", include_str!("setup.nsi")))?;
    read(Command::new("makensis").current_dir(work).args(["-V2", "-WX", "setup.nsi"]))?;
    copy(&work.join("installer.exe"), installer)
}
