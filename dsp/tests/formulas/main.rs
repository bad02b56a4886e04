//! Each component against its formula.

mod control;
mod delays;
mod filters;
mod grains;
mod ladder;
mod oscillators;
mod resampler;
mod svf;
mod wavelets;

fn sine(amplitude: f32, hz: f32, rate_hz: f32, frames: usize) -> Vec<f32> {
    let step = std::f64::consts::TAU * f64::from(hz) / f64::from(rate_hz);
    (0..frames).map(|frame| amplitude * (step * frame as f64).sin() as f32).collect()
}
