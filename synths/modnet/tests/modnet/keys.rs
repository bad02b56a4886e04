//! Playing from keys, and by itself.

use std::collections::BTreeSet;

use imago_core::{Event, Preset};
use imago_dsp::key_to_hz;
use imago_modnet::MODNET;
use imago_testkit::{Audio, Rig, Spectrum, amplitude_at, cents, db, difference_db, onsets, rms};

use crate::{MIDDLE_C_HZ, colour, distance, modnet, play};

#[test]
fn octave_semitone_detune_and_bend_transpose() {
    let mut rig = modnet("operators=1 a_octave=3 a_semitone=5 a_detune=-0.25");
    let audio = rig.send(Event::Bend { channel: 0, value: 1.0 }).press(69).render(0.6);
    assert!(cents(audio.spectrum(0.1..0.6).peak_hz(), key_to_hz(69.0 - 12.0 + 5.0 - 0.25 + 2.0)).abs() < 0.1);
}

#[test]
fn the_newest_notes_sound_up_to_the_count_of_voices() {
    for voices in [1, 3, 8] {
        let (mut rig, keys) = (modnet(&format!("operators=1 voices={voices}")), (60..80).step_by(2));
        keys.clone().for_each(|key| _ = rig.press(key).render(0.02));
        let audio = rig.render(0.5);
        let heard =
            keys.clone().filter(|&key| amplitude_at(&audio.left, key_to_hz(key.into()), 48_000.0) > 0.001);
        assert!(heard.eq(keys.skip(10 - voices)), "{voices} voices");
    }
}

#[test]
fn attack_and_release_take_their_times() {
    let mut rig = modnet("operators=1 attack=0.5 release=0.5");
    let audio = rig.press(81).render(1.0).then(rig.lift(81).render(1.0));
    let level = |at: f32| rms(audio.during(at..at + 0.01)) / rms(audio.during(0.8..0.9));
    assert!(level(0.4) < 0.92 && level(0.5) > 0.98 && level(1.3) > 0.03 && level(1.52) < 1e-4);
}

#[test]
fn bloom_makes_soft_notes_and_early_attacks_darker() {
    let strike = |settings: &str, velocity: f32| {
        modnet(&format!("operators=2 a_param0=1 attack=1 {settings}"))
            .send(Event::NoteOn { channel: 0, key: 60, velocity, id: None })
            .render(1.4)
    };
    let treble_db = |audio: &Audio, at: f32| {
        let spectrum = audio.spectrum(at..at + 0.2);
        db(spectrum.band_rms(1500.0..20_000.0) / spectrum.band_rms(20.0..1500.0))
    };
    let (hard, soft, plain) = (strike("bloom=1", 1.0), strike("bloom=1", 0.3), strike("bloom=0", 0.3));
    assert!(treble_db(&hard, 1.1) > 12.0 + treble_db(&hard, 0.1).max(treble_db(&soft, 1.1)));
    assert!((treble_db(&plain, 0.1) - treble_db(&hard, 1.1)).abs() < 0.2);
    assert!(soft.peak() < 0.4 * hard.peak());
}

#[test]
fn width_parts_the_channels_and_keeps_the_power() {
    let [narrow, wide] = ["width=0", "width=1"].map(|width| play(&format!("a_algorithm=Noise {width}"), 2.0));
    let power = |audio: &Audio| db(rms(&audio.left).hypot(rms(&audio.right)));
    assert!(narrow.left == narrow.right && difference_db(&wide.left, &wide.right) > -3.0);
    assert!((power(&narrow) - power(&wide)).abs() < 0.3);
}

#[test]
fn the_filters_are_3_db_down_at_their_cutoffs_and_fall_12_db_an_octave() {
    let level = |settings: &str| db(rms(play(&format!("operators=1 {settings}"), 0.6).during(0.1..0.6)));
    for (id, ratio, expected_db) in
        [("lpf", 1.0, -3.0), ("hpf", 1.0, -3.0), ("lpf", 0.25, -24.1), ("hpf", 4.0, -24.1)]
    {
        assert!(
            (level(&format!("{id}_freq={}", ratio * MIDDLE_C_HZ)) - level("") - expected_db).abs() < 0.2,
            "{id}"
        );
    }
}

#[test]
fn added_notes_follow_their_clock_chance_scale_and_range() {
    let blips =
        "operators=1 sustain=0 decay=0.04 hpf_freq=150 note_freq=10 scale=Minor note_range=15 note_chance=";
    let starts = |audio: &Audio| onsets(&audio.left, 0.002, 960);
    let audio = play(&format!("{blips}1"), 10.0);
    assert!(starts(&audio).iter().map(|frame| (frame + 10) / 4800).eq(0..100));
    let interval = |&start: &usize| {
        cents(Spectrum::new(&audio.left[start..start + 1900], 48_000.0).peak_hz(), MIDDLE_C_HZ)
    };
    let intervals: BTreeSet<i32> =
        starts(&audio).iter().map(|start| (interval(start) / 100.0).round() as i32).collect();
    assert_eq!(intervals, [0, 3, 7, 12, 15].into());
    assert!((95..145).contains(&starts(&play(&format!("{blips}0.3"), 40.0)).len()));
    assert_eq!(starts(&play(&format!("{blips}0"), 2.0)).len(), 1);
}

#[test]
fn ten_minutes_of_a_generative_preset_never_repeat() {
    for text in [
        include_str!("../../../../assets/presets/modnet/chrysalis.toml"),
        include_str!("../../../../assets/presets/modnet/temple-bells.toml"),
    ] {
        let preset = Preset::parse(text, &[&MODNET]).unwrap();
        let mut rig = Rig::with_setup(&MODNET, imago_core::Setup::new(22_050.0), "trigger=free");
        rig.load(&preset);
        let seconds: Vec<_> = (0..600).map(|_| colour(&rig.render(1.0), 0.0..1.0)).collect();
        // Ten seconds, against every later ten.
        let stretches: Vec<_> = seconds.windows(10).map(<[_]>::concat).collect();
        let pairs = (0..stretches.len())
            .step_by(10)
            .flat_map(|one| (one + 10..stretches.len()).map(move |other| (one, other)));
        let nearest =
            pairs.map(|(one, other)| distance(&stretches[one], &stretches[other])).fold(f32::MAX, f32::min);
        println!("{}: the most alike ten seconds lie {nearest:.2} apart", preset.name);
        assert!(nearest > 0.3);
    }
}
