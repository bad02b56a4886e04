use std::collections::HashSet;

use imago_bob::{BOB, BobParams, BobPicture, Pattern};
use imago_core::{ParamSet, Scale};
use imago_testkit::{RATES_HZ, Rig, rms};

use crate::{assert_starts, bob, bob_at, melody, starts};

/// Eight steps a second, from middle C.
fn arp(settings: &str) -> Rig {
    bob(&format!("arp=on trigger=free arp_scale=minor {settings}"))
}

#[test]
fn the_notes_follow_the_rule() {
    for (settings, expected) in [
        ("arp_loop=6 arp_length=3 arp_jump=1", [60, 63, 67, 63, 67, 72, 60, 63]),
        ("arp_loop=8 arp_length=2 arp_multiply=3 arp_jump=-1", [60, 72, 55, 67, 51, 63, 48, 60]),
        ("arp_loop=4 arp_ping_pong=on", [60, 63, 67, 72, 67, 63, 60, 63]),
        ("arp_loop=1 arp_ping_pong=on semitone=2", [62; 8]),
        ("arp_loop=4 arp_pattern=down arp_scale=minor9", [60, 58, 55, 51, 60, 58, 55, 51]),
        ("arp_loop=4 arp_pattern=spread arp_scale=minor13", [60, 63, 69, 72, 60, 63, 69, 72]),
        ("arp_length=8 arp_multiply=5", [60, 79, 99, 108, 103, 99, 108, 103]),
    ] {
        assert_eq!(melody(&arp(settings).render(1.0)), expected, "{settings}");
    }
}

#[test]
fn every_pattern_is_its_own_and_stays_in_range_and_scale() {
    let mut params = BobParams::default();
    params.arp_length = 8;
    let picture = BobPicture::default().arp;
    let mut figures = HashSet::new();
    for &pattern in Pattern::ALL {
        params.arp_pattern = pattern;
        assert!(figures.insert((0..8).map(|step| picture.step(&params, step).pitch).collect::<Vec<_>>()));
        for multiply in [-12, 12] {
            let mut wild = params;
            (wild.arp_multiply, wild.arp_jump, wild.arp_loop) = (multiply, multiply, 64);
            for pitch in (0..64).map(|step| picture.step(&wild, step).pitch) {
                assert!((12..=108).contains(&pitch) && Scale::Minor7.notes().contains(&(pitch % 12)));
            }
        }
    }
    assert!(figures.len() >= 6);
}

#[test]
fn steps_fall_on_time_at_every_rate_whatever_the_hosts_tempo() {
    for rate_hz in RATES_HZ {
        let mut rig =
            bob_at(rate_hz, "arp=on arp_bpm=97 arp_subdivision=3 arp_loop=1 arp_offset=0.25 octave=6");
        let audio = rig.locate(200.0, 0.3).press(60).render(20.0);
        assert_starts(&audio, (0..97).map(|step| (f64::from(step) + 0.25) * 60.0 / 291.0), 0.000_3);
    }
}

#[test]
fn the_gate_is_its_part_of_a_step() {
    let audio = arp("arp_bpm=60 arp_subdivision=1 arp_gate=0.33 octave=6").render(1.0);
    assert!(rms(audio.during(0.32..0.33)) > 0.09 && rms(audio.during(0.335..1.0)) < 0.001);
}

#[test]
fn a_key_starts_it_at_once_and_a_second_key_transposes_it_in_step() {
    let mut rig = arp("trigger=midi arp_loop=3");
    let audio = rig.render(0.0123).then(rig.press(60).render(0.2)).then(rig.press(65).render(0.25));
    let audio = audio.then(rig.lift(65).lift(60).render(0.15)).then(rig.press(62).render(0.1));
    assert_eq!(melody(&audio), [60, 63, 72, 65, 62]);
    assert_starts(&audio, [0.0123, 0.1373, 0.2623, 0.3873, 0.6123], 0.000_3);
}

#[test]
fn chance_thins_the_steps_and_at_zero_lets_notes_ring() {
    for (chance, expected) in [(0.2, 135..185), (0.7, 525..595), (1.0, 800..801)] {
        let count = starts(&arp(&format!("arp_chance={chance}")).render(100.0)).len();
        assert!(expected.contains(&count), "{count} of 800 at {chance}");
    }
    let mut rig = arp("aenv_release=2");
    rig.render(0.1);
    let audio = rig.set("arp_chance=0").render(3.0);
    assert!(rms(audio.during(0.4..0.5)) > 0.02 && rms(audio.during(2.5..3.0)) == 0.0);
}

#[test]
fn random_draws_every_place_and_the_picture_foretells_it() {
    let settings = [("arp_random", 1.0), ("arp_chance", 0.6), ("arp_scale", 3.0), ("arp_length", 8.0)];
    let mut values = BOB.defaults();
    settings.iter().for_each(|&(id, value)| values[BOB.index_of(id).unwrap()] = value);
    let params = BobParams::from_values(&values);
    let mut rig = arp("arp_random=on arp_chance=0.6 arp_length=8 seed=0");
    rig.render(1.1);
    let picture = rig.picture().get::<BobPicture>().unwrap().arp;
    let steps = (picture.next_step..).take(400).map(|step| picture.step(&params, step));
    let foretold: Vec<i32> = steps.filter(|step| step.sounds).map(|step| step.pitch).collect();
    assert_eq!(melody(&rig.render(50.0)), foretold);
    assert_eq!(foretold.iter().collect::<HashSet<_>>().len(), 8);
}
