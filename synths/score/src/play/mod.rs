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

pub(crate) static WOBBLE: &Descriptor = &TEMP;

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
    name.bytes()
        .fold(0xCBF2_9CE4_8422_2325, |hash, byte| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01B3))
}

/// A value for an instrument's `seed`, which is never 0.
fn child_seed(seed: u64, name: &str) -> f32 {
    (1 + Dice::new(seed, stream(name)).below(Param::SEED.max as u32)) as f32
}

/// Holds Wobble's place on the master until its crate is there.
static TEMP: Descriptor =
    Descriptor::of_instrument::<u8>("", "", "", imago_core::Kind::Effect, &[], |_| Box::new(Wire));
struct Wire;
impl Instrument for Wire {
    fn set(&mut self, _: usize, _: f32) {}
    fn send(&mut self, _: imago_core::Event) {}
    fn set_transport(&mut self, _: imago_core::Transport) {}
    fn process(&mut self, _: &mut [f32], _: &mut [f32]) {}
    fn attach(&mut self, _: &mut Parcel) {}
    fn reset(&mut self) {}
    fn is_silent(&self) -> bool {
        true
    }
    fn rate_hz(&self) -> f32 {
        0.0
    }
    fn draw(&self, _: &mut dyn imago_core::Picture) {}
}
