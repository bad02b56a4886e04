//! `cargo xtask bank`: synthesizes K88's bank, a loop of regions that are all tuned to middle C.

mod additive;
mod pack;
mod regions;
#[cfg(test)]
mod tests;

use std::f64::consts::{FRAC_PI_2, TAU};
use std::process::ExitCode;

use imago_core::Dice;

use crate::additive::Take;
use crate::pack::pack;
use crate::regions::REGIONS;

const FILE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../../assets/k88-bank.packed");
const RATE_HZ: f64 = 48_000.0;
const REGION_FRAMES: usize = 1 << 17;
/// Each region rings on under the start of the next for this long.
const CROSSFADE_FRAMES: usize = 2048;
const RMS: f64 = 0.2;
/// Slower swells than this are levelled out, and quicker beating is kept.
const LEVELLING_HZ: f64 = 3.5;

fn main() -> ExitCode {
    match std::fs::write(FILE, pack(&sixteen_bits(&bank()))) {
        Ok(()) => {
            println!("Wrote assets/k88-bank.packed: {}", REGIONS.map(|(name, _)| name).join(", "));
            ExitCode::SUCCESS
        }
        Err(error) => {
            eprintln!("error: {FILE}: {error}");
            ExitCode::FAILURE
        }
    }
}

fn bank() -> Vec<f64> {
    let mut bank = vec![0.0; REGIONS.len() * REGION_FRAMES];
    for (index, (_, play)) in REGIONS.iter().enumerate() {
        let mut take = Take::new(REGION_FRAMES + CROSSFADE_FRAMES, Dice::new(88, index as u64));
        play(&mut take);
        for (frame, value) in levelled(&take.frames).enumerate() {
            let from_edge = frame.min(take.frames.len() - frame) as f64 / CROSSFADE_FRAMES as f64;
            let eased = (FRAC_PI_2 * from_edge.min(1.0)).sin().powi(2);
            bank[(index * REGION_FRAMES + frame) % (REGIONS.len() * REGION_FRAMES)] +=
                value * (FRAC_PI_2 * eased).sin();
        }
    }
    bank
}

/// At the same level all along, so that a grain is as loud wherever it is taken.
fn levelled(frames: &[f64]) -> impl Iterator<Item = f64> {
    let mut powers: Vec<f64> = frames.iter().map(|value| value * value).collect();
    for _ in 0..4 {
        let settling = &powers[..(RATE_HZ / (TAU * LEVELLING_HZ)) as usize];
        let mut smooth = settling.iter().sum::<f64>() / settling.len() as f64;
        for power in &mut powers {
            smooth += (*power - smooth) * TAU * LEVELLING_HZ / RATE_HZ;
            *power = smooth;
        }
        powers.reverse();
    }
    frames.iter().zip(powers).map(|(value, power)| value * RMS / power.sqrt())
}

fn sixteen_bits(frames: &[f64]) -> Vec<i16> {
    frames.iter().map(|value| (value * 32_768.0).round() as i16).collect()
}
