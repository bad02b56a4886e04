//! Controls that pick one of a few values: the switch, the list and the menu.

use egui::{Align2, Color32, CursorIcon, Popup, Rect, Role, Sense, Ui, Vec2, WidgetInfo, pos2, vec2};

use super::{Cell, Control, button};
use crate::{paint, theme};

impl Control<'_> {
    pub(super) fn switch(&mut self, ui: &Ui, cell: &Cell) {
        let is_on = self.value == self.param.max;
        let response = ui.interact(cell.label.union(cell.value), self.id(ui), Sense::CLICK);
        response.widget_info(|| WidgetInfo::selected(Role::CheckBox, true, is_on, self.name));
        if response.clicked() {
            self.set(if is_on { self.param.min } else { self.param.max });
        }

        let painter = ui.painter();
        let lit = ui.ctx().animate_bool(response.id, is_on);
        let slot = Rect::from_center_size(cell.body.center() + vec2(0.0, 2.0), vec2(38.0, 20.0));
        paint::halo(painter, slot.expand(2.0), 10.0, self.color().gamma_multiply(0.2 * lit));
        paint::well(painter, slot, 10.0);
        painter.rect_filled(slot.shrink(1.0), 9.0, self.color().gamma_multiply(0.85 * lit));
        let centre = pos2(egui::lerp(slot.left() + 10.0..=slot.right() - 10.0, lit), slot.center().y);
        let thumb = Rect::from_center_size(centre, Vec2::splat(15.0));
        let top = if is_on && !self.is_idle {
            Color32::WHITE
        } else if response.hovered() {
            theme::LABEL
        } else {
            theme::FAINT
        };
        paint::halo(
            painter,
            thumb.translate(vec2(0.0, 1.0)).expand(1.0),
            4.0,
            Color32::from_black_alpha(110),
        );
        paint::shaded(painter, thumb, 7.5, top, top.lerp_to_gamma(theme::WELL, 0.3));
        self.paint_value(ui, cell.value.center());
        self.explain(&response.on_hover_cursor(CursorIcon::PointingHand));
    }

    pub(super) fn choice_list(&mut self, ui: &Ui, cell: &Cell, names: &[&str]) {
        let list = cell.body.union(cell.value).shrink2(vec2(4.0, 1.0)).translate(vec2(0.0, 1.0));
        paint::well(ui.painter(), list, 5.0);
        let row_size = vec2(list.width() - 4.0, (list.height() - 4.0) / names.len() as f32);
        for (place, name) in names.iter().enumerate() {
            let value = self.param.min + place as f32;
            let is_chosen = value == self.value;
            let row = Rect::from_min_size(list.min + vec2(2.0, 2.0 + place as f32 * row_size.y), row_size);
            let response = ui.interact(row, self.id(ui).with(place), Sense::CLICK);
            response.widget_info(|| {
                WidgetInfo::selected(Role::RadioButton, true, is_chosen, format!("{}: {name}", self.name))
            });
            if response.clicked() {
                self.set(value);
            }
            if is_chosen {
                ui.painter().rect_filled(row, 4.0, self.color().gamma_multiply(0.18));
            }
            let color = match is_chosen {
                true if !self.is_idle => self.tint,
                false if !response.hovered() => theme::FAINT,
                _ => theme::TEXT,
            };
            ui.painter().text(
                row.center(),
                Align2::CENTER_CENTER,
                self.param.format(value),
                theme::regular(11.0),
                color,
            );
            self.explain(&response.on_hover_cursor(CursorIcon::PointingHand));
        }
    }

    pub(super) fn choice_menu(&mut self, ui: &Ui, rect: Rect, names: &[&str]) {
        let field = rect.shrink2(vec2(4.0, 0.0));
        let response = button::clickable(ui, field, Role::ComboBox, &format!("{} menu", self.name));
        self.scroll(ui, &response);
        paint::well(ui.painter(), field, 4.0);
        self.paint_value(ui, field.center() - vec2(5.0, 0.0));
        let color = if response.hovered() { theme::TEXT } else { theme::FAINT };
        paint::chevron(ui.painter(), field.right_center() - vec2(9.0, 0.0), Vec2::DOWN, 3.0, color);
        Popup::menu(&response).gap(4.0).accessible_name(self.name).show(|ui| {
            ui.spacing_mut().item_spacing.y = 0.0;
            for place in 0..names.len() {
                let value = self.param.min + place as f32;
                let text = self.param.format(value);
                if button::menu_row(ui, field.width() + 16.0, &text, value == self.value, self.tint).clicked()
                {
                    self.set(value);
                }
            }
        });
    }
}
