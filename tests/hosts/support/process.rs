//! Other programs: running them, and doing without them.

use std::fs::OpenOptions;
use std::io::{self, Write};
use std::path::PathBuf;
use std::process::Command;
use std::{env, thread};

use super::bundle::target;

/// Runs a program that must succeed, and returns its standard output.
pub fn output_of(command: &mut Command) -> String {
    let output = command.output().unwrap_or_else(|error| panic!("{command:?}: {error}"));
    let [printed, complaints] = [&output.stdout, &output.stderr].map(|bytes| String::from_utf8_lossy(bytes));
    assert!(output.status.success(), "{command:?}: {}\n{printed}\n{complaints}", output.status);
    printed.into()
}

/// Whether a program starts. If not, says that the running test is skipped for want of it.
pub fn require(command: &mut Command, remedy: &str) -> bool {
    let found = command.output().is_ok();
    if !found {
        skip(&format!("{} is missing; {remedy}", command.get_program().display()));
    }
    found
}

/// The Python that has pedalboard. If there is none, says that the running test is skipped.
pub fn pedalboard_python() -> Option<PathBuf> {
    if !target().join("venv/requirements.txt").exists() {
        skip("pedalboard is not installed; `cargo xtask test` installs it");
        return None;
    }
    Some(target().join(if cfg!(windows) { "venv/Scripts/python.exe" } else { "venv/bin/python" }))
}

/// Says so past the test runner, which hides what a passing test prints.
pub fn skip(reason: &str) {
    let line = format!("SKIPPED {}: {reason}\n", test_name());
    io::stderr().write_all(line.as_bytes()).unwrap();
    if let Some(log) = env::var_os("IMAGO_SKIP_LOG") {
        OpenOptions::new().append(true).open(log).unwrap().write_all(line.as_bytes()).unwrap();
    }
}

fn test_name() -> String {
    thread::current().name().unwrap().into()
}

/// Tests that need a process to themselves, for its memory or its display.
#[cfg(target_os = "linux")]
pub mod alone {
    use super::*;
    use crate::support::bundle::{BUNDLED, Plugin, plugins};

    const CHOSEN: &str = "IMAGO_TESTED_PLUGIN";

    /// The plugin to test, if this process was started by [`rerun`].
    pub fn plugin() -> Option<Plugin> {
        let chosen = env::var(CHOSEN).ok()?;
        Some(plugins().find(|plugin| plugin.descriptor.id == chosen).unwrap())
    }

    pub fn is_alone() -> bool {
        env::var_os(CHOSEN).is_some()
    }

    /// Runs the running test again for each plugin, in a new process with these variables.
    pub fn rerun(variables: &[(&str, &str)]) {
        plugins().for_each(|plugin| rerun_for(plugin.descriptor.id, variables));
    }

    /// For a test that takes all plugins at once.
    pub fn rerun_once() {
        rerun_for("all", &[]);
    }

    /// What runs the running test again.
    pub fn command(chosen: &str) -> Command {
        let mut command = Command::new(env::current_exe().unwrap());
        command.args(["--exact", &test_name(), "--nocapture"]);
        command.env(CHOSEN, chosen).env("IMAGO_BUNDLED", &*BUNDLED);
        command
    }

    pub fn rerun_for(chosen: &str, variables: &[(&str, &str)]) {
        let printed = output_of(command(chosen).envs(variables.iter().copied()));
        print!("{printed}");
        assert!(printed.contains("1 passed"));
    }
}
