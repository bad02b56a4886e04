//! The card of the bank: its sixteen instruments, its polyphony, and what it would cost an intro.

use egui::{Align2, Rect, Role, Sense, Ui, WidgetInfo, pos2, vec2};
use imago_stack::edit::{Edit, Place};
use imago_stack::export::{self, Size};
use imago_stack::model::{Bank, INSTRUMENTS, Polyphony};
use imago_stack::{Request, StackPicture};

use super::{ACCENT, MACRO, Session, is_classic, take_left, take_top, words};
use crate::widgets::{button, choosers};
use crate::{layout, paint, theme};

const ROW_HEIGHT: f32 = 25.0;
const INTRO_BYTES: f32 = 4096.0;
/// An estimate takes milliseconds, which is too long for every frame of a drag.
const ESTIMATE_EVERY_S: f64 = 0.25;

#[derive(Default)]
pub(super) struct Estimate {
    of: Option<Bank>,
    made_s: f64,
    size: Size,
}

impl Session<'_, '_> {
    pub(super) fn bank(&mut self, ui: &Ui, rect: Rect) {
        let (mut bar, inside) = layout::plate(ui.painter(), rect, "Bank", ACCENT);
        let mut press =
            |text: &str, help| button::bar_button(ui, &mut bar, text, &format!("{text} bank"), help);
        if press("Reset", "Starts again from a fresh 4klang's bank, with no macros.") {
            self.desk.host.set_attachment(None);
            self.desk.host.set_preset_name("");
        }
        if press("Save", "Writes all of it: as 4klang's .4kp, or with its macros as .toml.") {
            self.save_bank();
        }
        if press("Load", "Replaces all of it with a .4kp or .toml.") {
            self.load_bank();
        }

        let mut inside = inside.shrink2(vec2(1.0, 0.0));
        let mut list = take_top(&mut inside, ROW_HEIGHT * INSTRUMENTS as f32 + 8.0);
        paint::well(ui.painter(), list, 5.0);
        list = list.shrink2(vec2(2.0, 4.0));
        for number in 0..INSTRUMENTS {
            self.instrument(ui, take_top(&mut list, ROW_HEIGHT), number);
        }
        inside = inside.shrink2(vec2(5.0, 0.0));
        self.polyphony(ui, take_top(&mut inside, 42.0).shrink2(vec2(0.0, 9.0)));
        self.size(ui, inside);
    }

    fn instrument(&mut self, ui: &Ui, row: Rect, number: usize) {
        let (painter, document) = (ui.painter(), self.document);
        let (instrument, is_chosen) = (&document.bank.instruments[number], number == document.chosen);
        let response = ui.interact(row, ui.make_persistent_id(("instrument", number)), Sense::CLICK);
        response.widget_info(|| {
            WidgetInfo::selected(Role::RadioButton, true, is_chosen, format!("Instrument {}", number + 1))
        });
        if response.clicked() && number != self.place.program {
            self.go_to(Place { program: number, slot: 0 });
        }
        if is_chosen {
            painter.rect_filled(
                row,
                4.0,
                ACCENT.gamma_multiply(if self.view.is_global { 0.05 } else { 0.1 }),
            );
        } else if response.contains_pointer() {
            painter.rect_filled(row, 4.0, theme::GRID);
        }

        let mut rest = row;
        paint::caption(
            painter,
            take_left(&mut rest, 19.0).right_center(),
            Align2::RIGHT_CENTER,
            &(number + 1).to_string(),
        );
        let gauge = Rect::from_center_size(take_left(&mut rest, 4.0).center(), vec2(3.0, 15.0));
        painter.rect_filled(gauge, 1.5, theme::RAISED);
        let level = self.desk.engine::<StackPicture>().map_or(0.0, |picture| picture.levels[number]);
        let lit = level.min(1.0);
        if lit > 0.0 {
            painter.rect_filled(gauge.with_min_y(gauge.bottom() - lit * gauge.height()), 1.5, ACCENT);
        }

        let invalid = instrument.program.validate().err();
        let color = match invalid {
            Some(_) => theme::ALERT,
            None if is_chosen => ACCENT,
            None if instrument.name.trim().is_empty() => theme::FAINT,
            None => theme::TEXT,
        };
        let (name, (room, solo)) =
            (words::program_name(document, number), rest.split_left_right_at_x(rest.right() - 25.0));
        paint::fitted_text(painter, room, Align2::LEFT_CENTER, &name, 11.5, color);
        let help = format!(
            "Poly mode plays it while it is chosen. In classic mode it is on channel {}.",
            number + 1
        );
        button::tooltip(&response, &name, &help, || invalid.as_ref().map_or_else(String::new, words::fault));

        let is_solo = self.picture().is_some_and(|picture| picture.solo == Some(number));
        let name = format!("Solo instrument {}", number + 1);
        let response = choosers::toggle(ui, solo.shrink(2.0), [&name, "S"], is_solo, MACRO);
        button::tooltip(
            &response,
            &name,
            "In classic mode, mutes the others until you click it again or close the window.",
            String::new,
        );
        if response.clicked() {
            self.desk.monitor.send(Request::Solo((!is_solo).then_some(number)).event());
        }
    }

