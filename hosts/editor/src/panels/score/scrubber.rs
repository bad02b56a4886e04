//! A control under the hand: its value in its own range, and a track to scrub along.

use egui::{Align2, Color32, CursorIcon, Rect, Response, Sense, Stroke, Ui, WidgetInfo, lerp, pos2, vec2};
use imago_core::{Param, Unit};
use imago_score::Control;

use super::{ACCENT, Session};
use crate::edits::{Grip, Owner, Turn};
use crate::widgets::{Field, Typed, button};
use crate::{paint, theme};

/// How many decimals tell a hundredth of a control's range apart.
fn decimals(control: &Control) -> usize {
    (2.0 - (control.max - control.min).log10()).ceil().max(0.0) as usize
}

pub(super) fn shown(control: &Control, value: f32) -> String {
    format!("{:.*}", decimals(control), rounded(control, value, 0))
}

/// To `more` decimals than are shown.
pub(super) fn rounded(control: &Control, value: f32, more: usize) -> f32 {
    let steps = 10_f64.powi((decimals(control) + more) as i32);
    ((f64::from(value) * steps).round() / steps) as f32 + 0.0
}

pub(super) fn read(control: &Control, text: &str) -> Result<f32, String> {
    let mut param = Param::number("", control.min, control.max, control.default, Unit::None);
    param.id = "this control";
    param.parse_displayed(text).map_err(|error| error.to_string())
}

impl Session<'_, '_> {
    /// Where a control has been set, in its own range.
    pub(super) fn setting(&self, number: usize) -> f32 {
        self.piece.controls[number].from_slot(self.desk.values[number])
    }

    /// The control's value, to be typed.
    pub(super) fn control_value(&mut self, ui: &mut Ui, rect: Rect, number: usize) {
        let control = &self.piece.controls[number];
        let text = shown(control, self.setting(number));
        let field = Field {
            name: &format!("control {}", control.name),
            rect,
            anchor: Align2::CENTER_CENTER,
            tint: ACCENT,
        };
        match self.desk.typing.show(ui, &field, &text, |text| read(control, text)) {
            Typed::Closed(_) => {
                _ = paint::fitted_text(ui.painter(), rect, field.anchor, &text, 11.0, theme::TEXT)
            }
            Typed::Open => {}
            Typed::Entered(value) => self.desk.edits.set(self.desk.host, number, control.to_slot(value)),
        }
    }

    /// Takes the control's slot to the pointer while it is down in `rect`, whose `travel` is the range.
    pub(super) fn scrub(
        &mut self,
        ui: &Ui,
        rect: Rect,
        travel: egui::Rangef,
        number: usize,
        name: &str,
    ) -> Response {
        let response = ui.interact(rect, ui.make_persistent_id(name), Sense::DRAG);
        if let Some(pointer) =
            response.interact_pointer_pos().filter(|_| response.dragged_by(egui::PointerButton::Primary))
        {
            let (slot, goal) = (self.desk.values[number], (pointer.x - travel.min) / travel.span());
            let turn = Turn { travel: goal - slot, is_whole: false, grip: Grip::Drag };
            self.desk.edits.turn(
                self.desk.host,
                Owner::Host(number),
                self.desk.descriptor.params[number],
                slot,
                turn,
            );
            self.view.control = number;
        }
        response.widget_info(|| WidgetInfo::slider(true, self.setting(number).into(), name));
        response.on_hover_and_drag_cursor(CursorIcon::ResizeHorizontal)
    }

    /// The thumb is where the control is set, and the light is where its seek, return or LFO has it.
    pub(super) fn scrubber(&mut self, ui: &Ui, rect: Rect, number: usize) {
        let (control, travel) = (&self.piece.controls[number], rect.x_range().shrink(6.0));
        let response = self.scrub(ui, rect, travel, number, &format!("Scrub {}", control.name));
        let (painter, middle) = (ui.painter(), rect.center().y);
        let x_of = |value| lerp(travel, control.to_slot(value));
        let track = Rect::from_x_y_ranges(travel, middle - 2.5..=middle + 2.5);
        painter.rect_filled(track.expand2(vec2(2.0, 0.0)), 2.5, theme::RAISED);
        let now = pos2(x_of(self.positions[number]), middle);
        let lit = track.with_max_x(now.x).expand2(vec2(1.0, -1.0));
        paint::halo(painter, lit.expand(2.0), 6.0, ACCENT.gamma_multiply(0.16));
        painter.rect_filled(lit, 1.5, ACCENT);
        for cue in self.piece.tracks.iter().filter_map(|track| track.cue).filter(|cue| cue.control == number)
        {
            painter.vline(x_of(cue.at), middle - 6.0..=middle + 6.0, Stroke::new(1.0, theme::LABEL));
        }
        paint::spark(painter, now, ACCENT);

        let thumb = Rect::from_center_size(pos2(x_of(self.setting(number)), middle), vec2(9.0, 15.0));
        let is_hot = response.hovered() || response.dragged();
        let top = if is_hot { Color32::WHITE } else { theme::LABEL.lerp_to_gamma(theme::TEXT, 0.6) };
        paint::thumb(painter, thumb, top);
        if !response.dragged() {
            let help = Some(control.description.as_str())
                .filter(|it| !it.is_empty())
                .unwrap_or("Drag to scrub its sheet.");
            button::tooltip(&response, &control.name, help, || {
                format!("{} to {}. The DAW knows it as Control {}.", control.min, control.max, number + 1)
            });
        }
    }
}
