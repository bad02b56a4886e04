//! Compiles all that ships.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use anyhow::{Context, Result, ensure};
use serde_json::Value;

use crate::command::run;
use crate::cross;
use crate::platform::Platform;
use crate::workspace::Workspace;

/// Built together, so that they and the tests have one set of features and nothing is compiled twice.
pub(crate) const SHIPPED: [&str; 4] = ["imago-plugin", "imago-cli", "imago-app", "imago-game"];
/// What a Mac's two processors each have their own of.
const MAC_FILES: [&str; 5] =
    ["libimago_plugin.dylib", "imago", "imago-app", "libimago_game.dylib", "libimago_game.a"];

/// Returns the folder that holds the libraries and programs. `extras` are further packages.
pub(crate) fn compile(workspace: &Workspace, platform: &Platform, extras: &[&str]) -> Result<PathBuf> {
    let mut command = cross::cargo(workspace, "build", &platform.targets())?;
    command.args(["--release", "--message-format=json-render-diagnostics"]);
    command.args(SHIPPED.iter().chain(extras).flat_map(|package| ["--package", package]));
    let output = command.stderr(Stdio::inherit()).output().context("cannot start Cargo")?;
    ensure!(output.status.success(), "the build failed");
    let messages = String::from_utf8(output.stdout)?;
    let folders: Vec<PathBuf> =
        (messages.lines().filter_map(|line| serde_json::from_str::<Value>(line).ok()))
            .filter(|message| message["target"]["name"] == "imago")
            .filter_map(|message| Some(Path::new(message["executable"].as_str()?).parent()?.into()))
            .collect();
    if let [_, _] = folders.as_slice() {
        return join_processors(&folders, workspace.target.join("universal"));
    }
    folders.into_iter().next().context("the build left no command")
}

fn join_processors(folders: &[PathBuf], joined: PathBuf) -> Result<PathBuf> {
    fs::create_dir_all(&joined)?;
    for name in MAC_FILES {
        let parts = folders.iter().map(|folder| folder.join(name));
        run(Command::new("lipo").arg("-create").args(parts).arg("-output").arg(joined.join(name)))?;
    }
    Ok(joined)
}
