//! What follows the engine: the meter, repainting and Debug Dump.

use std::time::Duration;

use egui::{OutputCommand, Role, ViewportId};
use egui_kittest::kittest::Queryable;
use imago_core::{Event, Trigger};

use crate::rig::Rig;

fn repaint_delay(rig: &Rig) -> Duration {
    rig.window.output().viewport_output[&ViewportId::ROOT].repaint_delay
}

fn meter_reading(rig: &Rig) -> String {
    rig.window.get_by_role_and_label(Role::Button, "Output level").value().unwrap()
}

/// Runs the host for a second, with a frame only when the plugin would draw one. Returns whether it ends so.
fn is_drawing_after_a_second(rig: &mut Rig) -> bool {
    rig.update_engine();
    let mut is_drawing = true;
    for _ in 0..10 {
        let [mut left, mut right] = [[0.0; 4800]; 2];
        rig.instrument.process(&mut left, &mut right);
        is_drawing = rig.wakes(&left, &right) || repaint_delay(rig) != Duration::MAX;
        if is_drawing {
            rig.skip(0.1);
        }
    }
    is_drawing
}

#[test]
fn a_still_panel_asks_for_no_frame() {
    for descriptor in imago_catalog::ALL {
        let mut rig = Rig::new(descriptor);
        assert!(
            (0..3).any(|_| !is_drawing_after_a_second(&mut rig)),
            "{descriptor:?}: {:?}",
            rig.window.ctx.repaint_causes()
        );
    }
}

#[test]
fn a_note_wakes_it_and_it_sleeps_again_when_the_host_stops() {
    let mut rig = Rig::bob();
    assert!(!is_drawing_after_a_second(&mut rig));
    rig.instrument.send(Event::NoteOn { channel: 0, key: 60, velocity: 1.0, id: None });
    assert!(is_drawing_after_a_second(&mut rig));
    (0..6).for_each(|_| rig.skip(0.5));
    assert_eq!((repaint_delay(&rig), meter_reading(&rig)), (Duration::MAX, "-∞ dB".into()));
}

#[test]
fn a_click_after_a_long_sleep_reaches_the_meter() {
    let mut rig = Rig::bob();
    rig.play(0.1);
    (0..20).for_each(|_| _ = rig.wakes(&[0.0; 4800], &[0.0; 4800]));
    rig.hear(&[0.5], &[0.0]);
    assert_eq!(meter_reading(&rig), "-6.0 dB");
}

#[test]
fn the_meter_reads_the_peak_and_marks_a_clip_until_clicked() {
    let mut rig = Rig::bob();
    assert_eq!(meter_reading(&rig), "-∞ dB");
    rig.hear(&[0.1], &[-0.5]);
    assert_eq!(meter_reading(&rig), "-6.0 dB");
    rig.hear(&[1.2], &[0.0]);
    rig.skip(2.5);
    assert_eq!(meter_reading(&rig), "CLIP");
    rig.click(Role::Button, "Output level");
    assert_eq!(meter_reading(&rig), "-∞ dB");
}

#[test]
fn debug_dump_copies_every_parameter_and_the_engines_state() {
    let mut rig = Rig::bob();
    rig.automate("trigger", Trigger::Free.value());
    rig.automate("cutoff", 1234.5);
    rig.play(0.2);
    rig.click(Role::Button, "Debug Dump");
    assert!(rig.shows("cutoff = 1234.5") && rig.shows("BobPicture") && !rig.wants_keyboard());

    let copy = rig.find(Role::Button, "Copy");
    rig.button(copy, true);
    rig.button(copy, false);
    let [OutputCommand::CopyText(text)] = &rig.window.output().platform_output.commands[..] else {
        panic!("nothing was copied")
    };
    for param in rig.descriptor.params {
        assert!(
            text.contains(&format!(" {} = {}", param.id, rig.value(param.id))),
            "{} is missing",
            param.id
        );
    }
    let mut picture = rig.descriptor.blank_picture();
    rig.instrument.draw(picture.as_mut());
    assert!(text.contains(&format!("{picture:#?}")));

    rig.click(Role::Button, "Close");
    assert!(!rig.shows("BobPicture"));
}
