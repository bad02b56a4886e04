use imago_core::{Event, NoteMatch};
use imago_testkit::Rig;

use crate::recorder::{RECORDER, record};

fn midi<'a>(rig: &'a mut Rig, messages: &[[u8; 3]]) -> &'a mut Rig {
    for message in messages {
        rig.send(Event::from_midi(message).unwrap());
    }
    rig
}

fn note(channel: u8, key: u8, id: i32) -> Event {
    Event::NoteOn { channel, key, velocity: 1.0, id: Some(id) }
}

#[test]
fn sustain_and_bend_belong_to_their_channel() {
    for channel in 0..16 {
        let other = (channel + 1) % 16;
        let mut rig = Rig::new(&RECORDER, "");
        midi(&mut rig, &[[0xB0 | channel, 64, 127], [0xE0 | channel, 127, 127]]);
        midi(&mut rig, &[[0x90 | channel, 60, 90], [0x90 | other, 60, 90]]);
        midi(&mut rig, &[[0x80 | channel, 60, 0], [0x90 | other, 60, 0], [0xB0 | other, 64, 0]]).render(0.01);
        let held = record(&mut rig);
        assert_eq!(held.notes, [(channel, 60)]);
        assert_eq!((held.bends[usize::from(channel)], held.bends[usize::from(other)]), (2.0, 0.0));
        assert_eq!(record(midi(&mut rig, &[[0xB0 | channel, 64, 0]])).notes, []);
    }
}

#[test]
fn a_registered_parameter_overrules_the_bend_range() {
    let mut rig = Rig::new(&RECORDER, "bend_range=7");
    assert_eq!(record(midi(&mut rig, &[[0xE0, 0, 0], [0xB0, 6, 9]])).bends[0], -7.0);
    assert_eq!(
        record(midi(&mut rig, &[[0xB0, 101, 0], [0xB0, 100, 0], [0xB0, 6, 12], [0xB0, 38, 50]])).bends[0],
        -12.5
    );
    assert_eq!(record(midi(&mut rig, &[[0xB0, 99, 0], [0xB0, 6, 1]])).bends[0], -12.5);
    assert_eq!(record(midi(&mut rig, &[[0xB0, 121, 0]])).bends[0], 0.0);
}

#[test]
fn wildcards_match_any_channel_key_or_id() {
    let left_after = |wanted: NoteMatch| {
        let mut rig = Rig::new(&RECORDER, "");
        rig.send(note(0, 60, 1)).send(note(0, 60, 2)).send(note(0, 64, 3)).send(note(1, 60, 4));
        record(rig.send(Event::NoteOff(wanted))).notes
    };
    assert_eq!(left_after(NoteMatch::default()), []);
    assert_eq!(left_after(NoteMatch { key: Some(60), ..Default::default() }), [(0, 64)]);
    assert_eq!(left_after(NoteMatch { channel: Some(0), ..Default::default() }), [(1, 60)]);
    assert_eq!(left_after(NoteMatch { id: Some(2), ..Default::default() }), [(0, 60), (0, 64), (1, 60)]);
}

#[test]
fn no_note_is_left_on() {
    let mut rig = Rig::new(&RECORDER, "");
    assert_eq!(record(rig.press(60).press(60).lift(60)).notes, [], "a key that was struck twice");
    for controller in [120, 123] {
        rig.control(64, 127).press(60).lift(60).send(note(5, 70, 1)).render(0.01);
        assert_eq!(record(rig.control(controller, 0)).notes, [], "controller {controller}");
    }
    rig.control(64, 0);
    for id in 0..1000 {
        rig.send(note(0, 60, id));
    }
    assert_eq!(record(rig.lift(60)).notes, [], "more notes than the keyboard holds");
}

#[test]
fn a_released_note_can_still_be_choked() {
    let mut rig = Rig::new(&RECORDER, "");
    rig.press(60).press(62).lift(60).send(Event::Choke(NoteMatch::key(0, 60)));
    let record = record(&mut rig);
    assert_eq!((record.choked, record.notes), (1, vec![(0, 62)]));
}
