//! What the panel asks for and gets: the scope, solo and recording.

use imago_core::{Event, NoteMatch};
use imago_stack::{Request, SCOPE_POINTS, StackPicture, TAPE_NOTES, TapeNote};
use imago_testkit::{Rig, peak};

use crate::{ORGAN, document, playing};

fn look<T>(rig: &Rig, read: impl Fn(&StackPicture) -> T) -> T {
    read(rig.picture().get().unwrap())
}

fn note(channel: u8, key: u8) -> Event {
    Event::NoteOn { channel, key, velocity: 1.0, id: None }
}

#[test]
fn the_scope_shows_the_watched_slot_and_changes_nothing() {
    for mode in ["mode=poly", "mode=classic"] {
        let watch = |program, slot| {
            let mut rig = playing(&document(&[ORGAN]), mode);
            let audio = rig.send(Request::Watch { program, slot }.event()).press(70).render(0.5);
            assert!(audio == playing(&document(&[ORGAN]), mode).press(70).render(0.5));
            look(&rig, |picture| {
                (picture.scope, picture.scope_s, audio.left[audio.left.len() - SCOPE_POINTS..].to_vec())
            })
        };
        let (envelope, span_s, _) = watch(0, 0);
        assert!(span_s > 2.0 && envelope[0] == 0.0 && envelope[900] == 1.0);
        for (program, slot, gain) in [(0, 1, 4.0), (0, 3, 2.0), (16, 1, 1.0)] {
            let (scope, span_s, output) = watch(program, slot);
            assert!(
                span_s < 0.03 && scope.into_iter().eq(output.iter().map(|sample| gain * sample)),
                "{mode} {slot}"
            );
        }
        assert_eq!([watch(0, 9).0, watch(5, 1).0].map(|scope| peak(&scope)), [0.0; 2]);
    }
}

#[test]
fn solo_leaves_one_instrument_and_the_control_instruments_playing() {
    let control = "envelope attack=0 sustain=128; store amount=128 pop=true to_program=1 to_slot=1 to_port=7";
    let mut rig = playing(&document(&[ORGAN, ORGAN, control]), "mode=classic");
    rig.press(50).send(Request::Solo(Some(1)).event()).render(0.1);
    let audio = rig.press(55).send(note(1, 70)).send(note(2, 60)).render(0.1);
    assert!((audio.peak() - 1.25 / 4.0).abs() < 1e-3);
    assert!(look(&rig, |picture| picture.voices == 1 && picture.solo == Some(1) && picture.levels[1] == 1.0));
}

#[test]
fn a_recording_starts_at_the_bar_of_its_first_note_as_classic_mode_would_play_it() {
    let document = imago_stack::Document { chosen: 3, ..document(&[ORGAN]) };
    for (mode, channel, key) in [("mode=poly", 3, 72), ("mode=classic", 5, 60)] {
        let mut rig = playing(&document, mode);
        rig.press(40).send(Request::Record(true).event()).locate(120.0, 9.0).send(note(5, 60)).render(0.25);
        rig.send(Event::NoteOff(NoteMatch::key(5, 60))).render(0.25);
        rig.send(note(5, 60)).render(0.5);
        rig.halt().send(Request::Record(false).event()).press(41);
        let expected = [(1.0, true), (1.5, false), (2.0, true), (3.0, false)]
            .map(|(beats, is_on)| TapeNote { beats, channel, key, is_on });
        assert_eq!(look(&rig, |picture| picture.tape.clone()), expected);
    }
}

#[test]
fn a_full_tape_says_so_and_leaves_no_note_on() {
    let mut rig = playing(&document(&[ORGAN]), "mode=classic");
    rig.send(Request::Record(true).event());
    (0..TAPE_NOTES).for_each(|count| _ = rig.press(count as u8 % 100));
    rig.send(Request::Record(false).event());
    let (is_full, ons, all) = look(&rig, |picture| {
        (picture.tape_is_full, picture.tape.iter().filter(|note| note.is_on).count(), picture.tape.len())
    });
    assert!(is_full && all == 2 * ons && all <= TAPE_NOTES);
}
