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

#[test]
fn it_repaints_at_once_only_while_something_moves() {
    let mut rig = Rig::bob();
    let polling = Duration::from_millis(50)..Duration::from_millis(200);
    rig.play(0.2);
    assert!(polling.contains(&repaint_delay(&rig)));
    rig.instrument.send(Event::NoteOn { channel: 0, key: 60, velocity: 1.0, id: None });
    rig.play(0.2);
    assert_eq!(repaint_delay(&rig), Duration::ZERO);
    // The host stops processing in the middle of the note.
    rig.wait(2.5);
    assert!(polling.contains(&repaint_delay(&rig)));
}

#[test]
fn the_meter_reads_the_peak_and_marks_a_clip_until_clicked() {
    let mut rig = Rig::bob();
    assert_eq!(meter_reading(&rig), "-∞ dB");
    rig.hear(&[0.1], &[-0.5]);
    assert_eq!(meter_reading(&rig), "-6.0 dB");
    rig.hear(&[1.2], &[0.0]);
    rig.wait(2.5);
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
