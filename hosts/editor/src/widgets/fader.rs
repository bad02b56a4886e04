//! A mixer strip's controls: an upright fader, and a small bar with its value on it.

use egui::{
    Align2, Color32, CursorIcon, Rect, Response, Sense, Stroke, Ui, Vec2, WidgetInfo, lerp, pos2, vec2,
};

use super::Control;
use super::knob::is_double_clicked;
use crate::{paint, theme};

const CAP: Vec2 = vec2(22.0, 12.0);
/// A bar is too short to be dragged at its own scale.
const BAR_TRAVEL_POINTS: f32 = 160.0;

impl Control<'_> {
    /// A fader in `rect`, and its value in `field`. Returns the new one, if it changed.
    pub fn fader(mut self, ui: &mut Ui, rect: Rect, field: Rect) -> Option<f32> {
        let (before, travel) = (self.value, rect.shrink2(vec2(0.0, CAP.y / 2.0)));
        let response = self.grip(ui, rect, |moved| -moved.y / travel.height());
        let y_of = |value| lerp(travel.bottom()..=travel.top(), self.param.normalize(value)).round();
        let (painter, centre) = (ui.painter(), pos2(rect.center().x.round(), y_of(self.value)));
        let slot = Rect::from_x_y_ranges(centre.x - 2.0..=centre.x + 2.0, travel.y_range());
        painter.hline(
            centre.x - 9.0..=centre.x + 9.0,
            y_of(self.param.default),
            Stroke::new(1.0, theme::TRACK),
        );
        painter.rect_filled(slot.expand(1.0), 3.0, theme::WINDOW);
        painter.rect_filled(
            slot.with_min_y(centre.y).shrink2(vec2(1.0, 0.0)),
            1.0,
            self.color().gamma_multiply(0.7),
        );

        let cap = Rect::from_center_size(centre, CAP);
        let light = if response.hovered() || response.dragged() { 0.55 } else { 0.3 };
        paint::halo(painter, cap.translate(vec2(0.0, 2.5)).expand(1.0), 6.0, Color32::from_black_alpha(160));
        paint::shaded(painter, cap, 3.0, theme::TRACK.lerp_to_gamma(theme::LABEL, light), theme::RAISED);
        let line = if self.is_idle { theme::FAINT } else { theme::TEXT };
        painter.hline(cap.x_range().shrink(3.0), centre.y, Stroke::new(1.5, line));
        self.explain(&response.on_hover_and_drag_cursor(CursorIcon::ResizeVertical));
        self.typed_value(ui, field);
        (self.value != before).then_some(self.value)
    }

    /// A bar that fills from the default, under the text that `words` makes of the value.
    pub fn bar(mut self, ui: &Ui, rect: Rect, words: fn(f32) -> String) -> Option<f32> {
        let before = self.value;
        let response = self.grip(ui, rect, |moved| (moved.x - moved.y) / BAR_TRAVEL_POINTS);
        let (painter, inside) = (ui.painter(), rect.shrink(2.0));
        paint::well(painter, rect, 4.0);
        let [from, to] =
            [self.param.default, self.value].map(|it| lerp(inside.x_range(), self.param.normalize(it)));
        let filled = Rect::from_x_y_ranges(
            from.min(to) - 0.5..=from.max(to) + 0.5,
            rect.bottom() - 2.5..=rect.bottom() - 0.5,
        );
        painter.rect_filled(filled, 1.0, self.color());
        let color = if self.is_idle {
            theme::FAINT
        } else if response.hovered() {
            theme::TEXT
        } else {
            theme::LABEL
        };
        painter.text(
            rect.center() - vec2(0.0, 1.0),
            Align2::CENTER_CENTER,
            words(self.value),
            theme::regular(10.0),
            color,
        );
        self.explain(&response.on_hover_and_drag_cursor(CursorIcon::ResizeHorizontal));
        (self.value != before).then_some(self.value)
    }

    fn grip(&mut self, ui: &Ui, rect: Rect, travel_of: impl FnOnce(Vec2) -> f32) -> Response {
        let response = ui.interact(rect, self.id(ui), Sense::DRAG);
        self.drag(ui, &response, travel_of);
        self.scroll(ui, &response);
        if is_double_clicked(ui, &response) {
            self.set(self.param.default);
        }
        response.widget_info(|| WidgetInfo::slider(true, self.value.into(), self.name));
        response
    }
}
