//! Knobs, switches and choices by mouse, and what the host hears of them.

use egui::{Event, Modifiers, MouseWheelSource, MouseWheelUnit, Pos2, Role, TouchPhase, vec2};
use imago_core::Trigger;

use crate::rig::{Call, Rig};

fn drag_up(rig: &mut Rig, id: &str, heights: &[f32]) {
    let start = rig.knob(id);
    rig.button(start, true);
    for &height in heights {
        rig.send(Event::PointerMoved(start - vec2(0.0, height)));
    }
    rig.button(start - vec2(0.0, *heights.last().unwrap()), false);
}

fn wheel(rig: &mut Rig, at: Pos2, unit: MouseWheelUnit, distance: f32, modifiers: Modifiers) {
    rig.send(Event::PointerMoved(at));
    let (phase, source) = (TouchPhase::Move, MouseWheelSource::Unknown);
    rig.send(Event::ModifiersChanged(modifiers));
    rig.send(Event::MouseWheel { unit, delta: vec2(0.0, distance), phase, source, modifiers });
}

fn half_resonant() -> Rig {
    let mut rig = Rig::bob();
    rig.automate("resonance", 0.5);
    rig
}

#[test]
fn a_drag_is_one_gesture() {
    let mut rig = half_resonant();
    drag_up(&mut rig, "resonance", &[20.0, 40.0]);
    let index = rig.index("resonance");
    assert_eq!(
        rig.calls(),
        [Call::Begin(index), Call::Set(index, 0.6), Call::Set(index, 0.7), Call::End(index)]
    );
    assert!(!rig.wants_keyboard());
}

#[test]
fn shift_makes_a_drag_ten_times_finer() {
    let mut rig = half_resonant();
    rig.send(Event::ModifiersChanged(Modifiers::SHIFT));
    drag_up(&mut rig, "resonance", &[2.0]);
    assert_eq!(rig.calls(), rig.gesture("resonance", 0.501));
}

#[test]
fn a_drag_past_the_end_turns_back_at_once() {
    let mut rig = half_resonant();
    drag_up(&mut rig, "resonance", &[300.0, 280.0]);
    assert_eq!(rig.value("resonance"), 0.9);
}

#[test]
fn small_moves_add_up_on_a_stepped_knob() {
    let mut rig = Rig::bob();
    let heights: Vec<f32> = (1..=25).map(|height| height as f32).collect();
    drag_up(&mut rig, "octave", &heights);
    assert_eq!(rig.calls(), rig.gesture("octave", rig.param("octave").default + 1.0));
}

#[test]
fn a_drag_does_not_wait_for_a_late_host() {
    let mut rig = half_resonant();
    rig.host().is_late.set(true);
    drag_up(&mut rig, "resonance", &[20.0, 40.0]);
    assert!(rig.calls().contains(&Call::Set(rig.index("resonance"), 0.7)));
}

#[test]
fn a_double_click_resets_and_a_single_click_does_not() {
    let mut rig = Rig::bob();
    rig.automate("resonance", 0.87);
    let knob = rig.knob("resonance");
    rig.click_at(knob);
    assert_eq!(rig.value("resonance"), 0.87);
    rig.click_at(knob);
    assert!(rig.calls().ends_with(&rig.gesture("resonance", rig.param("resonance").default)));
}

#[test]
fn a_double_tap_resets_but_two_slow_ones_do_not() {
    let mut rig = half_resonant();
    let knob = rig.knob("resonance");
    rig.tap_at(knob);
    rig.wait(0.5);
    rig.tap_at(knob);
    assert_eq!(rig.value("resonance"), 0.5);
    rig.tap_at(knob);
    assert_eq!(rig.value("resonance"), rig.param("resonance").default);
}

#[test]
fn wheel_ticks_in_a_row_are_one_gesture() {
    let mut rig = half_resonant();
    let (knob, index) = (rig.knob("resonance"), rig.index("resonance"));
    wheel(&mut rig, knob, MouseWheelUnit::Line, 1.0, Modifiers::NONE);
    wheel(&mut rig, knob, MouseWheelUnit::Line, -1.0, Modifiers::SHIFT);
    rig.wait(0.5);
    assert_eq!(
        rig.calls(),
        [Call::Begin(index), Call::Set(index, 0.52), Call::Set(index, 0.518), Call::End(index)]
    );
}

