//! What is heard.

use egui::Role;
use imago_core::{Attachment, Event, Instrument, Setup};
use imago_editor::Host;
use imago_stack::model::{Bank, Program};
use imago_stack::{Document, STACK};
use imago_testkit::{Spectrum, cents, peak};

use crate::rig::{RATE_HZ, Rig};

const A4: Event = Event::NoteOn { channel: 0, key: 69, velocity: 1.0, id: None };

/// Half a second of A4, which is one beat, from a standing start.
fn note(instrument: &mut dyn Instrument) -> Vec<f32> {
    let [mut left, mut right] = [(); 2].map(|()| vec![0.0; RATE_HZ as usize / 2]);
    instrument.reset();
    instrument.send(A4);
    instrument.process(&mut left, &mut right);
    left
}

fn hear(rig: &mut Rig) -> Vec<f32> {
    rig.update_engine();
    note(rig.instrument.as_mut())
}

/// How much brighter a sound is at a quarter of a beat than at three quarters.
fn sweep(sound: &[f32]) -> f32 {
    let centroid_hz =
        |middle: usize| Spectrum::new(&sound[middle - 1024..middle + 1024], RATE_HZ).centroid_hz();
    centroid_hz(sound.len() / 4) / centroid_hz(sound.len() * 3 / 4)
}

#[test]
fn a_patch_built_from_nothing_is_heard_undone_redone_and_saved_with_the_project() {
    let mut bank = Bank::default();
    bank.instruments[0].program = Program::new([]);
    let mut rig = Rig::stack(Document::new(bank));
    assert_eq!(peak(&hear(&mut rig)), 0.0);

    for (slot, unit) in
        ["Envelope", "Oscillator", "Filter", "Arithmetic", "Panning", "Output"].iter().enumerate()
    {
        rig.select(&format!("{} Empty", slot + 1));
        rig.press(&format!("Add {unit}"));
    }
    rig.select("2 Oscillator");
    rig.tap(Role::RadioButton, "Waveform: pulse");
    rig.enter("Volume", "80");
    let plain = hear(&mut rig);
    assert!(cents(Spectrum::new(&plain, RATE_HZ).peak_hz(), 440.0).abs() < 2.0);
    assert!((sweep(&plain) - 1.0).abs() < 0.02);

    let edits: [fn(&mut Rig); 9] = [
        |rig| rig.press("Make room at slot 3"),
        |rig| rig.press("Add Oscillator"),
        |rig| rig.tap(Role::CheckBox, "LFO"),
        |rig| rig.enter("Colour", "128"),
        |rig| rig.press("Make room at slot 4"),
        |rig| rig.press("Add Store"),
        |rig| rig.tap(Role::CheckBox, "Pop"),
        |rig| rig.pick("Target unit", "5 Filter"),
        |rig| rig.enter("Amount", "84"),
    ];
    edits.iter().for_each(|edit| edit(&mut rig));
    assert!(rig.shows("→ 5 Filter frequency"));
    let swept = hear(&mut rig);
    assert!(sweep(&swept) > 1.3, "{}", sweep(&swept));

    edits.iter().for_each(|_| rig.press("Undo"));
    assert!(hear(&mut rig) == plain);
    edits.iter().for_each(|_| rig.press("Redo"));
    assert!(hear(&mut rig) == swept);

    let (saved, values) = (rig.host().attachment().current.unwrap().to_bytes(), rig.host().values.take());
    let restored = Attachment::new("project", (STACK.attachment.unwrap().restore)(&saved).unwrap());
    let mut other = STACK.create_with(Some(restored), Setup::new(RATE_HZ));
    values.into_iter().enumerate().for_each(|(index, value)| other.set(index, value));
    assert!(note(other.as_mut()) == swept);
}

#[test]
fn the_scope_solo_and_panic_reach_the_engine() {
    let mut rig = Rig::wah();
    rig.select("2 Oscillator");
    rig.tap(Role::CheckBox, "Solo instrument 1");
    rig.update_engine();
    rig.instrument.send(A4);
    rig.play(0.1);
    assert!(
        rig.shows("1 sounding") && ["1.00", "0.99"].iter().any(|it| rig.shows(&format!("12 ms · peak {it}")))
    );
    let engine = |rig: &Rig| {
        let mut picture = STACK.blank_picture();
        rig.instrument.draw(picture.as_mut());
        picture.get::<imago_stack::StackPicture>().map(|it| (it.voices, it.solo)).unwrap()
    };
    assert_eq!(engine(&rig), (1, Some(0)));

    rig.press("Panic");
    let mut rig = rig.reopened();
    rig.play(0.02);
    assert_eq!(engine(&rig), (0, None));
}
