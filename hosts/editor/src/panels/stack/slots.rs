//! A program's 64 slots: each with the stack beside it, its buttons, and a drag that moves it.

use egui::{
    Align2, CursorIcon, Painter, Rect, Response, Role, Sense, Stroke, Ui, Vec2, WidgetInfo, pos2, vec2,
};
use imago_stack::Document;
use imago_stack::edit::{Edit, Place};
use imago_stack::model::{SLOTS, Unit};

use super::{ACCENT, Session, flow, take_left, wires, words};
use crate::widgets::{Rows, Scroller, button, choosers};
use crate::{paint, theme};

const ROW_HEIGHT: f32 = 22.0;
const ICON_WIDTH: f32 = 19.0;
/// How fast the list moves under a drag that has left it.
const ROWS_PER_S: f32 = 14.0;

#[derive(Default)]
pub(super) struct State {
    scroller: Scroller,
    /// The slot that is being dragged.
    dragged: Option<usize>,
    revealed: Option<Place>,
}

#[derive(Clone, Copy)]
enum Icon {
    Set,
    Up,
    Down,
    MakeRoom,
    Clear,
}

impl Session<'_, '_> {
    pub(super) fn slots(&mut self, ui: &Ui, well: Rect) {
        let state = &mut self.view.slots;
        let rows = state.scroller.show(ui, "Slots", [well.shrink2(vec2(2.0, 4.0)), well], ROW_HEIGHT, SLOTS);
        if state.revealed.replace(self.place) != Some(self.place) {
            state.scroller.reveal(self.place.slot, &rows);
            ui.ctx().request_repaint();
        }
        let preview = self.follow_drag(ui, &rows);
        let (document, chosen) =
            preview.as_ref().map_or((self.document, self.place), |(it, place)| (it, *place));
        let program = document.bank.program(chosen.program);
        let (stacks, invalid) = (flow::stacks(program), program.validate().err());

        for slot in rows.range.clone() {
            let (place, unit, row) = (Place { slot, ..chosen }, program.slots[slot], rows.rect_of(slot));
            let fault = invalid.filter(|invalid| invalid.slot == slot);
            let response = self.grip(ui, row, place, &words::slot_name(document, place));
            let is_hot = preview.is_none() && response.contains_pointer();
            let tint =
                if fault.is_some() { theme::ALERT } else { unit.as_ref().map_or(theme::LABEL, words::color) };
            paint_ground(ui.painter(), row, tint, [place == chosen, fault.is_some(), is_hot]);
            if let Some(invalid) = &fault {
                button::tooltip(&response, "Invalid", &words::fault(invalid), String::new);
            }

            let mut rest = row.with_max_x(row.right() - wires::WIDTH - 4.0);
            let number = take_left(&mut rest, 22.0).right_center();
            paint::caption(ui.painter(), number, Align2::RIGHT_CENTER, &(slot + 1).to_string());
            let around = [stacks[slot].as_slice(), &stacks[slot + 1]];
            flow::paint(
                ui.painter(),
                take_left(&mut rest, flow::WIDTH),
                unit,
                around,
                flow::deepest(&stacks),
                fault.is_some(),
            );
            let (depth, name) = (take_left(&mut rest, 10.0), take_left(&mut rest, 70.0));
            self.buttons(ui, rest, place, is_hot);
            let Some(unit) = unit else {
                ui.painter().hline(
                    name.left()..=name.left() + 8.0,
                    row.center().y,
                    Stroke::new(1.0, theme::TRACK),
                );
                continue;
            };
            paint::caption(ui.painter(), depth.center(), Align2::CENTER_CENTER, &around[1].len().to_string());
            let name_text = words::unit_name(&unit);
            ui.painter().text(name.left_center(), Align2::LEFT_CENTER, name_text, theme::strong(11.5), tint);
            let mut phrases = words::summary(document, place.program, &unit, self.bpm());
            if is_hot {
                rest.max.x -= 5.0 * ICON_WIDTH;
                phrases.retain(|phrase| paint::text_width(ui.painter(), phrase, 10.5) <= rest.width());
            }
            paint_phrases(ui.painter(), rest, phrases);
        }
        let gutter = (rows.rect.right() - wires::WIDTH..=rows.rect.right()).into();
        wires::paint(&ui.painter().with_clip_rect(well), gutter, &rows, document, chosen);
    }

    /// While a slot is dragged, returns the document as it would be if it were dropped, and its place there.
    fn follow_drag(&mut self, ui: &Ui, rows: &Rows) -> Option<(Document, Place)> {
        let from = Place { slot: self.view.slots.dragged?, ..self.place };
        let (pointer, is_down, frame_s) =
            ui.input(|input| (input.pointer.latest_pos(), input.pointer.primary_down(), input.stable_dt));
        let slot = pointer.map_or(from.slot, |pointer| rows.at(pointer.y));
        let edit = Edit::Move(from, slot);
        if !is_down {
            (self.view.slots.dragged, self.view.slot) = (None, slot);
            self.edits.extend((slot != from.slot).then(|| edit.clone()));
        } else if let Some(pointer) = pointer.filter(|pointer| !rows.rect.y_range().contains(pointer.y)) {
            self.view
                .slots
                .scroller
                .scroll((pointer.y - rows.rect.top()).signum() * ROWS_PER_S * frame_s.min(0.1));
            ui.ctx().request_repaint();
        }
        ui.ctx().set_cursor_icon(CursorIcon::Grabbing);
        Some((self.document.edited(edit).ok()?, Place { slot, ..from }))
    }

