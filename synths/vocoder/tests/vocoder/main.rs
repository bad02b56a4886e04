//! The MIDI Vocoder, measured from its notes and its sound.

mod bands;
mod monitor;
mod notes;
mod scales;

use std::collections::BTreeSet;

use imago_core::{Dice, Setup};
use imago_dsp::key_to_hz;
use imago_testkit::{Audio, Rig};
use imago_vocoder::VOCODER;

const RATE_HZ: f32 = 48_000.0;

fn vocoder(input: Audio, settings: &str) -> Rig {
    let mut rig = Rig::with_setup(&VOCODER, Setup::new(input.rate_hz), settings);
    rig.feed(input);
    rig
}

fn chord(keys: &[u8], amplitude: f32, rate_hz: f32) -> Audio {
    Audio::sines(&keys.iter().map(|&key| key_to_hz(key.into())).collect::<Vec<_>>(), amplitude, rate_hz, 2.5)
}

fn noise() -> Audio {
    let mut dice = Dice::new(1, 0);
    let left: Vec<f32> = (0..RATE_HZ as usize).map(|_| dice.bipolar()).collect();
    Audio { right: left.clone(), left, rate_hz: RATE_HZ }
}

/// The frame, key and velocity of each note that has started.
fn strikes(rig: &Rig) -> Vec<(usize, u8, f32)> {
    let started = rig.sent.iter().filter(|(_, note)| note.velocity > 0.0);
    started.map(|&(frame, note)| (frame, note.key, note.velocity)).collect()
}

/// The keys that are on. Fails if one started twice, or ended without starting or on the frame of its start.
fn keys_on(rig: &Rig) -> BTreeSet<u8> {
    let mut starts = [None; 128];
    for &(frame, note) in &rig.sent {
        let is_start = note.velocity > 0.0;
        let before = std::mem::replace(&mut starts[usize::from(note.key)], is_start.then_some(frame));
        assert!(before.is_none() == is_start && before != Some(frame), "{note:?} at frame {frame}");
        assert!(!is_start || (1.0 / 127.0..=1.0).contains(&note.velocity), "{note:?}");
    }
    (0..128).filter(|&key| starts[usize::from(key)].is_some()).collect()
}
