//! The header's tools: compare, the dice, the keys, Panic and zoom.

use egui::{Event, Role, vec2};
use egui_kittest::kittest::Queryable;
use imago_catalog::ALL;
use imago_core::Kind;
use imago_editor::Host;

use crate::rig::Rig;

fn values(rig: &Rig) -> Vec<f32> {
    rig.host().values.borrow().clone()
}

#[test]
fn each_side_of_a_comparison_keeps_its_sound_and_its_own_undo() {
    let mut rig = Rig::new(&imago_stack::STACK);
    let sound = |rig: &Rig| {
        (values(rig), rig.host().preset_name(), rig.host().attachment().current.map(|it| it.to_bytes()))
    };
    rig.click(Role::Button, "Next preset");
    let a = sound(&rig);
    rig.click(Role::RadioButton, "Compare: B");
    assert!(sound(&rig) == a);
    rig.click(Role::Button, "Next preset");
    let b = sound(&rig);
    assert!(b.2 != a.2);
    rig.click(Role::RadioButton, "Compare: A");
    assert!(sound(&rig) == a);

    rig.click(Role::Button, "Copy A to B");
    rig.click(Role::Button, "Undo");
    assert!(rig.host().attachment().current.is_none());
    rig.click(Role::RadioButton, "Compare: B");
    assert!(sound(&rig) == a);
    rig.click(Role::Button, "Undo");
    assert!(sound(&rig) == b);

    rig.automate("seed", 9.0);
    rig.click(Role::RadioButton, "Compare: A");
    assert_eq!(rig.value("seed"), 9.0);
}

#[test]
fn a_roll_of_the_dice_is_one_step() {
    let mut rig = Rig::bob();
    rig.click(Role::Button, "Dice");
    rig.wait_for(|rig| values(rig) != rig.descriptor.defaults());
    assert!(rig.shows("Init *"));
    rig.click(Role::Button, "Undo");
    assert_eq!(values(&rig), rig.descriptor.defaults());
}

/// The pitches of BOB's voices, once any release is over.
fn held_pitches(rig: &mut Rig) -> Vec<f32> {
    rig.update_engine();
    rig.instrument.process(&mut [0.0; 48_000], &mut [0.0; 48_000]);
    let mut picture = imago_bob::BobPicture::default();
    rig.instrument.draw(&mut picture);
    picture.voices.iter().map(|voice| voice.pitch).collect()
}

#[test]
fn the_keys_play_while_they_are_held_and_never_stick() {
    let mut rig = Rig::bob();
    let middle_c = rig.find(Role::Keyboard, "Keyboard") + vec2(0.0, 8.0);
    rig.button(middle_c, true);
    assert_eq!(held_pitches(&mut rig), [60.0]);
    rig.send(Event::PointerMoved(middle_c + vec2(6.0, -14.0)));
    assert_eq!(held_pitches(&mut rig), [61.0]);
    rig.button(middle_c + vec2(0.0, 300.0), false);
    assert_eq!(held_pitches(&mut rig), []);

    rig.click(Role::Button, "Octave down");
    for interruption in [Some(Event::PointerGone), Some(Event::WindowFocused(false)), None] {
        rig.button(middle_c, true);
        assert_eq!(held_pitches(&mut rig), [48.0]);
        match interruption {
            Some(event) => rig.send(event),
            None => rig = rig.reopened(),
        }
        assert_eq!(held_pitches(&mut rig), []);
        rig.button(middle_c, false);
    }
}

#[test]
fn no_note_sticks_after_a_long_stop_of_the_host() {
    let (mut probe, mut monitor) = imago_core::monitor(&imago_bob::BOB);
    let mut rig = Rig::bob();
    monitor.send(imago_core::Event::Bend { channel: 0, value: 0.0 });
    for _ in 0..300 {
        monitor.send(imago_core::Event::NoteOn { channel: 0, key: 60, velocity: 1.0, id: None });
        monitor.send(imago_core::Event::NoteOff(imago_core::NoteMatch::key(0, 60)));
    }
    probe.deliver(rig.instrument.as_mut());
    assert_eq!(held_pitches(&mut rig), []);
}

#[test]
fn the_keys_sound_on_every_instrument_and_panic_silences_it() {
    for descriptor in ALL.iter().filter(|it| it.kind == Kind::Instrument) {
        let mut rig = Rig::new(descriptor);
        let peak = |rig: &mut Rig| {
            let [mut left, mut right] = [[0.0; 24_000]; 2];
            rig.update_engine();
            rig.instrument.process(&mut left, &mut right);
            imago_testkit::peak(&left[12_000..])
        };
        rig.instrument.send(imago_core::Event::Controller { channel: 0, number: 64, value: 127 });
        rig.button(rig.find(Role::Keyboard, "Keyboard"), true);
        assert!(peak(&mut rig) > 1e-3, "{descriptor:?}");
        rig.button(rig.find(Role::Keyboard, "Keyboard"), false);
        rig.click(Role::Button, "Panic");
        assert_eq!(peak(&mut rig), 0.0, "{descriptor:?}");
    }
}

#[test]
fn the_zoom_menu_tells_the_host() {
    let mut rig = Rig::bob();
    rig.click(Role::ComboBox, "Zoom");
    rig.click(Role::MenuItem, "175%");
    assert_eq!(rig.host().zoom_percent(), 175);
    assert_eq!(rig.window.get_by_role_and_label(Role::ComboBox, "Zoom").value().unwrap(), "175%");
}

#[test]
fn a_modulated_knob_shows_a_spark_where_the_value_is_heard() {
    let mut rig = Rig::bob();
    let knob = rig.window.get_by_role_and_label(Role::Slider, rig.param("resonance").name).rect();
    let circles = |rig: &Rig| -> Vec<_> {
        let centres = rig.window.output().shapes.iter().filter_map(|it| match it.shape {
            egui::Shape::Circle(circle) => Some(circle.center),
            _ => None,
        });
        centres.filter(|centre| knob.contains(*centre)).collect()
    };
    let before = circles(&rig);
    rig.host().modulated.set(Some((rig.index("resonance"), 0.5)));
    rig.window.step();
    let new: Vec<_> = circles(&rig).into_iter().filter(|centre| !before.contains(centre)).collect();
    // Half way is straight up.
    assert!(new.len() == 1 && (new[0].x - knob.center().x).abs() < 0.1 && new[0].y < knob.center().y);
    assert!(rig.calls().is_empty() && rig.shows("20%"));
}
