//! The games' part of the bundle: one library under the names that C, FMOD and Unity know it by.

use std::env::consts::{DLL_PREFIX, DLL_SUFFIX};
use std::path::Path;
use std::process::Command;

use anyhow::{Result, ensure};

use crate::command::run;
use crate::layout::{Platform, System};
use crate::replace::{copy, replace};
use crate::workspace::Workspace;

/// What a linker needs, on one system or another: the static library, and on Windows the shared one's stub.
const FOR_LINKING: [&str; 4] =
    ["libimago_game.a", "imago_game.lib", "imago_game.dll.lib", "libimago_game.dll.a"];

pub(crate) fn bundle(workspace: &Workspace) -> Result<()> {
    let (library, system) = (workspace.build("imago-game", "cdylib")?, Platform::current()?.system);
    let place = |name: &str, make: &dyn Fn(&Path) -> Result<()>| -> Result<()> {
        let destination = workspace.bundled().join(name);
        replace(&destination, make)?;
        println!("Bundled {}", destination.display());
        Ok(())
    };
    let fmod_prefix = if system == System::Linux { DLL_PREFIX } else { "" };
    // Unity loads a plugin before its mixers only if the name begins with `audioplugin`.
    for (prefix, stem) in [(DLL_PREFIX, "imago_game"), (fmod_prefix, "imago_fmod"), ("", "audioplugin_imago")]
    {
        let name = format!("{prefix}{stem}{DLL_SUFFIX}");
        place(&name, &|path| {
            copy(&library, path)?;
            if system == System::MacOs {
                // The linker left the build folder's path in it, where programs would go on looking.
                run(Command::new("install_name_tool").args(["-id", &format!("@rpath/{name}")]).arg(path))?;
                run(Command::new("codesign").args(["--force", "--sign", "-"]).arg(path))?;
            }
            Ok(())
        })?;
    }
    let built: Vec<_> =
        FOR_LINKING.into_iter().filter(|name| library.with_file_name(name).exists()).collect();
    ensure!(!built.is_empty(), "building imago-game left no static library");
    for name in built {
        place(name, &|path| copy(&library.with_file_name(name), path))?;
    }
    place("imago.h", &|path| copy(&workspace.root.join("hosts/game/include/imago.h"), path))
}
