//! The host's parameters: the macros under their users' names, and the rest of the table around them.

use egui::{Rect, Ui, vec2};
use imago_stack::{Document, MACROS, STACK, StackPicture};

use super::{ACCENT, MACRO, PLAIN, Session, split_off_left, words};
use crate::layout::{self, GAP, group_indices};
use crate::{paint, theme};

const TRIGGER_WIDTH: f32 = 180.0;

/// For a menu of all sixteen.
pub(super) fn numbered_name(document: &Document, number: usize) -> String {
    match document.macros[number].name.trim() {
        "" => words::macro_name(document, number),
        name => format!("Macro {}: {name}", number + 1),
    }
}

impl Session<'_, '_> {
    /// The macros lead the table.
    pub(super) fn macro_value(&self, number: usize) -> f32 {
        self.desk.values[number]
    }

    pub(super) fn playing(&mut self, ui: &mut Ui, rect: Rect) {
        let (rect, trigger) = split_off_left(rect, rect.width() - TRIGGER_WIDTH - GAP);
        let (bar, row) = layout::plate(ui.painter(), rect, "Playing", ACCENT);
        if let Some(voices) =
            self.desk.engine::<StackPicture>().map(|picture| picture.voices).filter(|&it| it > 0)
        {
            let text = format!("{voices} sounding");
            paint::fitted_text(
                ui.painter(),
                bar.shrink2(vec2(4.0, 0.0)),
                egui::Align2::RIGHT_CENTER,
                &text,
                10.5,
                theme::FAINT,
            );
        }
        self.desk.params(ui, row, group_indices(&STACK, "Playing"), ACCENT);
        let (_, row) = layout::plate(ui.painter(), trigger, "Trigger Behavior", PLAIN);
        self.desk.params(ui, row, group_indices(&STACK, "Trigger Behavior"), PLAIN);
    }

    pub(super) fn macros(&mut self, ui: &mut Ui, rect: Rect) {
        let (_, row) = layout::plate(ui.painter(), rect, "Macros", MACRO);
        let size = vec2(row.width() / MACROS as f32, row.height());
        for (number, each) in self.document.macros.iter().enumerate() {
            let cell = Rect::from_min_size(row.min + vec2(size.x * number as f32, 0.0), size);
            if ui.rect_contains_pointer(cell) && ui.input(|input| input.pointer.primary_pressed()) {
                self.view.macro_number = number;
            }
            if number == self.view.macro_number {
                let ground = cell.translate(vec2(0.0, -3.5)).expand2(vec2(0.0, 0.5));
                ui.painter().rect_filled(ground, 5.0, theme::WELL.gamma_multiply(0.55));
            }
            let label =
                Some(each.name.trim()).filter(|name| !name.is_empty()).unwrap_or(STACK.params[number].label);
            let control = self.desk.param(number, MACRO).labelled(label);
            control.idle_if(each.assignments.is_empty()).show(ui, cell.shrink2(vec2(1.0, 0.0)));
        }
    }
}
