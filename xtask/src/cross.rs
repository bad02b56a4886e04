//! Cargo for other systems. It takes their standard library from rustup, or else has Debian's Rust build it.

use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result, ensure};

use crate::command::{read, succeeds};
use crate::prerequisites::system_packages;
use crate::workspace::Workspace;

pub(crate) const WINDOWS: &str = "x86_64-pc-windows-gnu";
const DEBIAN_RUST: &[&str] = &["rustc-web", "rust-web-src", "rust-web-clippy"];
const DEBIAN_RUSTC: &str = "/usr/bin/rustc";
const DEBIAN_CLIPPY: &str = "/usr/bin/cargo-clippy";

/// With no targets, it is plain Cargo.
pub(crate) fn cargo(workspace: &Workspace, subcommand: &str, targets: &[&str]) -> Result<Command> {
    let known = read(Command::new("rustc").args(["--print", "target-list"]))?;
    for target in targets {
        ensure!(known.lines().any(|known| known == *target), "Rust has no target `{target}`");
    }
    if subcommand != "clippy" && targets.contains(&WINDOWS) {
        system_packages(&["gcc-mingw-w64-x86-64-win32"])?;
    }
    let mut command = match targets.iter().find(|target| !has_library(target) && !add_library(target)) {
        None => workspace.cargo(subcommand),
        Some(target) => debian_cargo(workspace, subcommand).with_context(|| {
            format!("there is no standard library for {target}; try `rustup target add {target}`")
        })?,
    };
    command.args(targets.iter().flat_map(|target| ["--target", target]));
    Ok(command)
}

fn has_library(target: &str) -> bool {
    read(Command::new("rustc").args(["--print", "target-libdir", "--target", target]))
        .is_ok_and(|folder| Path::new(folder.trim()).is_dir())
}

fn add_library(target: &str) -> bool {
    succeeds(Command::new("rustup").args(["target", "add", target])) && has_library(target)
}

fn debian_cargo(workspace: &Workspace, subcommand: &str) -> Result<Command> {
    system_packages(DEBIAN_RUST)?;
    ensure!(Path::new(DEBIAN_RUSTC).exists(), "rustup cannot add it, and this is not Debian");
    let mut command = workspace.cargo(subcommand);
    if subcommand == "clippy" {
        command = Command::new(DEBIAN_CLIPPY);
        command.current_dir(&workspace.root).arg(subcommand);
    }
    // A folder of its own, so that the two compilers do not undo each other's work.
    command.env("CARGO_TARGET_DIR", workspace.target.join("cross"));
    command
        .env("RUSTC", DEBIAN_RUSTC)
        .env("RUSTC_BOOTSTRAP", "1")
        .arg("-Zbuild-std=std,panic_unwind,panic_abort");
    Ok(command)
}
