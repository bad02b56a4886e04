//! What the panel can see of the engine.

use imago_core::Dice;

use crate::rack::SLOTS;
use crate::{ArpStep, BobParams};

/// BOB's inner state.
#[derive(Debug)]
#[non_exhaustive]
pub struct BobPicture {
    pub arp: ArpPicture,
    /// The sounding voices, the newest last.
    pub voices: Vec<VoicePicture>,
}

impl Default for BobPicture {
    fn default() -> Self {
        // Room for every voice, so that drawing never allocates.
        Self { arp: ArpPicture::default(), voices: Vec::with_capacity(SLOTS) }
    }
}

/// One sounding voice.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct VoicePicture {
    /// As a MIDI key.
    pub pitch: f32,
    pub cutoff_hz: f32,
    pub aenv_level: f32,
    pub fenv_level: f32,
    pub is_pedal: bool,
}

/// Where the arpeggio stands.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct ArpPicture {
    pub running: bool,
    /// The key that transposes it, or the last that did.
    pub key: u8,
    /// In steps. Step n starts at n plus `arp_offset`.
    pub position: f64,
    pub steps_per_second: f64,
    pub next_step: i64,
    pub seed: u64,
    /// How many steps have had their dice rolled since the seed was set.
    pub rolls: u64,
}

impl Default for ArpPicture {
    fn default() -> Self {
        Self {
            running: false,
            key: 60,
            position: 0.0,
            steps_per_second: 0.0,
            next_step: 0,
            seed: 0,
            rolls: 0,
        }
    }
}

impl ArpPicture {
    /// What step number `step` will play, or did play, under `params`.
    pub fn step(&self, params: &BobParams, step: i64) -> ArpStep {
        let roll = self.rolls.wrapping_add_signed(step - self.next_step);
        ArpStep::new(params, self.key, step, Dice::new(self.seed, roll))
    }
}
