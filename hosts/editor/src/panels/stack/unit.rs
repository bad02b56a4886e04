//! The card of the chosen unit, or for an empty slot the choice of all twelve.

use egui::{Align2, Color32, Rect, Role, Stroke, StrokeKind, Ui, vec2};
use imago_stack::edit::Edit;
use imago_stack::model::Unit;

use super::{ACCENT, Session, shapes, slots, words};
use crate::widgets::{button, choosers};
use crate::{layout, paint, theme};

const HELP_HEIGHT: f32 = 28.0;
const LEAST_SHAPE_HEIGHT: f32 = 60.0;
const TILE_GAP: f32 = 5.0;

impl Session<'_, '_> {
    pub(super) fn unit(&mut self, ui: &mut Ui, rect: Rect) {
        let (place, present) = (self.place, self.document.unit(self.place));
        let tint = present.as_ref().map_or(ACCENT, words::color);
        let (bar, inside) = layout::plate(ui.painter(), rect, &format!("Slot {}", place.slot + 1), tint);
        self.unit_bar(ui, bar, present);
        let (mut room, help) =
            inside.shrink2(vec2(6.0, 0.0)).split_top_bottom_at_y(inside.bottom() - HELP_HEIGHT);
        room.min.y += 4.0;
        let say = |ui: &Ui, text| {
            paint::fitted_text(ui.painter(), help, Align2::LEFT_CENTER, text, 10.5, theme::FAINT)
        };
        let Some(present) = present else {
            say(ui, "An empty slot does nothing and costs nothing.");
            return self.palette(ui, room);
        };
        say(ui, words::help(&present));

        let mut unit = present;
        self.options(ui, &mut room, &mut unit, tint);
        self.settings(ui, &mut room, &mut unit, tint);
        if room.height() >= LEAST_SHAPE_HEIGHT {
            room.min.y += 6.0;
            if !shapes::paint(ui.painter(), room, &unit, tint) {
                self.route(ui, room, &present);
            }
        }
        if unit != present {
            self.edits.push(Edit::Set(place, unit));
        }
    }

    fn unit_bar(&mut self, ui: &Ui, mut bar: Rect, present: Option<Unit>) {
        let kind = Align2::LEFT_CENTER.align_size_within_rect(vec2(112.0, 18.0), bar);
        let name = present.map_or("Empty".into(), |unit| words::label(unit.name()));
        let mut wanted = slots::unit_menu(&choosers::dropdown(ui, kind, "Unit", &name), present);
        let mut press =
            |text: &str, help| button::bar_button(ui, &mut bar, text, &format!("{text} unit"), help);
        if self.view.clipboard.is_some() && press("Paste", "Puts the copied unit in this slot.") {
            wanted = self.view.clipboard;
        }
        if let Some(unit) = present {
            if press("Copy", "Remembers it, to paste into a slot of any program.") {
                self.view.clipboard = Some(unit.portable(self.place.program));
            }
            if press("Reset", "Gives it the settings of a new one.") {
                wanted = Some(unit.renewed());
            }
        }
        self.edits
            .extend(wanted.filter(|&unit| Some(unit) != present).map(|unit| Edit::Set(self.place, unit)));
    }

    fn palette(&mut self, ui: &Ui, room: Rect) {
        for (unit, cell) in Unit::all_new().into_iter().zip(grid(room, 4, 3)) {
            let name = words::label(unit.name());
            let effect =
                if let Unit::Arithmetic(_) = unit { "ten operations".into() } else { words::effect(&unit) };
            let response =
                tile(ui, cell, &format!("Add {name}"), [&name, &effect], words::color(&unit), false);
            button::tooltip(&response, &name, words::help(&unit), String::new);
            if response.clicked() {
                self.edits.push(Edit::Set(self.place, unit));
            }
        }
    }
}

/// Equal cells, in reading order.
pub(super) fn grid(room: Rect, columns: usize, rows: usize) -> impl Iterator<Item = Rect> {
    let pitch = (room.size() + vec2(TILE_GAP, TILE_GAP)) / vec2(columns as f32, rows as f32);
    (0..columns * rows).map(move |cell| {
        let corner = room.min + pitch * vec2((cell % columns) as f32, (cell / columns) as f32);
        Rect::from_min_size(corner.round(), (pitch - vec2(TILE_GAP, TILE_GAP)).round())
    })
}

/// A large button with a heading and a line of small print.
pub(super) fn tile(
    ui: &Ui,
    cell: Rect,
    name: &str,
    [heading, small_print]: [&str; 2],
    color: Color32,
    is_lit: bool,
) -> egui::Response {
    let (response, painter) = (button::clickable(ui, cell, Role::Button, name), ui.painter());
    paint::well(painter, cell, 5.0);
    if is_lit || response.hovered() {
        let outline = Stroke::new(1.0, color.gamma_multiply(if is_lit { 0.7 } else { 0.3 }));
        painter.rect(cell, 5.0, color.gamma_multiply(0.1), outline, StrokeKind::Inside);
    }
    painter.text(cell.center() - vec2(0.0, 7.5), Align2::CENTER_CENTER, heading, theme::strong(11.5), color);
    painter.text(
        cell.center() + vec2(0.0, 8.5),
        Align2::CENTER_CENTER,
        small_print,
        theme::regular(10.5),
        theme::FAINT,
    );
    response
}
