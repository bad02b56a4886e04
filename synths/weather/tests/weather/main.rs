//! Weather, measured from its sound.

mod filters;
mod grains;
mod keys;

use imago_testkit::{Audio, Rig, cents};
use imago_weather::WEATHER;

const MIDDLE_C_HZ: f32 = 261.625_57;

fn weather(settings: &str) -> Rig {
    Rig::new(&WEATHER, settings)
}

fn free(settings: &str, seconds: f32) -> Audio {
    weather(settings).set("trigger=free").render(seconds)
}

fn correlation(one: &[f32], other: &[f32]) -> f32 {
    let dot = |a: &[f32], b: &[f32]| a.iter().zip(b).map(|(a, b)| f64::from(a * b)).sum::<f64>();
    (dot(one, other) / (dot(one, one) * dot(other, other)).sqrt()) as f32
}

/// The nearest note's semitones above C, and the cents from it.
fn note(hz: f32) -> (i32, f32) {
    let cents = cents(hz, MIDDLE_C_HZ);
    let semitones = (cents / 100.0).round();
    ((semitones as i32).rem_euclid(12), cents - 100.0 * semitones)
}

/// The share of the power that lies within a quarter of a semitone of each of the twelve notes.
fn chroma(audio: &Audio, seconds: std::ops::Range<f32>) -> [f32; 12] {
    let (mut powers, mut total) = ([0.0; 12], 0.0);
    for (hz, amplitude) in audio.spectrum(seconds).bins().skip(1) {
        let (class, off_cents) = note(hz);
        total += amplitude * amplitude;
        if off_cents.abs() < 25.0 {
            powers[class as usize] += amplitude * amplitude;
        }
    }
    powers.map(|power| power / total)
}
