//! The card of the controls: a scrubber for each, and the chosen one's settings.

use egui::{Align2, Rect, Role, Sense, Ui, WidgetInfo, vec2};
use imago_core::{Param, Unit};
use imago_score::Request;
use imago_score::edit::{Dial, Edit};

use super::{ACCENT, Session, hint};
use crate::layout::{self, split_off_bottom, take_left, take_top, well_in};
use crate::widgets::{Field, button, choosers};
use crate::{paint, theme};

const ROW_HEIGHT: f32 = 44.0;
/// With room for a line of description.
const TALL_ROW_HEIGHT: f32 = 62.0;
const SETTINGS_HEIGHT: f32 = 122.0;
const OFF: &str = "off";

/// Each with its label, its unit and its help.
const DIALS: [(Dial, &str, Unit, &str); 7] = [
    (Dial::Min, "Min", Unit::None, "The low end of its range. The sheet is stretched to fit."),
    (Dial::Max, "Max", Unit::None, "The high end of its range. The sheet is stretched to fit."),
    (Dial::Default, "Default", Unit::None, "Where it starts, and where it rests."),
    (Dial::Seek, "Seek", Unit::Seconds, "The time that it takes to cross its range. At 0 it jumps."),
    (Dial::Return, "Return", Unit::Seconds, "The time that it takes back to rest. At 0 it stays."),
    (Dial::LfoFreq, "LFO Rate", Unit::Hertz, "How often its random LFO picks a new goal. At 0 it has none."),
    (Dial::LfoDepth, "LFO Depth", Unit::None, "How far its LFO strays to either side, in its own range."),
];

impl Session<'_, '_> {
    pub(super) fn controls(&mut self, ui: &mut Ui, rect: Rect) {
        let (mut bar, inside) = layout::plate(ui.painter(), rect, "Controls", ACCENT);
        if button::bar_button(ui, &mut bar, "Add", "Add control", "Something for a game or the DAW to move.")
        {
            self.edits.push(Edit::AddControl);
        }
        let pin = choosers::toggle(
            ui,
            button::take_from_bar(&mut bar, 40.0),
            ["Pin controls", "Pin"],
            self.view.is_pinned,
            ACCENT,
        );
        let help = "Holds each control exactly where you set it, with no seek, return or LFO, until the window closes.";
        button::tooltip(&pin, "Pin", help, String::new);
        if pin.clicked() {
            self.view.is_pinned = !self.view.is_pinned;
            self.desk.monitor.send(Request::Pin(self.view.is_pinned).event());
        }

        let count = self.piece.controls.len();
        if count == 0 {
            return hint(ui, well_in(ui, inside), "Add a control for the music to follow.");
        }
        let (list, settings) = split_off_bottom(inside, SETTINGS_HEIGHT - layout::GAP);
        let list = well_in(ui, list.with_max_y(list.bottom() + layout::GAP)).shrink(3.0);
        let height =
            if count as f32 * TALL_ROW_HEIGHT <= list.height() { TALL_ROW_HEIGHT } else { ROW_HEIGHT };
        let rows = self.view.controls.show(ui, "Control list", [list, list], height, count);
        let right = if rows.range.len() == count { list.right() } else { rows.rect.right() };
        for number in rows.range.clone() {
            self.control_row(ui, rows.rect_of(number).with_max_x(right), number);
        }
        self.control_settings(ui, settings.shrink2(vec2(1.0, 0.0)));
    }

    fn control_row(&mut self, ui: &mut Ui, row: Rect, number: usize) {
        let (control, is_chosen) = (&self.piece.controls[number], number == self.control);
        let response = ui.interact(row, ui.make_persistent_id(("control", number)), Sense::CLICK);
        response.widget_info(|| {
            WidgetInfo::selected(Role::RadioButton, true, is_chosen, format!("Control {}", control.name))
        });
        if response.clicked() {
            self.view.control = number;
        }
        if is_chosen {
            ui.painter().rect_filled(row, 4.0, ACCENT.gamma_multiply(0.08));
        } else if response.contains_pointer() {
            ui.painter().rect_filled(row, 4.0, theme::GRID.gamma_multiply(0.6));
        }

        let mut inside = row.shrink2(vec2(4.0, 3.0));
        let mut line = take_top(&mut inside, 20.0);
        self.control_value(ui, button::take_from_bar(&mut line, 52.0), number);
        if control.return_s.is_some() {
            let (name, help) =
                (format!("Fire {}", control.name), "Throws it to its far end, from where it returns.");
            if button::bar_button(ui, &mut line, "Fire", &name, help) {
                self.desk.monitor.send(Request::Fire(number).event());
            }
        }
        let color = if is_chosen { ACCENT } else { theme::TEXT };
        let margin = vec2(4.0, 0.0);
        paint::bounded_text(
            ui.painter(),
            line.shrink2(margin),
            Align2::LEFT_CENTER,
            &control.name,
            theme::strong(12.0),
            color,
        );
        if row.height() > ROW_HEIGHT {
            let room = take_top(&mut inside, 16.0).shrink2(margin);
            let painter = ui.painter();
            paint::fitted_text(painter, room, Align2::LEFT_CENTER, &control.description, 10.5, theme::FAINT);
        }
        self.scrubber(ui, inside, number);
    }

    fn control_settings(&mut self, ui: &mut Ui, mut rect: Rect) {
        let (number, control) = (self.control, &self.piece.controls[self.control]);
        let mut line = take_top(&mut rect, 22.0);
        let name = take_left(&mut line, rect.width() - 76.0);
        let field = Field { name: "control name", rect: name, anchor: Align2::LEFT_CENTER, tint: ACCENT };
        self.field(ui, &field, &control.name, |text| Ok(Edit::RenameControl(number, text.into())));
        if button::named_button(ui, line, "Remove", "Remove control").clicked() {
            self.edits.push(Edit::RemoveControl(number));
        }

        for dials in [&DIALS[..3], &DIALS[3..]] {
            let mut row = take_top(&mut rect, 43.0);
            let width = (row.width() + layout::GAP) / dials.len() as f32 - layout::GAP;
            for &(dial, label, unit, help) in dials {
                let (above, cell) = take_left(&mut row, width).split_top_bottom_at_y(row.top() + 23.0);
                let title = ui.painter().text(
                    above.center() + vec2(0.0, 3.0),
                    Align2::CENTER_CENTER,
                    label,
                    theme::regular(11.0),
                    theme::LABEL,
                );
                button::tooltip(
                    &ui.interact(title, ui.make_persistent_id(label), Sense::hover()),
                    label,
                    help,
                    String::new,
                );
                let mut param = Param::number(label, -1e9, 1e9, 0.0, unit);
                param.id = label;
                let shown = match (dial, dial.of(control)) {
                    (Dial::Seek | Dial::Return | Dial::LfoFreq | Dial::LfoDepth, 0.0) => OFF.into(),
                    (_, value) => format!("{value} {}", unit.symbol()).trim_end().to_owned(),
                };
                let field = Field { name: label, rect: cell, anchor: Align2::CENTER_CENTER, tint: ACCENT };
                self.field(ui, &field, &shown, |text| {
                    let text = if text.trim().eq_ignore_ascii_case(OFF) { "0" } else { text };
                    let value = param.parse(text).map_err(|_| format!("{label} takes a number"))?;
                    Ok(Edit::SetDial(number, dial, value))
                });
            }
        }
    }
}
