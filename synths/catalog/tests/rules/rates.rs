//! Pitch, times and loudness are the same at every sample rate.

use imago_core::Setup;
use imago_testkit::{Audio, db};

use crate::{assert_none, instruments, playing, sounds, usual};

const SECONDS: f32 = 6.0;
/// Every rate carries this much unharmed.
const COMMON_BAND_HZ: std::ops::Range<f32> = 20.0..5120.0;

/// The level in each half second.
fn course(audio: &Audio) -> Vec<f32> {
    let starts = (0..2 * SECONDS as usize).map(|half| half as f32 / 2.0);
    starts.map(|start| audio.spectrum(start..start + 0.5).band_rms(COMMON_BAND_HZ)).collect()
}

/// The level in each semitone, so that a shift of pitch or timbre shows.
fn colour(audio: &Audio) -> Vec<f32> {
    let mut powers = vec![0.0; 96];
    for (hz, amplitude) in audio.spectrum(0.0..SECONDS).bins().filter(|(hz, _)| COMMON_BAND_HZ.contains(hz)) {
        powers[((12.0 * (hz / COMMON_BAND_HZ.start).log2()) as usize).min(95)] += amplitude * amplitude;
    }
    let total: f32 = powers.iter().sum();
    powers.iter().map(|power| (power / total).sqrt()).collect()
}

fn norm(values: impl Iterator<Item = f32>) -> f32 {
    values.map(|x| x * x).sum::<f32>().sqrt()
}

fn distance(values: &[f32], reference: &[f32]) -> f32 {
    norm(values.iter().zip(reference).map(|(a, b)| a - b)) / norm(reference.iter().copied())
}

#[test]
fn every_rate_sounds_the_same() {
    let mut findings = Vec::new();
    for descriptor in instruments() {
        for (index, preset) in sounds(descriptor).iter().enumerate() {
            let reference = playing(preset, usual()).render(SECONDS);
            let (reference_course, reference_colour) = (course(&reference), colour(&reference));
            // The ends of the range are where things go wrong; the rates between take turns.
            for rate_hz in [22_050.0, [192_000.0, 44_100.0, 192_000.0, 96_000.0][index % 4]] {
                let audio = playing(preset, Setup::new(rate_hz)).render(SECONDS);
                let course = course(&audio);
                let level_db = db(norm(course.iter().copied()) / norm(reference_course.iter().copied()));
                let (time, pitch) =
                    (distance(&course, &reference_course), distance(&colour(&audio), &reference_colour));
                if !(level_db.abs() < 0.75 && time < 0.15 && pitch < 0.2) {
                    findings.push(format!(
                        "{}: {} at {rate_hz} Hz is off by {level_db:.2} dB in level, {time:.2} in time and {pitch:.2} in pitch",
                        descriptor.id, preset.name
                    ));
                }
            }
        }
    }
    assert_none(&findings);
}
