//! Score's panel, by mouse, with the real engine behind it.

use std::fs;

use egui::{Role, vec2};
use egui_kittest::kittest::{NodeT, Queryable};
use imago_catalog::{Catalogue, SCORE};
use imago_editor::Host;
use imago_score::{Score, ScorePicture, Shape};

use crate::legibility::assert_legible;
use crate::rig::{Call, Rig};

const PIECE: &str = r#"version = 1
instrument = "score"

[controls.form] # the walk
max = 10

[controls.hit]
default = 0.25

[tracks.pad]
instrument = "bob"
level = -6 # ears

[sheets.form]
pad.cutoff = [[0, 200], [10, "2 kHz"]] # opens
"#;

impl Rig {
    fn with_score(text: &str) -> Self {
        let mut rig = Self::new(&SCORE);
        rig.host().set_attachment(Some(Score::parse::<Catalogue>(text, None).unwrap().attachment("")));
        rig.automate("trigger", imago_core::Trigger::Free.value());
        rig
    }

    fn score(&self) -> Score {
        self.host().attachment().current.unwrap().get().cloned().unwrap()
    }

    fn pick_from_button(&mut self, button: &str, row: &str) {
        self.press(button);
        self.tap(Role::MenuItem, row);
    }

    fn slide(&mut self, name: &str, by: egui::Vec2) {
        let from = self.find(Role::Slider, name);
        self.drag(from, from + by);
    }

    fn double_tap(&mut self, place: egui::Pos2) {
        self.tap_at(place);
        self.tap_at(place);
    }

    fn engine<T>(&mut self, look: impl FnOnce(&ScorePicture) -> T) -> T {
        self.play(0.04);
        let mut picture = SCORE.blank_picture();
        self.instrument.draw(picture.as_mut());
        look(picture.get().unwrap())
    }
}

#[test]
fn a_piece_is_begun_from_nothing_and_sounds() {
    let mut rig = Rig::with_score(PIECE);
    rig.press("New score");
    assert_legible(&rig.texts());
    rig.pick_from_button("New track", "BOB");
    rig.enter("track name", "lead");
    rig.press("Add control");
    rig.enter("control name", "depth");
    rig.enter("Max", "50");
    rig.pick_from_button("Add curve", "Reverb");
    rig.enter("point's value", "40");
    let expected = "version = 1\ninstrument = \"score\"\nname = \"Untitled\"\n\n[controls.depth]\ndefault = 0\nmax = 50\n\n\
                    [tracks.lead]\ninstrument = \"bob\"\n\n[sheets.depth]\nlead.reverb = [[0, 0.4], [50, 0]]\n";
    assert_eq!(rig.score().text(), expected);

    assert!(rig.shows("-∞ dB"));
    rig.play(0.2);
    let peak =
        rig.window.get_by_role_and_label(Role::Button, "Peak before the limiter").accesskit_node().value();
    assert!(peak.is_some_and(|peak| !peak.contains('∞')));
}

#[test]
fn a_scrubber_is_one_gesture_of_its_slot_and_the_sheet_follows() {
    let mut rig = Rig::with_score(PIECE);
    rig.calls();
    rig.slide("Scrub form", vec2(400.0, 0.0));
    let calls = rig.calls();
    assert_eq!([calls[0], calls[calls.len() - 1]], [Call::Begin(0), Call::End(0)]);
    assert_eq!(calls.iter().filter(|call| matches!(call, Call::Begin(_))).count(), 1);
    assert_eq!(rig.value("control_1"), 1.0);
    rig.enter("control form", "5");
    assert_eq!((rig.value("control_1"), rig.engine(|picture| picture.controls[0])), (0.5, 5.0));
    assert!(!rig.shows("2 kHz"), "the curve still reads as at its end");
    assert_eq!(rig.score().text(), PIECE);
}

#[test]
fn points_are_dragged_added_and_removed_and_each_is_one_undo() {
    let mut rig = Rig::with_score(PIECE);
    let points = |rig: &Rig| rig.score().piece().curves[0].points.clone();
    rig.slide("Point 2", vec2(-100.0, 0.0));
    let at = points(&rig)[1].at;
    assert!((8.0..9.0).contains(&at));
    assert_eq!(rig.score().text(), PIECE.replace("[10,", &format!("[{at},")));
    rig.press("Undo");
    assert_eq!(rig.score().text(), PIECE);

    rig.wait(0.4);
    rig.double_tap(rig.find(Role::Canvas, "Curve graph"));
    assert!(points(&rig).len() == 3 && (points(&rig)[1].at - 5.0).abs() < 0.1);
    rig.tap(Role::RadioButton, "Shape: Steps");
    assert_eq!(rig.score().piece().curves[0].shape, Shape::Steps);
    rig.double_tap(rig.find(Role::Slider, "Point 2"));
    assert!(points(&rig).len() == 2 && rig.score().text().contains("\"2 kHz\"]] } # opens"));
}

