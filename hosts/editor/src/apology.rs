//! What a window shows in place of the panel once its instance has panicked.

use egui::{Align2, Rect, Role, Sense, Ui, vec2};

use crate::{paint, theme};

const ADVICE: &str = "It is silent now, and its settings are safe. Save the project and open it again.";

/// `cause` is the panic's message.
pub fn show_apology(ui: &Ui, name: &str, cause: &str) {
    let (window, painter) = (ui.max_rect(), ui.painter());
    painter.rect_filled(window, 0.0, theme::WINDOW);
    if !theme::is_installed(ui.ctx()) {
        theme::install(ui.ctx(), theme::ALERT);
        return ui.ctx().request_repaint();
    }
    let card = Rect::from_center_size(window.center(), vec2(window.width().min(640.0) - 32.0, 128.0));
    paint::card(painter, card);
    let heading = format!("{name} has stopped after an internal error");
    let lines = [
        (heading.as_str(), theme::strong(16.0), theme::ALERT),
        (ADVICE, theme::regular(12.5), theme::TEXT),
        (cause.lines().next().unwrap_or_default(), theme::regular(11.0), theme::FAINT),
    ];
    for (row, (text, font, color)) in (0_u8..).zip(lines) {
        let line = Rect::from_min_size(
            card.min + vec2(16.0, 19.0 + 30.0 * f32::from(row)),
            vec2(card.width() - 32.0, 30.0),
        );
        paint::bounded_text(painter, line, Align2::CENTER_CENTER, text, font, color);
    }
    let response = ui.interact(card, ui.make_persistent_id("apology"), Sense::hover());
    ui.ctx().accesskit_node_builder(response.id, |node| {
        node.set_role(Role::Alert);
        node.set_label(format!("{heading}. {ADVICE}"));
    });
}
