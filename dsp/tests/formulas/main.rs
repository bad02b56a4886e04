//! Each component against its formula.

mod control;
mod filters;
mod ladder;
mod oscillators;

use imago_dsp::Lanes;

/// The lane that the tests listen to. Not the first, so that a mix-up of lanes shows.
const LANE: usize = 5;

fn lane(frames: &[Lanes]) -> Vec<f32> {
    frames.iter().map(|frame| frame[LANE]).collect()
}

fn sine(amplitude: f32, hz: f32, rate_hz: f32, frames: usize) -> Vec<f32> {
    let step = std::f64::consts::TAU * f64::from(hz) / f64::from(rate_hz);
    (0..frames).map(|frame| amplitude * (step * frame as f64).sin() as f32).collect()
}
