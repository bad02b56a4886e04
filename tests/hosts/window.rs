//! The editor in a real window, worked with a mouse and keyboard.

use std::os::unix::fs::PermissionsExt;
use std::path::Path;
use std::{env, fs};

use crate::attachment::write_tone;
use crate::support::clap::unpack;
use crate::support::desk::{Desk, Heard, at_desk};
use crate::support::screen::xdotool;

#[test]
fn a_dragged_knob_reaches_the_host_as_one_gesture() {
    at_desk(&[], |desk| {
        let (knob, _) = desk.grab_knob();
        for _ in 0..3 {
            desk.mouse("mousemove_relative -- 0 -10");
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
        assert!(values.len() >= 4 && values.is_sorted_by(|a, b| a < b));
        assert_eq!(values.last(), Some(&desk.instance.values()[knob]));
    });
}

#[test]
fn closing_in_mid_drag_ends_the_gesture_and_the_editor_opens_again() {
    at_desk(&[], |desk| {
        let (knob, _) = desk.grab_knob();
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
    at_desk(&[], |desk| {
        let (knob, [x, y]) = desk.grab_knob();
        desk.mouse("mouseup 1");
        assert!(desk.strike("space"));

        // The knob's value is somewhere below it, and a click there makes it a text field.
        let is_typing = (y..y + 100).step_by(10).any(|y| {
            desk.mouse(&format!("mousemove {x} {y} click 1"));
            !desk.strike("space")
        });
        assert!(is_typing);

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
    at_desk(&variables, |desk| {
        if !desk.plugin.takes_samples() {
            return;
        }
        let folder = env::var("IMAGO_DIALOG").unwrap();
        let (folder, choice) = (Path::new(&folder), Path::new(&folder).join("choice"));
        let choose = |desk: &mut Desk, file: &Path| {
            fs::write(&choice, file.to_str().unwrap()).unwrap();
            // The button is in the first card's title bar, to the right of any other.
            let has_opened = (0..desk.window.size[0]).rev().step_by(60).any(|x| {
                desk.mouse(&format!("mousemove {x} 67 click 1"));
                (0..5).for_each(|_| desk.mouse("mousemove_relative 0 0"));
                !choice.exists()
            });
            assert!(has_opened, "no button opened the dialog");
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
    at_desk(&[], |desk| {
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
        // One of the header's buttons steps to another preset.
        let has_changed = (200..desk.window.size[0]).step_by(20).any(|x| {
            desk.mouse(&format!("mousemove {x} 26 click 1"));
            unpack(&desk.instance.save())["fields"]["attachment"].is_string()
        });
        assert!(has_changed);
        desk.expect("word of a changed project", |desk| desk.revisions == 1);
    });
}
