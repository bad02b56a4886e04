//! Edits are heard at once, and cut neither notes nor tails.

use imago_core::Setup;
use imago_stack::model::{Bank, Delay, Polyphony, Setting, Unit};
use imago_stack::{Document, RATE_HZ, STACK};
use imago_testkit::{Rig, heap, peak, rms, roughness};

use crate::random::Maker;
use crate::{ORGAN, document, playing};

const MODES: [&str; 2] = ["mode=poly", "mode=classic"];

fn edit<'a>(rig: &'a mut Rig, document: &Document) -> &'a mut Rig {
    let mut parcel = STACK.prepare(Some(document.clone().attachment("edited")), Setup::new(RATE_HZ));
    assert_eq!(heap::usage(|| rig.instrument.attach(&mut parcel)).0.calls, 0);
    rig
}

#[test]
fn compiling_a_random_bank_again_changes_no_bit() {
    for seed in 0..20 {
        let (document, mode) = (Document::new(Maker::new(seed, true).bank()), MODES[seed as usize % 2]);
        let [mut edited, mut untouched] = [(); 2].map(|()| playing(&document, mode));
        for step in 0..6 {
            for rig in [&mut edited, &mut untouched] {
                let key = 50 + step;
                rig.lift(key - 2).send(imago_core::Event::NoteOn {
                    channel: step % 3,
                    key,
                    velocity: 0.7,
                    id: None,
                });
                rig.render_frames(100);
            }
            assert!(
                edit(&mut edited, &document).render_frames(500) == untouched.render_frames(500),
                "bank {seed}"
            );
        }
    }
}

#[test]
fn units_that_move_take_their_state_along() {
    let mut document = Document::new(Bank::default());
    for mode in MODES {
        let [mut edited, mut untouched] = [(); 2].map(|()| playing(&document, mode));
        for rig in [&mut edited, &mut untouched] {
            rig.press(60).render(0.2);
            rig.lift(60).press(64).render(0.2);
        }
        for slot in (1..63).rev() {
            document.bank.instruments[0].program.slots.swap(slot, slot + 1);
            document.tags.swap(0, slot, slot + 1);
        }
        assert!(edit(&mut edited, &document).render(0.5) == untouched.render(0.5), "{mode}");
    }
}

#[test]
fn a_changed_byte_is_heard_in_the_next_frame_of_a_held_note() {
    for mode in MODES {
        let mut document = document(&[ORGAN]);
        let [mut edited, mut untouched] = [(); 2].map(|()| playing(&document, mode));
        assert!(edited.press(60).render(0.1) == untouched.press(60).render(0.1));
        *document.bank.program_mut(0).slots[4].as_mut().unwrap().byte_mut(Setting::Gain).unwrap() = 128;
        let doubled: Vec<f32> = untouched.render(0.1).left.iter().map(|sample| 2.0 * sample).collect();
        assert_eq!(edit(&mut edited, &document).render(0.1).left, doubled);
        assert_eq!(peak(edited.lift(60).render(0.1).during(0.05..0.1)), 0.0);
    }
}

#[test]
fn a_held_note_outlasts_an_invalid_program_a_new_delay_and_other_lengths_of_it() {
    for mode in MODES {
        let mut document = document(&[&ORGAN.replace("panning", "panning slot=4")]);
        let mut rig = playing(&document, mode);
        rig.press(60).render(0.1);
        let fixed =
            |time| Unit::Delay(Delay { sync: imago_stack::model::Sync::Off, time, ..Delay::default() });
        let invalid = Unit::Panning(Default::default());
        for unit in [invalid, Unit::Delay(Delay::default()), fixed(100), fixed(1), fixed(30)] {
            document.bank.program_mut(0).slots[3] = Some(unit);
            document.bank.polyphony = if unit == fixed(100) { Polyphony::Two } else { Polyphony::One };
            let level = rms(edit(&mut rig, &document).render(0.13).during(0.1..0.13));
            assert_eq!(level > 0.02, unit != invalid, "{mode}: {unit:?}");
        }
    }
}

#[test]
fn another_document_fades_in_under_a_held_key() {
    for mode in MODES {
        let mut rig = playing(&document(&[ORGAN]), mode);
        let before = rig.press(69).render(0.1013);
        let audio =
            before.then(edit(&mut rig, &document(&[&ORGAN.replace("gain=32", "gain=64")])).render(0.1));
        assert!(
            roughness(audio.during(0.05..0.2)) < 0.002
                && (peak(audio.during(0.15..0.2)) - 0.125).abs() < 1e-3
        );
        assert_eq!(peak(rig.lift(69).render(0.1).during(0.05..0.1)), 0.0);
    }
}

#[test]
fn playing_by_itself_it_follows_the_chosen_instrument() {
    for mode in MODES {
        let document = document(&[ORGAN, &ORGAN.replace("gain=32", "gain=64")]);
        let mut rig = playing(&document, &format!("{mode} trigger=free"));
        rig.render(0.1);
        let audio = edit(&mut rig, &Document { chosen: 1, ..document }).render(0.1);
        assert!((peak(audio.during(0.05..0.1)) - 0.125).abs() < 1e-3, "{mode}");
    }
}
