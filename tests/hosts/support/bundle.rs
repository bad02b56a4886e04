//! The built product, and the plugins that it should hold.

use std::env;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::LazyLock;

use imago_core::{Descriptor, Kind};
use imago_manifest::Manifest;

use super::process::output_of;

pub static MANIFEST: LazyLock<Manifest> = LazyLock::new(|| Manifest::load(root()).unwrap());

/// `cargo xtask test` has built the bundles. Under plain `cargo test` they are built here, so that no test
/// plays a stale one.
pub static BUNDLED: LazyLock<PathBuf> = LazyLock::new(|| {
    env::var_os("IMAGO_BUNDLED").map(PathBuf::from).unwrap_or_else(|| {
        output_of(Command::new(env!("CARGO")).current_dir(root()).args(["xtask", "bundle"]));
        target().join("bundled")
    })
});

pub fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap()
}

pub fn target() -> &'static Path {
    Path::new(env!("CARGO_TARGET_TMPDIR")).parent().unwrap()
}

pub fn bundle(extension: &str) -> PathBuf {
    BUNDLED.join(format!("{}.{extension}", MANIFEST.name))
}

#[derive(Clone, Copy, Debug)]
pub struct Plugin {
    pub entry: &'static imago_manifest::Plugin,
    pub descriptor: &'static Descriptor,
}

/// Prints each name as it comes, so that a failure's output shows which plugin it was.
pub fn plugins() -> impl Iterator<Item = Plugin> {
    MANIFEST.plugins.iter().map(|entry| {
        println!("{}", entry.name);
        let descriptor = imago_catalog::find(&entry.instrument).expect("an instrument in the catalogue");
        Plugin { entry, descriptor }
    })
}

/// Those that play from keys, not from an input.
pub fn instruments() -> impl Iterator<Item = Plugin> {
    plugins().filter(|plugin| !plugin.is_effect())
}

impl Plugin {
    pub fn is_effect(self) -> bool {
        self.descriptor.kind == Kind::Effect
    }

    pub fn takes_samples(self) -> bool {
        self.descriptor.attachment.is_some_and(|kind| kind.presets.is_none())
    }

    /// An effect has no trigger, and plays whenever the host feeds it.
    pub fn triggered(self, values: Vec<f32>, trigger: &str) -> Vec<f32> {
        if self.is_effect() { values } else { self.with(values, "trigger", trigger) }
    }

    pub fn index(self, id: &str) -> usize {
        self.descriptor.index_of(id).unwrap()
    }

    /// The defaults, with a seed that repeats.
    pub fn seeded(self) -> Vec<f32> {
        self.with(self.descriptor.defaults(), "seed", "7")
    }

    /// Every factory preset's name and values, with that seed.
    pub fn presets(self) -> Vec<(String, Vec<f32>)> {
        let presets = imago_catalog::factory_presets(self.descriptor).into_iter();
        presets.map(|preset| (preset.name, self.with(preset.values, "seed", "7"))).collect()
    }

    pub fn with(self, mut values: Vec<f32>, id: &str, text: &str) -> Vec<f32> {
        values[self.index(id)] = self.descriptor.params[self.index(id)].parse(text).unwrap();
        values
    }
}
