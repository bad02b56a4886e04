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
pub(crate) const PROGRAMS: [&str; 3] = ["imago-plugin", "imago-cli", "imago-app"];
pub(crate) const GAME: &str = "imago-game";

/// Returns the folder that holds the plugin library and the programs. `extras` are further packages.
pub(crate) fn programs(workspace: &Workspace, platform: &Platform, extras: &[&str]) -> Result<PathBuf> {
    let mut command = cross::cargo(workspace, "build", &platform.targets())?;
    command.arg("--release").args(PROGRAMS.iter().chain(extras).flat_map(|package| ["--package", package]));
    join(workspace, build(command, "imago")?, &["libimago_plugin.dylib", "imago", "imago-app"])
}

/// Returns the folder that holds the games' shared and static library.
pub(crate) fn game(workspace: &Workspace, platform: &Platform) -> Result<PathBuf> {
    let mut command = cross::cargo(workspace, "rustc", &platform.targets())?;
    command.args(["--profile=game", "--lib", "--crate-type=cdylib,staticlib", "--package", GAME]);
    join(workspace, build(command, "imago_game")?, &["libimago_game.dylib", "libimago_game.a"])
}

/// Returns the folder in which Cargo has put the crate of this name, for each target.
fn build(mut command: Command, name: &str) -> Result<Vec<PathBuf>> {
    command.arg("--message-format=json-render-diagnostics").stderr(Stdio::inherit());
    let output = command.output().context("cannot start Cargo")?;
    ensure!(output.status.success(), "the build failed");
    Ok((String::from_utf8(output.stdout)?.lines())
        .filter_map(|line| serde_json::from_str::<Value>(line).ok())
        .filter(|message| message["target"]["name"] == name)
        .filter_map(|message| Some(Path::new(message["filenames"][0].as_str()?).parent()?.into()))
        .collect())
}

/// Several folders are those of a Mac's processors, whose files are made universal.
fn join(workspace: &Workspace, mut folders: Vec<PathBuf>, mac_files: &[&str]) -> Result<PathBuf> {
    if folders.len() < 2 {
        return folders.pop().context("the build left nothing");
    }
    let joined = workspace.target.join("universal");
    fs::create_dir_all(&joined)?;
    for name in mac_files {
        let parts = folders.iter().map(|folder| folder.join(name));
        run(Command::new("lipo").arg("-create").args(parts).arg("-output").arg(joined.join(name)))?;
    }
    Ok(joined)
}
