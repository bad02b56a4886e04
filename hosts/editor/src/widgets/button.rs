//! Buttons, menu rows and tooltips.

use egui::{
    Align2, Color32, Painter, Pos2, Rect, Response, RichText, Role, Sense, Stroke, StrokeKind, Ui, Vec2,
    WidgetInfo, vec2,
};

use crate::{paint, theme};

pub(crate) const MENU_ROW_HEIGHT: f32 = 23.0;

/// A clickable area that screen readers know as `name`.
pub(crate) fn clickable(ui: &Ui, rect: Rect, role: Role, name: &str) -> Response {
    let response = ui.interact(rect, ui.make_persistent_id(name), Sense::CLICK);
    response.widget_info(|| WidgetInfo::labeled(role, true, name));
    response.on_hover_cursor(egui::CursorIcon::PointingHand)
}

pub(crate) fn button(ui: &Ui, rect: Rect, text: &str) -> Response {
    named_button(ui, rect, text, text)
}

/// Takes room for a button from the right end of a card's title bar.
pub(crate) fn take_from_bar(bar: &mut Rect, width: f32) -> Rect {
    let place = Align2::RIGHT_CENTER.align_size_within_rect(vec2(width, 18.0), *bar);
    bar.max.x = place.left() - 4.0;
    place
}

/// A button in a card's title bar, with a tooltip. Returns whether it was clicked.
pub(crate) fn bar_button(ui: &Ui, bar: &mut Rect, text: &str, name: &str, help: &str) -> bool {
    let width = (paint::text_width(ui.painter(), text, 11.0) + 18.0).round();
    let response = named_button(ui, take_from_bar(bar, width), text, name);
    tooltip(&response, name, help, String::new);
    response.clicked()
}

/// For a `text` that needs its surroundings to make sense.
pub(crate) fn named_button(ui: &Ui, rect: Rect, text: &str, name: &str) -> Response {
    let response = clickable(ui, rect, Role::Button, name);
    let (top, color) =
        if response.hovered() { (theme::TRACK, theme::TEXT) } else { (theme::RAISED, theme::LABEL) };
    paint::shaded(ui.painter(), rect, 5.0, top, top.lerp_to_gamma(theme::CARD, 0.3));
    ui.painter().rect_stroke(rect, 5.0, Stroke::new(1.0, theme::TRACK), StrokeKind::Inside);
    ui.painter().text(rect.center(), Align2::CENTER_CENTER, text, theme::regular(11.0), color);
    response
}

/// A drawing to click, with its name and help in a tooltip. Returns whether it was clicked.
pub(crate) fn icon_button(
    ui: &Ui,
    rect: Rect,
    [name, help]: [&str; 2],
    has_effect: bool,
    icon: impl FnOnce(&Painter, Pos2, Color32),
) -> bool {
    let response = clickable(ui, rect, Role::Button, name);
    tooltip(&response, name, help, String::new);
    if has_effect && response.hovered() {
        ui.painter().rect_filled(rect.shrink(3.0), 5.0, theme::RAISED);
    }
    let color = if has_effect { theme::TEXT } else { theme::TRACK.lerp_to_gamma(theme::FAINT, 0.8) };
    icon(ui.painter(), rect.center(), color);
    response.clicked()
}

pub(crate) fn arrow_button(ui: &Ui, rect: Rect, direction: Vec2, name: &str) -> Response {
    let response = clickable(ui, rect, Role::Button, name);
    if response.hovered() {
        ui.painter().rect_filled(rect.shrink(3.0), 5.0, theme::RAISED);
    }
    paint::chevron(ui.painter(), rect.center(), direction, 4.5, theme::LABEL);
    response
}

/// One line of a menu. The present choice is lit.
pub(crate) fn menu_row(ui: &mut Ui, width: f32, text: &str, is_chosen: bool, accent: Color32) -> Response {
    let (rect, response) = ui.allocate_exact_size(vec2(width, MENU_ROW_HEIGHT), Sense::CLICK);
    response.widget_info(|| WidgetInfo::selected(Role::MenuItem, true, is_chosen, text));
    if is_chosen {
        ui.painter().rect_filled(rect, 4.0, accent.gamma_multiply(0.14));
    } else if response.hovered() {
        ui.painter().rect_filled(rect, 4.0, theme::TRACK);
    }
    let color = if is_chosen { accent } else { theme::TEXT };
    paint::bounded_text(
        ui.painter(),
        rect.shrink2(vec2(8.0, 0.0)),
        Align2::LEFT_CENTER,
        text,
        theme::regular(12.0),
        color,
    );
    response
}

/// Shows a heading, a sentence and, unless it is empty, a line of small print while the pointer rests.
pub(crate) fn tooltip(response: &Response, heading: &str, body: &str, small_print: impl FnOnce() -> String) {
    response.clone().on_hover_ui(|ui| {
        ui.label(RichText::new(heading).font(theme::strong(12.0)).color(theme::TEXT));
        ui.label(body);
        let small_print = small_print();
        if !small_print.is_empty() {
            ui.label(RichText::new(small_print).font(theme::regular(10.5)).color(theme::FAINT));
        }
    });
}
