//! Turns `bundle.toml` into one `Identity` for each plugin, and the two formats' entry points.

use std::fmt::Write;
use std::path::Path;
use std::{env, fs};

use anyhow::Result;
use imago_manifest::{Manifest, Plugin, Role};

fn main() -> Result<()> {
    println!("cargo::rerun-if-changed=../../bundle.toml");
    if env::var("CARGO_CFG_TARGET_OS")? == "linux" {
        // A file dialog's thread may outlive the last instance, so the library is never unloaded.
        println!("cargo::rustc-cdylib-link-arg=-Wl,-z,nodelete");
    }
    let Manifest { vendor, version, plugins, .. } = Manifest::load(Path::new("../.."))?;

    let mut code = String::new();
    let mut types = Vec::new();
    for (number, plugin) in plugins.iter().enumerate() {
        let Plugin { instrument, name, description, clap_id, vst3_id, role } = plugin;
        let role = match role {
            Role::Instrument => "INSTRUMENT",
            Role::Effect => "EFFECT",
            Role::NoteDetector => "NOTE_DETECTOR",
        };
        writeln!(
            code,
            "struct Entry{number};
            impl Identity for Entry{number} {{
                const INSTRUMENT: &str = {instrument:?};
                const NAME: &str = {name:?};
                const DESCRIPTION: &str = {description:?};
                const VENDOR: &str = {vendor:?};
                const VERSION: &str = {version:?};
                const CLAP_ID: &str = {clap_id:?};
                const VST3_ID: [u8; 16] = *b{vst3_id:?};
                const ROLE: role::Role = role::Role::{role};
            }}"
        )?;
        types.push(format!("Adapter<Entry{number}>"));
    }
    let types = types.join(", ");
    writeln!(code, "nice_plug::nice_export_clap!({types});\nnice_plug::nice_export_vst3!({types});")?;
    Ok(fs::write(Path::new(&env::var("OUT_DIR")?).join("exports.rs"), code)?)
}
