//! Where the sources are, where Cargo builds, and how to call it.

use std::env;
use std::path::PathBuf;
use std::process::{Command, Stdio};

use anyhow::{Context, Result, ensure};
use serde_json::Value;

use crate::command::read;

/// Built together, so that they and the tests have one set of features and nothing is compiled twice.
const SHIPPED: &[&str] = &["imago-plugin", "imago-cli", "imago-game"];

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

    pub(crate) fn bundled(&self) -> PathBuf {
        self.target.join("bundled")
    }

    /// Cargo in the root folder, with arguments that are split at spaces.
    pub(crate) fn cargo(&self, arguments: &str) -> Command {
        let mut command = cargo();
        command.current_dir(&self.root).env("CARGO_TARGET_DIR", &self.target).args(arguments.split(' '));
        command
    }

    /// Builds all that ships, and returns the file of one package's `cdylib` or `bin`.
    pub(crate) fn build(&self, package: &str, kind: &str) -> Result<PathBuf> {
        let mut command = self.cargo("build --release --message-format=json-render-diagnostics");
        command.args(SHIPPED.iter().flat_map(|package| ["--package", package]));
        let output = command.stderr(Stdio::inherit()).output().context("cannot start Cargo")?;
        ensure!(output.status.success(), "the build failed");
        let messages = String::from_utf8(output.stdout)?;
        let is_wanted = |message: &Value| {
            let id = message["package_id"].as_str().unwrap_or_default();
            message["reason"] == "compiler-artifact"
                && id.contains(&format!("#{package}@"))
                && message["target"]["kind"][0] == kind
        };
        (messages.lines().filter_map(|line| serde_json::from_str(line).ok()).find(is_wanted))
            .and_then(|artifact| artifact["filenames"][0].as_str().map(PathBuf::from))
            .with_context(|| format!("building {package} left no {kind}"))
    }
}

fn cargo() -> Command {
    Command::new(env::var_os("CARGO").unwrap_or_else(|| "cargo".into()))
}
