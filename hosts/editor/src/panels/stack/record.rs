//! The card that records notes for an export.

use egui::{Align2, Rect, Ui, vec2};
use imago_stack::Request;
use imago_stack::export::Options;

use super::{ACCENT, Session, export, take_left, take_top};
use crate::widgets::{button, choosers};
use crate::{layout, paint, theme};

/// What 4klang offers, and triplets.
const TICKS_PER_BEAT: [usize; 10] = [1, 2, 3, 4, 6, 8, 12, 16, 24, 32];

#[derive(Default)]
pub(super) struct State {
    pub options: Options,
    pub dialog: Option<export::Dialog>,
}

impl Session<'_, '_> {
    pub(super) fn record(&mut self, ui: &Ui, rect: Rect) {
        let (mut bar, inside) = layout::plate(ui.painter(), rect, "4K song", ACCENT);
        let help = "Shows what the recording would cost, and writes it with the bank as 4klang.inc.";
        if button::bar_button(ui, &mut bar, "Export…", "Export", help) {
            self.view.record.dialog = Some(export::Dialog::default());
        }
        let mut inside = inside.shrink2(vec2(6.0, 0.0));
        inside.min.y += 3.0;
        let mut row = take_top(&mut inside, 26.0);
        let is_recording = self.picture().is_some_and(|picture| picture.is_recording);
        let (place, name) = (take_left(&mut row, 82.0), if is_recording { "Stop" } else { "Record" });
        let response = button::named_button(ui, place, "", name);
        button::tooltip(
            &response,
            name,
            "Takes down the notes that the host plays. A new take replaces the last.",
            String::new,
        );
        let mark = Rect::from_center_size(place.left_center() + vec2(16.0, 0.0), vec2(9.0, 9.0));
        if is_recording {
            paint::halo(ui.painter(), mark.expand(3.0), 8.0, theme::ALERT.gamma_multiply(0.4));
        }
        ui.painter().rect_filled(mark, if is_recording { 1.5 } else { 4.5 }, theme::ALERT);
        ui.painter().text(
            mark.right_center() + vec2(8.0, 0.0),
            Align2::LEFT_CENTER,
            name,
            theme::regular(11.0),
            theme::TEXT,
        );
        if response.clicked() {
            self.desk.monitor.send(Request::Record(!is_recording).event());
        }

        let notes = self.picture().map_or(0, |picture| picture.tape.iter().filter(|note| note.is_on).count());
        let (text, color) = match notes {
            _ if self.picture().is_some_and(|picture| picture.tape_is_full) => {
                (format!("Full at {notes} notes"), theme::ALERT)
            }
            0 if is_recording => ("Waiting for notes".into(), theme::LABEL),
            0 => ("Nothing recorded".into(), theme::FAINT),
            1 => ("1 note".into(), theme::TEXT),
            _ => (format!("{notes} notes"), theme::TEXT),
        };
        paint::fitted_text(
            ui.painter(),
            row.shrink2(vec2(4.0, 0.0)),
            Align2::LEFT_CENTER,
            &text,
            11.0,
            color,
        );
        grid_choosers(ui, inside.with_min_y(inside.top() + 5.0), "", &mut self.view.record.options);
    }
}

/// The pattern size and the tick, side by side under their labels. `prefix` tells two pairs apart.
pub(super) fn grid_choosers(ui: &Ui, mut rect: Rect, prefix: &str, options: &mut Options) {
    let width = ((rect.width() - layout::GAP) / 2.0).floor();
    let mut choose = |name: &str, unit: &str, choices: &[usize], value: &mut usize| {
        let cell = take_left(&mut rect, width);
        ui.painter().text(
            cell.min + vec2(0.0, 8.0),
            Align2::LEFT_CENTER,
            name,
            theme::regular(11.0),
            theme::LABEL,
        );
        let field = Rect::from_min_size(cell.min + vec2(0.0, 18.0), vec2(width, 22.0));
        let response = choosers::dropdown(ui, field, &format!("{prefix}{name}"), &format!("{value} {unit}"));
        let rows = || choices.iter().map(|&it| (it, format!("{it} {unit}"), it == *value)).collect();
        *value = choosers::menu(&response, ACCENT, rows).unwrap_or(*value);
    };
    choose("Pattern size", "ticks", &Options::PATTERN_TICKS, &mut options.pattern_ticks);
    choose("Ticks", "a beat", &TICKS_PER_BEAT, &mut options.ticks_per_beat);
}
