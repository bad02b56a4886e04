//! What `imago play` shows: on a terminal a few lines that are drawn in place, and elsewhere a log.

use std::path::PathBuf;

use anyhow::Result;
use console::{Style, Term, truncate_str};
use imago_score::ScorePicture;
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

use super::knobs::Knob;
use super::session::Session;
use crate::tell;

const KEYS: &str = "↑↓ choose  ←→ move  ,. fine  0-9 jump  space fire  d reset  r reload  q quit";
const FLOOR_DB: f32 = -60.0;
const FALL_DB_PER_FRAME: f32 = 0.75;
const CLIP_HOLD_FRAMES: u32 = 80;
const MOST_KNOB_ROWS: usize = 19;
/// For the title, the help, the keys, a message and the gaps between them.
const OTHER_ROWS: usize = 9;
const VALUE_COLUMNS: usize = 12;

pub struct Display {
    /// It knows how to draw over its own lines, and wipes them when it is dropped.
    screen: ProgressBar,
    level_db: f32,
    clip_frames: u32,
    /// The outcome of the last reload.
    news: Option<Result<String, String>>,
}

fn style() -> Style {
    Style::new().for_stderr()
}

/// A file's own words must not steer the terminal.
fn plain(text: &str) -> String {
    text.replace(char::is_control, " ")
}

fn clock(session: &Session) -> String {
    let seconds = session.remote.frames_played() / u64::from(session.rate_hz);
    format!("{}:{:02}", seconds / 60, seconds % 60)
}

impl Display {
    pub fn new(session: &Session) -> Result<Self> {
        let screen = ProgressBar::no_length().with_style(ProgressStyle::with_template("{msg}")?);
        let screen = screen.with_finish(ProgressFinish::AndClear);
        let display = Self { screen, level_db: FLOOR_DB, clip_frames: 0, news: None };
        display.log(&format!("playing {} at {} Hz", plain(&session.subject.title()), session.rate_hz));
        Ok(display)
    }

    /// For what a terminal shows anyway.
    pub fn log(&self, line: &str) {
        if self.screen.is_hidden() {
            tell(line);
        }
    }

    /// Warnings that come of it stay above the display.
    pub fn reload(&mut self, session: &mut Session, saved: &[PathBuf]) {
        let news = match self.screen.suspend(|| session.reload(saved)) {
            Ok(()) => Ok(format!("reloaded at {}", clock(session))),
            Err(error) => Err(plain(&format!("error: {error:#} (the last good version goes on)"))),
        };
        self.log(news.as_ref().unwrap_or_else(|error| error));
        self.news = Some(news);
    }

    pub fn draw(&mut self, session: &Session) {
        if self.screen.is_hidden() {
            return;
        }
        let (rows, columns) = Term::stderr().size();
        let (rows, columns) = (usize::from(rows), usize::from(columns).max(2) - 1);
        let shown = session.knobs.len().min(rows.saturating_sub(OTHER_ROWS).clamp(1, MOST_KNOB_ROWS));
        let first = session.chosen.saturating_sub(shown / 2).min(session.knobs.len() - shown);
        let name_columns = session.knobs.iter().map(|knob| knob.name().chars().count()).max().unwrap_or(0);
        let bar_columns = columns.saturating_sub(name_columns + VALUE_COLUMNS + 6).clamp(4, 41);

        let mut lines = vec![self.heading(session), " ".into()];
        for (number, knob) in session.knobs.iter().enumerate().skip(first).take(shown) {
            let is_chosen = number == session.chosen;
            let (mark, look) = if is_chosen { ('>', style().yellow().bold()) } else { (' ', style()) };
            let name = look.apply_to(format!("{mark} {:name_columns$}", knob.name()));
            let value = look.apply_to(knob.format(session.value(knob)));
            lines.push(format!("{name}  {}  {value}", bar(session, knob, bar_columns, &look)));
        }
        let place = if shown < session.knobs.len() {
            format!("{}/{}  ", session.chosen + 1, session.knobs.len())
        } else {
            String::new()
        };
        let help = session.knobs.get(session.chosen).map_or("", Knob::help);
        lines.extend([
            " ".into(),
            format!("  {place}{}", plain(help)),
            style().dim().apply_to(KEYS).to_string(),
        ]);
        let mut lines: Vec<_> =
            lines.iter().map(|line| truncate_str(line, columns, "…").into_owned()).collect();
        // An error is left to wrap, since its end holds the cause.
        lines.extend(self.news.iter().map(|news| match news {
            Ok(news) => style().green().apply_to(news).to_string(),
            Err(error) => style().red().apply_to(error).to_string(),
        }));
        self.screen.set_message(lines.join("\n"));
    }

    fn heading(&mut self, session: &Session) -> String {
        let peak = session.monitor.peaks().into_iter().fold(0.0, f32::max);
        self.level_db = (20.0 * peak.log10()).max(self.level_db - FALL_DB_PER_FRAME).max(FLOOR_DB);
        let score = session.monitor.picture().get::<ScorePicture>();
        let clips = score.map_or(peak, |picture| picture.peak_before_limiter) > 1.0;
        self.clip_frames = if clips { CLIP_HOLD_FRAMES } else { self.clip_frames.saturating_sub(1) };

        let lit = ((1.0 - self.level_db / FLOOR_DB).min(1.0) * 20.0).round() as usize;
        let meter = format!(
            "{}{}",
            style().green().apply_to("■".repeat(lit)),
            style().dim().apply_to("·".repeat(20 - lit))
        );
        let reading =
            if self.level_db > FLOOR_DB { format!("{:>3.0} dB", self.level_db) } else { " -∞ dB".into() };
        let clip = style().red().bold().apply_to(if self.clip_frames > 0 { "CLIP" } else { "" });
        format!(
            "{}   {}   {meter} {reading} {clip}",
            style().bold().apply_to(plain(&session.subject.title())),
            clock(session)
        )
    }
}

/// Filled as far as the engine has the knob, with a dot where it is set.
fn bar(session: &Session, knob: &Knob, columns: usize, look: &Style) -> String {
    let column = |value: f32| (knob.param.normalize(value) * (columns - 1) as f32).round() as usize;
    let set = column(session.value(knob));
    let now = session.position(knob).map_or(set, column);
    let part = |columns: std::ops::Range<usize>, line| {
        columns.map(|at| if at == set { '●' } else { line }).collect::<String>()
    };
    format!("{}{}", look.apply_to(part(0..now + 1, '━')), style().dim().apply_to(part(now + 1..columns, '─')))
}
