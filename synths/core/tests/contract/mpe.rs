use imago_core::{Dimension, Event, Expression, Keyboard, Note, NoteEvent, NoteMatch};

/// A keyboard on which every message comes long after the last.
struct Desk {
    keyboard: Keyboard,
    frame: u64,
}

impl Desk {
    fn new() -> Self {
        Self { keyboard: Keyboard::new(48_000.0), frame: 0 }
    }

    fn send(&mut self, event: Event) -> &mut Self {
        self.keyboard.handle(event, self.frame);
        self.frame += 48_000;
        self
    }

    fn midi(&mut self, bytes: &[u8]) -> &mut Self {
        self.send(Event::from_midi(bytes).unwrap())
    }

    fn register(&mut self, channel: u8, parameter: u8, value: u8) -> &mut Self {
        self.midi(&[0xB0 | channel, 101, 0]).midi(&[0xB0 | channel, 100, parameter]).midi(&[
            0xB0 | channel,
            6,
            value,
        ])
    }

    fn press(&mut self, channel: u8, key: u8) -> Note {
        self.midi(&[0x90 | channel, key, 100]);
        while self.keyboard.next_news().is_some() {}
        self.keyboard.held().next_back().unwrap()
    }

    fn expression(&self, note: Note) -> Expression {
        self.keyboard.expression(note, self.frame)
    }

    fn semitones(&self, note: Note) -> f32 {
        self.keyboard.bend_semitones(note.channel, self.frame, 2.0) + self.expression(note).semitones
    }

    /// How far each channel's wheel bends its own note.
    fn ranges(&mut self) -> [f32; 16] {
        std::array::from_fn(|channel| {
            let note = self.press(channel as u8, 60);
            let range = self.midi(&[0xE0 | note.channel, 127, 127]).semitones(note);
            self.midi(&[0xE0 | note.channel, 0, 64]);
            range
        })
    }
}

fn members(channels: &[std::ops::Range<usize>]) -> [f32; 16] {
    std::array::from_fn(|channel| if channels.iter().any(|it| it.contains(&channel)) { 48.0 } else { 2.0 })
}

#[test]
fn zones_are_set_up_shrunk_and_ended_by_registered_parameter_6() {
    let mut desk = Desk::new();
    assert_eq!(desk.register(4, 6, 3).ranges(), [2.0; 16], "only the outer channels can be masters");
    assert_eq!(desk.register(0, 6, 7).register(15, 6, 3).ranges(), members(&[1..8, 12..15]));
    assert_eq!(desk.register(15, 6, 10).ranges(), members(&[1..5, 5..15]));
    assert_eq!(desk.register(15, 6, 0).ranges()[4..6], [48.0, 2.0], "the lower zone gave way");
    assert_eq!(desk.register(15, 6, 15).ranges()[..2], [48.0; 2]);
    assert_eq!(desk.register(15, 6, 0).ranges(), [2.0; 16]);
    assert!(desk.register(0, 6, 15).register(3, 0, 24).ranges()[1..] == [24.0; 15], "members share a range");
    assert!(desk.register(0, 6, 15).ranges()[1..] == [48.0; 15]);
}

#[test]
fn the_switch_makes_a_zone_that_outlasts_a_reset() {
    let mut desk = Desk::new();
    desk.keyboard.switch_mpe(true);
    assert_eq!(desk.register(0, 6, 2).ranges()[2..4], [48.0, 2.0]);
    desk.keyboard.reset();
    assert!(desk.ranges()[1..] == [48.0; 15]);
    desk.keyboard.switch_mpe(false);
    assert_eq!(desk.ranges(), [2.0; 16]);
}

#[test]
fn a_master_moves_and_sustains_its_own_zone() {
    let mut desk = Desk::new();
    let [inside, outside] = [2, 9].map(|channel| desk.register(0, 6, 4).press(channel, 60));
    desk.midi(&[0xE2, 0, 0x30])
        .midi(&[0xE0, 127, 127])
        .midi(&[0xB0, 74, 0])
        .midi(&[0xD0, 127])
        .midi(&[0xB0, 1, 127]);
    assert_eq!([desk.semitones(inside), desk.semitones(outside)], [-10.0, 0.0]);
    assert_eq!((desk.expression(inside).tone, desk.expression(inside).gains), (-0.5, [1.5; 2]));
    assert_eq!(desk.expression(outside), Expression::NEUTRAL);
    assert_eq!([2, 9].map(|channel| desk.keyboard.modulation(channel, desk.frame)), [1.0, 0.0]);

    desk.midi(&[0xB0, 64, 127]).midi(&[0x82, 60, 0]).midi(&[0x89, 60, 0]);
    assert_eq!(desk.keyboard.held().collect::<Vec<_>>(), [inside]);
    assert_eq!(desk.register(0, 6, 0).keyboard.held().count(), 0, "the pedal went with its zone");
}

#[test]
fn a_new_note_takes_its_channel_over_from_one_that_rings() {
    let mut desk = Desk::new();
    let old = desk.register(0, 6, 15).midi(&[0xE1, 0, 0x30]).press(1, 60);
    desk.midi(&[0x81, 60, 0]).midi(&[0xE1, 0, 0x20]);
    let (started, new) = (desk.frame, desk.press(1, 60));
    assert_eq!([desk.semitones(old), desk.keyboard.expression(new, started).semitones], [-12.0, -24.0]);
    desk.midi(&[0xA1, 60, 127]);
    assert_eq!([old, new].map(|note| desk.expression(note).gains[0]), [1.0, 1.5]);
}

#[test]
fn a_held_note_keeps_its_expression_however_many_others_pass() {
    let mut desk = Desk::new();
    let bend = |channel, key, value| Event::Expression {
        notes: NoteMatch::key(channel, key),
        dimension: Dimension::Pitch,
        value,
    };
    let held = desk.press(1, 30);
    desk.send(bend(1, 30, 7.0));
    for count in 0..3000 {
        let note = desk.press(0, (count % 100) as u8);
        desk.send(bend(0, note.key, 1.0)).send(Event::NoteOff(NoteMatch::key(0, note.key)));
        assert_eq!((desk.keyboard.next_news(), desk.semitones(note)), (Some(NoteEvent::Off(note.id)), 1.0));
    }
    assert_eq!(desk.semitones(held), 7.0);
}
