//! The live screen: the table, and below it the chosen instance.

use console::{Alignment, measure_text_width, pad_str, style, truncate_str};
use imago_inspect::{Host, Instance, Reading, Survey};

use super::table::{self, decibels, instances};
use super::waveform;
use crate::play::keys::Key;

const NOTHING: &str =
    "Nothing is running. Instances appear here when a DAW, a game or `imago play` starts them.";
const MOST_NAME_COLUMNS: usize = 28;

#[derive(Default)]
pub struct View {
    /// It stays chosen while others come and go.
    chosen: Option<(u32, String, u32)>,
    /// Its place in the table, which a neighbour takes over when it goes.
    place: usize,
    page: usize,
    pages: usize,
}

fn identity((host, instance): (&Host, &Instance)) -> (u32, String, u32) {
    (host.pid, instance.format.clone(), instance.number)
}

impl View {
    pub fn press(&mut self, key: Key, survey: &Survey) {
        let (count, pages) = (instances(survey).count().max(1), self.pages.max(1));
        match key {
            Key::Up | Key::Letter('k') => self.place = (self.place + count - 1) % count,
            Key::Down | Key::Letter('j') => self.place = (self.place + 1) % count,
            Key::Home => self.place = 0,
            Key::End => self.place = count - 1,
            Key::Left | Key::Letter('h') => self.page = (self.page + pages - 1) % pages,
            Key::Right | Key::Letter('l' | ' ') => self.page = (self.page + 1) % pages,
            Key::Letter(_) => {}
        }
        self.chosen = instances(survey).nth(self.place).map(identity);
    }

    pub fn lines(&mut self, survey: &Survey, rows: usize, columns: usize) -> Vec<String> {
        let all: Vec<_> = instances(survey).collect();
        let found = all.iter().position(|&it| Some(identity(it)) == self.chosen);
        self.place = found.unwrap_or(self.place.min(all.len().saturating_sub(1)));
        self.chosen = all.get(self.place).copied().map(identity);

        let mut lines = self.list(survey, (rows / 4).max(1));
        lines.extend(table::omissions(survey).iter().map(|it| style(format!("  {it}")).yellow().to_string()));
        lines.push(String::new());
        let mut footer = "q quit".to_owned();
        if let Some(&(_, instance)) = all.get(self.place) {
            lines.push(heading(instance));
            lines.extend(scope(instance.reading.as_ref(), (rows / 6).min(8), columns));
            let (details, room) = (details(instance, columns), rows.saturating_sub(lines.len() + 1).max(1));
            self.pages = details.len().div_ceil(room);
            self.page = self.page.min(self.pages - 1);
            lines.extend(details.into_iter().skip(self.page * room).take(room));
            let (place, page) = (self.place + 1, self.page + 1);
            footer = format!("↑↓ instance {place}/{}  ←→ page {page}/{}  {footer}", all.len(), self.pages);
        } else {
            lines.extend(NOTHING.split_inclusive(". ").map(String::from));
        }
        lines.resize(rows.saturating_sub(1), String::new());
        lines.push(style(footer).dim().to_string());
        lines.iter().map(|line| truncate_str(line, columns.max(1), "…").into_owned()).collect()
    }

    fn list(&self, survey: &Survey, room: usize) -> Vec<String> {
        let mut table = table::lines(survey);
        let mut lines = vec![format!("  {}", style(table.remove(0)).dim())];
        let first = self.place.saturating_sub(room / 2).min(table.len().saturating_sub(room));
        lines.extend(table.iter().enumerate().skip(first).take(room).map(|(place, line)| {
            if place == self.place {
                style(format!("> {line}")).yellow().bold().to_string()
            } else {
                format!("  {line}")
            }
        }));
        lines
    }
}

fn heading(instance: &Instance) -> String {
    let name = style(format!("{} {}", instance.name, instance.version)).bold();
    let levels = instance.reading.as_ref().map_or("its host is asking for no audio".into(), |it| {
        let [peak, rms] =
            [it.peak, it.rms].map(|sides| sides.map(|it| format!("{:>8}", decibels(it))).join(" "));
        format!("peak {peak}   RMS {rms}")
    });
    format!("{name}   {} Hz   {levels}", instance.rate_hz)
}

