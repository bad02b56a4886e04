//! Decides, at each tick, which notes end and which start.

use imago_core::{Dice, SentNote};

use crate::budget::{Budget, NOTE_BYTES};
use crate::{BANDS, KEYS, VocoderParams};

/// A held note counts as this much louder against the threshold and its rivals, so that it does not chatter.
const HOLD_FAVOUR: f32 = 1.4;
/// A held note is struck again when its level has risen by this factor.
const SWELL: f32 = 2.0;
/// The picture's data rate is averaged over about this time.
const AVERAGE_S: f32 = 0.5;

pub(crate) type Send<'a> = &'a mut dyn FnMut(SentNote);

pub(crate) struct Notes {
    /// Each key's velocity while it is on, and otherwise 0.
    pub velocities: [f32; KEYS],
    /// A bit for each key that is on.
    pub sounding: u128,
    /// The velocities as the last tick left them.
    pub at_last_tick: [f32; KEYS],
    pub bytes_per_s: f32,
    /// The lowest level of each key since it was struck.
    troughs: [f32; KEYS],
    dice: Dice,
    budget: Budget,
}

/// The keys whose bits are set, rising.
pub(crate) fn keys_of(mut bits: u128) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let key = (bits != 0).then(|| bits.trailing_zeros() as usize)?;
        bits &= bits - 1;
        Some(key)
    })
}

impl Notes {
    pub(crate) fn new() -> Self {
        Self {
            velocities: [0.0; KEYS],
            sounding: 0,
            at_last_tick: [0.0; KEYS],
            bytes_per_s: 0.0,
            troughs: [0.0; KEYS],
            dice: Dice::new(0, 0),
            budget: Budget::default(),
        }
    }

    pub(crate) fn restart(&mut self, seed: u64) {
        (self.dice, self.budget) = (Dice::new(seed, 0), Budget::default());
    }

    pub(crate) fn end(&mut self, keys: u128, send: Send) {
        for key in keys_of(keys & self.sounding) {
            self.velocities[key] = 0.0;
            send(SentNote { key: key as u8, velocity: 0.0 });
        }
        self.sounding &= !keys;
    }

    /// `levels` are each key's, and `seconds` have passed since the last tick.
    pub(crate) fn tick(&mut self, params: &VocoderParams, levels: &[f32; KEYS], seconds: f32, send: Send) {
        self.budget.refill(params.midi_budget, seconds);
        let threshold = 10_f32.powf(params.threshold / 20.0);
        let holdable = if params.legato { self.sounding } else { 0 };
        // A level's bits above its key, so that sorting whole numbers ranks them.
        let (mut ranking, mut count) = ([0_u64; BANDS], 0);
        for (key, &level) in levels.iter().enumerate() {
            // Every key rolls, so that one level near the threshold cannot change the others' luck.
            let is_lucky = self.dice.roll(params.note_chance);
            let is_held = holdable >> key & 1 == 1;
            let claim = if is_held { HOLD_FAVOUR * level } else { level };
            if claim > threshold {
                ranking[count] = u64::from(claim.to_bits()) << 32 | (key as u64) << 1 | u64::from(is_lucky);
                count += 1;
            }
        }
        ranking[..count].sort_unstable();

        let (mut kept, mut struck) = (0_u128, 0_u128);
        for &entry in ranking[..count].iter().rev().take(params.voices) {
            let (key, is_lucky) = (entry as u32 as usize >> 1, entry & 1 == 1);
            let is_held = holdable >> key & 1 == 1;
            let wants_strike = !is_held || levels[key] > SWELL * self.troughs[key];
            if wants_strike && is_lucky && self.budget.spend() {
                struck |= 1 << key;
                self.troughs[key] = levels[key];
            } else if is_held {
                kept |= 1 << key;
                self.troughs[key] = self.troughs[key].min(levels[key]);
            }
        }
        self.end(!kept, send);
        for key in keys_of(struck) {
            // General MIDI's curve: an instrument's gain is the square of the velocity.
            let velocity = levels[key].sqrt().clamp(1.0 / 127.0, 1.0);
            self.velocities[key] = velocity;
            send(SentNote { key: key as u8, velocity });
        }
        self.sounding |= struck;
        self.at_last_tick = self.velocities;
        let bytes = NOTE_BYTES * struck.count_ones() as f32;
        self.bytes_per_s = (AVERAGE_S * self.bytes_per_s + bytes) / (AVERAGE_S + seconds);
    }
}
