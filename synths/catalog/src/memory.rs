//! Presets from memory, as games hold them.

use std::path::Path;

use imago_core::{Preset, text};
use imago_score::Score;

use crate::Catalogue;

/// Reads a preset for any instrument, one of 4klang's files, or a packed score. It never goes to the disk.
pub fn read_preset_bytes(bytes: &[u8]) -> Result<Preset, String> {
    if let Some(score) = Score::unpack::<Catalogue>(bytes) {
        return Ok(score?.preset());
    }
    if imago_stack::is_4klang(Path::new(""), bytes) {
        return imago_stack::read_preset(Path::new(""), bytes).map_err(|error| error.to_string());
    }
    let text = text::decode(bytes).map_err(|error| error.to_string())?;
    Preset::parse(&text, crate::ALL).map_err(|error| error.to_string())
}
