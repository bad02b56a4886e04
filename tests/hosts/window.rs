//! The editor in a real window, worked with a mouse and keyboard.

use std::os::unix::fs::PermissionsExt;
use std::path::Path;
use std::{env, fs};

use x11rb::protocol::xproto::ConfigureWindowAux;

use crate::attachment::write_tone;
use crate::support::clap::unpack;
use crate::support::desk::{Desk, Heard, at_desk, at_one_desk};
use crate::support::screen::xdotool;
use crate::support::script::{Action, KEY_DOWN};

#[test]
fn a_dragged_knob_reaches_the_host_as_one_gesture() {
    at_desk(&[], |desk| {
        let knob = desk.grab_knob();
        for _ in 0..3 {
            desk.mouse("mousemove_relative 0 10");
        }
        desk.save_screenshot();
        desk.mouse("mouseup 1");

        assert_eq!(desk.heard.last(), Some(&Heard::End(knob)));
        assert_eq!(desk.heard[0], Heard::Begin(knob));
        let value = |heard: &Heard| match *heard {
            Heard::Value(index, value) if index == knob => value,
            other => panic!("{other:?} in the middle of the gesture"),
        };
        let values: Vec<f32> = desk.heard[1..desk.heard.len() - 1].iter().map(value).collect();
        println!("{}: {values:?}", desk.plugin.descriptor.params[knob].id);
        assert!(values.len() >= 4 && values.is_sorted_by(|a, b| a > b));
        assert_eq!(values.last(), Some(&desk.instance.values()[knob]));
    });
}

#[test]
fn closing_in_mid_drag_ends_the_gesture_and_the_editor_opens_again() {
    at_one_desk("bob", &[], |desk| {
        let knob = desk.grab_knob();
        desk.close_editor();
        desk.expect("the gesture's end", |desk| desk.heard.last() == Some(&Heard::End(knob)));
        xdotool("mouseup 1");
        desk.open_editor();
        desk.grab_knob();
        xdotool("mouseup 1");
    });
}

#[test]
fn the_host_keeps_the_space_bar_unless_a_value_is_being_typed() {
    at_one_desk("bob", &[], |desk| {
        let knob = desk.grab_knob();
        desk.mouse("mouseup 1");
        assert!(desk.strike("space"));

        desk.click("Type Volume");
        assert!(!desk.strike("space"));

        for key in ["9", "9", "9", "9", "9", "9", "Return"] {
            assert!(!desk.strike(key), "the host got {key}");
        }
        let typed = [Heard::Value(knob, desk.plugin.descriptor.params[knob].max), Heard::End(knob)];
        desk.expect("the typed value", |desk| desk.heard.ends_with(&typed));
        assert!(desk.strike("space"));
    });
}

/// A stand-in for the desktop's file dialog. It answers with the path in `choice`, and removes that file.
const ZENITY: &str = "#!/bin/sh\ncd \"$IMAGO_DIALOG\" && cat choice && rm choice\n";

fn saved_sample(desk: &mut Desk) -> Option<String> {
    unpack(&desk.instance.save())["fields"]["attachment_name"].as_str().map(str::to_owned)
}

#[test]
fn a_sample_chosen_in_the_dialog_enters_the_project_and_a_bad_file_leaves_it_there() {
    let tools = tempfile::tempdir().unwrap();
    fs::write(tools.path().join("zenity"), ZENITY).unwrap();
    fs::set_permissions(tools.path().join("zenity"), fs::Permissions::from_mode(0o755)).unwrap();
    let folder = tools.path().to_str().unwrap();
    let path = format!("{folder}:{}", env::var("PATH").unwrap());
    // With no message bus there is no portal, and the dialog is zenity's.
    let variables = [("PATH", &*path), ("IMAGO_DIALOG", folder), ("DBUS_SESSION_BUS_ADDRESS", "disabled:")];
    at_one_desk("k88", &variables, |desk| {
        let folder = env::var("IMAGO_DIALOG").unwrap();
        let (folder, choice) = (Path::new(&folder), Path::new(&folder).join("choice"));
        let choose = |desk: &mut Desk, file: &Path| {
            fs::write(&choice, file.to_str().unwrap()).unwrap();
            desk.click("Load sample");
            desk.expect("the dialog", |_| !choice.exists());
        };

        choose(desk, &write_tone(folder, "it's $a tone.wav", 330.0, 2));
        let is_loaded = (0..1000).any(|_| {
            desk.mouse("mousemove_relative 0 0");
            saved_sample(desk).is_some()
        });
        assert!(is_loaded);
        desk.expect("word of a changed project", |desk| desk.revisions == 1);
        let state = desk.instance.save();

        fs::write(folder.join("notes.wav"), "not audio").unwrap();
        choose(desk, &folder.join("notes.wav"));
        desk.expect("a message in red", |desk| desk.window.pixels().contains(&[255, 107, 107]));
        desk.save_screenshot();
        assert_eq!(saved_sample(desk).as_deref(), Some("it's $a tone.wav"));
        assert!(desk.instance.save() == state);
    });
}

