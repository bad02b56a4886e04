use imago_core::{Event, NoteMatch};
use imago_k88::{K88, K88Picture};
use imago_testkit::{Audio, Rig, db, peak, rms, roughness};

use crate::{MIDDLE_C_HZ, bare, level, pitch_of};

fn keyed(settings: &str) -> Rig {
    bare(&format!("sampler_on=off width=0 {settings}"))
}

fn level_of_key(audio: &Audio, key: u8) -> f32 {
    let hz = MIDDLE_C_HZ * ((f32::from(key) - 60.0) / 12.0).exp2();
    let levels = audio
        .left
        .chunks_exact(9600)
        .map(|x| imago_testkit::Spectrum::new(x, audio.rate_hz).band_rms(0.93 * hz..1.07 * hz));
    rms(&levels.collect::<Vec<_>>())
}

/// How many voices play each key.
fn shares<const KEYS: usize>(rig: &Rig, keys: [u8; KEYS]) -> [usize; KEYS] {
    let picture = rig.picture();
    let grains = &picture.get::<K88Picture>().unwrap().grains;
    keys.map(|key| {
        (0..32)
            .filter(|&voice| grains.iter().any(|grain| grain.voice == voice && grain.pitch == f32::from(key)))
            .count()
    })
}

#[test]
fn a_chord_shares_the_voices_and_is_as_loud_as_one_key() {
    for mode in ["swarm", "orchestra"] {
        let mut rig = keyed(&format!("mode={mode} voices=12 note_freq=3.1"));
        let single = rig.press(60).render(20.0);
        rig.press(64).render(0.002);
        let chord = rig.press(67).render(20.0);
        assert_eq!(shares(&rig, [60, 64, 67]), [4; 3], "{mode}");
        for key in [60, 64, 67] {
            assert!(
                (db(level_of_key(&chord, key) / rms(&single.left)) + 4.8).abs() < 1.5,
                "{mode}, key {key}"
            );
        }
        rig.lift(64).render(0.5);
        assert_eq!(shares(&rig, [60, 64, 67]), [6, 0, 6], "{mode}");
    }
}

#[test]
fn with_more_keys_than_voices_notes_take_turns() {
    let audio =
        [60, 64, 67, 71].into_iter().fold(&mut keyed("voices=2 note_freq=5"), Rig::press).render(20.0);
    assert!([60, 64, 67, 71].iter().all(|&key| level_of_key(&audio, key) > 0.35 * rms(&audio.left)));
}

#[test]
fn every_new_key_sounds_at_once_however_slow_the_notes() {
    for settings in [
        "voices=1",
        "voices=32",
        "voices=3 note_skew=1",
        "voices=1 overlap=0 grain_ms=2000",
        "mode=orchestra overlap=0",
    ] {
        let mut rig = keyed(&format!("note_freq=0.01 {settings}"));
        assert!(rms(rig.press(48).render(0.3).during(0.005..0.02)) > 0.01, "{settings}");
        let audio = rig.press(84).render(0.03);
        assert!(audio.spectrum(0.0..0.03).band_rms(900.0..1200.0) > 0.01, "{settings}");
    }
    let audio = Rig::new(&K88, "").press(60).render(2.0);
    assert!(db(rms(audio.during(0.04..0.08)) / rms(&audio.left)) > -15.0, "through the all-passes too");
}

#[test]
fn attack_and_release_take_their_times() {
    let mut rig = keyed("note_freq=0.01 attack=0.5 release=2");
    let rise = rig.press(84).render(1.0);
    let full = peak(rise.during(0.9..1.0));
    assert!(
        (0.5..0.7).contains(&(peak(rise.during(0.24..0.25)) / full))
            && peak(rise.during(0.5..0.51)) > 0.99 * full
    );
    let fall = rig.lift(84).render(3.0);
    assert!(
        (0.1..0.15).contains(&(peak(fall.during(1.0..1.01)) / full)) && peak(fall.during(2.0..3.0)) < 1e-5
    );
    assert!(rig.instrument.is_silent());
}

#[test]
fn a_released_chord_rings_under_the_next_and_a_choked_key_does_not() {
    let mut rig = keyed("voices=6 release=10 note_freq=3");
    rig.press(60).render(1.0);
    let audio = rig.lift(60).press(67).render(1.0);
    assert!(level_of_key(&audio, 60) > 0.03 && level_of_key(&audio, 67) > 0.03);
    rig.send(Event::Choke(NoteMatch::key(0, 60))).render(0.01);
    assert!(level_of_key(&rig.render(1.0), 60) < 1e-3);
}

#[test]
fn a_run_of_keys_under_a_long_release_neither_clicks_nor_sticks() {
    let mut rig = keyed("voices=2 release=5 note_freq=0.5");
    let mut audio = rig.render(0.0);
    for key in (40..70).cycle().take(200) {
        audio = audio.then(rig.lift(key - 1).lift(69).press(key).render(0.0013 * f32::from(key % 9)));
    }
    assert!(roughness(&audio.left) < 0.01 * audio.peak());
    rig.render(6.5);
    assert_eq!(shares(&rig, [59]), [2]);
    rig.lift(59).render(6.0);
    assert!(rig.instrument.is_silent());
}

#[test]
fn velocity_bend_and_wheel_act_on_their_own_channel() {
    let struck = |settings: &str, velocity: f32| {
        level(&keyed(settings).send(Event::NoteOn { channel: 3, key: 60, velocity, id: None }).render(0.3))
    };
    assert!((db(struck("velocity=1", 0.5) / struck("velocity=1", 1.0)) + 12.04).abs() < 0.05);
    assert_eq!(struck("velocity=0", 0.1), struck("velocity=0", 1.0));

    let mut rig = keyed("voices=2 width=1 note_freq=0.01");
    rig.press(72).send(Event::NoteOn { channel: 3, key: 72, velocity: 1.0, id: None });
    rig.send(Event::Bend { channel: 3, value: -1.0 }).render(0.1);
    let audio = rig.render(0.5);
    assert!((pitch_of(&audio.left) - 10.0).abs() < 0.01 && (pitch_of(&audio.right) - 12.0).abs() < 0.01);
    let audio = rig.control(1, 127).render(1.0);
    let swing = |side: &[f32], centre: f32| {
        side.chunks(1600).map(|x| (pitch_of(x) - centre).abs()).fold(0.0, f32::max)
    };
    assert!(swing(&audio.left, 10.0) < 0.02 && swing(&audio.right, 12.0) > 0.2);
}

#[test]
fn switching_mode_or_voices_leaves_no_click_and_no_hole() {
    let mut rig = keyed("voices=8 attack=3 note_freq=2");
    let mut audio = rig.press(60).render(4.0);
    for settings in ["mode=orchestra", "mode=swarm", "voices=32", "voices=1", "mode=orchestra voices=5"] {
        let next = rig.set(settings).render(0.3);
        assert!(rms(next.during(0.0..0.15)) > 0.02, "{settings}");
        audio = audio.then(next);
    }
    assert!(roughness(&audio.left) < 0.002 * audio.peak());
}
