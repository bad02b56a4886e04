use std::hint::black_box;

use imago_dsp::{Adsr, Envelope, FlushDenormals, Phasor, Ramp, key_to_hz, pan_gains};
use imago_testkit::RATES_HZ;

const ADSR: Adsr = Adsr { attack_s: 0.2, decay_s: 0.4, sustain: 0.5, release_s: 1.0 };

#[test]
fn a_phasor_wraps_at_its_frequency() {
    for rate_hz in RATES_HZ {
        for (freq_hz, seconds) in [(0.01, 1050.0), (6.0, 10.1), (440.0, 1.001)] {
            let mut phasor = Phasor::default();
            let strides = (seconds * rate_hz / 32.0) as usize;
            let wraps = (0..strides).filter(|_| phasor.advance(freq_hz, rate_hz, 32)).count();
            let expected = f64::from(freq_hz) * strides as f64 * 32.0 / f64::from(rate_hz);
            let turns = wraps as f64 + f64::from(phasor.turns());
            assert!((turns / expected - 1.0).abs() < 1e-4, "{freq_hz} Hz at {rate_hz}: {turns} turns");
        }
    }
    assert!((Phasor::at(0.25).sine() - 1.0).abs() < 1e-6);
    assert!((Phasor::at(0.75).sine() + 1.0).abs() < 1e-6);
}

#[test]
fn envelope_stages_take_their_times_at_any_stride() {
    for stride_s in [0.1, 0.001, 0.000_05] {
        let mut envelope = Envelope::default();
        let run = |envelope: &mut Envelope, seconds: f32| {
            (0..(seconds / stride_s).round() as usize).for_each(|_| envelope.advance(&ADSR, stride_s));
            envelope.level(&ADSR)
        };
        envelope.trigger(&ADSR);
        assert!((run(&mut envelope, 0.1) - 0.6).abs() < 1e-4);
        assert!((run(&mut envelope, 0.1) - 1.0).abs() < 1e-4);
        assert!((run(&mut envelope, 0.2) - 0.5625).abs() < 1e-4);
        assert_eq!(run(&mut envelope, 1.0), 0.5);
        envelope.release(&ADSR);
        assert!((run(&mut envelope, 0.5) - 0.0625).abs() < 1e-4);
        run(&mut envelope, 0.4);
        assert!(!envelope.is_idle());
        assert_eq!(run(&mut envelope, 0.2), 0.0);
        assert!(envelope.is_idle());
    }
}

#[test]
fn an_envelope_is_retriggered_and_released_from_where_it_stands() {
    let mut envelope = Envelope::default();
    for change in [Envelope::trigger, Envelope::release, Envelope::trigger, Envelope::trigger] {
        let before = envelope.level(&ADSR);
        change(&mut envelope, &ADSR);
        assert_eq!(envelope.level(&ADSR), before);
        envelope.advance(&ADSR, 0.07);
        assert_ne!(envelope.level(&ADSR), before);
    }
}

#[test]
fn a_ramp_arrives_on_its_last_step() {
    let mut ramp = Ramp::at(1.0);
    ramp.aim(3.0, 4);
    assert_eq!([ramp.step(), ramp.step(), ramp.step(), ramp.step()], [1.5, 2.0, 2.5, 3.0]);
}

#[test]
fn panning_keeps_the_power() {
    for step in -10..=10 {
        let [left, right] = pan_gains(step as f32 / 10.0);
        assert!((left * left + right * right - 1.0).abs() < 1e-6);
        assert_eq!(right.total_cmp(&left), step.cmp(&0));
    }
    assert_eq!(pan_gains(-1.0), [1.0, 0.0]);
}

#[test]
fn the_quick_ratio_is_within_a_thousandth_of_a_cent() {
    for semitones in (-20_000..20_000).map(|step| step as f32 / 97.0) {
        let ratio = f64::from(imago_dsp::quick_ratio(semitones))
            / f64::from(imago_dsp::semitones_to_ratio(semitones));
        assert!((1200.0 * ratio.log2()).abs() < 0.001, "{semitones}");
    }
}

#[test]
fn keys_are_equal_tempered_from_440_hz() {
    assert_eq!(key_to_hz(69.0), 440.0);
    assert!((key_to_hz(60.0) - 261.625_57).abs() < 1e-3);
}

#[test]
#[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
fn denormals_are_flushed_only_under_the_guard() {
    let tiny = || black_box(black_box(f32::MIN_POSITIVE) * black_box(0.5)).to_bits();
    let guard = FlushDenormals::enable();
    drop(FlushDenormals::enable());
    assert_eq!(tiny(), 0);
    drop(guard);
    assert_ne!(tiny(), 0);
}
