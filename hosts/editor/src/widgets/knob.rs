//! How a knob answers the mouse.

use egui::{CursorIcon, Event, MouseWheelUnit, PointerButton, Response, Sense, Ui, Vec2, WidgetInfo, vec2};
use imago_core::{ParamKind, Unit};

use super::dial::Dial;
use super::{Cell, Control};
use crate::edits::{Grip, SCROLL_HOLD_S, Turn};

const DRAG_POINTS_FOR_FULL_TRAVEL: f32 = 200.0;
const TRAVEL_PER_WHEEL_TICK: f32 = 0.02;
/// A trackpad scrolls by points, not by ticks.
const POINTS_PER_WHEEL_TICK: f32 = 24.0;
const FINE: f32 = 0.1;
const DOUBLE_CLICK_S: f64 = 0.35;
const CENT: f32 = 0.01;

/// Both clicks must land on the knob: one that closed a menu above it does not count.
pub(crate) fn is_double_clicked(ui: &Ui, response: &Response) -> bool {
    if !response.contains_pointer() || !ui.input(|input| input.pointer.primary_clicked()) {
        return false;
    }
    let now_s = ui.input(|input| input.time);
    let last_s = ui.data_mut(|data| std::mem::replace(data.get_temp_mut_or(response.id, f64::MIN), now_s));
    now_s - last_s < DOUBLE_CLICK_S
}

impl Control<'_> {
    pub(super) fn knob(&mut self, ui: &Ui, cell: &Cell) {
        // A widget that also senses clicks would ignore the first six points of every drag.
        let response = ui.interact(cell.label.union(cell.body), self.id(ui), Sense::DRAG);
        self.drag(ui, &response, |moved| (moved.x - moved.y) / DRAG_POINTS_FOR_FULL_TRAVEL);
        self.scroll(ui, &response);
        if is_double_clicked(ui, &response) {
            self.set(self.param.default);
        }

        let param = self.param;
        let is_bipolar = param.min < 0.0 && param.max > 0.0;
        let position = param.normalize(self.value);
        let origin = match param.kind {
            ParamKind::Choice(_) => position,
            _ if is_bipolar => param.normalize(0.0),
            _ => 0.0,
        };
        let is_hot = response.hovered() || response.dragged();
        let dial = Dial {
            position,
            origin,
            modulated: self.modulated_position(),
            steps: self.steps(),
            color: self.color(),
            is_hot,
            is_idle: self.is_idle,
        };
        dial.paint(ui.painter(), cell.body.center() + vec2(0.0, 2.5));

        response.widget_info(|| WidgetInfo::slider(true, self.value.into(), self.name));
        self.explain(&response.on_hover_and_drag_cursor(CursorIcon::ResizeVertical));
    }

    pub(super) fn drag(&mut self, ui: &Ui, response: &Response, travel_of: impl FnOnce(Vec2) -> f32) {
        if !response.dragged_by(PointerButton::Primary) {
            return;
        }
        // In the frame of the press, the pointer's movement includes its way to the knob.
        let moved = if response.drag_started() {
            response.total_drag_delta().unwrap_or_default()
        } else {
            response.drag_delta()
        };
        let is_fine = ui.input(|input| input.modifiers.shift);
        let speed = if is_fine { FINE } else { 1.0 };
        self.turn(speed * travel_of(moved), is_fine, Grip::Drag);
    }

    pub(super) fn scroll(&mut self, ui: &Ui, response: &Response) {
        if !response.hovered() || ui.input(|input| input.pointer.any_down()) {
            return;
        }
        let (travel, now_s) =
            ui.input(|input| (input.events.iter().map(|event| self.wheel_travel(event)).sum(), input.time));
        if travel != 0.0 {
            let grip = Grip::Scroll { until_s: now_s + SCROLL_HOLD_S };
            self.turn(travel, ui.input(|input| input.modifiers.shift), grip);
        }
    }

    fn wheel_travel(&self, event: &Event) -> f32 {
        let Event::MouseWheel { unit, delta, modifiers, .. } = event else { return 0.0 };
        // Some systems turn a wheel sideways while Shift is down.
        let distance = if modifiers.shift { delta.y + delta.x } else { delta.y };
        let ticks = if *unit == MouseWheelUnit::Point { distance / POINTS_PER_WHEEL_TICK } else { distance };
        ticks
            * match self.steps() {
                Some(steps) => 1.0 / (steps - 1) as f32,
                None if self.is_interval() => {
                    (if modifiers.shift { CENT } else { 1.0 }) / (self.param.max - self.param.min)
                }
                None if modifiers.shift => FINE * TRAVEL_PER_WHEEL_TICK,
                None => TRAVEL_PER_WHEEL_TICK,
            }
    }

    /// A coarse move stops on whole semitones and whole tempos, which a hand could not hit otherwise.
    fn turn(&mut self, travel: f32, is_fine: bool, grip: Grip) {
        let is_whole = !is_fine && (self.is_interval() || self.param.unit == Unit::Bpm);
        self.value =
            self.edits.turn(self.host, self.owner, self.param, self.value, Turn { travel, is_whole, grip });
    }

    /// Whether it transposes, as opposed to detuning.
    fn is_interval(&self) -> bool {
        self.param.unit == Unit::Semitones && self.param.max - self.param.min >= 12.0
    }

    fn steps(&self) -> Option<usize> {
        let is_stepped = !matches!(self.param.kind, ParamKind::Continuous);
        is_stepped.then(|| (self.param.max - self.param.min) as usize + 1)
    }
}
