//! All instances, one a line.

use console::{Alignment, measure_text_width, pad_str, style, truncate_str};
use imago_inspect::{Host, Instance, Survey};

const HEADINGS: [&str; 7] = ["PROCESS", "PID", "FORMAT", "PLUGIN", "CPU", "PEAK", ""];
const NUMERIC_COLUMNS: [usize; 3] = [1, 4, 5];
const MOST_CELL_COLUMNS: usize = 24;
const METER_COLUMNS: usize = 12;
const FLOOR_DB: f32 = -60.0;

pub fn instances(survey: &Survey) -> impl Iterator<Item = (&Host, &Instance)> {
    survey.hosts.iter().flat_map(|host| host.instances.iter().map(move |instance| (host, instance)))
}

pub fn omissions(survey: &Survey) -> Vec<String> {
    let unlisted: u64 = survey.hosts.iter().map(|host| u64::from(host.unlisted)).sum();
    let counts = [
        (unlisted, "instances that their host's table has no room for"),
        (survey.unlisted_hosts as u64, "hosts beyond the limit"),
        (survey.other_versions as u64, "hosts that need another version of `imago inspect`"),
    ];
    counts.iter().filter(|(count, _)| *count > 0).map(|(count, what)| format!("{what}: {count}")).collect()
}

pub fn decibels(level: f32) -> String {
    if level < 1e-5 { "-∞ dB".into() } else { format!("{:.1} dB", 20.0 * level.log10()) }
}

/// The headings come first.
pub fn lines(survey: &Survey) -> Vec<String> {
    let rows = instances(survey).map(|(host, instance)| cells(host, instance));
    let rows: Vec<_> = [HEADINGS.map(String::from)].into_iter().chain(rows).collect();
    let widths: [usize; 7] = std::array::from_fn(|column| {
        rows.iter().map(|row| measure_text_width(&row[column])).fold(0, usize::max)
    });
    let pad = |(column, cell): (usize, &String)| {
        let side = if NUMERIC_COLUMNS.contains(&column) { Alignment::Right } else { Alignment::Left };
        pad_str(cell, widths[column], side, None).into_owned()
    };
    let line =
        |row: &[String; 7]| Vec::from_iter(row.iter().enumerate().map(pad)).join("  ").trim_end().into();
    rows.iter().map(line).collect()
}

fn cells(host: &Host, instance: &Instance) -> [String; 7] {
    let short = |text: &str| truncate_str(text, MOST_CELL_COLUMNS, "…").into_owned();
    let plugin = match instance.attachment.as_str() {
        "" => instance.name.clone(),
        attachment => format!("{}: {attachment}", instance.name),
    };
    let (cpu, peak, meter) =
        instance.reading.as_ref().map_or(("idle".into(), String::new(), String::new()), |it| {
            let peak = it.peak[0].max(it.peak[1]);
            (format!("{:.1}%", 100.0 * it.load.min(99.0)), decibels(peak), meter(peak))
        });
    // The least widths keep the columns still while the numbers move.
    let (cpu, peak) = (format!("{cpu:>6}"), format!("{peak:>8}"));
    [short(&host.process), host.pid.to_string(), short(&instance.format), short(&plugin), cpu, peak, meter]
}

fn meter(peak: f32) -> String {
    let lit =
        ((1.0 - 20.0 * peak.log10() / FLOOR_DB).clamp(0.0, 1.0) * METER_COLUMNS as f32).round() as usize;
    let bar = style("■".repeat(lit));
    format!(
        "{}{}",
        if peak > 1.0 { bar.red() } else { bar.green() },
        style("·".repeat(METER_COLUMNS - lit)).dim()
    )
}
