//! The rules of the audio thread, and of presets and parameter tables, for every instrument in the catalogue.

mod blocks;
mod bounds;
mod clicks;
mod effects;
mod expression;
mod performance;
mod presets;
mod rates;
mod realtime;
mod seeds;
mod tables;
mod timing;
mod vectors;

use imago_catalog::{ALL, factory_presets, find};
use imago_core::{Descriptor, Kind, Preset, Setup};
use imago_testkit::{Audio, Rig};

/// The catalogue, or the one instrument that `IMAGO_ONLY` names.
fn instruments() -> impl Iterator<Item = &'static Descriptor> {
    let only =
        std::env::var("IMAGO_ONLY").ok().map(|id| find(&id).expect("IMAGO_ONLY names an instrument").id);
    ALL.iter().copied().filter(move |descriptor| only.is_none_or(|id| id == descriptor.id))
}

/// Those of them that make their own sound.
fn generators() -> impl Iterator<Item = &'static Descriptor> {
    instruments().filter(|descriptor| descriptor.kind == Kind::Instrument)
}

/// What an effect hears: a soft A minor chord, which loops. The signs make it start without a kink.
fn chord(setup: Setup) -> Audio {
    Audio::sines(&[110.0, -220.0, -260.0, 330.0, -440.0, 520.0], 0.06, setup.rate_hz, 0.1)
}

/// An instrument's defaults, and then its factory presets.
fn every_sound(descriptor: &'static Descriptor) -> Vec<Preset> {
    [Preset::new(descriptor, "the defaults")].into_iter().chain(factory_presets(descriptor)).collect()
}

/// The same, but of an effect's presets, which are much alike inside, only every third.
fn sounds(descriptor: &'static Descriptor) -> Vec<Preset> {
    let mut sounds = every_sound(descriptor);
    let presets =
        sounds.split_off(1).into_iter().step_by(if descriptor.kind == Kind::Effect { 3 } else { 1 });
    sounds.extend(presets);
    sounds
}

/// A preset that plays by itself.
fn playing(preset: &Preset, setup: Setup) -> Rig {
    let mut rig = Rig::with_setup(preset.instrument, setup, "");
    match preset.instrument.kind {
        Kind::Instrument => rig.set("trigger=free"),
        Kind::Effect => rig.feed(chord(setup)),
    };
    rig.load(preset);
    rig
}

fn usual() -> Setup {
    Setup::new(48_000.0)
}

/// Fails with every finding, so that one run shows all that is wrong.
#[track_caller]
fn assert_none(findings: &[String]) {
    assert!(findings.is_empty(), "\n{}", findings.join("\n"));
}
