//! The effects' pictures, and the vocoder's map.

use egui::{Pos2, Role};
use egui_kittest::kittest::Queryable;
use imago_vocoder::{MapScale, VOCODER};

use crate::rig::Rig;

fn cell(rig: &Rig, from: usize, to: usize) -> Pos2 {
    let column =
        rig.window.get_by_role_and_label(Role::Slider, rig.param(&format!("map_{from}")).name).rect();
    column.lerp_inside([0.5, 1.0 - (to as f32 + 0.5) / 12.0])
}

fn map(rig: &Rig) -> Vec<i32> {
    (0..12).map(|note| rig.value(&format!("map_{note}")) as i32).collect()
}

#[test]
fn a_click_makes_a_scale_the_user_s_own_and_a_second_drops_the_note() {
    let mut rig = Rig::new(&VOCODER);
    rig.automate("scale", MapScale::Minor.value());
    rig.click_at(cell(&rig, 9, 11));
    assert_eq!(rig.value("scale"), MapScale::Custom.value());
    assert_eq!(map(&rig), [0, 0, 3, 3, 3, 3, 7, 7, 7, 11, 0, 0]);
    rig.calls();
    rig.click_at(cell(&rig, 9, 11));
    assert_eq!(rig.calls(), rig.gesture("map_9", -1.0));
    rig.click_at(cell(&rig, 9, 0));
    assert_eq!(rig.calls(), rig.gesture("map_9", 0.0));
}

#[test]
fn the_vocoder_counts_its_notes_and_wobble_shows_its_latency() {
    let mut rig = Rig::new(&VOCODER);
    for (id, value) in [("note_chance", 1.0), ("voices", 3.0), ("note_freq", 100.0), ("monitor", 0.0)] {
        rig.automate(id, value);
    }
    rig.play(0.4);
    assert!(rig.shows("3 notes") && rig.shows("of 40 KB a second"));

    let mut rig = Rig::new(&imago_wobble::WOBBLE);
    rig.play(0.1);
    assert!(rig.shows("latency 10 ms") && rig.shows("36.0 rpm") && rig.shows("+16 ct"));
}
