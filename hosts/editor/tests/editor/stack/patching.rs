//! Slots, units, stores and macros.

use egui::{Event, Role, vec2};
use imago_stack::model::*;
use imago_stack::{Assignment, Document};

use crate::legibility::assert_legible;
use crate::rig::Rig;

fn store(rig: &Rig, slot: usize) -> Store {
    let Some(Unit::Store(store)) = rig.unit(slot) else { panic!("slot {slot} holds no store") };
    store
}

#[test]
fn a_dragged_unit_takes_its_wire_along_in_one_step_and_odd_bytes_survive() {
    let mut rig = Rig::wah();
    let (before, odd) = (rig.document(), store(&rig, 5));
    rig.drag(rig.find(Role::ListItem, "Slot 5 Filter"), rig.find(Role::ListItem, "Slot 3 LFO"));
    assert!(matches!(rig.unit(2), Some(Unit::Filter(_))));
    assert_eq!((store(&rig, 4).to_slot, store(&rig, 5)), (2, odd));
    rig.press("Undo");
    assert_eq!(rig.document(), before);

    rig.select("1 Envelope");
    let attack = rig.find(Role::Slider, "Attack");
    rig.drag(attack, attack + vec2(34.0, 0.0));
    assert_eq!(
        rig.unit(0),
        Some(Unit::Envelope(Envelope { attack: 52, sustain: 200, ..Envelope::default() }))
    );
    rig.press("Undo");
    assert_eq!(rig.document(), before);
    rig.select("6 Store");
    assert!(rig.shows("Out of range (40)"));
    assert_eq!(rig.document(), before);
}

#[test]
fn an_invalid_program_is_kept_and_says_where_and_why() {
    let mut rig = Rig::wah();
    rig.press("Clear slot 8");
    assert!(rig.shows("slot 9 (output) needs 2 values on the stack and finds 1"));
    rig.press("Add Panning");
    assert!(!rig.shows("Silent"));
}

#[test]
fn every_unit_is_legible_and_every_byte_has_a_control() {
    let mut bank = Bank::default();
    bank.instruments[0].program = Program::new(Unit::all_new());
    let mut rig = Rig::stack(Document::new(bank));
    for (slot, mut unit) in Unit::all_new().into_iter().enumerate() {
        let label =
            |name: &str| (name[..1].to_uppercase() + &name[1..]).replace('_', " ").replace("Lfo", "LFO");
        rig.select(&format!("{} {}", slot + 1, label(unit.name())));
        assert_legible(&rig.texts());
        for &setting in unit.settings().iter().filter(|&&setting| setting != Setting::GateBits) {
            let byte = unit.byte_mut(setting).unwrap();
            let ticks = if *byte < 64 { 3 } else { -3 };
            *byte = byte.wrapping_add_signed(ticks);
            rig.send(Event::PointerMoved(rig.find(Role::Slider, &label(setting.name()))));
            rig.wheel(ticks.into());
        }
        assert_eq!(rig.unit(slot), Some(unit));
    }
}

#[test]
fn a_gate_has_sixteen_steps_and_a_unit_can_be_pasted_into_another_program() {
    let mut rig = Rig::wah();
    rig.select("2 Oscillator");
    rig.tap(Role::RadioButton, "Waveform: gate");
    ["Gate step 2", "Gate step 16", "Stereo"].into_iter().for_each(|name| rig.tap(Role::CheckBox, name));
    let gate = Oscillator {
        waveform: Waveform::Gate,
        gate_bits: 2,
        colour: 192,
        stereo: true,
        ..Oscillator::default()
    };
    rig.press("Copy unit");
    rig.tap(Role::RadioButton, "Tab: Global");
    rig.press("Paste unit");
    assert_eq!(rig.document().bank.global.slots[0], Some(Unit::Oscillator(gate)));
}

#[test]
fn a_macro_is_assigned_named_and_ranged() {
    let mut rig = Rig::wah();
    rig.select("5 Filter");
    rig.pick("Assign Frequency", "Macro 3");
    rig.enter("Macro 3 name", "Open");
    rig.enter("Target 1 from", "-8");
    let end = rig.find(Role::Slider, "Frequency range end");
    rig.drag(end, end - vec2(41.0, 0.0));
    let wanted = Assignment { program: 0, slot: 4, setting: Setting::Frequency, from: -8.0, to: 40.0 };
    let knob = &rig.document().macros[2];
    assert_eq!((knob.name.as_str(), &knob.assignments[..]), ("Open", &[wanted][..]));
    assert!(!rig.wants_keyboard());
    assert_legible(&rig.texts());
    rig.press("Remove target 1");
    assert_eq!(rig.document().assignments().count(), 0);
}

#[test]
fn a_value_entered_by_a_tap_on_another_slot_goes_to_its_own_unit() {
    let mut rig = Rig::wah();
    rig.select("2 Oscillator");
    rig.press("Type Gain");
    rig.send(Event::Text("7".into()));
    rig.select("3 LFO");
    assert_eq!([1, 2].map(|slot| rig.unit(slot).unwrap().byte(Setting::Gain)), [Some(7), Some(128)]);
    assert!(!rig.wants_keyboard());
}
