//! A list that scrolls by whole rows, so that no line of text is ever cut.

use std::ops::Range;

use egui::{Event, MouseWheelUnit, Rect, Role, Sense, Ui, WidgetInfo, vec2};

use crate::theme;

const BAR_WIDTH: f32 = 10.0;
const ROWS_PER_WHEEL_TICK: f32 = 2.0;

#[derive(Default)]
pub(crate) struct Scroller {
    /// The first row in sight, unrounded, so that small moves add up.
    top: f32,
}

/// The rows in sight.
pub(crate) struct Rows {
    pub range: Range<usize>,
    /// What the scroll bar leaves.
    pub rect: Rect,
    pub height: f32,
}

impl Rows {
    /// Where a row is, or would be.
    pub fn rect_of(&self, row: usize) -> Rect {
        let down = (row as f32 - self.range.start as f32) * self.height;
        Rect::from_min_size(self.rect.min + vec2(0.0, down), vec2(self.rect.width(), self.height))
    }

    /// The nearest row in sight.
    pub fn at(&self, y: f32) -> usize {
        (self.range.start + ((y - self.rect.top()) / self.height) as usize)
            .min(self.range.end.saturating_sub(1))
    }
}

impl Scroller {
    pub fn scroll(&mut self, rows: f32) {
        self.top += rows;
    }

    /// Brings a row into sight, given those that are.
    pub fn reveal(&mut self, row: usize, rows: &Rows) {
        self.top = self.top.max(row as f32 + 1.0 - rows.range.len() as f32).min(row as f32);
    }

    /// Follows the wheel over `wheel_area`, and draws the bar if not all rows fit.
    pub fn show(
        &mut self,
        ui: &Ui,
        name: &str,
        [rect, wheel_area]: [Rect; 2],
        height: f32,
        count: usize,
    ) -> Rows {
        let shown = ((rect.height() / height) as usize).min(count);
        let (rect, bar) = rect.split_left_right_at_x(rect.right() - BAR_WIDTH);
        if ui.rect_contains_pointer(wheel_area) {
            let rows_of = |event: &Event| match event {
                Event::MouseWheel { unit: MouseWheelUnit::Point, delta, .. } => delta.y / height,
                Event::MouseWheel { delta, .. } => delta.y * ROWS_PER_WHEEL_TICK,
                _ => 0.0,
            };
            self.top -= ui.input(|input| input.events.iter().map(rows_of).sum::<f32>());
        }
        let response = (shown < count).then(|| ui.interact(bar, ui.make_persistent_id(name), Sense::DRAG));
        let row_height = bar.height() / count as f32;
        if let Some(pointer) = response.as_ref().and_then(|response| response.interact_pointer_pos()) {
            self.top = (pointer.y - bar.top()) / row_height - shown as f32 / 2.0;
        }
        self.top = self.top.clamp(0.0, (count - shown) as f32);
        if let Some(response) = response {
            response.widget_info(|| WidgetInfo::labeled(Role::ScrollBar, true, name));
            let corner = bar.min + vec2(3.0, self.top * row_height);
            let color = if response.hovered() || response.dragged() {
                theme::LABEL
            } else {
                theme::FAINT.gamma_multiply(0.8)
            };
            ui.painter().rect_filled(
                Rect::from_min_size(corner, vec2(4.0, shown as f32 * row_height)),
                2.0,
                color,
            );
        }
        let first = self.top.round() as usize;
        Rows { range: first..first + shown, rect, height }
    }
}