/// Left beside right, at one scale.
fn scope(reading: Option<&Reading>, rows: usize, columns: usize) -> Vec<String> {
    let frames = reading.map_or(&[][..], |it| &it.waveform);
    let sides = [0, 1].map(|side| Vec::from_iter(waveform::steadied(frames, side)));
    let scale = sides.iter().flatten().fold(0.0, |peak: f32, sample| peak.max(sample.abs()));
    let [left, right] = sides.map(|side| waveform::draw(&side, scale, rows, columns.saturating_sub(5) / 2));
    let lines = left.iter().zip(&right).enumerate().map(|(row, (left, right))| {
        let [left_mark, right_mark] = if row == 0 { ["L", "R"] } else { [" "; 2] }.map(|it| style(it).dim());
        format!("{left_mark} {} {right_mark} {}", style(left).cyan(), style(right).cyan())
    });
    lines.collect()
}

fn details(instance: &Instance, columns: usize) -> Vec<String> {
    let title = |text| style(text).bold().to_string();
    let settings = aligned(instance.settings.iter().map(|it| (&it.id, &it.text)));
    // Room for a value is kept even while it is short, so that turning a knob moves no column.
    let width =
        settings.iter().map(|it| measure_text_width(it)).fold(0, usize::max).next_multiple_of(8).max(32);
    let rows = settings.len().div_ceil((columns / width).max(1));
    let row = |row| {
        let cells = settings.iter().skip(row).step_by(rows);
        cells.map(|cell| pad_str(cell, width, Alignment::Left, None)).collect::<String>()
    };
    let mut lines = vec![title("Parameters")];
    lines.extend((0..rows).map(row));
    if let Some(reading) = &instance.reading {
        lines.push(title("Inner state"));
        lines.extend(aligned(reading.state.iter().map(|(name, value)| (name, value))));
    }
    lines
}

fn aligned<'a>(pairs: impl Iterator<Item = (&'a String, &'a String)> + Clone) -> Vec<String> {
    let width =
        pairs.clone().map(|(name, _)| measure_text_width(name)).fold(0, usize::max).min(MOST_NAME_COLUMNS);
    pairs
        .map(|(name, value)| {
            format!("  {} {value}", style(pad_str(name, width, Alignment::Left, None)).dim())
        })
        .collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn survey(pids: &[u32]) -> Survey {
        let mut reading = Reading::default();
        (reading.peak, reading.load) = ([f32::MAX, 0.0], f32::MAX);
        reading.waveform = vec![[f32::MAX, f32::MIN], [0.0; 2], [f32::MIN, 1e-40]];
        reading.state = vec![("音".repeat(80), "x".repeat(255)); 40];
        let mut instance = Instance::default();
        (instance.reading, instance.settings) = (Some(reading), vec![Default::default(); 9]);
        let mut survey = Survey::default();
        for &pid in pids {
            let mut host = Host::default();
            (host.pid, host.process, host.instances) = (pid, "音".repeat(80), vec![instance.clone()]);
            survey.hosts.push(host);
        }
        survey
    }

    #[test]
    fn it_fits_any_terminal_whatever_is_reported() {
        for survey in [survey(&[]), survey(&[1, 2, 3])] {
            for (rows, columns) in [(1, 1), (2, 3), (7, 20), (24, 79), (90, 300)] {
                let lines = View::default().lines(&survey, rows, columns);
                assert_eq!(lines.len(), rows);
                assert!(lines.iter().all(|line| measure_text_width(line) <= columns));
            }
        }
    }

    #[test]
    fn the_choice_follows_its_instance() {
        let mut view = View::default();
        view.press(Key::Down, &survey(&[11, 22, 33]));
        for (pids, chosen) in [(&[5, 11, 22, 33][..], " 22 "), (&[22, 33], " 22 "), (&[33], " 33 ")] {
            let lines = view.lines(&survey(pids), 24, 79);
            assert!(lines.iter().any(|line| line.contains("> ") && line.contains(chosen)), "{lines:#?}");
        }
    }
}
