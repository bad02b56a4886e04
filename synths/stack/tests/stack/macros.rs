//! Macros.

use imago_stack::model::{GLOBAL, Setting};
use imago_stack::{Assignment, Document, Macro};
use imago_testkit::{cents, db, difference_db, rms, roughness};

use crate::{ORGAN, document, playing};

const EVERY_UNIT: &str = "envelope attack=30 decay=50 sustain=70 release=60 gain=90; store amount=80 to_slot=0 to_port=2; \
    oscillator waveform='trisaw' phase=20 gain=80; oscillator waveform='gate' gate_bits=85 colour=90 gain=80; arithmetic; \
    load value=70; arithmetic operation='add_pop'; distortion hold_rate=40; filter frequency=70 resonance=30; arithmetic; \
    delay sync='off' time=30 damping=116 feedback=110 lfo_rate=60 lfo_depth=50 dry=80; glitch active=0 dry=20 time=0; panning; output aux_send=20";

fn assigned(mut document: Document, targets: &[(usize, usize, Setting, f32, f32)]) -> Document {
    for (knob, &(program, slot, setting, from, to)) in document.macros.iter_mut().zip(targets) {
        *knob = Macro {
            name: "Knob \"1\"".into(),
            assignments: vec![Assignment { program, slot, setting, from, to }],
        };
    }
    document
}

#[test]
fn every_setting_of_every_unit_moves_as_its_byte_would() {
    let mut plain = document(&[EVERY_UNIT]);
    plain.bank.global =
        crate::program("accumulate; accumulate aux=true; arithmetic operation='stereo_add_pop'; output");
    for (slot, unit) in plain.bank.program(0).units() {
        // Only a gate has steps, and slot 2 is none.
        for &setting in unit.settings().iter().filter(|&&it| (slot, it) != (2, Setting::GateBits)) {
            let mut start = plain.clone();
            // Only the test of `active` itself needs the glitch off.
            *start.bank.program_mut(0).slots[11].as_mut().unwrap().byte_mut(Setting::Active).unwrap() =
                u8::from(setting != Setting::Active && slot == 11);
            if setting == Setting::Resonance {
                // Down to where the note has some energy.
                *start.bank.program_mut(0).slots[slot]
                    .as_mut()
                    .unwrap()
                    .byte_mut(Setting::Frequency)
                    .unwrap() = 30;
            }
            let mut edited = start.clone();
            *edited.bank.program_mut(0).slots[slot].as_mut().unwrap().byte_mut(setting).unwrap() += 8;
            let moved = assigned(start.clone(), &[(0, slot, setting, -8.0, 24.0)]);
            for mode in ["mode=poly", "mode=classic"] {
                let [start, edited, moved] = [&start, &edited, &moved].map(|document| {
                    let mut rig = playing(document, &format!("{mode} macro_1=0.5"));
                    rig.press(45).render(0.06).then(rig.lift(45).render(0.03)).left
                });
                let (change, error) = (difference_db(&start, &edited), difference_db(&moved, &edited));
                assert!(
                    change > -40.0 && error < change - 25.0,
                    "{mode}, slot {slot}, {setting:?}: {change}, {error}"
                );
            }
        }
    }
}

#[test]
fn a_macro_is_finer_than_a_byte_and_glides() {
    let document = assigned(
        document(&[ORGAN]),
        &[(0, 1, Setting::Transpose, 0.0, 1.0), (GLOBAL, 1, Setting::Gain, 0.0, -128.0)],
    );
    let audio = playing(&document, "macro_1=0.13").press(69).render(0.5);
    assert!((cents(audio.spectrum(0.1..0.5).peak_hz(), 440.0) - 13.0).abs() < 0.2);

    let mut rig = playing(&document, "");
    let audio = rig.press(57).render(0.1).then(rig.set("macro_2=0.5").render(0.2));
    assert!((db(rms(audio.during(0.2..0.3)) / rms(audio.during(0.05..0.1))) + 6.02).abs() < 0.05);
    assert!(roughness(audio.during(0.05..0.3)) < 0.002 * audio.peak());
}

#[test]
fn two_macros_on_one_setting_add_up_and_stop_at_the_sliders_end() {
    let document = assigned(document(&[ORGAN]), &[(0, 1, Setting::Gain, 0.0, 64.0); 2]);
    let gain = |settings| playing(&document, settings).press(69).render(0.1).peak() * 4.0 * 128.0;
    for (settings, byte) in [("", 32.0), ("macro_1=0.5 macro_2=0.25", 80.0), ("macro_1=1 macro_2=1", 128.0)] {
        assert!((gain(settings) - byte).abs() < 0.01, "{settings}");
    }
}

#[test]
fn macros_are_saved_and_a_wrong_one_is_explained() {
    let document =
        Document { chosen: 2, ..assigned(document(&[ORGAN]), &[(0, 1, Setting::Gain, -0.1, 64.0)]) };
    let text = document.to_toml();
    assert_eq!(Document::from_toml(&text), Ok(document));
    for (old, new, cause) in [
        (
            "setting = \"gain\"",
            "setting = \"drive\"",
            "macro 1: the oscillator in slot 1 has no setting `drive`; it has transpose",
        ),
        ("program = 0, slot = 1", "program = 0, slot = 9", "instrument 0 has no unit in slot 9"),
        ("program = 0,", "program = 17,", "there is no program 17"),
        ("to = 64", "to = nan", "lie between -255 and 255"),
        ("number = 1\nname = 'Knob", "number = 0\nname = 'Knob", "there is no macro 0"),
        ("chosen = 2", "chosen = 16", "there is no instrument 16"),
    ] {
        let error = Document::from_toml(&text.replacen(old, new, 1)).unwrap_err().to_string();
        assert!(error.contains(cause), "{error}");
    }
}
