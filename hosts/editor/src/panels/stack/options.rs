//! What a unit has besides sliders: switches, modes, a gate's steps and the operations.

use egui::{Color32, Rect, Role, Sense, Ui, WidgetInfo, vec2};
use imago_stack::model::{Operation, Oscillator, Reverb, Sync, Unit};

use super::unit::{grid, tile};
use super::{ACCENT, Session, take_left, take_top, words};
use crate::widgets::{button, choosers};
use crate::{paint, theme};

const GATE_STEPS: usize = 16;

/// A row that is filled from the left.
struct Row<'a> {
    ui: &'a Ui,
    rest: Rect,
    tint: Color32,
}

impl<'a> Row<'a> {
    fn new(ui: &'a Ui, room: &mut Rect, tint: Color32) -> Self {
        let strip = take_top(room, 32.0);
        Self { ui, rest: strip.with_max_y(strip.top() + 24.0), tint }
    }

    fn choice<T: Copy + PartialEq>(
        &mut self,
        name: &str,
        each_width: f32,
        choices: &[(T, &str)],
        value: &mut T,
    ) {
        let rect = take_left(&mut self.rest, each_width * choices.len() as f32 + 4.0);
        *value = choosers::strip(self.ui, rect, name, choices, *value, self.tint).unwrap_or(*value);
    }

    fn switch(&mut self, name: &str, help: &str, is_on: &mut bool) {
        let response =
            choosers::toggle(self.ui, take_left(&mut self.rest, 66.0), [name; 2], *is_on, self.tint);
        button::tooltip(&response, name, help, String::new);
        *is_on ^= response.clicked();
    }
}

impl Session<'_, '_> {
    pub(super) fn options(&mut self, ui: &Ui, room: &mut Rect, unit: &mut Unit, tint: Color32) {
        const ON_TWO: &str = "Works on the top two values, as left and right.";
        match unit {
            Unit::Oscillator(it) => {
                let mut row = Row::new(ui, room, tint);
                row.choice("Waveform", 66.0, &words::WAVEFORMS, &mut it.waveform);
                row.switch(
                    "LFO",
                    "Follows the tempo instead of the note: one cycle a beat at 64.",
                    &mut it.lfo,
                );
                row.switch("Stereo", "Pushes two waves, detuned in opposite directions.", &mut it.stereo);
            }
            Unit::Filter(it) => {
                let mut row = Row::new(ui, room, tint);
                row.choice("Filter mode", 72.0, &words::FILTER_MODES, &mut it.mode);
                row.switch("Stereo", ON_TWO, &mut it.stereo);
            }
            Unit::Distortion(it) => Row::new(ui, room, tint).switch("Stereo", ON_TWO, &mut it.stereo),
            Unit::Delay(it) => {
                let mut row = Row::new(ui, room, tint);
                let kinds =
                    [(Reverb::Off, "delay"), (Reverb::Left, "left reverb"), (Reverb::Right, "right reverb")];
                row.choice("Kind", 86.0, &kinds, &mut it.reverb);
                row.tint = if it.reverb == Reverb::Off { tint } else { theme::FAINT };
                let syncs = [(Sync::Off, "fixed"), (Sync::Tempo, "tempo sync"), (Sync::Note, "note sync")];
                row.choice("Sync", 86.0, &syncs, &mut it.sync);
            }
            Unit::Store(it) => {
                let mut row = Row::new(ui, room, tint);
                row.switch("Add", "Adds to the port instead of overwriting it.", &mut it.add);
                row.switch("Pop", "Takes the value off the stack afterwards.", &mut it.pop);
                self.target(ui, room, it);
            }
            Unit::Accumulate(it) => {
                Row::new(ui, room, tint).choice(
                    "Source",
                    86.0,
                    &[(false, "outputs"), (true, "aux sends")],
                    &mut it.aux,
                );
            }
            Unit::Arithmetic(it) => operations(ui, take_top(room, room.height()), &mut it.operation),
            Unit::Envelope(_) | Unit::Panning(_) | Unit::Output(_) | Unit::Load(_) | Unit::Glitch(_) => {}
        }
    }
}

fn operations(ui: &Ui, room: Rect, chosen: &mut Operation) {
    for (operation, cell) in Operation::ALL.into_iter().zip(grid(room, 2, 5)) {
        let (texts, is_chosen) = (words::operation(operation), operation == *chosen);
        if tile(ui, cell, texts[0], texts, if is_chosen { ACCENT } else { theme::LABEL }, is_chosen).clicked()
        {
            *chosen = operation;
        }
    }
}

/// A gate keeps its first eight steps in a byte of their own, and the rest in its colour.
pub(super) fn gate_steps(ui: &Ui, rect: Rect, gate: &mut Oscillator, tint: Color32) {
    let mut steps = u16::from_le_bytes([gate.gate_bits, gate.colour]);
    let pitch = (rect.width() - 9.0) / GATE_STEPS as f32;
    for step in 0..GATE_STEPS {
        let corner = rect.min + vec2(pitch * step as f32 + 4.0 * (step / 4) as f32, 3.0);
        let cell = Rect::from_min_size(corner.round(), vec2(pitch.floor() - 2.0, rect.height() - 6.0));
        let response = ui.interact(cell, ui.make_persistent_id(("gate", step)), Sense::CLICK);
        let is_on = steps >> step & 1 == 1;
        response.widget_info(|| {
            WidgetInfo::selected(Role::CheckBox, true, is_on, format!("Gate step {}", step + 1))
        });
        steps ^= u16::from(response.clicked()) << step;
        paint::well(ui.painter(), cell, 3.0);
        let opacity = if is_on { 0.8 } else { 0.0 } + if response.hovered() { 0.2 } else { 0.0 };
        ui.painter().rect_filled(cell.shrink(1.0), 2.5, tint.gamma_multiply(opacity));
    }
    [gate.gate_bits, gate.colour] = steps.to_le_bytes();
}
