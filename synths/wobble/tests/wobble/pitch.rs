//! The pitch moves as far and as fast as it is set to.

use imago_testkit::{RATES_HZ, amplitude_at, cents, peak};

use crate::tone;

const TONE_HZ: f32 = 1000.0;

/// The tone's deviation in each of its cycles, from its rising zero crossings, once the line has filled.
fn deviation(signal: &[f32], rate_hz: f32) -> Vec<f32> {
    let rising = signal.windows(2).enumerate().filter(|(_, x)| x[0] < 0.0 && x[1] >= 0.0).skip(20);
    // The arcsine makes the tone's slope straight.
    let angle = |sample: f32| f64::from(2.0 * sample).asin();
    let times: Vec<f64> =
        rising.map(|(at, x)| at as f64 + angle(x[0]) / (angle(x[0]) - angle(x[1]))).collect();
    times.windows(2).map(|pair| cents(rate_hz / (pair[1] - pair[0]) as f32, TONE_HZ)).collect()
}

fn measure(settings: &str, seconds: f32) -> Vec<f32> {
    deviation(&tone(48_000.0, TONE_HZ, settings).render(seconds).left, 48_000.0)
}

/// The flattest and the sharpest.
fn extremes(cents: &[f32]) -> [f32; 2] {
    [cents.iter().copied().fold(f32::MAX, f32::min), cents.iter().copied().fold(f32::MIN, f32::max)]
}

#[track_caller]
fn assert_reaches(cents: &[f32], depth: f32, what: &str) {
    let [flat, sharp] = extremes(cents);
    assert!(
        (-flat / depth - 1.0).abs() < 0.04 && (sharp / depth - 1.0).abs() < 0.04,
        "{what}: {flat} to {sharp}"
    );
}

#[test]
fn each_depth_is_the_peak_deviation_over_its_whole_range() {
    for (part, rates_hz) in
        [("wow", [0.1, 0.6, 10.0]), ("flutter", [2.0, 9.0, 40.0]), ("drift", [0.05, 0.2, 2.0])]
    {
        for (rate_hz, depth) in
            rates_hz.into_iter().flat_map(|rate_hz| [1.0, 12.0, 100.0].map(|it| (rate_hz, it)))
        {
            let settings = format!("{part}_cents={depth} {part}_freq={rate_hz}");
            let turns = if part == "drift" { 3.0 } else { 1.2 };
            assert_reaches(&measure(&settings, 0.5 + turns / rate_hz), depth, &settings);
        }
    }
}

#[test]
fn chance_and_the_sample_rate_leave_the_peak_alone() {
    for (seed, rate_hz) in (1..).zip(RATES_HZ) {
        for settings in ["wow_cents=20 wow_freq=3 wow_random=1", "flutter_cents=20 flutter_random=1"] {
            let audio = tone(rate_hz, TONE_HZ, settings).set(&format!("seed={seed}")).render(2.0);
            assert_reaches(&deviation(&audio.left, rate_hz), 20.0, &format!("{settings} at {rate_hz} Hz"));
        }
    }
}

#[test]
fn wow_and_flutter_are_sines_at_their_rates_and_add_up() {
    let cents = measure("wow_cents=20 wow_freq=1.5 flutter_cents=7 flutter_freq=13", 6.0);
    for (hz, depth) in [(1.5, 20.0), (13.0, 7.0), (3.0, 0.0), (4.5, 0.0), (26.0, 0.0)] {
        let found = amplitude_at(&cents, hz, TONE_HZ);
        assert!((found - depth).abs() < 0.3, "{found} cents at {hz} Hz");
    }
}

#[test]
fn drift_does_not_repeat_and_stays_in_tune() {
    let cents = measure("drift_cents=20 drift_freq=2", 30.0);
    let strongest = (10..400).map(|step| amplitude_at(&cents[..16_000], step as f32 / 50.0, TONE_HZ));
    assert!(strongest.fold(0.0, f32::max) < 10.0);
    assert!((cents.iter().sum::<f32>() / cents.len() as f32).abs() < 0.3);
}

#[test]
fn warp_makes_one_short_dip_a_turn() {
    let cents = measure("wow_cents=30 wow_freq=2 wow_warp=1", 5.02);
    let [flat, sharp] = extremes(&cents);
    assert!((flat + 30.0).abs() < 1.0 && (sharp - 4.5).abs() < 0.5, "{flat} to {sharp}");
    assert_eq!(cents.windows(2).filter(|pair| pair[0] > -15.0 && pair[1] <= -15.0).count(), 10);
}

#[test]
fn the_right_channel_moves_with_the_left_against_it_or_freely() {
    for (stereo, likeness) in [("linked", 0.999..1.001), ("opposite", -1.01..-0.95), ("free", -0.6..0.6)] {
        let audio =
            tone(48_000.0, TONE_HZ, &format!("drift_cents=10 drift_freq=2 stereo={stereo}")).render(8.0);
        let [left, right] = [audio.left, audio.right].map(|side| deviation(&side, 48_000.0));
        assert_reaches(&right, 10.0, stereo);
        let dot = |other: &[f32]| left.iter().zip(other).map(|(a, b)| a * b).sum::<f32>();
        assert!(likeness.contains(&(dot(&right) / dot(&left))), "{stereo}: {}", dot(&right) / dot(&left));
    }
}

#[test]
fn turning_a_knob_does_not_swoop() {
    for change in ["wow_freq=0.1", "wow_freq=10", "wow_cents=0", "wow_warp=1", "stereo=opposite"] {
        let mut rig = tone(48_000.0, TONE_HZ, "wow_cents=30 wow_freq=0.5");
        let audio = rig.render(0.9).then(rig.set(change).render(2.0));
        let widest = peak(&deviation(&audio.right, 48_000.0));
        assert!(widest < 30.0 + 16.0, "{change}: {widest} cents");
    }
}
