use imago_core::{Dice, Monitor, monitor};
use imago_testkit::{Rig, peak};

use crate::recorder::{RECORDER, Record, record};

#[test]
fn each_trigger_mode_has_its_own_gate() {
    let mut rig = Rig::new(&RECORDER, "");
    assert_eq!(record(rig.locate(120.0, 0.0)).notes, []);
    assert_eq!(record(rig.press(72)).notes, [(0, 72)]);
    assert_eq!(record(rig.set("trigger=transport").press(74)).notes, [(0, 60)]);
    assert_eq!(record(rig.halt()).notes, []);
    assert_eq!(record(rig.set("trigger=free").lift(60).control(123, 0)).notes, [(0, 60)]);
    assert_eq!(record(rig.set("trigger=midi")).notes, []);
}

#[test]
fn seed_0_differs_and_any_other_repeats() {
    let mut rigs = [(); 2].map(|()| Rig::new(&RECORDER, "seed=0"));
    let first = record(&mut rigs[0]).seed;
    assert_ne!(first, record(&mut rigs[1]).seed);
    rigs[0].instrument.reset();
    assert_ne!(first, record(&mut rigs[0]).seed);
    assert_eq!(record(rigs[0].set("seed=77")).seed, 77);
}

#[test]
fn the_dice_never_change() {
    let mut dice = Dice::new(1, 2);
    assert_eq!([dice.bits(), dice.bits(), dice.bits()], [2_730_687_049, 2_160_234_869, 4_066_111_468]);
    let faces = (0..60_000).fold([0; 6], |mut faces, stream| {
        faces[Dice::new(1, stream).below(6) as usize] += 1;
        faces
    });
    assert!(faces.iter().all(|count| (9700..10_300).contains(count)), "{faces:?}");
}

#[test]
fn the_clock_ignores_rounding_follows_errors_and_reports_jumps() {
    let mut rig = Rig::new(&RECORDER, "seed=0 trigger=free");
    rig.locate(60.0, 8.0).render(1.0);
    let beats_and_jumps = |rig: &mut Rig| {
        let record = record(rig);
        (((record.beats - 1.0 / 48_000.0) * 1e4).round() / 1e4, record.jumps)
    };
    assert_eq!(beats_and_jumps(rig.locate(60.0, 9.0003)), (9.0, 1));
    assert_eq!(beats_and_jumps(rig.locate(60.0, 9.005)), (9.005, 1));
    assert_eq!(beats_and_jumps(rig.locate(60.0, 4.0)), (4.0, 2));
    assert_eq!(beats_and_jumps(rig.locate(f64::NAN, f64::INFINITY)), (4.0, 2));
}

#[test]
fn a_change_glides_while_sounding_and_jumps_in_silence() {
    let mut rig = Rig::new(&RECORDER, "volume=1 level=0.25");
    assert_eq!(rig.press(60).render(0.2).left[0], 0.25);
    let glide = rig.set("level=1").render(0.03).left;
    assert!(glide[0] > 0.25 && (glide[479] - 0.625).abs() < 0.03 && glide[960] == 1.0);
}

#[test]
fn one_automation_point_a_block_makes_a_line_not_stairs() {
    for block in [1024, 2048, 4096] {
        let mut rig = Rig::new(&RECORDER, "volume=1 level=0 trigger=free");
        rig.render(0.1);
        let blocks =
            (1..10).map(|point| rig.set(&format!("level={}", point as f32 / 10.0)).render_frames(block).left);
        let line: Vec<f32> = blocks.skip(1).flatten().step_by(32).collect();
        let rise = 0.1 * 32.0 / block as f32;
        assert!(
            line.windows(2).all(|pair| ((pair[1] - pair[0]) / rise - 1.0).abs() < 0.01),
            "blocks of {block}"
        );
    }
}

#[test]
fn a_silent_engine_is_not_called() {
    let mut rig = Rig::new(&RECORDER, "");
    rig.press(60).render(0.1);
    let calls = record(rig.lift(60)).calls;
    for _ in 0..100 {
        assert_eq!(rig.halt().render(0.01).peak(), 0.0);
    }
    assert!(rig.instrument.is_silent());
    assert_eq!(record(&mut rig).calls, calls);
    assert!(!rig.press(60).instrument.is_silent());
}

#[test]
#[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
fn an_engine_runs_with_denormals_flushed() {
    assert_eq!(peak(&Rig::new(&RECORDER, "trigger=free volume=1").render(0.01).right), 0.0);
}

#[test]
fn all_sound_off_fades_in_8_ms() {
    let mut rig = Rig::new(&RECORDER, "volume=1");
    rig.press(60).render(0.1);
    let fade = rig.control(120, 0).render(0.01).left;
    assert_eq!((fade[0], fade[384]), (1.0, 0.0));
    assert!(fade.windows(2).all(|pair| (0.0..0.005).contains(&(pair[0] - pair[1]))));
}

#[test]
fn the_monitor_sees_only_what_plays_while_it_watches() {
    let (mut probe, mut monitor) = monitor(&RECORDER);
    let mut rig = Rig::new(&RECORDER, "volume=1 level=0.5 trigger=free");
    let mut play = |frames| {
        let audio = rig.render_frames(frames);
        probe.observe(rig.instrument.as_ref(), &audio.left, &audio.right);
    };
    play(100);
    assert_eq!((monitor.update(), monitor.peaks()), (0, [0.0; 2]));
    play(100);
    assert_eq!((monitor.update(), monitor.peaks()[0]), (100, 0.5));
    assert_eq!(monitor.picture().get::<Record>().unwrap().notes, [(0, 60)]);
    play(100_000);
    assert!(monitor.update() < 100_000);
    assert_eq!(monitor.waveform().len(), Monitor::WAVEFORM_FRAMES);
    monitor.stop();
    play(100);
    assert_eq!(monitor.update(), 0);
}
