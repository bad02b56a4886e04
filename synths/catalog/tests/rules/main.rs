//! The rules of the audio thread, and of presets and parameter tables, for every instrument in the catalogue.

mod blocks;
mod bounds;
mod clicks;
mod performance;
mod presets;
mod rates;
mod realtime;
mod seeds;
mod tables;
mod timing;
mod vectors;

use imago_catalog::{ALL, factory_presets, find};
use imago_core::{Descriptor, Preset, Setup};
use imago_testkit::Rig;

/// The catalogue, or the one instrument that `IMAGO_ONLY` names.
fn instruments() -> impl Iterator<Item = &'static Descriptor> {
    let only =
        std::env::var("IMAGO_ONLY").ok().map(|id| find(&id).expect("IMAGO_ONLY names an instrument").id);
    ALL.iter().copied().filter(move |descriptor| only.is_none_or(|id| id == descriptor.id))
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