#[test]
fn a_wheel_tick_or_a_short_swipe_is_one_step() {
    let mut rig = Rig::bob();
    let (seed, octave) = (rig.knob("seed"), rig.knob("octave"));
    wheel(&mut rig, seed, MouseWheelUnit::Line, 1.0, Modifiers::NONE);
    for _ in 0..8 {
        wheel(&mut rig, octave, MouseWheelUnit::Point, -3.0, Modifiers::NONE);
    }
    rig.wait(0.5);
    assert_eq!(
        rig.calls(),
        [rig.gesture("seed", 1.0), rig.gesture("octave", rig.param("octave").default - 1.0)].concat()
    );
}

#[test]
fn an_interval_moves_by_semitones_and_with_shift_by_cents() {
    let mut rig = Rig::bob();
    drag_up(&mut rig, "saw_pitch", &[20.0]);
    assert_eq!(rig.value("saw_pitch"), 7.0);
    let knob = rig.knob("saw_pitch");
    wheel(&mut rig, knob, MouseWheelUnit::Line, 1.0, Modifiers::NONE);
    wheel(&mut rig, knob, MouseWheelUnit::Line, 3.0, Modifiers::SHIFT);
    assert_eq!(rig.value("saw_pitch"), 8.03);
}

#[test]
fn closing_the_window_ends_a_drag_or_a_scroll() {
    let mut rig = half_resonant();
    let knob = rig.knob("resonance");
    rig.button(knob, true);
    rig.send(Event::PointerMoved(knob - vec2(0.0, 20.0)));
    let mut rig = rig.reopened();
    assert_eq!(rig.calls(), rig.gesture("resonance", 0.6));

    wheel(&mut rig, knob, MouseWheelUnit::Line, 1.0, Modifiers::NONE);
    let rig = rig.reopened();
    assert_eq!(rig.calls(), rig.gesture("resonance", 0.62));
}

#[test]
fn a_switch_toggles() {
    let mut rig = Rig::bob();
    let before = rig.value("arp_random");
    for expected in [1.0 - before, before] {
        rig.click(Role::CheckBox, rig.param("arp_random").name);
        assert_eq!(rig.calls(), rig.gesture("arp_random", expected));
    }
}

#[test]
fn a_short_list_is_chosen_from_directly() {
    let mut rig = Rig::bob();
    rig.click(Role::RadioButton, "Trigger Behavior: free");
    rig.click(Role::RadioButton, "Trigger Behavior: free");
    assert_eq!(rig.calls(), rig.gesture("trigger", Trigger::Free.value()));
}

#[test]
fn a_long_list_is_chosen_from_a_menu() {
    let mut rig = Rig::bob();
    rig.click(Role::ComboBox, &format!("{} menu", rig.param("arp_scale").name));
    assert!(!rig.wants_keyboard());
    rig.click(Role::MenuItem, "Minor 13");
    assert_eq!(rig.calls(), rig.gesture("arp_scale", 7.0));
    assert!(!rig.shows("Minor 11"), "the menu is still open");
}

#[test]
fn resting_on_a_knob_shows_its_help() {
    let mut rig = Rig::bob();
    let help = rig.param("cutoff").help;
    assert!(!rig.shows(help));
    rig.send(Event::PointerMoved(rig.knob("cutoff")));
    rig.wait(1.0);
    assert!(rig.shows(help));
}

#[test]
fn two_editors_are_dragged_at_once() {
    let mut rigs = [half_resonant(), half_resonant()];
    let knob = rigs[0].knob("resonance");
    rigs[0].button(knob, true);
    drag_up(&mut rigs[1], "resonance", &[-20.0]);
    rigs[0].button(knob - vec2(0.0, 20.0), false);
    assert_eq!(rigs[0].calls(), rigs[0].gesture("resonance", 0.6));
    assert_eq!(rigs[1].calls(), rigs[1].gesture("resonance", 0.4));
}
