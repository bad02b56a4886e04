//! The card of one program: the tabs, the name, the slots, and a line on how things stand.

use egui::text::LayoutJob;
use egui::{Align2, Color32, Rect, Role, Ui, vec2};
use imago_stack::edit::Edit;
use imago_stack::model::GLOBAL;

use super::{ACCENT, Session, flow, take_left, take_top, words};
use crate::widgets::{Field, Typed, button, choosers};
use crate::{layout, paint, theme};

const FOOTER_HEIGHT: f32 = 36.0;

impl Session<'_, '_> {
    pub(super) fn program(&mut self, ui: &mut Ui, rect: Rect) {
        let (mut bar, mut inside) = layout::plate(ui.painter(), rect, "Program", ACCENT);
        let program = self.place.program;
        let noun = if program == GLOBAL { "global program" } else { "instrument" };
        let mut press =
            |text: &str, help| button::bar_button(ui, &mut bar, text, &format!("{text} {noun}"), help);
        if press("Reset", "Gives it the units of a fresh 4klang.") {
            self.edits.push(Edit::Reset(program));
        }
        if press("Save", "Writes it alone: as 4klang's .4ki, or with its macros as .toml.") {
            self.save_program();
        }
        if press("Load", "Replaces it with a .4ki or .toml. The rest of the bank stays.") {
            self.load_program();
        }

        let mut head = take_top(&mut inside, 30.0).shrink2(vec2(1.0, 0.0));
        head.max.y -= 6.0;
        let tabs = [(false, "Instrument"), (true, "Global")];
        if let Some(is_global) =
            choosers::strip(ui, take_left(&mut head, 170.0), "Tab", &tabs, program == GLOBAL, ACCENT)
        {
            (self.view.is_global, self.view.slot) = (is_global, 0);
        }
        self.name(ui, head);

        let (well, footer) =
            inside.shrink2(vec2(1.0, 0.0)).split_top_bottom_at_y(inside.bottom() - FOOTER_HEIGHT);
        paint::well(ui.painter(), well, 5.0);
        self.slots(ui, well);
        self.footer(ui, footer);
    }

    fn name(&mut self, ui: &mut Ui, rect: Rect) {
        let (document, program, room) = (self.document, self.place.program, rect.shrink2(vec2(8.0, 0.0)));
        let Some(instrument) = document.bank.instruments.get(program) else {
            let text = "Runs after the instruments, and mixes them";
            paint::fitted_text(ui.painter(), room, Align2::LEFT_CENTER, text, 11.0, theme::FAINT);
            return;
        };
        let field = Field { name: "Instrument name", rect, anchor: Align2::LEFT_CENTER, tint: ACCENT };
        let read = |text: &str| {
            let edit = Edit::Rename(program, text.trim().into());
            document.edited(edit.clone()).map(|_| edit).map_err(|refusal| refusal.to_string())
        };
        paint::well(ui.painter(), rect, 5.0);
        match self.desk.typing.show(ui, &field, &instrument.name, read) {
            Typed::Closed(_) => {
                let name = words::program_name(document, program);
                paint::bounded_text(
                    ui.painter(),
                    room,
                    Align2::LEFT_CENTER,
                    &name,
                    theme::strong(12.0),
                    theme::TEXT,
                );
            }
            Typed::Open => {}
            Typed::Entered(edit) => self.edits.push(edit),
        }
    }

    fn footer(&mut self, ui: &Ui, rect: Rect) {
        let host_error =
            self.desk.status.error.as_ref().filter(|&error| Some(error) != self.view.dismissed.as_ref());
        let (text, color) = match self.view.refusal.as_ref().or(host_error).cloned() {
            Some(error) => {
                if button::clickable(ui, rect, Role::Button, "Dismiss the error")
                    .on_hover_text(&error)
                    .clicked()
                {
                    (self.view.refusal, self.view.dismissed) = (None, self.desk.status.error.clone());
                }
                (error, theme::ALERT)
            }
            None => self.standing(),
        };
        let lamp = rect.left_center() + vec2(10.0, 0.0);
        paint::halo(
            ui.painter(),
            Rect::from_center_size(lamp, vec2(9.0, 9.0)),
            7.0,
            color.gamma_multiply(0.4),
        );
        ui.painter().circle_filled(lamp, 3.0, color);
        let ink = if color == theme::ALERT { color } else { theme::LABEL };
        let mut job = LayoutJob::simple(text, theme::regular(11.0), ink, rect.width() - 28.0);
        job.wrap.max_rows = 2;
        let galley = ui.painter().layout_job(job);
        ui.painter().galley(lamp + vec2(12.0, -galley.size().y / 2.0), galley, ink);
    }

    fn standing(&self) -> (String, Color32) {
        let program = self.document.bank.program(self.place.program);
        let depth = flow::deepest(&flow::stacks(program));
        let facts = format!("{} units, and a stack {depth} deep.", program.units().count());
        match program.validate() {
            Err(invalid) => (words::fault(&invalid), theme::ALERT),
            Ok(()) if self.desk.status.is_busy => ("Waiting for the file…".into(), theme::FAINT),
            Ok(()) if depth == 0 => {
                ("Empty. Pick a unit for the first slot: an envelope, usually.".into(), theme::FAINT)
            }
            Ok(()) if !program.has_output() => {
                (format!("{facts} With no output, it only modulates."), ACCENT)
            }
            Ok(()) => (facts, ACCENT),
        }
    }
}
