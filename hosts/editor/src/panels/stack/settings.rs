//! A unit's sliders: each with its byte, what that comes to, and the macros that move it.

use egui::{
    Align2, Color32, CursorIcon, Rect, Role, Sense, Shape, Stroke, Ui, WidgetInfo, pos2, remap_clamp, vec2,
};
use imago_core::Param;
use imago_stack::Assignment;
use imago_stack::edit::Edit;
use imago_stack::model::{Reverb, Setting, Sync, Unit, Waveform};

use super::{MACRO, Session, options, take_left, take_top, words};
use crate::widgets::{Control, button, choosers};
use crate::{paint, theme};

const ROW_HEIGHT: f32 = 28.0;
const LABEL_WIDTH: f32 = 78.0;
const SLIDER_WIDTH: f32 = 280.0;
const BADGE_WIDTH: f32 = 28.0;

impl Session<'_, '_> {
    pub(super) fn settings(&mut self, ui: &mut Ui, room: &mut Rect, unit: &mut Unit, tint: Color32) {
        // A gate has them among its steps, and no other waveform uses them.
        for &setting in unit.settings().iter().filter(|&&setting| setting != Setting::GateBits) {
            let mut row = take_top(room, ROW_HEIGHT);
            let label = take_left(&mut row, LABEL_WIDTH);
            let say = |ui: &Ui, text: &str, color| {
                ui.painter().text(label.left_center(), Align2::LEFT_CENTER, text, theme::regular(11.0), color)
            };
            if let Unit::Oscillator(it) = unit
                && it.waveform == Waveform::Gate
                && setting == Setting::Colour
            {
                say(ui, "Steps", theme::LABEL);
                options::gate_steps(ui, row.with_min_x(row.left() + 6.0), it, tint);
                continue;
            }
            let (name, is_idle) = (words::label(setting.name()), is_idle(unit, setting));
            let ink = say(ui, &name, if is_idle { theme::FAINT } else { theme::LABEL });
            self.mark_stores(ui, ink, unit, setting);
            let (slider, fresh) = (take_left(&mut row, SLIDER_WIDTH), unit.renewed().byte(setting));
            let Some((byte, fresh)) = unit.byte_mut(setting).zip(fresh) else { continue };
            // A file may hold a byte that no slider gives. The travel stretches to it, so it is never clamped.
            let (low, high) = ((*setting.range().start()).min(*byte), (*setting.range().end()).max(*byte));
            let mut param = Param::integer(setting.name(), low.into(), high.into(), fresh.into());
            param.help = "The byte as 4klang keeps it. What it comes to is shown beside it.";
            let control = self.desk.value(&name, param, f32::from(*byte), tint).idle_if(is_idle);
            if let Some(value) = control.slider(ui, slider, if is_centred(setting) { 64.0 } else { 0.0 }) {
                *byte = value as u8;
            }
            let byte = *byte;
            let (reading, badge) = row.split_left_right_at_x(row.right() - BADGE_WIDTH);
            let color = if is_idle { theme::FAINT } else { theme::LABEL };
            paint::fitted_text(
                ui.painter(),
                reading,
                Align2::LEFT_CENTER,
                &unit.reading(setting, self.bpm()),
                11.0,
                color,
            );
            self.macro_badge(ui, badge.shrink2(vec2(0.0, 5.0)), setting, byte);
            self.macro_range(ui, Control::track(slider), &param, setting, byte);
        }
    }

    /// A dot after the label of a port that is stored into.
    fn mark_stores(&self, ui: &Ui, label: Rect, unit: &Unit, setting: Setting) {
        let is_aimed_here = |from: &imago_stack::edit::Place| matches!(self.document.unit(*from), Some(Unit::Store(it)) if usize::try_from(it.to_port).is_ok_and(|port| Some(port) == unit.port_of(setting)));
        let sources = self.document.wires().filter(|(from, to)| *to == self.place && is_aimed_here(from));
        let names: Vec<_> =
            sources.map(|(from, _)| words::place_name(self.document, from, self.place.program)).collect();
        if !names.is_empty() {
            ui.painter().circle_filled(label.right_center() + vec2(7.0, 0.5), 2.4, words::WIRE);
            let area = label.with_max_x(label.right() + 12.0);
            let response =
                ui.interact(area, ui.make_persistent_id(("stores", setting.name())), Sense::hover());
            button::tooltip(&response, "Modulated by", &names.join(", "), String::new);
        }
    }

    /// The macros that move a setting of the chosen unit, with their numbers.
    fn holders(&self, setting: Setting) -> Vec<(usize, Assignment)> {
        let all = self.document.assignments().map(|(number, &assignment)| (number, assignment));
        all.filter(|(_, it)| it.place() == self.place && it.setting == setting).collect()
    }

