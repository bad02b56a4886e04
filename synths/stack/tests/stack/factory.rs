//! What Stack's factory instruments owe beyond the catalogue's rules for presets.

use std::fs;
use std::path::Path;

use imago_core::{Preset, Setup};
use imago_stack::export::{self, Options};
use imago_stack::model::Unit;
use imago_stack::{Document, RATE_HZ, STACK, TapeNote, read_preset};
use imago_testkit::{Rig, difference_db, peak};

use crate::program;

fn presets() -> Vec<(Preset, Document)> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../assets/presets/stack");
    let read = |path: &Path| {
        let preset = read_preset(path, &fs::read(path).unwrap()).unwrap();
        let document = preset.attachment.as_ref().unwrap().get::<Document>().unwrap().clone();
        (preset, document)
    };
    let all: Vec<_> = fs::read_dir(folder).unwrap().map(|entry| read(&entry.unwrap().path())).collect();
    assert!(all.len() >= 32);
    all
}

fn rig(preset: &Preset) -> Rig {
    let mut rig = Rig::with_setup(&STACK, Setup::new(RATE_HZ), "");
    rig.load(preset).set("trigger=midi");
    rig
}

#[test]
fn each_has_three_to_six_macros_that_are_heard() {
    for (preset, document) in presets() {
        let names: Vec<_> =
            document.macros.iter().map(|it| it.name.as_str()).filter(|it| !it.is_empty()).collect();
        assert!((3..=6).contains(&names.len()) && names[..2] == ["Brightness", "Space"], "{}", preset.name);
        let play = |setting: &str| {
            let mut rig = rig(&preset);
            let held = rig.set(setting).press(60).render(0.5);
            held.then(rig.lift(60).render(0.4)).left
        };
        for (name, number) in names.into_iter().zip(1..) {
            let [low, high] = [0, 1].map(|position| play(&format!("macro_{number}={position}")));
            let change_db = difference_db(&high, &low);
            assert!(change_db > -30.0, "{}: {name} changes {change_db} dB", preset.name);
        }
    }
}

#[test]
fn each_ends_its_notes_without_a_click_and_has_no_offset() {
    for (mut preset, mut document) in presets() {
        assert!(matches!(document.bank.program(0).slots[0], Some(Unit::Envelope(_))), "{}", preset.name);
        let held = rig(&preset).press(60).render(2.0).left;
        let offset = held.iter().sum::<f32>() / held.len() as f32;
        assert!(offset.abs() < 0.001, "{} has an offset of {offset}", preset.name);

        // Without the reverb, which would hide the end.
        document.bank.global = program("accumulate; output gain=128");
        preset.attachment = Some(document.attachment("dry"));
        let mut rig = rig(&preset);
        let sound = rig.press(60).render(0.3).then(rig.lift(60).render(4.5)).left;
        let end = sound.iter().rposition(|&sample| sample != 0.0).unwrap();
        assert!(end + 1000 < sound.len() && peak(&sound[end - 3..]) < 0.001, "{}", preset.name);
    }
}

#[test]
fn each_can_be_exported_but_for_its_macros() {
    let notes =
        [(0.0, true), (1.0, false)].map(|(beats, is_on)| TapeNote { beats, channel: 0, key: 72, is_on });
    for (preset, document) in presets() {
        let problems = export::song(&document, &notes, 120.0, &Options::default()).unwrap().problems;
        assert!(problems.iter().all(|problem| problem.starts_with("macro")), "{}: {problems:?}", preset.name);
    }
}