    fn grip(&mut self, ui: &Ui, row: Rect, place: Place, name: &str) -> Response {
        let response =
            ui.interact(row, ui.make_persistent_id(("slot", place.slot)), Sense::CLICK | Sense::DRAG);
        response.widget_info(|| {
            WidgetInfo::selected(Role::ListItem, true, place == self.place, format!("Slot {name}"))
        });
        if response.drag_started_by(egui::PointerButton::Primary) {
            (self.view.slots.dragged, self.view.slot) = (Some(place.slot), place.slot);
        } else if response.clicked() {
            self.view.slot = place.slot;
        }
        response
    }

    /// They are always there for screen readers, and drawn while the pointer is on their row.
    fn buttons(&mut self, ui: &Ui, room: Rect, place: Place, is_hot: bool) {
        let (number, unit) = (place.slot + 1, self.document.unit(place));
        let icons = [
            (Icon::Clear, format!("Clear slot {number}"), unit.is_some()),
            (Icon::MakeRoom, format!("Make room at slot {number}"), unit.is_some()),
            (Icon::Down, format!("Move slot {number} down"), unit.is_some() && number < SLOTS),
            (Icon::Up, format!("Move slot {number} up"), unit.is_some() && number > 1),
            (Icon::Set, format!("Set slot {number}"), true),
        ];
        for (column, (icon, name, _)) in icons.iter().enumerate().filter(|(_, icon)| icon.2) {
            let right = room.right() - ICON_WIDTH * column as f32;
            let cell = Rect::from_x_y_ranges(right - ICON_WIDTH..=right, room.y_range());
            let response = button::clickable(ui, cell, Role::Button, name).on_hover_text(name);
            if is_hot {
                paint_icon(ui.painter(), cell, *icon, response.hovered());
            }
            let (edit, slot) = match icon {
                Icon::Set => (unit_menu(&response, unit).map(|unit| Edit::Set(place, unit)), place.slot),
                _ if !response.clicked() => continue,
                Icon::Up => (Some(Edit::Move(place, place.slot - 1)), place.slot - 1),
                Icon::Down => (Some(Edit::Move(place, place.slot + 1)), place.slot + 1),
                Icon::MakeRoom => (Some(Edit::MakeRoom(place)), place.slot),
                Icon::Clear => (Some(Edit::Clear(place)), place.slot),
            };
            if let Some(edit) = edit {
                self.edits.push(edit);
                self.view.slot = slot;
            }
        }
    }
}

/// Offers the twelve units. Picking the kind that is there already changes nothing.
pub(super) fn unit_menu(response: &Response, present: Option<Unit>) -> Option<Unit> {
    let is_present = |unit: &Unit| present.is_some_and(|present| present.name() == unit.name());
    let rows = || Unit::all_new().map(|unit| (unit, words::label(unit.name()), is_present(&unit))).into();
    choosers::menu(response, ACCENT, rows).filter(|unit| !is_present(unit))
}

fn paint_ground(
    painter: &Painter,
    row: Rect,
    tint: egui::Color32,
    [is_chosen, is_faulty, is_hot]: [bool; 3],
) {
    if is_chosen || is_faulty {
        painter.rect_filled(row, 4.0, tint.gamma_multiply(0.08));
    } else if is_hot {
        painter.rect_filled(row, 4.0, theme::GRID);
    }
    if is_chosen {
        painter.rect_stroke(row, 4.0, Stroke::new(1.0, tint.gamma_multiply(0.45)), egui::StrokeKind::Inside);
    }
}

/// As many as fit.
fn paint_phrases(painter: &Painter, room: Rect, phrases: Vec<String>) {
    let mut texts = (1..=phrases.len()).rev().map(|count| phrases[..count].join(" · "));
    let text = texts.find(|text| paint::text_width(painter, text, 10.5) <= room.width());
    let text = text.as_ref().or(phrases.first()).map_or("", String::as_str);
    paint::fitted_text(painter, room, Align2::LEFT_CENTER, text, 10.5, theme::LABEL);
}

fn paint_icon(painter: &Painter, cell: Rect, icon: Icon, is_hovered: bool) {
    if is_hovered {
        painter.rect_filled(cell.shrink2(vec2(0.5, 2.0)), 4.0, theme::TRACK);
    }
    let (centre, color) = (cell.center(), if is_hovered { theme::TEXT } else { theme::LABEL });
    let bar =
        |centre, half: Vec2| painter.line_segment([centre - half, centre + half], Stroke::new(1.3, color));
    match icon {
        Icon::Set => _ = [-3.5, 0.0, 3.5].map(|down| bar(pos2(centre.x, centre.y + down), vec2(4.5, 0.0))),
        Icon::Up => paint::chevron(painter, centre, Vec2::UP, 4.0, color),
        Icon::Down => paint::chevron(painter, centre, Vec2::DOWN, 4.0, color),
        Icon::MakeRoom => _ = [vec2(4.5, 0.0), vec2(0.0, 4.5)].map(|half| bar(centre, half)),
        Icon::Clear => _ = [vec2(3.5, 3.5), vec2(3.5, -3.5)].map(|half| bar(centre, half)),
    }
}
