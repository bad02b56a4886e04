//! The rules of the audio thread, and of presets and parameter tables, for every instrument in the catalogue.

mod blocks;
mod bounds;
mod clicks;
mod heap;
mod performance;
mod presets;
mod rates;
mod realtime;
mod seeds;
mod tables;
mod timing;
mod vectors;

use imago_catalog::{ALL, factory_presets};
use imago_core::{Descriptor, Preset, Setup};
use imago_testkit::Rig;

fn instruments() -> impl Iterator<Item = &'static Descriptor> {
    ALL.iter().copied()
}

/// An instrument's defaults, and then its factory presets.
fn sounds(descriptor: &'static Descriptor) -> Vec<Preset> {
    [Preset::new(descriptor, "the defaults")].into_iter().chain(factory_presets(descriptor)).collect()
}

/// A preset that plays by itself.
fn playing(preset: &Preset, setup: Setup) -> Rig {
    let mut rig = Rig::with_setup(preset.instrument, setup, "trigger=free");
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
