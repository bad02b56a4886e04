//! Where the sources are, where Cargo builds, and how to call it.

use std::env;
use std::path::PathBuf;
use std::process::Command;

use anyhow::{Context, Result};
use serde_json::Value;

use crate::command::read;

pub(crate) struct Workspace {
    pub(crate) root: PathBuf,
    pub(crate) target: PathBuf,
}

impl Workspace {
    /// Asks Cargo, which alone knows every way of moving the target folder.
    pub(crate) fn find() -> Result<Self> {
        let metadata = read(cargo().args(["metadata", "--no-deps", "--format-version=1"]))?;
        let metadata: Value = serde_json::from_str(&metadata)?;
        let path = |key| metadata[key].as_str().map(PathBuf::from).context("Cargo's metadata is incomplete");
        Ok(Self { root: path("workspace_root")?, target: path("target_directory")? })
    }

    /// For this machine. Another target's is beside that target's build, where no host here will look.
    pub(crate) fn bundled(&self) -> PathBuf {
        self.target.join("bundled")
    }

    /// Cargo in the root folder, with arguments that are split at spaces.
    pub(crate) fn cargo(&self, arguments: &str) -> Command {
        let mut command = cargo();
        command.current_dir(&self.root).env("CARGO_TARGET_DIR", &self.target).args(arguments.split(' '));
        command
    }
}

fn cargo() -> Command {
    Command::new(env::var_os("CARGO").unwrap_or_else(|| "cargo".into()))
}