#[test]
fn closing_waits_for_the_window_however_soon_it_comes() {
    at_one_desk("bob", &[], |desk| {
        for _ in 0..4 {
            desk.close_editor();
            assert_eq!(desk.window.children(), 0);
            desk.open_editor();
        }
    });
}

#[test]
fn another_bank_or_score_reaches_the_host_as_a_changed_project() {
    at_desk(&[], |desk| {
        if desk.plugin.descriptor.preset_form().is_none() {
            return;
        }
        assert_eq!(desk.revisions, 0);
        desk.click("Next preset");
        assert!(unpack(&desk.instance.save())["fields"]["attachment"].is_string());
        desk.expect("word of a changed project", |desk| desk.revisions == 1);
    });
}

#[test]
fn a_hundred_openings_leave_no_thread_or_file_behind() {
    at_one_desk("wobble", &[], |desk| {
        let held = || ["task", "fd"].map(|kind| fs::read_dir(format!("/proc/self/{kind}")).unwrap().count());
        let mut counts = Vec::new();
        for opening in 0..100 {
            desk.close_editor();
            counts.push(held());
            if opening % 20 == 19 { desk.open_editor() } else { desk.show_editor() }
        }
        let least = |counts: &[[usize; 2]]| [0, 1].map(|kind| counts.iter().map(|it| it[kind]).min());
        assert_eq!(least(&counts[90..]), least(&counts[..10]));
    });
}

#[test]
fn two_editors_work_at_once() {
    at_one_desk("wobble", &[], |first| {
        let mut second = Desk::new(first.plugin);
        second.window.configure(ConfigureWindowAux::new().y(750));
        second.open_editor();
        let turn = |turned: &mut Desk, other: &mut Desk| {
            let before = [turned.instance.values(), other.instance.values()];
            turned.grab_knob();
            turned.mouse("mouseup 1");
            other.tick();
            assert!(turned.instance.values() != before[0] && other.instance.values() == before[1]);
        };
        turn(first, &mut second);
        turn(&mut second, first);
        second.close_editor();
        turn(first, &mut second);
        second.instance.deactivate(second.processor);
    });
}

/// Of all threads but the host's own.
fn other_threads_seconds() -> f64 {
    let seconds = |folder: &Path| {
        let text = fs::read_to_string(folder.join("schedstat")).ok()?;
        Some(text.split(' ').next()?.parse::<f64>().ok()? / 1e9)
    };
    let all: f64 =
        fs::read_dir("/proc/self/task").unwrap().filter_map(|task| seconds(&task.ok()?.path())).sum();
    all - seconds(Path::new("/proc/thread-self")).unwrap_or_default()
}

/// Prints the share of a core that the editor takes while the host runs for this many blocks.
fn run_host(desk: &mut Desk, blocks: usize, state: &str) {
    let (start, before_s) = (std::time::Instant::now(), other_threads_seconds());
    (0..blocks).for_each(|_| desk.tick());
    println!("{state}: {:.2}%", 100.0 * (other_threads_seconds() - before_s) / start.elapsed().as_secs_f64());
}

fn fall_asleep(desk: &mut Desk) {
    let is_asleep = (0..40).any(|_| {
        desk.window.smudge();
        run_host(desk, 60, "settling");
        desk.window.is_smudged()
    });
    assert!(is_asleep, "it never stopped drawing");
}

#[test]
fn a_still_editor_draws_nothing_until_a_value_changes_or_a_note_comes() {
    at_one_desk("bob", &[], |desk| {
        for change in [Action::Set(desk.plugin.index("resonance"), 0.5), KEY_DOWN] {
            fall_asleep(desk);
            run_host(desk, 100, "still");
            assert!(desk.window.is_smudged());
            desk.processor.queue(0, change);
            desk.expect("a frame", |desk| !desk.window.is_smudged());
        }
        desk.close_editor();
        run_host(desk, 50, "closed");
        desk.open_editor();
    });
}
