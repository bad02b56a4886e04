//! `cargo xtask install`.

use std::env;
use std::path::PathBuf;

use anyhow::{Context, Result};

use crate::bundle;
use crate::layout::{Format, Platform, System};
use crate::replace::{copy, replace};
use crate::workspace::Workspace;

pub(crate) fn install(workspace: &Workspace) -> Result<()> {
    let system = Platform::current()?.system;
    let variable = if system == System::Windows { "LOCALAPPDATA" } else { "HOME" };
    let home = env::var_os(variable).map(PathBuf::from).filter(|home| home.is_absolute());
    let home = home.with_context(|| format!("{variable} is not set, so your plugin folders are unknown"))?;

    let manifest = bundle::plugins(workspace)?;
    for format in Format::ALL {
        let name = format.file_name(&manifest);
        let installed = home.join(plugin_folder(system, format)).join(&name);
        replace(&installed, |path| copy(&workspace.bundled().join(&name), path))?;
        println!("Installed {}", installed.display());
    }
    println!("A host that is running keeps the old plugins until you restart it.");
    Ok(())
}

/// The folder that each format's specification gives to one user's plugins.
fn plugin_folder(system: System, format: Format) -> &'static str {
    match (system, format) {
        (System::Linux, Format::Clap) => ".clap",
        (System::Linux, Format::Vst3) => ".vst3",
        (System::Windows, Format::Clap) => r"Programs\Common\CLAP",
        (System::Windows, Format::Vst3) => r"Programs\Common\VST3",
        (System::MacOs, Format::Clap) => "Library/Audio/Plug-Ins/CLAP",
        (System::MacOs, Format::Vst3) => "Library/Audio/Plug-Ins/VST3",
    }
}
