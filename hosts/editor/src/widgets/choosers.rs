//! Small choosers for boards: a lit button, a strip of alternatives, and a field that opens a menu.

use egui::{Align2, Color32, CursorIcon, Popup, Rect, Response, Role, Sense, Ui, Vec2, WidgetInfo, vec2};

use super::button;
use crate::{paint, theme};

/// A menu longer than this continues in another column.
const COLUMN_ROWS: usize = 17;

fn lit(ui: &Ui, rect: Rect, role: Role, [name, text]: [&str; 2], is_on: bool, tint: Color32) -> Response {
    let response = ui.interact(rect, ui.make_persistent_id(name), Sense::CLICK);
    response.widget_info(|| WidgetInfo::selected(role, true, is_on, name));
    if is_on {
        ui.painter().rect_filled(rect, 4.0, tint.gamma_multiply(0.2));
    }
    let color = match is_on {
        true => tint,
        false if response.hovered() => theme::TEXT,
        false => theme::FAINT,
    };
    ui.painter().text(rect.center(), Align2::CENTER_CENTER, text, theme::regular(11.0), color);
    response.on_hover_cursor(CursorIcon::PointingHand)
}

/// A button that shows `text` and stays lit while it is on. Screen readers know it as `name`.
pub(crate) fn toggle(ui: &Ui, rect: Rect, name_and_text: [&str; 2], is_on: bool, tint: Color32) -> Response {
    paint::well(ui.painter(), rect, 5.0);
    lit(ui, rect.shrink(2.0), Role::CheckBox, name_and_text, is_on, tint)
}

/// Alternatives side by side, each known as "NAME: TEXT". Returns the one that was newly picked.
pub(crate) fn strip<T: Copy + PartialEq>(
    ui: &Ui,
    rect: Rect,
    name: &str,
    choices: &[(T, &str)],
    chosen: T,
    tint: Color32,
) -> Option<T> {
    paint::well(ui.painter(), rect, 5.0);
    let inside = rect.shrink(2.0);
    let size = vec2(inside.width() / choices.len() as f32, inside.height());
    let mut picked = None;
    for (place, &(choice, text)) in choices.iter().enumerate() {
        let cell = Rect::from_min_size(inside.min + vec2(place as f32 * size.x, 0.0), size);
        if lit(ui, cell, Role::RadioButton, [&format!("{name}: {text}"), text], choice == chosen, tint)
            .clicked()
        {
            picked = Some(choice).filter(|&choice| choice != chosen);
        }
    }
    picked
}

/// A field that shows the present choice. Give its response to [`menu`].
pub(crate) fn dropdown(ui: &Ui, rect: Rect, name: &str, text: &str) -> Response {
    let response = button::clickable(ui, rect, Role::ComboBox, name);
    ui.ctx().accesskit_node_builder(response.id, |node| node.set_value(text));
    paint::well(ui.painter(), rect, 5.0);
    let room = rect.with_min_x(rect.left() + 8.0).with_max_x(rect.right() - 18.0);
    paint::fitted_text(ui.painter(), room, Align2::LEFT_CENTER, text, 11.0, theme::TEXT);
    let color = if response.hovered() { theme::TEXT } else { theme::FAINT };
    paint::chevron(ui.painter(), rect.right_center() - vec2(10.0, 0.0), Vec2::DOWN, 3.0, color);
    response
}

/// The menu that a click on `response` opens. `rows` is asked only while it is open, for each row's
/// value, its text and whether it is lit.
pub(crate) fn menu<T: Copy>(
    response: &Response,
    tint: Color32,
    rows: impl FnOnce() -> Vec<(T, String, bool)>,
) -> Option<T> {
    let shown = Popup::menu(response).gap(4.0).show(|ui| {
        let (rows, mut picked) = (rows(), None);
        let widths = rows.iter().map(|row| paint::text_width(ui.painter(), &row.1, 12.0) + 18.0);
        let width = widths.fold(response.rect.width() - 16.0, f32::max).min(260.0);
        ui.spacing_mut().item_spacing.y = 0.0;
        ui.horizontal_top(|ui| {
            for column in rows.chunks(COLUMN_ROWS) {
                ui.vertical(|ui| {
                    ui.set_width(width);
                    for (value, text, is_lit) in column {
                        if button::menu_row(ui, width, text, *is_lit, tint).clicked() {
                            picked = Some(*value);
                        }
                    }
                });
            }
        });
        picked
    });
    shown?.inner
}
