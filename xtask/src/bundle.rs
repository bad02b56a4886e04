//! `cargo xtask bundle`.

use std::env::consts::EXE_SUFFIX;
use std::process::Command;

use anyhow::Result;
use imago_manifest::Manifest;

use crate::command::run;
use crate::layout::{self, Format, Platform, System};
use crate::replace::{copy, replace};
use crate::workspace::Workspace;

pub(crate) fn bundle(workspace: &Workspace) -> Result<()> {
    plugins(workspace)?;
    let built = workspace.build("imago-cli", "bin")?;
    let command = workspace.bundled().join(format!("imago{EXE_SUFFIX}"));
    replace(&command, |path| copy(&built, path))?;
    println!("Bundled {}", command.display());
    crate::game::bundle(workspace)
}

/// Bundles the plugins in both formats, and returns the manifest that it followed.
pub(crate) fn plugins(workspace: &Workspace) -> Result<Manifest> {
    let manifest = Manifest::load(&workspace.root)?;
    let platform = Platform::current()?;
    let library = workspace.build("imago-plugin", "cdylib")?;
    for format in Format::ALL {
        let bundle = workspace.bundled().join(format.file_name(&manifest));
        replace(&bundle, |path| {
            layout::write(&manifest, format, platform, &library, path)?;
            // Apple silicon loads no unsigned code; an ad hoc signature is enough.
            if platform.system == System::MacOs {
                run(Command::new("codesign").args(["--force", "--sign", "-"]).arg(path))?;
            }
            Ok(())
        })?;
        println!("Bundled {}", bundle.display());
    }
    Ok(manifest)
}
