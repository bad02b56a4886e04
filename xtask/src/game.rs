//! The games' part of the bundle: one library under the names that C, FMOD and Unity know it by.

use std::path::Path;
use std::process::Command;

use anyhow::{Result, ensure};

use crate::bundle::Bundled;
use crate::command::run;
use crate::platform::System;
use crate::replace::copy;
use crate::workspace::Workspace;

/// What a linker needs, on one system or another: the static library, and on Windows the shared one's stub.
const FOR_LINKING: [&str; 4] =
    ["libimago_game.a", "imago_game.lib", "imago_game.dll.lib", "libimago_game.dll.a"];

pub(crate) fn bundle(workspace: &Workspace, bundled: &Bundled, built: &Path) -> Result<()> {
    let system = bundled.platform.system;
    let (library, prefix) = (built.join(system.library("imago_game")), system.library_prefix());
    let fmod_prefix = if system == System::Linux { prefix } else { "" };
    // Unity loads a plugin before its mixers only if the name begins with `audioplugin`.
    for (prefix, stem) in [(prefix, "imago_game"), (fmod_prefix, "imago_fmod"), ("", "audioplugin_imago")] {
        let name = format!("{prefix}{stem}{}", system.library_suffix());
        bundled.place(&name, |path| {
            copy(&library, path)?;
            if system == System::MacOs {
                // The linker left the build folder's path in it, where programs would go on looking.
                run(Command::new("install_name_tool").args(["-id", &format!("@rpath/{name}")]).arg(path))?;
            }
            bundled.sign(path)
        })?;
    }
    let present: Vec<_> = FOR_LINKING.into_iter().filter(|name| built.join(name).exists()).collect();
    ensure!(!present.is_empty(), "building imago-game left no static library");
    for name in present {
        bundled.place(name, |path| copy(&built.join(name), path))?;
    }
    bundled.place("imago.h", |path| copy(&workspace.root.join("hosts/game/include/imago.h"), path))
}
