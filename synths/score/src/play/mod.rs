//! The engine.
//!
//! ```text
//! conductor ──► ensemble ──► stage ──► channel ──► performer or stem ──► strip ──► buses
//! keys, seed,   blocks,      controls, one track                         EQ, sends reverb, delay,
//! sleep         edits        cues                                                  Wobble, limiter
//! ```

mod buses;
mod channel;
mod conductor;
mod ensemble;
mod knobs;
mod mover;
mod performer;
mod routes;
mod sequencer;
mod stage;
mod stem;
mod strip;
mod timeline;

use std::sync::Arc;

use imago_core::{Descriptor, Dice, Instrument, Param, Parcel, Setup};

use crate::Score;
use conductor::Conductor;
use stage::Stage;

pub(crate) static WOBBLE: &Descriptor = &imago_wobble::WOBBLE;

pub(crate) fn create(score: &Score, setup: Setup) -> Box<dyn Instrument> {
    Box::new(Conductor::new(Stage::new(Arc::clone(&score.piece), setup), setup))
}

pub(crate) fn prepare(score: &Score, setup: Setup) -> Parcel {
    Parcel::new(Stage::new(Arc::clone(&score.piece), setup))
}

/// Every track is delayed until it has this latency, which no instrument passes. It does not depend on the
/// piece, since a host is told the latency once.
fn track_latency_frames(rate_hz: f32) -> usize {
    ((0.0015 * rate_hz) as usize).max(64)
}

/// FNV-1a. A track's chance comes from its name, so adding another changes nothing in it.
fn stream(name: &str) -> u64 {
    let letters = name.chars().flat_map(char::to_lowercase);
    letters
        .fold(0xCBF2_9CE4_8422_2325, |hash, letter| (hash ^ u64::from(letter)).wrapping_mul(0x100_0000_01B3))
}

/// A value for an instrument's `seed`, which is never 0.
fn child_seed(seed: u64, name: &str) -> f32 {
    (1 + Dice::new(seed, stream(name)).below(Param::SEED.max as u32)) as f32
}
