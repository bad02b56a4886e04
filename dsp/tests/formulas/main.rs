//! Each component against its formula.

mod control;
mod delays;
mod filters;
mod grains;
mod ladder;
mod mixing;
mod oscillators;
mod resampler;
mod reverb;
mod svf;
mod wavelets;

use imago_dsp::{BLOCK_FRAMES, StereoBlock};
use imago_testkit::Audio;

fn sine(amplitude: f32, hz: f32, rate_hz: f32, frames: usize) -> Vec<f32> {
    let step = std::f64::consts::TAU * f64::from(hz) / f64::from(rate_hz);
    (0..frames).map(|frame| amplitude * (step * frame as f64).sin() as f32).collect()
}

/// White, from -1 to 1, and always the same.
fn noise(frames: usize) -> Vec<f32> {
    let states = std::iter::successors(Some(1_u64), |state| {
        Some(state.wrapping_mul(0xD134_2543_DE82_EF95).wrapping_add(1))
    });
    states.skip(1).take(frames).map(|state| (state >> 32) as i32 as f32 / 2_f32.powi(31)).collect()
}

/// Passes whole blocks through a component.
fn in_blocks(left: &[f32], right: &[f32], rate_hz: f32, mut process: impl FnMut(&mut StereoBlock)) -> Audio {
    let mut audio = Audio { left: Vec::new(), right: Vec::new(), rate_hz };
    for (left, right) in left.chunks(BLOCK_FRAMES).zip(right.chunks(BLOCK_FRAMES)) {
        let mut block = StereoBlock::default();
        block[0].as_flattened_mut().copy_from_slice(left);
        block[1].as_flattened_mut().copy_from_slice(right);
        process(&mut block);
        audio.left.extend(block[0].as_flattened());
        audio.right.extend(block[1].as_flattened());
    }
    audio
}
