//! Stack's editor, by mouse, with the real engine behind it.

mod files;
mod patching;
mod playing;

use egui::{Event, Key, Role};
use imago_editor::Host;
use imago_stack::edit::Place;
use imago_stack::model::Unit;
use imago_stack::{Document, STACK};

use crate::rig::Rig;

/// A filter that an LFO sweeps.
const WAH: &str = r#"version = 1
instrument = "stack"
name = "Wah"
units = [
    { unit = "envelope", attack = 32, sustain = 200 },
    { unit = "oscillator", waveform = "trisaw" },
    { unit = "oscillator", lfo = true },
    { unit = "store", amount = 80, pop = true, to_slot = 4, to_port = 4 },
    { unit = "filter" },
    { unit = "store", to_program = 40, to_slot = 2, to_port = 99 },
    { unit = "arithmetic" },
    { unit = "panning" },
    { unit = "output" },
]"#;

impl Rig {
    fn stack(document: Document) -> Self {
        let mut rig = Self::new(&STACK);
        rig.host().set_attachment(Some(document.attachment("test.toml")));
        rig.window.run_steps(2);
        rig
    }

    fn wah() -> Self {
        Self::stack(Document::from_toml(WAH).unwrap())
    }

    fn document(&self) -> Document {
        self.host().attachment().current.and_then(|it| it.get().cloned()).unwrap_or_default()
    }

    fn unit(&self, slot: usize) -> Option<Unit> {
        let document = self.document();
        document.unit(Place { program: document.chosen, slot })
    }

    /// A click in few frames, since this panel's are costly.
    pub fn tap(&mut self, role: Role, name: &str) {
        self.tap_at(self.find(role, name));
    }

    pub fn press(&mut self, button: &str) {
        self.tap(Role::Button, button);
    }

    fn select(&mut self, slot: &str) {
        self.tap(Role::ListItem, &format!("Slot {slot}"));
    }

    fn pick(&mut self, menu: &str, row: &str) {
        self.tap(Role::ComboBox, menu);
        self.tap(Role::MenuItem, row);
    }

    pub fn enter(&mut self, field: &str, text: &str) {
        self.press(&format!("Type {field}"));
        assert!(self.wants_keyboard());
        self.send(Event::Text(text.into()));
        self.window.key_press(Key::Enter);
        self.window.run_steps(2);
    }
}