#[test]
fn the_mixer_writes_the_track_and_solo_ends_with_the_window() {
    let mut rig = Rig::with_score(PIECE);
    rig.slide("pad Level", vec2(0.0, -300.0));
    rig.tap(Role::CheckBox, "Mute pad");
    assert_eq!(rig.score().text(), PIECE.replace("-6 # ears", "24 # ears\nmute = true"));
    rig.tap(Role::CheckBox, "Solo pad");
    assert_eq!(rig.engine(|picture| picture.solo), Some(0));
    assert_eq!(rig.reopened().engine(|picture| picture.solo), None);
}

#[test]
fn a_tracks_own_panel_writes_its_overrides_but_not_over_a_curve() {
    let mut rig = Rig::with_score(PIECE);
    rig.press("Open pad");
    rig.calls();
    rig.enter("Resonance", "70");
    let expected = PIECE.replace("# ears", "# ears\nparams = { resonance = 0.7 }");
    assert_eq!((rig.score().text(), rig.calls()), (expected.as_str(), Vec::new()));
    rig.slide("Cutoff", vec2(30.0, 0.0));
    assert!(rig.shows("Cutoff follows `form`") && rig.score().text() == expected);
    rig.play(0.04);
    assert_eq!(rig.engine(|picture| picture.watched), Some(0));
    rig.press("Back to mixer");
    assert_eq!(rig.engine(|picture| picture.watched), None);
}

#[test]
fn removing_a_control_moves_the_later_slots_up() {
    let mut rig = Rig::with_score(PIECE);
    rig.automate("control_2", 0.8);
    rig.press("Remove control");
    assert_eq!((rig.score().piece().controls.len(), rig.value("control_1")), (1, 0.8));
    rig.press("Undo");
    assert_eq!((rig.score().text(), rig.value("control_1")), (PIECE, 0.0));
}

#[test]
fn files_open_and_save_and_a_broken_one_changes_nothing() {
    let (mut rig, folder) = (Rig::new(&SCORE), tempfile::tempdir().unwrap());
    let path = folder.path().join("piece.toml");
    fs::write(&path, PIECE).unwrap();
    rig.press("Open score");
    rig.pick_file(&path);
    assert_eq!(rig.value("control_2"), 0.25);

    fs::write(&path, PIECE.replace("level", "levle")).unwrap();
    rig.press("Open score");
    rig.pick_file(&path);
    assert!(rig.shows("line 12, column 1") && rig.score().text() == PIECE);

    rig.press("Save score");
    rig.enter("pad Level", "-9");
    rig.pick_file(&path);
    assert_eq!(fs::read_to_string(&path).unwrap(), PIECE.replace("-6", "-9"));
}

#[test]
fn every_shipped_piece_strip_and_instrument_is_legible() {
    let mut rig = Rig::new(&SCORE);
    let mut seen = Vec::new();
    for preset in imago_catalog::factory_presets(&SCORE) {
        rig.host().set_attachment(preset.attachment);
        rig.window.run_steps(2);
        assert_legible(&rig.texts());
        for track in &rig.score().piece().tracks {
            if let imago_score::Source::Instrument { descriptor, .. } = track.source
                && !seen.contains(&descriptor.id)
            {
                seen.push(descriptor.id);
                rig.press(&format!("Open {}", track.name));
                assert_legible(&rig.texts());
                rig.press("Back to mixer");
            }
        }
    }
    assert_eq!(seen.len(), rig.score().instruments().len());
    for strip in ["reverb", "delay", "master"] {
        let title = rig
            .window
            .get_by_role_and_label(Role::RadioButton, &format!("Strip {strip}"))
            .rect()
            .center_top();
        rig.tap_at(title + vec2(0.0, 10.0));
        assert_legible(&rig.texts());
    }
    assert!(rig.shows("FLUTTER"));
}

#[test]
fn the_most_tracks_and_controls_can_all_be_reached() {
    let controls = (1..=16).map(|number| format!("[controls.c{number}]\n"));
    let tracks = (1..=32).map(|number| format!("[tracks.t{number}]\ninstrument = \"bob\"\n"));
    let mut rig = Rig::with_score(&format!(
        "version = 1\ninstrument = \"score\"\n{}",
        controls.chain(tracks).collect::<String>()
    ));
    (0..3).for_each(|_| rig.press("Later tracks"));
    rig.send(egui::Event::PointerMoved(rig.find(Role::Slider, "Scrub c2")));
    rig.wheel(-10.0);
    assert!(rig.shows("t32") && rig.shows("c16"));
    assert_legible(&rig.texts());
    rig.press("Add control");
    assert!(rig.shows("limit of 16 controls"));
}
