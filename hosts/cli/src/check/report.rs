//! The findings in words.

use std::fmt::Write;

use imago_score::{Control, Piece};

use super::listen::{Finding, LEAST_SILENCE_S, Moment};
use super::plan::{Kind, Plan};

/// One line of the table: the trials of one kind over all seeds, or all the corners.
pub struct Group<'a> {
    pub name: String,
    pub findings: Vec<&'a Finding>,
}

impl<'a> Group<'a> {
    pub fn highest(&self) -> &'a Finding {
        highest(self.findings.iter().copied()).expect("a group has a trial for each seed")
    }
}

/// The first of equals.
pub fn highest<'a>(findings: impl Iterator<Item = &'a Finding>) -> Option<&'a Finding> {
    findings.reduce(|highest, next| if next.peak_db > highest.peak_db { next } else { highest })
}

pub fn groups<'a>(piece: &Piece, findings: &'a [Finding]) -> Vec<Group<'a>> {
    let name = |finding: &Finding| match finding.trial.kind {
        Kind::Rest => "at rest".into(),
        Kind::Corner(_) => "corners".into(),
        Kind::Sweep(control) => format!("sweep {}", piece.controls[control].name),
        Kind::LoudSweep(control) => format!("loud sweep {}", piece.controls[control].name),
        Kind::Vignette(track) => format!("vignette {}", piece.tracks[track].name),
    };
    let runs = findings.chunk_by(|one, next| name(one) == name(next));
    runs.map(|run| Group { name: name(&run[0]), findings: run.iter().collect() }).collect()
}

/// To a thousandth of the control's range.
pub fn value(control: &Control, at: f32) -> String {
    let steps = 10_f64.powf((3.0 - f64::from(control.max - control.min).log10()).ceil());
    ((f64::from(at) * steps).round() / steps + 0.0).to_string()
}

/// The controls that `is_told` picks, as `--set` spells them.
fn values(piece: &Piece, moment: &Moment, is_told: impl Fn(&Control, f32) -> bool) -> Vec<String> {
    let controls = piece.controls.iter().zip(moment.controls).filter(|(control, at)| is_told(control, *at));
    controls.map(|(control, at)| format!("{}={}", control.name, value(control, at))).collect()
}

fn place(piece: &Piece, finding: &Finding, is_told: impl Fn(&Control, f32) -> bool) -> String {
    let values = values(piece, &finding.peak_at, is_told);
    let gap = if values.is_empty() { "" } else { ", " };
    format!("{}{gap}seed {}", values.join(" "), finding.trial.seed)
}

fn is_away(control: &Control, at: f32) -> bool {
    value(control, at) != value(control, control.default)
}

fn loudness(group: &Group) -> String {
    let all = group.findings.iter().map(|finding| finding.loudness_lufs);
    let [low, high] = [all.clone().fold(f64::INFINITY, f64::min), all.fold(f64::NEG_INFINITY, f64::max)];
    let [low, high] = [low, high].map(|lufs| format!("{lufs:.1}"));
    if low == high { low } else { format!("{low} to {high}") }
}

pub fn scope(plan: &Plan, findings: &[Finding]) -> String {
    let (controls, corners) = (plan.piece.controls.len(), plan.corners.len());
    let seeds: Vec<_> = plan.seeds.iter().map(u64::to_string).collect();
    let minutes = findings.iter().map(|finding| finding.length_s).sum::<f64>() / 60.0;
    let seeds = match &seeds[..] {
        [only] => format!("seed {only}"),
        [first, .., last] => format!("seeds {first} to {last}"),
        [] => String::new(),
    };
    let corners = match controls {
        0 => "no controls".into(),
        _ if corners == 1 << controls => format!("all {corners} corners"),
        _ => format!("{corners} of {} corners", 1 << controls),
    };
    format!("{corners}, {seeds}, {minutes:.1} minutes of music")
}

pub fn table(plan: &Plan, title: &str, findings: &[Finding]) -> String {
    let (piece, groups) = (plan.piece, groups(plan.piece, findings));
    let mut text = format!("{title}: {}\n", scope(plan, findings));
    let (controls, corners) = (piece.controls.len(), plan.corners.len());
    if controls > 0 && corners < 1 << controls {
        let cover = if corners >= 2 * controls { "every corner of any three controls, and " } else { "" };
        _ = writeln!(
            text,
            "They include {cover}all minima and all maxima. --corners {} plays them all.",
            1 << controls
        );
    }
    let width = groups.iter().map(|group| group.name.chars().count()).max().unwrap_or(0);
    _ = writeln!(text, "\n{:width$}  {:>9}  {:>14}  Highest at", "", "Peak dBTP", "Loudness LUFS");
    for group in &groups {
        let highest = group.highest();
        let (peak_db, place) = (highest.peak_db, place(piece, highest, is_away));
        let mark = if highest.clips() { "  CLIPS" } else { "" };
        _ = writeln!(text, "{:width$}  {peak_db:>+9.1}  {:>14}  {place}{mark}", group.name, loudness(group));
    }
    text.push('\n');
    text + &silences(piece, &groups)
}

fn silences(piece: &Piece, groups: &[Group]) -> String {
    let mut text = String::new();
    for group in groups {
        let all =
            || group.findings.iter().flat_map(|finding| finding.silences.iter().map(move |it| (finding, it)));
        let Some((finding, longest)) = all().max_by(|a, b| a.1.length_s().total_cmp(&b.1.length_s())) else {
            continue;
        };
        let controls = piece.controls.iter().zip(longest.start.controls).zip(longest.end.controls);
        let away = controls.filter(|((control, from), to)| is_away(control, *from) || is_away(control, *to));
        let ranges = away.map(|((control, from), to)| {
            match [from.min(to), from.max(to)].map(|at| value(control, at)) {
                [low, high] if low == high => format!("{}={low}, ", control.name),
                [low, high] => format!("{}={low} to {high}, ", control.name),
            }
        });
        let more =
            if all().count() > 1 { format!(" (the longest of {})", all().count()) } else { String::new() };
        let (length_s, ranges, seed) = (longest.length_s(), ranges.collect::<String>(), finding.trial.seed);
        _ = writeln!(text, "Silent for {length_s:.1} s in {}: {ranges}seed {seed}{more}", group.name);
    }
    if text.is_empty() { format!("No silence of {LEAST_SILENCE_S} s or more.\n") } else { text }
}

/// The peak, with every control's value and the seed.
pub fn peak(piece: &Piece, finding: &Finding) -> String {
    let (peak_db, time_s) = (finding.peak_db, finding.peak_at.time_s);
    format!(
        "{peak_db:+.1} dBTP before the limiter at {}, after {time_s:.1} s",
        place(piece, finding, |_, _| true)
    )
}

/// A word that a shell hands on as it is.
pub fn shell_word(word: &str) -> String {
    match word {
        _ if word.chars().all(|letter| letter.is_alphanumeric() || "_-+=:,./".contains(letter)) => {
            word.into()
        }
        _ if cfg!(windows) => format!("\"{word}\""),
        _ => format!("'{}'", word.replace('\'', r"'\''")),
    }
}
