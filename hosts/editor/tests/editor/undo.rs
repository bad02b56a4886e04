//! The history that every panel has.

use std::sync::Arc;

use egui::{Event, Role, vec2};
use imago_core::Attachment;
use imago_editor::Host;

use crate::attachment::Nothing;
use crate::rig::Rig;

fn values(rig: &Rig) -> Vec<f32> {
    rig.host().values.borrow().clone()
}

#[test]
fn a_drag_is_one_step_and_automation_is_none() {
    let mut rig = Rig::bob();
    let (before, knob) = (rig.value("cutoff"), rig.knob("cutoff"));
    rig.drag(knob, knob + vec2(0.0, 40.0));
    let after = rig.value("cutoff");
    rig.automate("resonance", 0.9);
    rig.calls();

    rig.click(Role::Button, "Undo");
    assert_eq!(rig.calls(), rig.gesture("cutoff", before));
    rig.click(Role::Button, "Undo");
    assert_eq!(rig.calls(), []);
    rig.click(Role::Button, "Redo");
    assert_eq!(rig.calls(), rig.gesture("cutoff", after));
}

#[test]
fn a_preset_is_one_step_that_outlives_the_window_and_a_new_edit_ends_redo() {
    let mut rig = Rig::bob();
    rig.click(Role::Button, "Next preset");
    let first = (values(&rig), rig.host().preset_name());
    rig.click(Role::Button, "Next preset");
    let mut rig = rig.reopened();
    rig.click(Role::Button, "Undo");
    assert_eq!((values(&rig), rig.host().preset_name()), first);

    rig.click(Role::Button, "Previous preset");
    rig.click(Role::Button, "Redo");
    assert_eq!(values(&rig), rig.descriptor.defaults());
}

#[test]
fn undo_ends_a_turn_of_the_wheel_and_takes_it_back() {
    let mut rig = Rig::bob();
    rig.send(Event::PointerMoved(rig.knob("cutoff")));
    rig.wheel(-3.0);
    assert_ne!(values(&rig), rig.descriptor.defaults());
    rig.click(Role::Button, "Undo");
    assert_eq!(values(&rig), rig.descriptor.defaults());
}

#[test]
fn only_the_last_few_samples_are_kept() {
    let mut rig = Rig::new(imago_catalog::find("k88").unwrap());
    for take in 1..=9 {
        rig.host().set_attachment(Some(Attachment::new(&format!("take {take}"), Arc::new(Nothing))));
        rig.window.step();
    }
    (0..6).for_each(|_| rig.click(Role::Button, "Undo"));
    assert!(rig.shows("take 5"));
}
