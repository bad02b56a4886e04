//! Modnet, judged by what comes out of it.

mod algorithms;
mod keys;
mod morph;
mod network;

use imago_core::Setup;
use imago_modnet::MODNET;
use imago_testkit::{Audio, Rig};

const MIDDLE_C_HZ: f32 = 261.6256;
/// The network alone: square edges, open filters, and nothing that moves by itself.
const PLAIN: &str = "attack=0 release=0 bloom=0 drift=0 width=0 lpf_freq=20000 hpf_freq=10";

fn modnet_at(rate_hz: f32, settings: &str) -> Rig {
    Rig::with_setup(&MODNET, Setup::new(rate_hz), &format!("{PLAIN} {settings}"))
}

fn modnet(settings: &str) -> Rig {
    modnet_at(48_000.0, settings)
}

/// Middle C, held.
fn play(settings: &str, seconds: f32) -> Audio {
    modnet(settings).press(60).render(seconds)
}

/// Jₙ(x), by Bessel's integral.
fn bessel(order: i32, x: f32) -> f32 {
    let angles = (0..200).map(|step| std::f64::consts::PI * (f64::from(step) + 0.5) / 200.0);
    (angles.map(|angle| (f64::from(order) * angle - f64::from(x) * angle.sin()).cos()).sum::<f64>() / 200.0)
        as f32
}

/// The amplitude in each semitone from 30 Hz up, scaled to a total power of 1.
fn colour(audio: &Audio, seconds: std::ops::Range<f32>) -> Vec<f32> {
    let mut powers = [0.0; 110];
    for (hz, amplitude) in audio.spectrum(seconds).bins().filter(|(hz, _)| (30.0..16_000.0).contains(hz)) {
        powers[(12.0 * (hz / 30.0).log2()) as usize] += amplitude * amplitude;
    }
    let total: f32 = powers.iter().sum();
    powers.iter().map(|power| (power / total).sqrt()).collect()
}

/// Between two colours: 0 if they are the same, and √2 if they share nothing.
fn distance(one: &[f32], other: &[f32]) -> f32 {
    one.iter().zip(other).map(|(a, b)| (a - b).powi(2)).sum::<f32>().sqrt()
}
