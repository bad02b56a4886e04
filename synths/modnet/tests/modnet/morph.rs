//! The morph, and the switches that change the network under it.

use imago_modnet::ModnetParams;
use imago_testkit::{Audio, RATES_HZ, cents, db, roughness};

use crate::{MIDDLE_C_HZ, modnet, modnet_at, play};

fn side(name: char, number: usize) -> String {
    let (octave, amp) = (2 + number % 3, 0.4 + 0.05 * number as f32);
    format!(
        "{name}_algorithm={number} {name}_param0=0.3 {name}_param1=0.8 {name}_octave={octave} {name}_amp={amp}"
    )
}

#[test]
fn its_ends_are_a_and_b_to_the_bit() {
    for one in 1..=10 {
        let sound = |a, b, morph: f32| play(&format!("{} {} morph={morph}", side('a', a), side('b', b)), 0.2);
        let (other, alone) = (one % 10 + 1, sound(one, one, 0.0));
        assert!(sound(one, other, 0.0) == alone && sound(other, one, 1.0) == alone, "algorithm {one}");
        assert!(sound(one, other, 0.2) != alone);
    }
}

#[test]
fn entries_lie_on_a_straight_line_which_easing_stretches_at_both_ends() {
    let params = ModnetParams::default();
    let [a, between, b] = [0.0, 0.25, 1.0].map(|position| params.patch(position));
    assert_eq!([0.25, 0.5, 0.75].map(|position| params.eased(position)), [0.0625, 0.5, 0.9375]);
    let entries = |patch: &imago_modnet::Patch| {
        [&patch.ratios, patch.fm.as_flattened(), patch.am.as_flattened()].concat()
    };
    for ((a, between), b) in entries(&a).into_iter().zip(entries(&between)).zip(entries(&b)) {
        assert!((a + (b - a) / 16.0 - between).abs() < 1e-5);
    }
}

#[test]
fn the_lfo_has_its_rate_and_strength() {
    // One sine, an octave apart at the two ends, shows the morph as its pitch.
    let audio = play(
        "operators=1 b_octave=5 morph=0.5 morph_easing=1 morph_mod_freq=0.5 morph_mod_strength=0.2",
        4.1,
    );
    let morph = |step: usize| {
        audio.spectrum(step as f32 * 0.05..(step + 1) as f32 * 0.05).peak_hz() / MIDDLE_C_HZ - 1.0
    };
    assert!((1..40).all(|step| (morph(step) - morph(step + 40)).abs() < 0.005));
    assert!((1..40).all(|step| (morph(step) + morph(step + 20) - 1.0).abs() < 0.005));
    assert!(((1..41).map(morph).fold(0.0, f32::max) - 0.7).abs() < 0.005);
}

/// So low and soft that anything above a few kilohertz is a click or zipper noise.
const MELLOW: &str = "a_octave=2 b_octave=2 a_param0=0.3 b_param0=0.3 attack=0.05";

fn hiss_db(audio: &Audio, seconds: std::ops::Range<f32>) -> f32 {
    let spectrum = audio.spectrum(seconds);
    db(spectrum.band_rms(6000.0..20_000.0) / spectrum.band_rms(20.0..20_000.0))
}

#[test]
fn a_fast_sweep_makes_no_zipper_noise() {
    for a in 1..=10 {
        let sweep = format!(
            "{MELLOW} a_algorithm={a} b_algorithm={} morph=0.5 morph_mod_strength=0.5 morph_mod_freq=2",
            a % 10 + 1
        );
        let hiss = hiss_db(&play(&sweep, 1.2), 0.2..1.2);
        println!("sweep from algorithm {a}: {hiss:.1} dB above 6 kHz");
        assert!(hiss < -70.0);
    }
}

#[test]
fn no_switch_of_algorithm_operators_or_morph_clicks() {
    let mut worst: f32 = 0.0;
    for from in 1..=10 {
        let algorithms = (1..=10).map(|to| format!("a_algorithm={to}"));
        for change in algorithms.chain(["operators=1", "operators=7", "morph=1"].map(String::from)) {
            let mut rig = modnet(&format!("{MELLOW} a_algorithm={from}"));
            let audio = rig.press(60).render(0.2003).then(rig.set(&change).render(0.1));
            worst = worst.max(roughness(audio.during(0.19..0.3)) / audio.peak());
        }
    }
    // A cut would give about 1.
    println!("worst roughness of a switch: {worst:.4} of the peak");
    assert!(worst < 0.01);
}

#[test]
fn pitch_does_not_depend_on_quality() {
    let mut worst: f32 = 0.0;
    for (rate_hz, quality) in
        RATES_HZ.into_iter().flat_map(|rate_hz| [1, 2, 5, 11, 16].map(|quality| (rate_hz, quality)))
    {
        let settings = format!("a_algorithm=Ring a_param0=0.2 quality={quality}");
        let found_hz = modnet_at(rate_hz, &settings).press(69).render(0.6).spectrum(0.1..0.6).peak_hz();
        worst = worst.max(cents(found_hz, 440.0).abs());
    }
    println!("pitch at any quality and rate: within {worst:.3} cent");
    assert!(worst < 0.1);
}

#[test]
fn quality_sets_how_often_an_operator_is_updated() {
    // Holding a sine for a while mirrors it around the rate of the updates.
    for (rate_hz, quality) in [(48_000.0, 1), (48_000.0, 4), (96_000.0, 4)] {
        let audio = modnet_at(rate_hz, &format!("a_algorithm=Ring a_param0=0 quality={quality}"))
            .press(60)
            .render(0.5);
        let image_hz = 3000.0 * quality as f32 - MIDDLE_C_HZ;
        let [image, tone] =
            [image_hz, MIDDLE_C_HZ].map(|hz| audio.spectrum(0.1..0.5).band_rms(hz - 12.0..hz + 12.0));
        assert!(
            (db(image / tone) - db(MIDDLE_C_HZ / image_hz)).abs() < 1.5,
            "quality {quality} at {rate_hz} Hz"
        );
    }
    assert!(play("operators=6 quality=6", 0.1) == play("operators=6 quality=16", 0.1));
}
