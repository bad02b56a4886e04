//! The findings as charts.

use imago_score::{Control, Piece};

use super::listen::{Finding, PROFILE_STEPS};
use super::plan::{Kind, Plan};
use super::report::{highest, value};
use crate::plot::levels::Chart;

/// More corners than this have no room for their names.
const MOST_NAMED_CORNERS: usize = 16;

pub fn charts(plan: &Plan, findings: &[Finding]) -> Vec<Chart> {
    let piece = plan.piece;
    let mut charts: Vec<_> =
        (0..piece.controls.len()).map(|control| sweep(piece, control, findings)).collect();
    if !plan.corners.is_empty() {
        let name = |corner: &u32| {
            (0..piece.controls.len()).map(|it| if corner >> it & 1 == 1 { '+' } else { '−' }).collect()
        };
        let is_named = plan.corners.len() <= MOST_NAMED_CORNERS && piece.controls.len() <= 4;
        let marks = if is_named { plan.corners.iter().map(name).collect() } else { Vec::new() };
        charts.push(bars(
            "Corners, from all minima to all maxima",
            marks,
            (0..plan.corners.len()).map(Kind::Corner),
            findings,
        ));
    }
    let vignettes = || piece.tracks.iter().enumerate().filter(|(_, track)| track.cue.is_some());
    let marks =
        ["at rest".into()].into_iter().chain(vignettes().map(|(_, track)| track.name.clone())).collect();
    let kinds = [Kind::Rest].into_iter().chain(vignettes().map(|(track, _)| Kind::Vignette(track)));
    charts.push(bars(
        if vignettes().count() > 0 { "At rest, and with each vignette" } else { "At rest" },
        marks,
        kinds,
        findings,
    ));
    charts
}

fn of_kind(findings: &[Finding], kind: Kind) -> impl Iterator<Item = &Finding> + Clone {
    findings.iter().filter(move |finding| finding.trial.kind == kind)
}

fn bars(title: &str, marks: Vec<String>, kinds: impl Iterator<Item = Kind>, findings: &[Finding]) -> Chart {
    let bar = |kind| {
        let peak_db = highest(of_kind(findings, kind)).map_or(f32::NEG_INFINITY, |finding| finding.peak_db);
        (peak_db, of_kind(findings, kind).any(|finding| !finding.silences.is_empty()))
    };
    let (peaks_db, silences) = kinds.map(bar).unzip();
    Chart { title: title.into(), marks, peaks_db, silences, has_bars: true, ..Chart::default() }
}

fn sweep(piece: &Piece, number: usize, findings: &[Finding]) -> Chart {
    let control: &Control = &piece.controls[number];
    let mut silences = vec![false; PROFILE_STEPS];
    for silence in of_kind(findings, Kind::Sweep(number)).flat_map(|finding| &finding.silences) {
        let step = |at: f32| (control.to_slot(at) * (PROFILE_STEPS - 1) as f32).round() as usize;
        let [from, to] = [silence.start, silence.end].map(|moment| step(moment.controls[number]));
        silences[from.min(to)..=from.max(to)].fill(true);
    }
    Chart {
        title: control.name.clone(),
        marks: (0..=4).map(|quarter| value(control, control.from_slot(quarter as f32 / 4.0))).collect(),
        peaks_db: profile_db(of_kind(findings, Kind::Sweep(number))),
        loud_peaks_db: profile_db(of_kind(findings, Kind::LoudSweep(number))),
        silences,
        has_bars: false,
    }
}

/// The highest of all seeds. A step that a quick sweep skipped repeats the one before.
fn profile_db<'a>(findings: impl Iterator<Item = &'a Finding> + Clone) -> Vec<f32> {
    let steps = if findings.clone().count() == 0 { 0 } else { PROFILE_STEPS };
    let peaks = (0..steps).scan(0.0, |peak, step| {
        *peak =
            findings.clone().filter_map(|finding| finding.profile[step]).reduce(f32::max).unwrap_or(*peak);
        Some(*peak)
    });
    peaks.map(|peak: f32| 20.0 * peak.log10()).collect()
}
