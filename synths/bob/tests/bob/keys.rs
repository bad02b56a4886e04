use imago_core::{Event, NoteMatch};
use imago_dsp::key_to_hz;
use imago_testkit::{Rig, amplitude_at, db, rms, roughness};

use crate::{bob, key_of, starts};

fn sounding(rig: &mut Rig) -> Vec<u8> {
    let audio = rig.render(0.6);
    (48..100)
        .filter(|&key| amplitude_at(audio.during(0.1..0.6), key_to_hz(key.into()), 48_000.0) > 0.02)
        .collect()
}

#[test]
fn as_many_notes_sound_as_there_are_voices_and_they_are_the_newest() {
    let keys: Vec<u8> = (0..20).map(|index| 55 + 2 * index).collect();
    for voices in [1, 2, 8, 9, 16] {
        let mut rig = bob(&format!("voices={voices}"));
        for &key in &keys {
            rig.press(key).render(0.003);
        }
        assert_eq!(sounding(&mut rig), keys[20 - voices..]);
        assert_eq!(sounding(rig.set("voices=1")), keys[19..]);
    }
}

#[test]
fn one_voice_returns_to_the_key_that_is_still_down() {
    let mut rig = bob("voices=1");
    assert_eq!(sounding(rig.press(60).press(64).press(67).lift(64)), [67]);
    assert_eq!(sounding(rig.lift(67)), [60]);
    assert_eq!(sounding(rig.lift(60)), []);
}

#[test]
fn glide_takes_its_time() {
    let mut rig = bob("voices=1 glide=1");
    rig.press(72).render(0.1);
    let audio = rig.press(84).render(1.5);
    assert!((key_of(audio.during(0.48..0.52), 48_000.0) - 81.0).abs() < 0.05);
    assert!((key_of(audio.during(1.0..1.5), 48_000.0) - 84.0).abs() < 0.01);
}

#[test]
fn velocity_sets_the_level_as_much_as_it_is_told_to() {
    let level = |settings, velocity| {
        rms(&bob(settings).send(Event::NoteOn { channel: 0, key: 69, velocity, id: None }).render(0.2).left)
    };
    assert!((db(level("velocity=1", 0.5) / level("velocity=1", 1.0)) + 12.04).abs() < 0.01);
    assert_eq!(level("velocity=0", 0.1), level("velocity=0", 1.0));
}

#[test]
fn bend_moves_only_its_own_channel_and_sustain_holds() {
    let mut rig = bob("");
    rig.control(64, 127).press(60).lift(60).send(Event::NoteOn {
        channel: 9,
        key: 72,
        velocity: 1.0,
        id: None,
    });
    assert_eq!(sounding(rig.send(Event::Bend { channel: 9, value: -1.0 })), [60, 70]);
    assert_eq!(sounding(rig.control(64, 0)), [70]);
}

#[test]
fn a_choke_skips_the_release() {
    for settings in ["arp=off", "arp=on pedal_amp=1"] {
        let mut rig = bob(&format!("aenv_release=20 {settings}"));
        rig.press(60).render(0.3);
        rig.send(Event::Choke(NoteMatch::key(0, 60))).render(0.5);
        assert!(rig.instrument.is_silent(), "{settings}");
    }
}

#[test]
fn held_keys_pass_to_the_arpeggiator_and_back() {
    let mut rig = bob("");
    rig.press(60).press(67).render(0.1);
    assert_eq!(starts(&rig.set("arp=on").render(1.0)).len(), 8);
    assert_eq!(sounding(rig.set("arp=off")), [60, 67]);
    assert_eq!(sounding(rig.lift(60).lift(67)), []);
}

#[test]
fn stealing_and_retriggering_do_not_click() {
    for voices in [1, 2, 16] {
        let mut rig = bob(&format!("voices={voices} aenv_attack=0.01 aenv_release=2"));
        let mut audio = rig.render(0.0);
        for index in 0..60 {
            let (key, velocity) = (40 + index % 12 * 7 % 12, if index % 2 == 0 { 1.0 } else { 0.2 });
            audio =
                audio.then(rig.send(Event::NoteOn { channel: 0, key, velocity, id: None }).render(0.0231));
            audio = audio.then(rig.lift(key).render(0.004));
        }
        // Cutting a voice off would give about 0.2.
        assert!(roughness(&audio.left) < 0.002, "{voices} voices: {}", roughness(&audio.left));
    }
}
