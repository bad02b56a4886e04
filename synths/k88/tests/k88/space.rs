//! The delays, the stereo field, the filters and the all-passes.

use imago_testkit::{Audio, RATES_HZ, Spectrum, db, difference_db, peak, rms};

use crate::{RATE_HZ, bare, bare_at, import, level, pitch_of, playing, sines, wav};

/// The magnitude at 40 frequencies up to 16 kHz, with no window, so that a tail counts in full.
fn magnitudes(signal: &[f32]) -> Vec<f64> {
    let at = |hz: f64| {
        let (turn_sin, turn_cos) = (std::f64::consts::TAU * hz / f64::from(RATE_HZ)).sin_cos();
        let rotate = |(real, imaginary): (f64, f64), value: &f32| {
            (
                real * turn_cos - imaginary * turn_sin + f64::from(*value),
                real * turn_sin + imaginary * turn_cos,
            )
        };
        let (real, imaginary) = signal.iter().fold((0.0, 0.0), rotate);
        real.hypot(imaginary)
    };
    (0..40).map(|step| at(40.0 * 400_f64.powf(f64::from(step) / 39.0))).collect()
}

#[test]
fn the_all_pass_chain_is_flat_and_smears() {
    let noise = |time_s: f64, _| imago_core::Dice::new((time_s * 1e6) as u64, 0).bipolar();
    let sample = import(&wav(48_000, 1, 1.0, noise)).unwrap();
    let burst = |settings: &str| -> Audio {
        let mut rig = playing(&sample, RATE_HZ, &format!("trigger=midi {settings}"));
        let head = rig.press(60).render(0.02);
        head.then(rig.lift(60).render(16.0))
    };
    let dry = burst("");
    let (reference, mut worst) = (magnitudes(&dry.left), 0.0_f32);
    for settings in [
        "reverb_decay=0.05",
        "reverb_decay=0.62",
        "reverb_decay=0.62 reverb_size=1",
        "reverb_decay=1 reverb_size=0",
    ] {
        let wet = burst(settings);
        for side in [&wet.left, &wet.right] {
            worst = magnitudes(side)
                .iter()
                .zip(&reference)
                .map(|(wet, dry)| db((wet / dry) as f32).abs())
                .fold(worst, f32::max);
        }
        assert!(rms(wet.during(0.04..16.0)) > 0.3 * rms(&wet.left), "{settings} does not smear");
        assert!(difference_db(&wet.left, &wet.right) > -3.0, "{settings} is not wide");
    }
    println!("the all-passes are flat within {worst:.4} dB");
    assert!(worst < 0.05);
}

#[test]
fn the_delay_repeats_at_its_time_and_feedback_at_any_rate() {
    for rate_hz in RATES_HZ {
        let settings = "sampler_on=off delay_time=0.25 delay_feedback=0.5 delay_mix=1 delay_mod_strength=0";
        let mut rig = bare_at(rate_hz, settings);
        let audio = rig.press(72).render(0.05).then(rig.lift(72).render(1.0));
        assert!(peak(audio.during(0.0..0.249)) < 1e-6 && peak(audio.during(0.25..0.255)) > 0.01);
        let [first, second, third] = [0.25, 0.5, 0.75].map(|start| rms(audio.during(start..start + 0.1)));
        assert!(
            [second / first, third / second].iter().all(|ratio| (ratio - 0.485).abs() < 0.005),
            "{rate_hz} Hz"
        );
    }
}

#[test]
fn the_delays_modulation_bends_each_side_differently_by_its_depth() {
    let audio = sines("octave=6 note_freq=0.01 delay_time=0.02 delay_feedback=0 delay_mix=1 delay_mod_freq=0.5 delay_mod_strength=1")
        .render(4.0);
    let course =
        |side: &[f32]| -> Vec<f32> { side[4800..].chunks(2400).map(|x| pitch_of(x) - 24.0).collect() };
    let (left, right) = (course(&audio.left), course(&audio.right));
    // 5 ms at 0.5 Hz is 0.35 semitones, and a voice's rate is within a quarter of the setting.
    assert!((0.24..0.44).contains(&peak(&left)), "{}", peak(&left));
    assert!(difference_db(&left, &right) > 0.0);
}

#[test]
fn a_far_delay_time_is_reached_quickly_and_in_tune() {
    let mut rig =
        sines("octave=6 note_freq=0.01 delay_time=0.01 delay_feedback=0 delay_mix=1 delay_mod_strength=0");
    rig.render(1.0);
    assert!((pitch_of(rig.set("delay_time=0.3").render(0.7).during(0.5..0.7)) - 24.0).abs() < 0.01);
    let tail = rig.set("trigger=midi").render(0.5);
    assert!(peak(tail.during(0.28..0.3)) > 0.05 && peak(tail.during(0.32..0.5)) < 1e-3);
}

#[test]
fn voices_spread_evenly_by_the_width() {
    let narrow = bare("trigger=free voices=7 width=0 note_freq=3").render(20.0);
    let wide = bare("trigger=free voices=7 width=1 note_freq=3").render(20.0);
    assert!(narrow.left == narrow.right && difference_db(&wide.left, &wide.right) > -3.0);
    assert!(
        db(rms(&wide.left) / rms(&wide.right)).abs() < 1.0 && db(level(&wide) / level(&narrow)).abs() < 1.0
    );
}

#[test]
fn the_low_pass_and_the_gain_mean_what_they_say() {
    let level_db =
        |settings: &str| db(level(&sines(&format!("octave=5 semitone=-3 {settings}")).render(2.0)));
    assert!((level_db("lpf_freq=440") - level_db("") + 3.01).abs() < 0.05);
    assert!((level_db("gain=-12") - level_db("") + 12.0).abs() < 0.01);
    assert!((0.8..1.0).contains(&sines("gain=24").render(2.0).peak()));
}

#[test]
fn the_bank_goes_up_an_octave_and_a_half_with_little_aliasing() {
    // Pulse, among the brightest regions, has only harmonics. Whatever lies below the note is an alias.
    let audio = bare("offset=0.6 grain_ms=1000 note_freq=0.01").press(78).render(1.0);
    let alias_db = db(Spectrum::new(&audio.left, RATE_HZ).band_rms(20.0..650.0) / rms(&audio.left));
    println!("aliases below the note: {alias_db:.1} dB");
    assert!(alias_db < -60.0);
}
