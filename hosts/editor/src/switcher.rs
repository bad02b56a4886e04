//! The strip under the panel in the standalone app: a tab for each instrument, and how the devices stand.

use egui::{Align2, Rect, Role, Ui, vec2};
use imago_core::Descriptor;

use crate::widgets::button;
use crate::{paint, theme};

/// In points.
pub const SWITCHER_HEIGHT: f32 = 32.0;
const TAB_WIDTH: f32 = 84.0;

/// `status` is an error if there is no sound. Returns the place of the instrument that was clicked.
pub fn show_switcher(
    ui: &Ui,
    rect: Rect,
    instruments: &[&Descriptor],
    chosen: usize,
    status: Result<&str, &str>,
) -> Option<usize> {
    let painter = ui.painter();
    painter.rect_filled(rect, 0.0, theme::WINDOW);
    if !theme::is_installed(ui.ctx()) {
        return None;
    }
    let accent = ui.style().visuals.widgets.active.bg_fill;
    let mut strip = rect.shrink2(vec2(8.0, 0.0)).with_max_y(rect.bottom() - 7.0);
    let mut clicked = None;
    for (place, instrument) in instruments.iter().enumerate() {
        let tab = strip.with_max_x(strip.left() + TAB_WIDTH);
        strip.min.x = tab.right() + 5.0;
        paint::card(painter, tab);
        let response = button::clickable(ui, tab, Role::Tab, instrument.name);
        let rest_color = if response.hovered() { theme::TEXT } else { theme::LABEL };
        let color = if place == chosen { accent } else { rest_color };
        painter.text(tab.center(), Align2::CENTER_CENTER, instrument.name, theme::strong(12.0), color);
        clicked = clicked.or(response.clicked().then_some(place));
    }
    let (text, color) = status.map_or_else(|error| (error, theme::ALERT), |text| (text, theme::LABEL));
    paint::bounded_text(painter, strip, Align2::RIGHT_CENTER, text, theme::regular(11.0), color);
    clicked
}
