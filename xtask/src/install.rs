//! `cargo xtask install`.

use std::env;
use std::path::PathBuf;

use anyhow::{Context, Result};

use crate::bundle::{Options, plugins_and_programs};
use crate::layout::Format;
use crate::platform::System;
use crate::replace::{copy, replace};
use crate::workspace::Workspace;

pub(crate) fn install(workspace: &Workspace) -> Result<()> {
    let system = System::current()?;
    let variable = if system == System::Windows { "LOCALAPPDATA" } else { "HOME" };
    let home = env::var_os(variable).map(PathBuf::from).filter(|home| home.is_absolute());
    let home = home.with_context(|| format!("{variable} is not set, so your plugin folders are unknown"))?;

    let (bundled, _) = plugins_and_programs(workspace, Options::default(), &[])?;
    for format in Format::ALL {
        let name = format.file_name(&bundled.manifest);
        let installed = home.join(plugin_folder(system, format)).join(&name);
        replace(&installed, |path| copy(&bundled.folder.join(&name), path))?;
        println!("Installed {}", installed.display());
    }
    println!("A host that is running keeps the old plugins until you restart it.");
    Ok(())
}

/// The folder that each format's specification gives to one user's plugins.
pub(crate) fn plugin_folder(system: System, format: Format) -> &'static str {
    match (system, format) {
        (System::Linux, Format::Clap) => ".clap",
        (System::Linux, Format::Vst3) => ".vst3",
        (System::Windows, Format::Clap) => r"Programs\Common\CLAP",
        (System::Windows, Format::Vst3) => r"Programs\Common\VST3",
        (System::MacOs, Format::Clap) => "Library/Audio/Plug-Ins/CLAP",
        (System::MacOs, Format::Vst3) => "Library/Audio/Plug-Ins/VST3",
    }
}
