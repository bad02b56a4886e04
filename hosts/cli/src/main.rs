//! The `imago` command: lists the catalogue and renders from it.

mod args;
mod check;
mod convert;
mod export;
mod inspect;
mod interrupt;
mod limits;
mod listing;
mod note_writer;
mod output;
mod pack;
mod play;
mod plot;
mod render;
mod subject;
mod vocode;

use std::fmt::Display;
use std::io::{self, Write};
use std::process::ExitCode;

use anyhow::{Context, Result};
use clap::{CommandFactory, Parser};

use args::Command;
use interrupt::Interrupted;
use subject::{Subject, find_instrument};

fn main() -> ExitCode {
    let Err(error) = run(Command::parse()) else { return ExitCode::SUCCESS };
    tell(format_args!("error: {error:#}"));
    if error.is::<Interrupted>() { ExitCode::from(130) } else { ExitCode::FAILURE }
}

fn run(command: Command) -> Result<()> {
    match command {
        Command::List => print(&listing::catalogue()),
        Command::Params { what, preset, json } => {
            let subject = Subject::find(&what, preset.as_deref())?;
            print(&if json { listing::params_json(&subject) } else { listing::params(&subject) })
        }
        Command::Presets { id } => print(&listing::presets(find_instrument(&id)?)),
        Command::Render(args) => render::run(&Subject::find(&args.what, args.preset.as_deref())?, &args),
        Command::Play(args) => play::run(args),
        Command::Check(args) => check::run(&args),
        Command::Vocode(args) => vocode::run(&args),
        Command::Convert { input, output } => convert::run(&input, &output),
        Command::Pack { score, output } => pack::run(&score, &output),
        Command::Export(args) => export::run(&args),
        Command::Inspect { json } => inspect::run(json),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Command::command(), "imago", &mut script);
            print(&String::from_utf8_lossy(&script))
        }
    }
}

fn print(text: &str) -> Result<()> {
    match io::stdout().write_all(text.as_bytes()) {
        // A reader such as `head` has seen all that it wants.
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(()),
        result => result.context("cannot write to standard output"),
    }
}

/// Writes a line to standard error. Unlike `eprintln!`, it does not panic when nobody listens.
fn tell(message: impl Display) {
    _ = writeln!(io::stderr(), "{message}");
}
