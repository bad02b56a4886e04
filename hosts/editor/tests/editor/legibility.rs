//! What every panel of the catalogue must do.

use egui::{Rect, Role};
use egui_kittest::kittest::Queryable;
use imago_catalog::ALL;
use imago_core::{Descriptor, Param, ParamKind};
use imago_editor::Editor;

use crate::rig::{Rig, Text};

/// The area of a parameter's knob, switch or first listed choice.
fn control(rig: &Rig, param: &Param) -> Rect {
    let listed = format!("{}: {}", param.name, param.format(param.min));
    let forms = [(Role::Slider, param.name), (Role::CheckBox, param.name), (Role::RadioButton, &listed)];
    let node = forms.into_iter().find_map(|(role, name)| rig.window.query_by_role_and_label(role, name));
    node.unwrap_or_else(|| panic!("{} has no control", param.id)).rect()
}

/// Score's slots have scrubbers only as its piece has controls, and its own tests reach all sixteen.
fn fixed_params(descriptor: &Descriptor) -> &'static [Param] {
    &descriptor.params[if descriptor.id == "score" { imago_score::limits::MOST_CONTROLS } else { 0 }..]
}

pub fn assert_legible(texts: &[Text]) {
    for (place, text) in texts.iter().enumerate() {
        assert!(!text.is_cut, "{text:?} is cut off");
        for other in &texts[..place] {
            assert!(!text.ink.intersects(other.ink), "{text:?} overlaps {other:?}");
        }
    }
}

#[test]
fn every_window_fits_a_laptop() {
    for descriptor in ALL {
        let size = Editor::size(descriptor);
        assert!(size.x <= 1280.0 && size.y <= 720.0, "{descriptor:?} is {size:?}");
    }
}

#[test]
fn every_parameter_has_a_control_in_the_tables_order() {
    for descriptor in ALL {
        let rig = Rig::new(descriptor);
        let controls: Vec<Rect> = fixed_params(descriptor).iter().map(|param| control(&rig, param)).collect();
        for (pair, param) in controls.windows(2).zip(&fixed_params(descriptor)[1..]) {
            let follows = pair[1].left() >= pair[0].right() - 0.1 || pair[1].top() > pair[0].bottom();
            assert!(follows, "{} is out of order", param.id);
            assert!(rig.shows(&param.group.to_uppercase()), "{} has no title", param.group);
        }
    }
}

#[test]
fn labels_and_values_fit_at_the_default_and_along_the_whole_travel() {
    for descriptor in ALL {
        let mut rig = Rig::new(descriptor);
        let controls: Vec<Rect> = fixed_params(descriptor).iter().map(|param| control(&rig, param)).collect();
        let along = (0..=23).map(|step| {
            descriptor.params.iter().map(|param| param.denormalize(step as f32 / 23.0)).collect()
        });
        for values in along.chain([descriptor.defaults()]) {
            rig.host().values.replace(values);
            rig.window.step();
            let texts = rig.texts();
            assert_legible(&texts);
            // The vocoder's map is a grid, with no labels or values.
            for (param, control) in
                fixed_params(descriptor).iter().zip(&controls).filter(|(param, _)| param.group != "Map")
            {
                let column = control.expand2(egui::vec2(0.0, 45.0));
                let find = |wanted: &str| {
                    let found =
                        texts.iter().find(|text| text.text == wanted && column.contains_rect(text.ink));
                    found.unwrap_or_else(|| panic!("`{wanted}` does not fit {}", param.id)).ink
                };
                assert!(find(param.label).bottom() < find(&param.format(rig.value(param.id))).top());
            }
        }
    }
}

#[test]
fn nothing_overlaps_while_it_plays() {
    for descriptor in ALL {
        let mut rig = Rig::new(descriptor);
        rig.instrument.send(imago_core::Event::NoteOn { channel: 0, key: 60, velocity: 1.0, id: None });
        for _ in 0..10 {
            rig.play(0.1);
            assert_legible(&rig.texts());
        }
    }
}

#[test]
fn every_menu_is_legible_and_inside_the_window() {
    for descriptor in ALL {
        let mut rig = Rig::new(descriptor);
        let panel_texts = rig.texts().len();
        let has_menu = |param: &&Param| matches!(param.kind, ParamKind::Choice(names) if names.len() > 3);
        let menus = descriptor.params.iter().filter(has_menu).map(|param| format!("{} menu", param.name));
        for menu in menus.chain(["Zoom".into(), "Presets".into()]) {
            rig.tap_at(rig.find(Role::ComboBox, &menu));
            rig.window.step();
            let rows = rig.texts().split_off(panel_texts);
            assert!(!rows.is_empty(), "{menu} did not open");
            assert_legible(&rows);
            rig.tap_at(rig.find(Role::ComboBox, &menu));
        }
    }
}
