//! The equaliser, the echo and the limiter.

use imago_dsp::simd::{Level, dispatch};
use imago_dsp::{Band, Echo, EchoTuning, Equalizer, Limiter, OnePole};
use imago_testkit::{Audio, amplitude_at, db, peak, roughness};

use crate::{in_blocks, noise, sine};

const RATE_HZ: f32 = 48_000.0;

fn equalised(signal: &[f32], mut band: impl FnMut() -> Band) -> Vec<f32> {
    let mut equalizer = Equalizer::new(RATE_HZ);
    in_blocks(
        signal,
        signal,
        RATE_HZ,
        |block| dispatch!(Level::new(), simd => equalizer.process(simd, [band()], block)),
    )
    .right
}

#[test]
fn each_band_has_the_gain_that_it_is_set_to() {
    let (hz, gain_db) = (1000.0, 12.0);
    for (band, expected_db) in [
        (Band::LowCut { hz, depth: 1.0 }, [-52.0, -3.0, 0.0]),
        (Band::LowShelf { hz, gain_db }, [12.0, 6.0, 0.0]),
        (Band::Bell { hz, gain_db: -9.0, q: 2.0 }, [0.0, -9.0, 0.0]),
        (Band::HighShelf { hz, gain_db }, [0.0, 6.0, 12.0]),
        (Band::HighCut { hz, depth: 1.0 }, [0.0, -3.0, -47.3]),
    ] {
        for (probe_hz, expected_db) in [50.0, hz, 12_000.0].into_iter().zip(expected_db) {
            let output = equalised(&sine(1.0, probe_hz, RATE_HZ, 19_200), || band);
            let found_db = db(amplitude_at(&output[9600..], probe_hz, RATE_HZ));
            assert!((found_db - expected_db).abs() < 0.15, "{band:?} at {probe_hz} Hz: {found_db} dB");
        }
    }
}

#[test]
fn a_band_comes_and_goes_smoothly_and_leaves_no_trace() {
    let input = sine(0.1, 200.0, RATE_HZ, 9600);
    let mut blocks = 0_i32;
    let output = equalised(&input, || {
        blocks += 1;
        Band::LowShelf { hz: 400.0, gain_db: 0.2 * (60 - (blocks - 100).abs()).max(0) as f32 }
    });
    assert!(peak(&output) > 0.3 && roughness(&output) < 1e-3, "{}", roughness(&output));
    assert!(output[..1000] == input[..1000] && output[6000..] == input[6000..]);
}

#[test]
fn echoes_come_on_time_change_sides_and_fall_by_the_feedback() {
    let mut input = vec![0.0; 19_200];
    input[5] = 1.0;
    let mut echo = Echo::new(RATE_HZ);
    let tuning = EchoTuning { time_s: 0.1, feedback: 0.5, damping_hz: 5000.0, ping_pong: 1.0 };
    let output = in_blocks(&input, &input, RATE_HZ, |block| echo.process(&tuning, block));
    let first = 2_f32.sqrt() * (1.0 - OnePole::pole(5000.0, RATE_HZ));
    assert!(peak(&output.left[..4805]) == 0.0 && (output.left[4805] - first).abs() < 1e-5);
    let areas = |side: &[f32]| {
        [1, 2, 3].map(|echo| (side[4800 * echo..][..4800].iter().sum::<f32>() * 707.1).round())
    };
    assert_eq!([areas(&output.left), areas(&output.right)], [[1000.0, 0.0, 250.0], [0.0, 500.0, 0.0]]);
}

#[test]
fn a_new_echo_time_does_not_click() {
    let (input, mut echo, mut blocks) = (sine(0.5, 200.0, RATE_HZ, 19_200), Echo::new(RATE_HZ), 0);
    let output = in_blocks(&input, &input, RATE_HZ, |block| {
        blocks += 1;
        let time_s = if blocks < 300 { 0.05 } else { 0.0725 };
        echo.process(&EchoTuning { time_s, feedback: 0.0, damping_hz: 20_000.0, ping_pong: 0.0 }, block);
    });
    assert!(roughness(&output.left[4800..]) < 2e-3 && output.left[16_860] * output.left[4860] < -0.2);
}

fn limited(signal: &[f32], rate_hz: f32) -> (Audio, usize) {
    let mut limiter = Limiter::new(rate_hz);
    let ceiling = 10_f32.powf(-1.0 / 20.0);
    let soft: Vec<f32> = signal.iter().map(|sample| 0.1 * sample).collect();
    let output = in_blocks(&soft, signal, rate_hz, |block| {
        _ = dispatch!(Level::new(), simd => limiter.process(simd, ceiling, block))
    });
    (output, limiter.latency_frames())
}

#[test]
fn no_true_peak_passes_the_ceiling() {
    for rate_hz in [22_050.0, 44_100.0, 48_000.0, 96_000.0] {
        let frames = 32 * 600;
        let between_frames = (0..frames).map(|frame| [0.8, 0.8, -0.8, -0.8][frame % 4]).collect();
        let clicks = (0..frames).map(|frame| if frame % 3001 < 2 { 30.0 } else { 0.0 }).collect();
        let bursts =
            noise(frames).iter().enumerate().map(|(at, x)| x * [0.1, 8.0, 0.5, 2.0][at / 999 % 4]).collect();
        let square = (0..frames).map(|frame| if frame / 217 % 2 == 0 { 1.5 } else { -1.5 }).collect();
        let signals: [Vec<f32>; 5] =
            [between_frames, clicks, bursts, square, sine(10.0, 40.0, rate_hz, frames)];
        for (index, signal) in signals.iter().enumerate() {
            let peak_db = db(limited(signal, rate_hz).0.true_peak());
            println!("signal {index} at {rate_hz} Hz: {peak_db:.2} dBTP");
            assert!((-1.6..=-1.0).contains(&peak_db), "signal {index} at {rate_hz} Hz: {peak_db} dBTP");
        }
    }
}

#[test]
fn the_limiter_leaves_a_bass_note_clean_and_a_soft_sound_alone() {
    let (loud, _) = limited(&sine(4.0, 40.0, RATE_HZ, 48_000), RATE_HZ);
    let [first, third] = [40.0, 120.0].map(|hz| amplitude_at(&loud.right[24_000..], hz, RATE_HZ));
    assert!(db(third / first) < -80.0, "{} dB", db(third / first));

    let mut input = sine(0.5, 1000.0, RATE_HZ, 96_000);
    input[100] = 5.0;
    let (output, latency) = limited(&input, RATE_HZ);
    assert!(output.right[90_000 + latency..] == input[90_000..96_000 - latency]);
}
