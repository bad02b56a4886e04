use imago_core::Dice;
use imago_testkit::{Audio, Rig};

use crate::{assert_starts, bob, melody};

fn synced(settings: &str) -> Rig {
    bob(&format!(
        "arp=on arp_sync=on arp_bpm=33 arp_scale=minor arp_loop=4 octave=6 trigger=transport {settings}"
    ))
}

/// Plays blocks of 500 frames at 150 BPM, where `position` turns the beats played into what the host says.
fn host(rig: &mut Rig, seconds: f64, mut position: impl FnMut(f64) -> f64) -> Audio {
    (0..(seconds * 96.0) as usize).fold(rig.render(0.0), |audio, block| {
        audio.then(rig.locate(150.0, position(block as f64 / 96.0 * 2.5)).render_frames(500))
    })
}

fn tenths(count: u32) -> impl Iterator<Item = f64> {
    (0..count).map(|step| f64::from(step) / 10.0)
}

#[test]
fn it_takes_tempo_and_place_from_the_first_block() {
    let audio = host(&mut synced(""), 0.5, |beats| 16.5 + beats);
    assert_starts(&audio, tenths(5), 0.000_3);
    assert_eq!(melody(&audio), [91, 96, 84, 87, 91]);
}

#[test]
fn it_counts_in_before_the_first_bar() {
    assert_eq!(melody(&host(&mut synced(""), 0.4, |beats| beats - 0.5)), [91, 96, 84, 87]);
}

#[test]
fn a_key_between_steps_sounds_at_once_and_one_a_hair_early_waits() {
    let late = host(synced("trigger=midi arp_gate=0.2").press(60), 0.3, |beats| 0.1 + beats);
    assert_starts(&late, [0.0, 0.06, 0.16, 0.26], 0.000_3);
    let early = host(synced("trigger=midi").press(60), 0.3, |beats| 0.975 + beats);
    assert_starts(&early, [0.01, 0.11, 0.21], 0.000_3);
}

#[test]
fn sloppy_positions_neither_drift_nor_double_a_note() {
    let mut dice = Dice::new(3, 0);
    let audio = host(&mut synced(""), 59.96, |beats| beats + 0.005 * f64::from(dice.bipolar()));
    assert_starts(&audio, tenths(600), 0.002_3);
}

#[test]
fn a_loop_that_the_host_reports_a_block_late_keeps_every_step_once() {
    let audio = host(&mut synced(""), 2.96, |beats| beats % 0.75);
    assert_starts(&audio, tenths(30), 0.000_3);
    assert_eq!(melody(&audio), [84, 87, 91].repeat(10));
}

#[test]
fn it_follows_a_tempo_change_and_plays_on_at_the_hosts_tempo_when_stopped() {
    let mut rig = synced("trigger=free");
    let audio = rig.locate(150.0, 0.0).render(0.25).then(rig.locate(75.0, 0.625).render(0.4));
    let audio = audio.then(rig.halt().render(0.3));
    assert_starts(&audio, [0.0, 0.1, 0.2, 0.35, 0.55, 0.7125, 0.8375], 0.000_3);
}
