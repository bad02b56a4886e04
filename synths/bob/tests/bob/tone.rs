use imago_dsp::key_to_hz;
use imago_testkit::{RATES_HZ, amplitude_at, cents, db, rms};

use crate::{bob, bob_at, key_of};

#[test]
fn pitch_is_within_a_cent_at_every_rate() {
    let mut worst: f32 = 0.0;
    for rate_hz in RATES_HZ {
        for oscillator in ["sine_amp=1", "sine_amp=0 saw_amp=1", "sine_amp=0 square_amp=1"] {
            for key in [21, 45, 69, 96, 108] {
                let audio = bob_at(rate_hz, oscillator).press(key).render(1.1);
                worst = worst.max(cents(audio.spectrum(0.1..1.1).peak_hz(), key_to_hz(key.into())).abs());
            }
        }
    }
    println!("the worst pitch error is {worst} cents");
    assert!(worst < 1.0);
}

#[test]
fn transposition_and_each_oscillators_interval_add_up() {
    for (settings, expected) in [
        ("octave=2 semitone=-5", 31.0),
        ("sine_pitch=-11.5", 48.5),
        ("sine_amp=0 saw_amp=1 saw_pitch=19", 79.0),
        ("sine_amp=0 square_amp=1 square_pitch=7 octave=5", 79.0),
    ] {
        assert!(
            (key_of(&bob(settings).press(60).render(1.0).left, 48_000.0) - expected).abs() < 0.01,
            "{settings}"
        );
    }
}

#[test]
fn a_high_saw_or_pulse_has_no_alias_above_minus_60_db() {
    let hz = key_to_hz(96.0);
    for oscillator in ["saw_amp=1", "square_amp=1 pwm=0.8 pwm_freq=0", "saw_amp=1 drive=0.5"] {
        let spectrum = bob(&format!("sine_amp=0 {oscillator}")).press(96).render(1.2).spectrum(0.2..1.2);
        let fundamental = spectrum.bins().map(|(_, amplitude)| amplitude).fold(0.0, f32::max);
        let aliases = spectrum
            .bins()
            .filter(|&(at, _)| at < 16_000.0 && (at - (at / hz).round().max(1.0) * hz).abs() > 10.0);
        let worst_db = db(aliases.map(|(_, amplitude)| amplitude).fold(0.0, f32::max) / fundamental);
        println!("{oscillator}: the worst alias is at {worst_db} dB");
        assert!(worst_db < -60.0, "{oscillator}");
    }
}

#[test]
fn the_filter_sings_at_cutoff_plus_tracking_plus_envelope() {
    for (settings, hz) in [
        ("cutoff=440", 440.0),
        ("cutoff=-3000 fenv_amount=8000 fenv_sustain=0.5", 1000.0),
        ("cutoff=-1000 key_track=0.5", 1760.0),
        ("cutoff=0 key_ratio=3", 1320.0),
    ] {
        for rate_hz in RATES_HZ {
            let audio = bob_at(rate_hz, &format!("sine_amp=0 resonance=1 fenv_decay=0 {settings}"))
                .press(69)
                .render(2.0);
            assert!(cents(audio.spectrum(1.0..2.0).peak_hz(), hz).abs() < 1.0, "{settings} at {rate_hz}");
            assert!(rms(audio.during(1.0..2.0)) > 0.02);
        }
    }
}

#[test]
fn a_negative_cutoff_is_opened_only_by_the_envelopes_peak() {
    let audio = bob("cutoff=-2000 fenv_amount=4000 fenv_decay=1 fenv_sustain=0.4").press(69).render(2.0);
    assert!(db(rms(audio.during(1.5..2.0)) / rms(audio.during(0.02..0.1))) < -60.0);
}

#[test]
fn vibrato_has_its_depth_and_rate_and_the_wheel_adds_to_it() {
    for (settings, wheel) in [("vibrato=0.5", 0), ("vibrato=0", 127)] {
        let audio = bob(&format!("vibrato_freq=1 {settings}")).control(1, wheel).press(81).render(2.0);
        for (at_s, key) in [(0.25, 81.5), (0.75, 80.5), (1.25, 81.5)] {
            assert!((key_of(audio.during(at_s - 0.02..at_s + 0.02), 48_000.0) - key).abs() < 0.01);
        }
    }
}

#[test]
fn pwm_sweeps_the_even_harmonics_in_and_out() {
    let second_harmonic = |settings: &str| -> Vec<f32> {
        let audio = bob(&format!("sine_amp=0 square_amp=1 pwm_freq=1 {settings}")).press(69).render(2.1);
        let windows = audio.during(0.1..2.1).chunks_exact(960);
        windows.map(|x| amplitude_at(x, 880.0, 48_000.0) / amplitude_at(x, 440.0, 48_000.0)).collect()
    };
    assert!(second_harmonic("pwm=0").iter().all(|&ratio| ratio < 0.001));
    let swept = second_harmonic("pwm=0.5556");
    // At a width of a quarter the ratio is cos(π/4), and the width passes a half twice in each cycle.
    assert!((swept.iter().fold(0.0, |a: f32, &b| a.max(b)) - 0.707).abs() < 0.01);
    assert_eq!(swept.windows(2).filter(|pair| pair[0] > 0.3 && pair[1] <= 0.3).count(), 4);
}

#[test]
fn the_amplifier_follows_its_envelope_at_every_rate() {
    for rate_hz in RATES_HZ {
        let mut rig = bob_at(rate_hz, "aenv_attack=0.5 aenv_decay=0.5 aenv_sustain=0.5 aenv_release=1");
        let audio = rig.press(93).render(1.5).then(rig.lift(93).render(1.5));
        let level = |at_s: f32| amplitude_at(audio.during(at_s - 0.003..at_s + 0.003), 1760.0, rate_hz);
        for (at_s, expected) in [(0.25, 0.6), (0.5, 1.0), (0.75, 0.5625), (2.0, 0.0625), (2.51, 0.0)] {
            assert!((0.5 * level(at_s) / level(1.25) - expected).abs() < 0.01, "{at_s} s at {rate_hz}");
        }
        assert!(rig.instrument.is_silent());
    }
}

#[test]
fn the_pedal_note_lasts_under_a_plucked_arpeggio() {
    let mut rig = bob("arp=on aenv_sustain=0 aenv_decay=0.05 pedal_amp=0.5 pedal_pitch=-24 voices=1");
    let audio = rig.press(69).render(3.0);
    let drone = |signal: &[f32]| amplitude_at(signal, 110.0, 48_000.0);
    assert!(drone(audio.during(0.2..0.7)) > 0.05);
    assert!(db(drone(audio.during(2.4..2.9)) / drone(audio.during(0.2..0.7))).abs() < 0.1);
    rig.lift(69).render(0.5);
    assert!(rig.instrument.is_silent());
}

#[test]
fn spread_moves_notes_apart_and_without_it_the_channels_are_equal() {
    let chord = |settings| bob(settings).press(57).press(69).press(81).render(0.5);
    let (narrow, wide) = (chord("spread=0"), chord("spread=1"));
    assert!(narrow.left == narrow.right);
    let balance = |hz| db(amplitude_at(&wide.left, hz, 48_000.0) / amplitude_at(&wide.right, hz, 48_000.0));
    assert!(balance(220.0).abs() < 0.01 && balance(440.0) > 10.0 && balance(880.0) < -10.0);
}
