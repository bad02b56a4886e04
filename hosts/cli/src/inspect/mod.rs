//! `imago inspect`: the instances that are running in any process.

mod json;
mod table;
mod view;
mod waveform;

use std::io::{self, IsTerminal};
use std::sync::mpsc::RecvTimeoutError;

use anyhow::Result;
use console::Term;
use imago_inspect::Inspector;

use crate::play::keys::{self, Key};
use crate::{interrupt, print, tell};
use view::View;

pub fn run(as_json: bool) -> Result<()> {
    let inspector = Inspector::default();
    let is_dumb = std::env::var_os("TERM").is_some_and(|name| name == "dumb");
    if !as_json && io::stdout().is_terminal() && !is_dumb {
        return watch(inspector);
    }
    let survey = inspector.snapshot()?;
    table::omissions(&survey).iter().for_each(|omission| tell(format_args!("warning: {omission}")));
    print(&if as_json { json::of(&survey) } else { table::lines(&survey).join("\n") + "\n" })
}

fn watch(mut inspector: Inspector) -> Result<()> {
    let mut survey = inspector.look()?;
    interrupt::catch();
    #[cfg(unix)]
    let _restores_on_drop = crate::play::terminal::KeyMode::enter();
    let (keys, screen, mut view) = (keys::listen(), Screen::enter()?, View::default());
    while interrupt::check().is_ok() {
        let (rows, columns) = Term::stdout().size();
        screen.show(&view.lines(&survey, rows.into(), usize::from(columns).saturating_sub(1)))?;
        match keys.recv_timeout(Inspector::PERIOD) {
            Ok(Key::Letter('q')) => break,
            Ok(key) => view.press(key, &survey),
            Err(RecvTimeoutError::Timeout) => {}
            Err(RecvTimeoutError::Disconnected) => std::thread::sleep(Inspector::PERIOD),
        }
        survey = inspector.look()?;
    }
    Ok(())
}

/// The terminal's second screen, without a cursor, until it is dropped.
struct Screen;

impl Screen {
    fn enter() -> Result<Self> {
        // Asking is what turns on escape sequences in a Windows console.
        Term::stdout().features().colors_supported();
        Term::stdout().write_str("\x1b[?1049h\x1b[?25l")?;
        Ok(Self)
    }

    /// Each line is wiped only beyond its new end, so that nothing flickers.
    fn show(&self, lines: &[String]) -> Result<()> {
        Ok(Term::stdout().write_str(&format!("\x1b[H{}\x1b[J", lines.join("\x1b[K\r\n")))?)
    }
}

impl Drop for Screen {
    fn drop(&mut self) {
        _ = Term::stdout().write_str("\x1b[?25h\x1b[?1049l");
    }
}
