//! The preset bar.

use egui::Role;
use egui_kittest::kittest::Queryable;
use imago_catalog::{ALL, factory_presets};
use imago_editor::Host;

use crate::rig::{Call, Rig};

fn shown_name(rig: &Rig) -> String {
    rig.window.get_by_role_and_label(Role::ComboBox, "Presets").value().unwrap()
}

fn choose(rig: &mut Rig, name: &str) {
    rig.click(Role::ComboBox, "Presets");
    rig.click(Role::MenuItem, name);
}

#[test]
fn every_preset_loads_from_the_menu_and_spares_the_projects_settings() {
    for &descriptor in ALL {
        let mut rig = Rig::new(descriptor);
        for param in descriptor.params.iter().filter(|param| !param.in_presets) {
            rig.automate(param.id, param.max);
        }
        for preset in factory_presets(descriptor) {
            choose(&mut rig, &preset.name);
            for (param, &value) in descriptor.params.iter().zip(&preset.values) {
                assert_eq!(
                    rig.value(param.id),
                    if param.in_presets { value } else { param.max },
                    "{}",
                    param.id
                );
            }
            assert_eq!(shown_name(&rig), preset.name);
            assert!(rig.texts().iter().all(|text| !text.is_cut), "{} does not fit", preset.name);
            assert!(matches!(rig.calls().last(), None | Some(Call::End(_))));
        }
    }
}

#[test]
fn the_arrows_go_round_all_presets() {
    let mut rig = Rig::bob();
    let mut names: Vec<String> =
        factory_presets(rig.descriptor).into_iter().map(|preset| preset.name).collect();
    let mut step = |arrow: &str| {
        rig.click(Role::Button, arrow);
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