    fn polyphony(&mut self, ui: &Ui, mut row: Rect) {
        let label = take_left(&mut row, 120.0);
        let (color, tint) =
            if is_classic(self.desk.values) { (theme::LABEL, ACCENT) } else { (theme::FAINT, theme::LABEL) };
        ui.painter().text(label.left_center(), Align2::LEFT_CENTER, "Polyphony", theme::regular(11.0), color);
        let help = "For classic mode and export. At 2, the last note fades out under the new one.";
        button::tooltip(
            &ui.interact(label, ui.make_persistent_id("polyphony"), Sense::hover()),
            "Polyphony",
            help,
            String::new,
        );
        let choices = [(Polyphony::One, "1"), (Polyphony::Two, "2")];
        let picked = choosers::strip(ui, row, "Polyphony", &choices, self.document.bank.polyphony, tint);
        self.edits.extend(picked.map(Edit::SetPolyphony));
    }

    fn size(&mut self, ui: &Ui, rect: Rect) {
        let (estimate, now_s, painter) = (&mut self.view.size, ui.input(|input| input.time), ui.painter());
        // A new window's clock starts again, so the last estimate may lie in the future.
        let is_due = estimate.of.is_none() || (now_s - estimate.made_s).abs() >= ESTIMATE_EVERY_S;
        if is_due && estimate.of.as_ref() != Some(&self.document.bank) {
            let bank = &self.document.bank;
            *estimate = Estimate { of: Some(bank.clone()), made_s: now_s, size: export::bank_size(bank) };
        }
        let (Size { raw, compressed }, line) = (estimate.size, rect.top() + 12.0);
        painter.text(
            pos2(rect.left(), line),
            Align2::LEFT_CENTER,
            "Compressed",
            theme::regular(11.0),
            theme::LABEL,
        );
        let text = format!("{compressed} bytes");
        painter.text(pos2(rect.right(), line), Align2::RIGHT_CENTER, &text, theme::strong(15.0), theme::TEXT);
        let track = Rect::from_x_y_ranges(rect.x_range(), line + 15.0..=line + 21.0);
        paint::well(painter, track, 3.0);
        let share = compressed as f32 / INTRO_BYTES;
        painter.rect_filled(
            track.with_max_x(track.left() + (track.width() * share.min(1.0)).max(4.0)),
            3.0,
            ACCENT,
        );
        paint::caption(
            painter,
            track.left_bottom() + vec2(0.0, 6.0),
            Align2::LEFT_TOP,
            &format!("{raw} raw"),
        );
        paint::caption(
            painter,
            track.right_bottom() + vec2(0.0, 6.0),
            Align2::RIGHT_TOP,
            &format!("{:.0}% of 4K", 100.0 * share),
        );
        let response = ui.interact(rect, ui.make_persistent_id("size"), Sense::hover());
        response.widget_info(|| WidgetInfo::labeled(Role::Label, true, format!("Compressed size: {text}")));
        let help = "An estimate for the global program and every instrument that has been edited, without notes or the player.";
        button::tooltip(&response, "Compressed size", help, String::new);
    }
}
