//! The card of one macro: its name, and what it moves how far.

use egui::{Align2, Rect, Role, Ui, vec2};
use imago_core::Param;
use imago_stack::Assignment;
use imago_stack::edit::Edit;

use super::{MACRO, Session, macros, take_left, well_in, words};
use crate::widgets::{Field, Typed, button, choosers};
use crate::{layout, paint, theme};

const ROW_HEIGHT: f32 = 21.0;
const NUMBER_WIDTH: f32 = 40.0;

impl Session<'_, '_> {
    pub(super) fn assignments(&mut self, ui: &mut Ui, rect: Rect) {
        let (document, number) = (self.document, self.view.macro_number);
        let (mut bar, below) = layout::plate(ui.painter(), rect, "Macro", MACRO);
        bar = bar.shrink2(vec2(0.0, 4.0));
        let chooser =
            choosers::dropdown(ui, take_left(&mut bar, 44.0), "Macro to edit", &(number + 1).to_string());
        let rows = || {
            (0..document.macros.len())
                .map(|it| (it, macros::numbered_name(document, it), it == number))
                .collect()
        };
        self.view.macro_number = choosers::menu(&chooser, MACRO, rows).unwrap_or(number);
        self.macro_name(ui, bar, number);

        let (well, assignments) = (well_in(ui, below), &document.macros[number].assignments);
        if assignments.is_empty() {
            paint::caption(
                ui.painter(),
                well.center(),
                Align2::CENTER_CENTER,
                "Click M beside a slider to let a macro move it",
            );
        }
        // The wheel changes a number that it is over, so it scrolls only over the names.
        let areas = [well.shrink2(vec2(2.0, 3.0)), well.with_max_x(well.center().x)];
        let rows = self.view.assignments.show(ui, "Macro targets", areas, ROW_HEIGHT, assignments.len());
        for place in rows.range.clone() {
            self.assignment(ui, rows.rect_of(place), number, place + 1, assignments[place]);
        }
    }

    fn macro_name(&mut self, ui: &mut Ui, rect: Rect, number: usize) {
        let (name, room) = (&self.document.macros[number].name, rect.shrink2(vec2(8.0, 0.0)));
        let field = Field {
            name: &format!("Macro {} name", number + 1),
            rect,
            anchor: Align2::LEFT_CENTER,
            tint: MACRO,
        };
        paint::well(ui.painter(), rect, 5.0);
        match self.desk.typing.show(ui, &field, name, |text| Ok(text.trim().to_owned())) {
            Typed::Closed(_) => {
                let (text, color) = if name.is_empty() {
                    ("Click to name it", theme::FAINT)
                } else {
                    (name.as_str(), theme::TEXT)
                };
                paint::fitted_text(ui.painter(), room, Align2::LEFT_CENTER, text, 11.0, color);
            }
            Typed::Open => {}
            Typed::Entered(name) => self.edits.push(Edit::NameMacro(number, name)),
        }
    }

    fn assignment(
        &mut self,
        ui: &mut Ui,
        mut row: Rect,
        number: usize,
        ordinal: usize,
        assignment: Assignment,
    ) {
        let width = row.width() - 2.0 * NUMBER_WIDTH - 46.0;
        let (target, place) = (take_left(&mut row, width), assignment.place());
        let response = button::clickable(ui, target, Role::Button, &format!("Show target {ordinal}"));
        if response.clicked() {
            self.go_to(place);
        }
        let setting = words::label(assignment.setting.name());
        let text = format!("{} · {setting}", words::place_name(self.document, place, self.place.program));
        let color = if response.hovered() || place == self.place { MACRO } else { theme::LABEL };
        paint::fitted_text(
            ui.painter(),
            target.with_min_x(target.left() + 6.0),
            Align2::LEFT_CENTER,
            &text,
            11.0,
            color,
        );

        let mut changed = assignment;
        for (end, name) in [(&mut changed.from, "from"), (&mut changed.to, "to")] {
            let cell = take_left(&mut row, NUMBER_WIDTH).shrink2(vec2(0.0, 2.0));
            let param = Param::integer(name, -255, 255, 0);
            let name = format!("Target {ordinal} {name}");
            *end = self.desk.value(&name, param, *end, MACRO).number(ui, cell).unwrap_or(*end);
        }
        let arrow = row.left_center() - vec2(NUMBER_WIDTH + 1.5 * layout::GAP, 0.0);
        paint::caption(ui.painter(), arrow, Align2::CENTER_CENTER, "→");
        if [changed.from, changed.to] != [assignment.from, assignment.to] {
            self.edits.push(Edit::Assign(number, changed));
        }
        if button::named_button(ui, row.shrink2(vec2(3.0, 2.5)), "×", &format!("Remove target {ordinal}"))
            .clicked()
        {
            self.edits.push(Edit::Unassign(number, place, assignment.setting));
        }
    }
}
