//! The controls. A parameter's kind decides which one it gets.

pub(crate) mod button;
pub(crate) mod choosers;
mod dial;
mod fader;
mod knob;
mod scroller;
mod selectors;
mod slider;
mod typing;

use egui::{Align2, Color32, Id, Rect, Response, Ui, pos2, vec2};
use imago_core::{Param, ParamKind};

use crate::edits::{Edits, Owner};
use crate::{Host, paint, theme};
pub(crate) use knob::is_double_clicked;
pub(crate) use scroller::{Rows, Scroller};
pub(crate) use typing::{Field, Typed, Typing};

const KNOB_WIDTH: f32 = 63.0;
/// A generous mean width of a letter, because a window's size is needed before its fonts exist.
const LETTER_WIDTH: f32 = 6.0;
/// Up to this many choices are all shown at once.
const MOST_LISTED_CHOICES: usize = 3;

/// One value's control for one frame. A [`Desk`](crate::desk::Desk) makes it.
pub(crate) struct Control<'a> {
    pub owner: Owner,
    pub param: Param,
    /// For screen readers.
    pub name: &'a str,
    pub label: &'a str,
    pub value: f32,
    pub tint: Color32,
    /// It has no effect in the present mode. It still works, but is drawn without colour.
    pub is_idle: bool,
    pub host: &'a dyn Host,
    pub edits: &'a mut Edits,
    pub typing: &'a mut Typing,
}

/// A control's three parts, from the top down.
struct Cell {
    label: Rect,
    body: Rect,
    value: Rect,
}

pub(crate) fn control_width(param: &Param) -> f32 {
    let width_of = |text: &str| LETTER_WIDTH * text.chars().count() as f32;
    let choices = match param.kind {
        ParamKind::Choice(names) => names.iter().map(|name| width_of(name) + 32.0).fold(0.0, f32::max),
        _ => 0.0,
    };
    KNOB_WIDTH.max(width_of(param.label) + 4.0).max(choices)
}

impl<'a> Control<'a> {
    pub fn labelled(self, label: &'a str) -> Self {
        Self { label, ..self }
    }

    pub fn idle_if(self, is_idle: bool) -> Self {
        Self { is_idle, ..self }
    }

    /// The value alone, to be typed or scrolled. Returns the new one, if it changed.
    pub fn number(mut self, ui: &mut Ui, rect: Rect) -> Option<f32> {
        let before = self.value;
        self.typed_value(ui, rect);
        (self.value != before).then_some(self.value)
    }

    /// The label, the knob, switch or list, and the value. Returns the new one, if it changed.
    pub fn show(mut self, ui: &mut Ui, rect: Rect) -> Option<f32> {
        let before = self.value;
        let band = |top: f32, height: f32| {
            Rect::from_min_size(pos2(rect.left(), rect.top() + top), vec2(rect.width(), height))
        };
        let cell = Cell { label: band(-1.0, 14.0), body: band(15.0, 46.0), value: band(62.0, 17.0) };
        let color = if self.is_idle { theme::FAINT } else { theme::LABEL };
        paint::fitted_text(ui.painter(), cell.label, Align2::CENTER_CENTER, self.label, 11.0, color);
        match self.param.kind {
            ParamKind::Switch => self.switch(ui, &cell),
            ParamKind::Choice(names) if names.len() <= MOST_LISTED_CHOICES => {
                self.choice_list(ui, &cell, names)
            }
            ParamKind::Choice(names) => {
                self.knob(ui, &cell);
                self.choice_menu(ui, cell.value, names);
            }
            ParamKind::Continuous | ParamKind::Integer => {
                self.knob(ui, &cell);
                self.typed_value(ui, cell.value);
            }
        }
        (self.value != before).then_some(self.value)
    }

    fn id(&self, ui: &Ui) -> Id {
        ui.make_persistent_id(self.owner)
    }

    fn set(&mut self, value: f32) {
        match self.owner {
            Owner::Host(index) => self.edits.set(self.host, index, value),
            Owner::Board(_) => self.edits.finish(self.host),
        }
        self.value = value;
    }

    /// Where along its travel the host's modulation has taken it.
    fn modulated_position(&self) -> Option<f32> {
        let Owner::Host(index) = self.owner else { return None };
        self.host.modulated_value(index).map(|value| self.param.normalize(value))
    }

    fn color(&self) -> Color32 {
        if self.is_idle { theme::FAINT.lerp_to_gamma(theme::TRACK, 0.4) } else { self.tint }
    }

    fn paint_value(&self, ui: &Ui, centre: egui::Pos2) {
        let is_held = self.edits.held().is_some_and(|(owner, _)| owner == self.owner);
        let color = if is_held {
            self.tint
        } else if self.is_idle {
            theme::FAINT
        } else {
            theme::TEXT
        };
        ui.painter().text(
            centre,
            Align2::CENTER_CENTER,
            self.param.format(self.value),
            theme::regular(11.0),
            color,
        );
    }

    fn explain(&self, response: &Response) {
        if self.edits.held().is_some() || self.typing.is_open() {
            return;
        }
        let param = self.param;
        button::tooltip(response, self.name, param.help, || {
            let [min, max, default] = [param.min, param.max, param.default].map(|value| param.format(value));
            match param.kind {
                ParamKind::Switch | ParamKind::Choice(_) => format!("Default: {default}"),
                ParamKind::Integer | ParamKind::Continuous => {
                    format!(
                        "{min} to {max}. Double-click for {default}.\nHold Shift for fine steps. Click the value to type."
                    )
                }
            }
        });
    }
}
