//! Typed values, and who has the keyboard.

use egui::{Event, Key, Role};

use crate::rig::Rig;

fn open_field(rig: &mut Rig, id: &str) {
    rig.click(Role::Button, &format!("Type {}", rig.param(id).name));
    assert!(rig.wants_keyboard());
}

fn typed(id: &str, text: &str) -> Rig {
    let mut rig = Rig::bob();
    assert!(!rig.wants_keyboard());
    open_field(&mut rig, id);
    rig.send(Event::Text(text.into()));
    rig
}

fn press(rig: &mut Rig, key: Key) {
    rig.window.key_press(key);
    rig.window.run_steps(3);
}

#[test]
fn enter_sets_the_value_and_gives_the_keys_back() {
    for (id, text, value) in
        [("cutoff", "1.25 kHz", 1250.0), ("resonance", "73", 0.73), ("seed", "4711", 4711.0)]
    {
        let mut rig = typed(id, text);
        press(&mut rig, Key::Enter);
        assert_eq!(rig.calls(), rig.gesture(id, value));
        assert!(!rig.wants_keyboard());
    }
}

#[test]
fn a_bad_text_says_why_and_can_be_typed_over() {
    let mut rig = typed("cutoff", "bright");
    press(&mut rig, Key::Enter);
    let reason = rig.param("cutoff").parse_displayed("bright").unwrap_err().to_string();
    assert!(rig.shows(&reason) && rig.wants_keyboard());
    assert_eq!(rig.calls(), []);

    rig.send(Event::Text("333".into()));
    press(&mut rig, Key::Enter);
    assert_eq!(rig.calls(), rig.gesture("cutoff", 333.0));
    assert!(!rig.shows(&reason));
}

#[test]
fn escape_or_closing_the_window_changes_nothing() {
    let mut escaped = typed("cutoff", "333");
    press(&mut escaped, Key::Escape);
    for rig in [escaped, typed("cutoff", "333").reopened()] {
        assert_eq!(rig.calls(), []);
        assert!(!rig.wants_keyboard());
    }
}

#[test]
fn clicking_another_value_takes_the_text_and_moves_on() {
    for other in ["octave", "seed"] {
        let mut rig = typed("cutoff", "333");
        open_field(&mut rig, other);
        rig.send(Event::Text("2".into()));
        press(&mut rig, Key::Enter);
        assert_eq!(rig.calls(), [rig.gesture("cutoff", 333.0), rig.gesture(other, 2.0)].concat());
    }
}

#[test]
fn a_tap_on_an_earlier_value_takes_the_text_too() {
    let mut rig = typed("cutoff", "333");
    rig.tap_at(rig.find(Role::Button, "Type Octave"));
    assert_eq!(rig.calls(), rig.gesture("cutoff", 333.0));
    assert!(rig.wants_keyboard());
}

#[test]
fn leaving_the_window_gives_the_keys_back() {
    let mut rig = typed("cutoff", "bright");
    rig.send(Event::WindowFocused(false));
    assert!(!rig.wants_keyboard());
    assert_eq!(rig.calls(), []);
}

#[test]
fn an_unedited_field_does_not_round_the_value() {
    let mut rig = Rig::bob();
    rig.automate("cutoff", 1234.5);
    open_field(&mut rig, "cutoff");
    press(&mut rig, Key::Enter);
    assert_eq!(rig.calls(), []);
    assert!(!rig.wants_keyboard());
}
