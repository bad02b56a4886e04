//! A level slider, for lists of values.

use egui::{Color32, CursorIcon, Rect, Sense, Ui, Vec2, WidgetInfo, lerp, pos2, vec2};

use super::Control;
use super::knob::is_double_clicked;
use crate::{paint, theme};

const VALUE_WIDTH: f32 = 44.0;
const THUMB: Vec2 = vec2(9.0, 15.0);

impl Control<'_> {
    /// Where a slider in `rect` has its track, for marks of the caller's own.
    pub fn track(rect: Rect) -> Rect {
        let travel = rect.left() + THUMB.x..=rect.right() - VALUE_WIDTH - THUMB.x;
        Rect::from_x_y_ranges(travel, rect.center().y - 2.5..=rect.center().y + 2.5)
    }

    /// A track that fills from the value `origin`, and the value to its right. The label is the caller's.
    /// A drag moves it from where it is, so that taking hold changes nothing.
    pub fn slider(mut self, ui: &mut Ui, rect: Rect, origin: f32) -> Option<f32> {
        let (before, track) = (self.value, Self::track(rect));
        let (body, value) = rect.split_left_right_at_x(rect.right() - VALUE_WIDTH);
        let response = ui.interact(body, self.id(ui), Sense::DRAG);
        self.drag(ui, &response, |moved| moved.x / track.width());
        self.scroll(ui, &response);
        if is_double_clicked(ui, &response) {
            self.set(self.param.default);
        }

        let painter = ui.painter();
        let [from, to] = [origin, self.value].map(|value| lerp(track.x_range(), self.param.normalize(value)));
        paint::well(painter, track.expand2(vec2(2.0, 0.0)), 2.5);
        let filled =
            Rect::from_x_y_ranges(from.min(to) - 1.0..=from.max(to) + 1.0, track.y_range().shrink(1.0));
        paint::halo(painter, filled.expand(2.0), 6.0, self.color().gamma_multiply(0.16));
        painter.rect_filled(filled, 1.5, self.color());
        let thumb = Rect::from_center_size(pos2(to, track.center().y), THUMB);
        let top = match response.hovered() || response.dragged() {
            true => Color32::WHITE,
            false if self.is_idle => theme::FAINT,
            false => theme::LABEL.lerp_to_gamma(theme::TEXT, 0.6),
        };
        paint::thumb(painter, thumb, top);
        if let Some(position) = self.modulated_position() {
            paint::spark(painter, pos2(lerp(track.x_range(), position), track.center().y), self.color());
        }

        response.widget_info(|| WidgetInfo::slider(true, self.value.into(), self.name));
        self.explain(&response.on_hover_and_drag_cursor(CursorIcon::ResizeHorizontal));
        self.typed_value(ui, Rect::from_center_size(value.center(), vec2(VALUE_WIDTH, 17.0)));
        (self.value != before).then_some(self.value)
    }
}
