//! `cargo xtask`: the project's chores, written once for every system.

mod bundle;
mod command;
mod compile;
mod cross;
mod game;
mod install;
mod layout;
mod package;
mod platform;
mod prerequisites;
mod replace;
mod test;
mod wine;
mod workspace;

use std::env;
use std::ffi::OsString;
use std::process::{Command, ExitCode};

use anyhow::{Result, bail};

use crate::command::run;
use crate::workspace::Workspace;

const USAGE: &str = "\
Usage: cargo xtask TASK

  bundle         Build the plugins, programs, game libraries and installers into target/bundled
    --target TRIPLE             For another system, into target/TRIPLE/bundled
    --sign IDENTITY             On macOS, sign the code with this instead of ad hoc
    --sign-installer IDENTITY   On macOS, sign the .pkg
  install        Bundle, then put the plugins in your plugin folders
  test [ARGS]    Run every test, installing what is missing; ARGS go to cargo test
  soak           Play 32 instances for an hour of audio, under all that a host can do
  wine           Bundle for Windows, then install, play, upgrade and uninstall under Wine
  lint           Check formatting, lints and types: Python, and Rust for all three systems
  bench [ARGS]   Run the benchmarks; ARGS go to them
  docs           Write docs/parameters.md, and the panels' pictures in docs/images
  bank           Synthesize K88's bank into assets/k88-bank.packed";

fn main() -> ExitCode {
    match dispatch(&env::args_os().skip(1).collect::<Vec<_>>()) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error:#}");
            ExitCode::FAILURE
        }
    }
}

fn dispatch(arguments: &[OsString]) -> Result<()> {
    let Some((task, rest)) = arguments.split_first() else { bail!("name a task\n\n{USAGE}") };
    let workspace = Workspace::find()?;
    match (&*task.to_string_lossy(), rest) {
        ("bundle", _) => bundle::bundle(&workspace, bundle::Options::parse(rest)?, &[]).map(drop),
        ("wine", []) => wine::trial(&workspace),
        ("install", []) => install::install(&workspace),
        ("test", _) => test::test(&workspace, rest),
        ("soak", []) => test::soak(&workspace),
        ("lint", []) => test::lint(&workspace),
        ("bench", _) => {
            run(workspace.cargo("bench --workspace --bench peers --bench songs --bench pieces --").args(rest))
        }
        ("docs", []) => docs(&workspace),
        // A package of its own, so that the other tasks start without compiling the instruments.
        ("bank", []) => run(&mut workspace.cargo("run --package imago-bank")),
        ("help" | "--help" | "-h", _) => {
            println!("{USAGE}");
            Ok(())
        }
        (task @ ("wine" | "install" | "soak" | "lint" | "docs" | "bank"), _) => {
            bail!("{task} takes no arguments\n\n{USAGE}")
        }
        (task, _) => bail!("there is no task {task:?}\n\n{USAGE}"),
    }
}

/// Built as the tests are, whose work they then share.
fn docs(workspace: &Workspace) -> Result<()> {
    run(&mut workspace.cargo("build --release --workspace --bin imago-reference --example screenshot"))?;
    let program = |name: &str| Command::new(workspace.target.join("release").join(name));
    run(&mut program("imago-reference"))?;
    run(program("examples/screenshot").arg("docs"))
}
