//! Plays a sound where nobody hears it, to learn how loud it is.

use std::f32::consts::TAU;

use imago_core::{Dice, Kind, Param, Setup, Trigger, Unit};

use crate::sound::Sound;

/// Loudness is the same at every rate, and this one is quick.
const RATE_HZ: f32 = 24_000.0;
const BLOCK_FRAMES: usize = 2400;
const BLOCKS: usize = 30;
const WINDOW_BLOCKS: usize = 4;
/// A slow swell would outlast the trial.
const LONGEST_ATTACK_S: f32 = 0.2;

/// The power of the loudest 0.4 s of a held middle C, in dB, with the highs weighted as the ear does.
pub(super) fn loudness_db(sound: &Sound) -> f32 {
    let descriptor = sound.descriptor;
    let mut instrument = descriptor.create_with(sound.attachment.clone(), Setup::new(RATE_HZ));
    let is_stack = descriptor.id == imago_stack::STACK.id;
    for (index, (param, &value)) in descriptor.params.iter().zip(&sound.values).enumerate() {
        let value = match param.id {
            "trigger" => Trigger::Free.value(),
            "seed" => 1.0,
            "volume" | "bypass" => param.default,
            // Classic mode would play the first instrument, whichever is chosen.
            "mode" if is_stack => param.default,
            _ if is_attack(param) => value.min(LONGEST_ATTACK_S),
            _ => value,
        };
        instrument.set(index, value);
    }
    let (mut noise, mut lows) = (Dice::new(1, 0), [0.0; 2]);
    let powers = (0..BLOCKS).map(|block| {
        let mut sides = [[0.0; BLOCK_FRAMES]; 2];
        if descriptor.kind == Kind::Effect {
            sides =
                [std::array::from_fn(|frame| chord(block * BLOCK_FRAMES + frame) + 0.02 * noise.bipolar());
                    2];
        }
        let [left, right] = &mut sides;
        instrument.process(left, right);
        let energies = sides
            .iter()
            .zip(&mut lows)
            .map(|(side, low)| side.iter().map(|&it| shelved(it, low).powi(2)).sum::<f32>());
        energies.sum::<f32>() / BLOCK_FRAMES as f32
    });
    let powers: Vec<f32> = powers.collect();
    let windows =
        powers.windows(WINDOW_BLOCKS).map(|window| window.iter().sum::<f32>() / WINDOW_BLOCKS as f32);
    10.0 * windows.fold(1e-12, f32::max).log10()
}

fn is_attack(param: &Param) -> bool {
    param.unit == Unit::Seconds && param.id.ends_with("attack")
}

/// Adds 4 dB above about 1.5 kHz.
fn shelved(sample: f32, low: &mut f32) -> f32 {
    *low += 0.33 * (sample - *low);
    sample + 0.7 * (sample - *low)
}

/// What an effect is given.
fn chord(frame: usize) -> f32 {
    [110.0, 277.0, 659.0].iter().map(|hz| 0.1 * (TAU * hz * frame as f32 / RATE_HZ).sin()).sum()
}
