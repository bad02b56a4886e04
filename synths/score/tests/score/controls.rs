//! Controls, and the sheets that they move.

use imago_score::Request;
use imago_testkit::{Rig, roughness};

use crate::{Studio, assert_near, bobs, seen};

fn position_after(rig: &mut Rig, seconds: f32) -> f32 {
    rig.render(seconds);
    seen(rig, |picture| picture.controls[0])
}

#[test]
fn a_control_starts_where_it_is_set_and_seeks_at_its_speed() {
    let mut rig = Studio::new().play("[controls.a]\nmin = -50\nmax = 150\ndefault = 10\nseek = 2");
    assert_near(position_after(&mut rig, 0.01), 10.0, 1e-4);
    assert_near(position_after(rig.set("control_1=1"), 0.5), 60.0, 0.6);
    assert_eq!(position_after(&mut rig, 1.0), 150.0);
}

#[test]
fn a_returning_control_falls_while_its_slot_stays_and_fires_again_on_the_same_value() {
    let mut rig = Studio::new().play("[controls.a]\nreturn = 1");
    rig.render(0.1);
    assert_eq!(position_after(rig.set("control_1=1"), 0.0001), 1.0);
    assert_near(position_after(&mut rig, 0.25), 0.75, 0.006);
    assert_near(position_after(rig.set("control_1=1"), 0.5), 0.5, 0.006);
    // Letting go, or a weaker strike, does not hurry it.
    assert_near(position_after(rig.set("control_1=0.2 control_1=0"), 0.25), 0.25, 0.006);
    assert_eq!(position_after(&mut rig, 0.3), 0.0);
    assert_near(position_after(rig.set("control_1=0.6 control_1=0"), 0.5), 0.3, 0.006);
    assert_near(position_after(rig.send(Request::Fire(0).event()), 0.1), 0.9, 0.006);
    assert_eq!(position_after(rig.send(Request::Pin(true).event()).set("control_1=0.5"), 1.0), 0.5);
}

#[test]
fn a_slot_that_was_left_high_does_not_fire_when_the_piece_starts() {
    let mut rig = Studio::new().play("[controls.a]\nreturn = 1");
    rig.set("trigger=transport control_1=1").render(0.01);
    assert_eq!(position_after(rig.locate(120.0, 0.0), 0.01), 0.0);
}

#[test]
fn an_lfo_wanders_smoothly_within_its_depth_and_by_the_seed() {
    let score = Studio::new().score("[controls.a]\nmax = 100\ndefault = 90\nlfo = { freq = 10, depth = 30 }");
    let walk = |settings: &str| {
        let mut rig = crate::play(&score);
        rig.set(settings);
        (0..200).map(|_| position_after(&mut rig, 0.01)).collect::<Vec<_>>()
    };
    let path = walk("seed=1");
    assert!(path.iter().all(|at| (60.0..100.0).contains(at)) && path.iter().any(|&at| at < 72.0));
    assert!(path.windows(2).all(|pair| (pair[1] - pair[0]).abs() < 9.5));
    assert!(path == walk("seed=1") && path != walk("seed=2") && walk("lfo=0").iter().all(|&at| at == 90.0));
}

#[test]
fn the_files_seed_stands_in_for_seed_0() {
    let score = Studio::new().score("seed = 5\n[tracks.a]\ninstrument = \"weather\"");
    let [unset, same, other] =
        ["seed=0", "seed=5", "seed=6"].map(|seed| crate::play(&score).set(seed).render(0.1));
    assert!(unset == same && unset != other);
}

const TWO: &str =
    "[controls.a]\nmax = 10\n[controls.b]\n[tracks.t]\ninstrument = \"bob\"\nparams = { pwm = 0.2 }\n";

#[test]
fn curves_are_lines_eased_or_stepped_and_flat_beyond_their_ends() {
    let mut rig = Studio::new().play(&format!(
        "{TWO}[sheets.a]\nt.pwm = [[2, 0], [6, 1]]\nt.drive = {{ smooth = [[2, 0], [6, 1]] }}\n\
         t.spread = {{ steps = [[2, 0], [3, 0.5], [6, 1]] }}\nt.arp_scale = [[0, 1], [7, \"Minor\"]]\nt.octave = [[0, 0], [8, 8]]\n\
         t.high_cut = [[0, 100], [6, 10000]]"
    ));
    for (slot, expected) in [
        (0.1, [0.0, 0.0, 0.0, 1.0, 1.0]),
        (0.3, [0.25, 0.15625, 0.5, 1.0, 3.0]),
        (0.7, [1.0, 1.0, 1.0, 3.0, 7.0]),
    ] {
        rig.set(&format!("control_1={slot}")).render(0.01);
        for (id, expected) in ["pwm", "drive", "spread", "arp_scale", "octave"].into_iter().zip(expected) {
            assert_near(bobs(&mut rig, id), expected, 1e-5);
        }
    }
    rig.set("control_1=0.3").render(0.01);
    let table = <imago_score::MixerParams as imago_core::ParamSet>::TABLE;
    let row = table.iter().position(|param| param.id == "high_cut").unwrap();
    assert_near(seen(&rig, |picture| picture.watched_mixer[row]), 1000.0, 0.01);
}

#[test]
fn two_controls_on_one_target_add_their_moves_and_the_later_name_wins() {
    let mut rig = Studio::new().play(&format!(
        "{TWO}[sheets.a]\nt.pwm = [[0, 0.2], [10, 0.7]]\nt.arp_scale = [[0, \"Minor 7\"], [5, 1]]\n\
         [sheets.b]\nt.pwm = [[0, 0.2], [0.5, 0.1], [1, 0.9]]\nt.arp_scale = [[0, \"Minor 7\"], [1, 2]]"
    ));
    for (a, b, pwm, scale) in
        [(0.0, 0.0, 0.2, 4.0), (1.0, 0.0, 0.7, 1.0), (1.0, 0.5, 0.6, 1.0), (1.0, 1.0, 1.0, 2.0)]
    {
        rig.set(&format!("control_1={a} control_2={b}")).render(0.01);
        assert_near(bobs(&mut rig, "pwm"), pwm, 1e-6);
        assert_eq!(bobs(&mut rig, "arp_scale"), scale);
    }
}

#[test]
fn no_setting_of_the_mixer_clicks_when_a_control_throws_it_from_end_to_end() {
    let studio = Studio::new();
    let base = "[controls.a]\n[tracks.t]\nstem = \"tone.wav\"\nlevel = -12\nreverb = 0.3\ndelay = 0.3\n\
                low_gain = 3\nmid_gain = 3\nhigh_gain = 3\n[delay]\nbeats = 0.1\n";
    let score = studio.score(base);
    let piece = score.piece();
    for section in piece.sections().filter(|&section| section != imago_score::Section::Wobble) {
        for param in piece.settings(section).table {
            let (name, id, min, max) = (piece.section_name(section), param.id, param.min, param.max);
            let mut rig = studio.play(&format!("{base}[sheets.a]\n{name}.{id} = [[0, {min}], [1, {max}]]"));
            // The tone's own start is a click, which the buses repeat.
            rig.instrument.set_transport(imago_core::Transport {
                playing: true,
                bpm: 120.0,
                beats: Some(0.01),
            });
            let audio = rig
                .render(0.15)
                .then(rig.set("control_1=1").render(0.15))
                .then(rig.set("control_1=0").render(0.1));
            let click = roughness(&audio.left) / audio.peak();
            assert!(click < 0.04, "{name}.{id}: {click}");
        }
    }
}
