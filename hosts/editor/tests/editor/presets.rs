//! The preset bar and the browser.

use egui::{Event, Key, Modifiers, PointerButton, Role};
use egui_kittest::kittest::{NodeT, Queryable};
use imago_catalog::{ALL, factory_presets};
use imago_editor::Host;

use crate::rig::{Call, Rig};

pub fn shown_name(rig: &Rig) -> String {
    rig.window.get_by_role_and_label(Role::ComboBox, "Presets").value().unwrap()
}

pub fn listed(rig: &Rig) -> Vec<String> {
    rig.window.query_all_by_role(Role::MenuItem).filter_map(|row| row.accesskit_node().label()).collect()
}

fn choose(rig: &mut Rig, name: &str) {
    rig.open_browser();
    rig.click(Role::MenuItem, name);
    rig.click(Role::Button, "Close presets");
}

/// The browser stays open, so one frame serves for each preset. It is drawn in the frame of the next click.
#[test]
fn every_preset_loads_from_the_browser_and_spares_the_projects_settings() {
    for &descriptor in ALL {
        let mut rig = Rig::new(descriptor);
        for (index, param) in descriptor.params.iter().enumerate().filter(|(_, param)| !param.in_presets) {
            rig.host().values.borrow_mut()[index] = param.max;
        }
        rig.open_browser();
        let presets = factory_presets(descriptor);
        let mut shown = "Init";
        for preset in presets.iter().chain(presets.first()) {
            let (pos, button, modifiers) =
                (rig.find(Role::MenuItem, &preset.name), PointerButton::Primary, Modifiers::NONE);
            let click = [true, false].map(|pressed| Event::PointerButton { pos, button, pressed, modifiers });
            rig.window.input_mut().events.extend([Event::PointerMoved(pos)].into_iter().chain(click));
            rig.window.step();
            for (param, &value) in descriptor.params.iter().zip(&preset.values) {
                assert_eq!(
                    rig.value(param.id),
                    if param.in_presets { value } else { param.max },
                    "{}",
                    param.id
                );
            }
            assert_eq!(shown_name(&rig), std::mem::replace(&mut shown, &preset.name));
            let cut: Vec<_> = rig.texts().into_iter().filter(|text| text.is_cut).collect();
            assert!(cut.is_empty(), "{cut:?} at {}", preset.name);
            assert!(matches!(rig.calls().last(), None | Some(Call::End(_))));
        }
    }
}

#[test]
fn the_search_and_a_category_narrow_the_list_that_the_arrows_follow() {
    let mut rig = Rig::bob();
    rig.open_browser();
    assert!(!rig.wants_keyboard());
    rig.click(Role::Button, "Type Search");
    rig.send(Event::Text("TRAIN berl".into()));
    rig.window.step();
    assert_eq!(listed(&rig), ["Berlin Night Train"]);
    rig.click(Role::Button, "Clear search");
    assert!(!rig.wants_keyboard());

    rig.click(Role::RadioButton, "Show Bass");
    let basses = factory_presets(rig.descriptor).into_iter().filter(|it| it.category == "Bass");
    let basses: Vec<String> = basses.map(|it| it.name).collect();
    assert_eq!(listed(&rig), basses);
    rig.window.key_press(Key::Escape);
    rig.window.run_steps(2);
    assert!(listed(&rig).is_empty());
    rig.click(Role::Button, "Previous preset");
    assert_eq!(Some(&shown_name(&rig)), basses.last());
    rig.click(Role::Button, "Next preset");
    assert_eq!(shown_name(&rig), basses[0]);
}

#[test]
fn the_arrows_go_round_all_presets() {
    let mut rig = Rig::bob();
    let mut names: Vec<String> =
        factory_presets(rig.descriptor).into_iter().map(|preset| preset.name).collect();
    let mut step = |arrow: &str| {
        rig.tap_at(rig.find(Role::Button, arrow));
        rig.host().preset_name().unwrap()
    };
    let mut visited: Vec<String> = names.iter().map(|_| step("Next preset")).collect();
    assert_eq!(step("Next preset"), "Init");
    assert_eq!(Some(&step("Previous preset")), visited.last());
    names.sort();
    visited.sort();
    assert_eq!(visited, names);
}

#[test]
fn a_changed_sound_is_marked_until_it_is_loaded_again() {
    let mut rig = Rig::bob();
    rig.automate("seed", 5.0);
    assert_eq!(shown_name(&rig), "Init");
    rig.automate("resonance", 0.87);
    assert_eq!(shown_name(&rig), "Init *");
    choose(&mut rig, "Init");
    assert_eq!(rig.calls(), rig.gesture("resonance", rig.param("resonance").default));
    assert_eq!(shown_name(&rig), "Init");
}

#[test]
fn an_unknown_name_from_a_project_stays_inside_the_bar() {
    let mut rig = Rig::bob();
    rig.host().set_preset_name(&"Très long ".repeat(40));
    rig.window.step();
    let name = rig.texts().into_iter().find(|text| text.text.starts_with("Très")).unwrap();
    assert!(rig.window.get_by_role_and_label(Role::ComboBox, "Presets").rect().contains_rect(name.ink));
}
