//! BOB, judged by what comes out of it.

mod arpeggio;
mod keys;
mod sync;
mod tone;

use imago_bob::BOB;
use imago_core::Setup;
use imago_testkit::{Audio, Rig, Spectrum, cents, onsets};

/// A bare sine with square edges, whose pitch and timing are easy to read.
const SINE: &str = "saw_amp=0 sine_amp=1 cutoff=20000 fenv_amount=0 resonance=0 \
    aenv_attack=0 aenv_sustain=1 aenv_release=0";

fn bob_at(rate_hz: f32, settings: &str) -> Rig {
    Rig::with_setup(&BOB, Setup::new(rate_hz), &format!("{SINE} {settings}"))
}

fn bob(settings: &str) -> Rig {
    bob_at(48_000.0, settings)
}

/// The strongest pitch in a signal, as a MIDI key.
fn key_of(signal: &[f32], rate_hz: f32) -> f32 {
    69.0 + cents(Spectrum::new(signal, rate_hz).peak_hz(), 440.0) / 100.0
}

/// The frames at which notes begin.
fn starts(audio: &Audio) -> Vec<usize> {
    // Differences ignore what the DC filter leaves after a note.
    let slopes: Vec<f32> = audio.left.windows(2).map(|x| (x[1] - x[0]) * audio.rate_hz / 48_000.0).collect();
    onsets(&slopes, 1e-4, (0.005 * audio.rate_hz) as usize)
}

/// The key of each note, from its first 40 ms.
fn melody(audio: &Audio) -> Vec<i32> {
    let length = (0.04 * audio.rate_hz) as usize;
    starts(audio)
        .iter()
        .map(|&start| key_of(&audio.left[start..start + length], audio.rate_hz).round() as i32)
        .collect()
}

#[track_caller]
fn assert_starts(audio: &Audio, expected_s: impl IntoIterator<Item = f64>, tolerance_s: f64) {
    let found: Vec<f64> =
        starts(audio).iter().map(|&frame| frame as f64 / f64::from(audio.rate_hz)).collect();
    let expected: Vec<f64> = expected_s.into_iter().collect();
    assert_eq!(found.len(), expected.len(), "{found:?}");
    assert!(found.iter().zip(&expected).all(|(a, b)| (a - b).abs() < tolerance_s), "{found:?}");
}