    fn macro_badge(&mut self, ui: &Ui, rect: Rect, setting: Setting, byte: u8) {
        let (holders, name) = (self.holders(setting), format!("Assign {}", words::label(setting.name())));
        let response = button::clickable(ui, rect, Role::ComboBox, &name);
        button::tooltip(
            &response,
            &name,
            "Lets a macro move it. Pick a lit macro again to let go.",
            String::new,
        );
        let (text, color) = match holders[..] {
            [] => ("M".into(), if response.hovered() { theme::TEXT } else { theme::FAINT }),
            [(number, _)] => (format!("{}", number + 1), MACRO),
            [(number, _), ..] => (format!("{}+", number + 1), MACRO),
        };
        paint::well(ui.painter(), rect, 4.0);
        ui.painter().rect_filled(
            rect,
            4.0,
            MACRO.gamma_multiply(if holders.is_empty() { 0.0 } else { 0.16 }),
        );
        ui.painter().text(rect.center(), Align2::CENTER_CENTER, text, theme::strong(9.5), color);

        let holds = |number| holders.iter().any(|holder| holder.0 == number);
        let row = |number| (number, super::macros::numbered_name(self.document, number), holds(number));
        let rows = || (0..self.document.macros.len()).map(row).collect();
        let Some(number) = choosers::menu(&response, MACRO, rows) else { return };
        // At first it reaches from where the slider is to the far end.
        let end = if byte > 64 { *setting.range().start() } else { *setting.range().end() };
        let (program, slot, to) = (self.place.program, self.place.slot, f32::from(end) - f32::from(byte));
        self.view.macro_number = number;
        self.edits.push(match holds(number) {
            true => Edit::Unassign(number, self.place, setting),
            false => Edit::Assign(number, Assignment { program, slot, setting, from: 0.0, to }),
        });
    }

    /// A band under the track, with a handle at each end and a spark where the macros have moved the byte to.
    fn macro_range(&mut self, ui: &Ui, track: Rect, param: &Param, setting: Setting, byte: u8) {
        let holders = self.holders(setting);
        let shown = holders.iter().find(|holder| holder.0 == self.view.macro_number).or(holders.first());
        let Some(&(number, assignment)) = shown else { return };
        let x = |offset: f32| remap_clamp(f32::from(byte) + offset, param.min..=param.max, track.x_range());
        let y = track.bottom() + 7.0;
        let [from, to] = [assignment.from, assignment.to].map(x);
        ui.painter().hline(from.min(to)..=from.max(to), y, Stroke::new(2.0, MACRO.gamma_multiply(0.55)));
        let mut dragged = assignment;
        for (end, name) in [(&mut dragged.from, "start"), (&mut dragged.to, "end")] {
            let (tip, name) =
                (pos2(x(*end), y - 3.0), format!("{} range {name}", words::label(setting.name())));
            let area = Rect::from_center_size(tip + vec2(0.0, 4.0), vec2(12.0, 9.0));
            let response = ui.interact(area, ui.make_persistent_id(&name), Sense::DRAG);
            response.widget_info(|| WidgetInfo::slider(true, (*end).into(), &name));
            let color = if response.hovered() || response.dragged() { Color32::WHITE } else { MACRO };
            let corners = vec![tip, tip + vec2(3.5, 6.0), tip + vec2(-3.5, 6.0)];
            ui.painter().add(Shape::convex_polygon(corners, color, Stroke::NONE));
            if let Some(pointer) = response
                .interact_pointer_pos()
                .filter(|_| !response.drag_started() && response.drag_delta().x != 0.0)
            {
                *end =
                    remap_clamp(pointer.x, track.x_range(), param.min..=param.max).round() - f32::from(byte);
            }
            response.on_hover_and_drag_cursor(CursorIcon::ResizeHorizontal);
        }
        if [dragged.from, dragged.to] != [assignment.from, assignment.to] {
            self.edits.push(Edit::Assign(number, dragged));
        }
        let offsets =
            holders.iter().map(|(number, it)| egui::lerp(it.from..=it.to, self.macro_value(*number)));
        paint::spark(ui.painter(), pos2(x(offsets.sum()), track.center().y), MACRO);
    }
}

fn is_centred(setting: Setting) -> bool {
    use Setting::*;
    matches!(
        setting,
        Transpose | Detune | Shape | Drive | Amount | Position | Value | SizeChange | PitchChange
    )
}

/// Whether it has no effect as the unit is set.
fn is_idle(unit: &Unit, setting: Setting) -> bool {
    match (unit, setting) {
        (Unit::Oscillator(it), Setting::Transpose | Setting::Detune | Setting::Phase | Setting::Colour) => {
            it.waveform == Waveform::Noise
        }
        (Unit::Delay(it), Setting::Time) => it.reverb != Reverb::Off || it.sync == Sync::Note,
        _ => false,
    }
}
