//! `imago convert`: a patch in another of its formats.

use std::path::Path;

use anyhow::{Context, Result};
use imago_core::{Attachment, Preset, file, text};

use crate::output::{cannot_write, ensure_distinct};
use crate::subject::warn;

/// Any of Stack's files.
pub fn read_patch(path: &Path) -> Result<Preset> {
    let name = || path.display().to_string();
    let bytes = file::read_up_to(path, text::MAX_TEXT_BYTES).with_context(name)?;
    imago_stack::read_preset(path, &bytes).with_context(name)
}

pub fn run(input: &Path, output: &Path) -> Result<()> {
    let preset = read_patch(input)?;
    warn(input, preset.attachment.iter().flat_map(Attachment::warnings));
    ensure_distinct(output, input)?;
    let (bytes, losses) = imago_stack::convert(&preset, output).with_context(|| cannot_write(output))?;
    file::write_whole(output, &bytes).with_context(|| cannot_write(output))?;
    warn(output, losses);
    Ok(())
}
