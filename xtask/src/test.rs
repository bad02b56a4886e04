//! `cargo xtask test`, `soak` and `lint`.

use std::ffi::OsString;
use std::process::Command;
use std::{env, fs};

use anyhow::Result;

use crate::bundle::{Options, bundle};
use crate::command::{read, run, succeeds};
use crate::cross;
use crate::platform::Platform;
use crate::prerequisites::{PEDALBOARD_PACKAGES, WINDOW_PACKAGES, python, system_packages};
use crate::workspace::Workspace;

pub(crate) fn test(workspace: &Workspace, arguments: &[OsString]) -> Result<()> {
    let pedalboard =
        system_packages(PEDALBOARD_PACKAGES).and_then(|()| python(workspace, "venv", "requirements.txt"));
    for installation in [system_packages(WINDOW_PACKAGES), pedalboard.map(drop)] {
        match installation {
            // Nobody reads a warning there, and the run would pass with tests left out.
            Err(error) if env::var_os("CI").is_some() => return Err(error),
            Err(error) => eprintln!("warning: {error:#}"),
            Ok(()) => {}
        }
    }
    // Only Debian 12 has the version that the scripts are written for.
    if let Err(error) = system_packages(&["ardour"]) {
        eprintln!("warning: {error:#}");
    }
    bundle(workspace, Options::default(), &[])?;

    let skip_log = workspace.target.join("skipped-tests.txt");
    fs::write(&skip_log, "")?;
    let result = run(workspace
        .cargo("test --release --workspace --no-fail-fast")
        .args(arguments)
        .env("IMAGO_BUNDLED", workspace.bundled())
        .env("IMAGO_SKIP_LOG", &skip_log));
    match fs::read_to_string(&skip_log)?.as_str() {
        "" => println!("No host test lacked a tool."),
        skipped => print!("{skipped}"),
    }
    result
}

/// The soak test, for an hour of audio.
pub(crate) fn soak(workspace: &Workspace) -> Result<()> {
    bundle(workspace, Options::default(), &[])?;
    run(workspace
        .cargo("test --release --workspace --test hosts soak:: -- --nocapture")
        .env("IMAGO_BUNDLED", workspace.bundled())
        .env("IMAGO_SOAK_SECONDS", "3600"))
}

pub(crate) fn lint(workspace: &Workspace) -> Result<()> {
    for (subcommand, component) in [("fmt", "rustfmt"), ("clippy", "clippy")] {
        if !succeeds(workspace.cargo(subcommand).arg("--version")) {
            run(Command::new("rustup").args(["component", "add", component]))?;
        }
    }
    run(&mut workspace.cargo("fmt --all --check"))?;

    // Its own, so that the tests can be set up at the same time.
    let python = python(workspace, "venv-lint", "requirements-lint.txt")?;
    let module = |arguments: &[&str]| {
        run(Command::new(&python).current_dir(&workspace.root).arg("-m").args(arguments))
    };
    module(&["ruff", "check"])?;
    module(&["ruff", "format", "--check"])?;
    let sources = read(Command::new("git").current_dir(&workspace.root).args(["ls-files", "-z", "*.py"]))?;
    let sources: Vec<_> = sources.split_terminator('\0').collect();
    module(&[&["mypy", "--"], sources.as_slice()].concat())?;

    run(&mut workspace.cargo("clippy --workspace --all-targets -- --deny warnings"))?;
    let mut others = cross::cargo(workspace, "clippy", &[cross::WINDOWS, Platform::MACS[0]])?;
    run(others.args("--workspace -- --deny warnings".split(' ')))
}
