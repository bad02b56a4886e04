//! `bundle.toml`: the list of plugins that are shipped, and what hosts know them by.

use std::collections::HashSet;
use std::fs;
use std::path::Path;

use anyhow::{Context, Result, ensure};
use serde::Deserialize;

const FORMAT: u32 = 1;
const VST3_ID_BYTES: usize = 16;

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Manifest {
    format: u32,
    /// The bundles' file name, without its extension.
    pub name: String,
    pub vendor: String,
    pub version: String,
    /// The stem of the macOS bundle identifiers.
    pub bundle_id: String,
    #[serde(rename = "plugin")]
    pub plugins: Vec<Plugin>,
}

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Plugin {
    /// An id from the catalogue.
    pub instrument: String,
    pub name: String,
    pub description: String,
    pub clap_id: String,
    /// Sixteen ASCII characters, which are the bytes of the class id.
    pub vst3_id: String,
    #[serde(default)]
    pub role: Role,
}

/// What ports a plugin has, and where hosts list it.
#[derive(Clone, Copy, Debug, Default, Deserialize, PartialEq, Eq)]
#[serde(rename_all = "kebab-case")]
pub enum Role {
    #[default]
    Instrument,
    Effect,
    /// An effect that also sends notes.
    NoteDetector,
}

impl Manifest {
    /// Reads the `bundle.toml` in the workspace's root folder.
    pub fn load(root: &Path) -> Result<Self> {
        let path = root.join("bundle.toml");
        let text = fs::read_to_string(&path).with_context(|| format!("cannot read {}", path.display()))?;
        Self::parse(&text).with_context(|| format!("{} is not valid", path.display()))
    }

    pub fn parse(text: &str) -> Result<Self> {
        let manifest: Self = toml::from_str(text)?;
        manifest.check()?;
        Ok(manifest)
    }

    fn check(&self) -> Result<()> {
        ensure!(self.format == FORMAT, "its format is {}, and only {FORMAT} is known", self.format);
        ensure!(!self.plugins.is_empty(), "it lists no plugin");
        ensure!(
            !self.name.is_empty() && self.name.chars().all(|c| c.is_alphanumeric() || " -_".contains(c)),
            "the name {:?} cannot be a file's name",
            self.name
        );
        // These go into installers' scripts and file names, where other characters have a meaning.
        let is_made_of = |text: &str, marks: &str| {
            !text.is_empty() && text.chars().all(|c| c.is_alphanumeric() || marks.contains(c))
        };
        ensure!(is_made_of(&self.vendor, " -_.,&'"), "the vendor may hold only letters, digits and -_.,&'");
        ensure!(is_made_of(&self.bundle_id, "-."), "the bundle_id may hold only letters, digits and -.");
        ensure!(
            self.version.split('.').map(|part| part.parse::<u16>().is_ok()).eq([true; 3]),
            "the version {:?} is not three numbers, such as 1.0.2",
            self.version
        );
        let mut seen = HashSet::new();
        for plugin in &self.plugins {
            ensure!(
                plugin.vst3_id.is_ascii() && plugin.vst3_id.len() == VST3_ID_BYTES,
                "the vst3_id of {} must be {VST3_ID_BYTES} ASCII characters",
                plugin.name
            );
            for (key, value) in [
                ("instrument", &plugin.instrument),
                ("name", &plugin.name),
                ("clap_id", &plugin.clap_id),
                ("vst3_id", &plugin.vst3_id),
            ] {
                ensure!(seen.insert((key, value)), "two plugins have the {key} {value:?}");
            }
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const SHIPPED: &str = include_str!("../../../bundle.toml");

    fn complaint(text: &str) -> String {
        Manifest::parse(text).unwrap_err().to_string()
    }

    #[test]
    fn the_bundles_have_the_version_of_the_crates() {
        assert_eq!(Manifest::parse(SHIPPED).unwrap().version, env!("CARGO_PKG_VERSION"));
    }

    #[test]
    fn a_copied_entry_must_get_ids_of_its_own() {
        let entry = "[[plugin]]\ninstrument = 'new'\nname = 'New'\ndescription = ''\n\
                     clap_id = 'imago.new'\nvst3_id = 'ImagoSynthBOB___'";
        assert!(complaint(&format!("{SHIPPED}\n{entry}")).contains("two plugins have the vst3_id"));
    }

    #[test]
    fn mistakes_are_named() {
        for (right, wrong, named) in [
            ("BOB___", "BOB", "16 ASCII characters"),
            ("format = 1", "format = 2", "format is 2"),
            ("vendor = \"Imago\"", "vendor = \"$PATH\"", "vendor may hold only"),
            ("imago.plugins", "imago/plugins", "bundle_id may hold only"),
            ("version = \"", "version = \"1.", "three numbers"),
            ("clap_id", "clapid", "clapid"),
            ("name = \"Imago\"", "name = \"../Imago\"", "file's name"),
        ] {
            let complaint = complaint(&SHIPPED.replace(right, wrong));
            assert!(complaint.contains(named), "{complaint}");
        }
    }
}
