//! `imago convert`: a patch in another of its formats.

use std::path::Path;

use anyhow::{Context, Result};
use imago_core::{Attachment, file, text};

use crate::output::{cannot_write, ensure_distinct};
use crate::subject::warn;

pub fn run(input: &Path, output: &Path) -> Result<()> {
    let name = || input.display().to_string();
    let bytes = file::read_up_to(input, text::MAX_TEXT_BYTES).with_context(name)?;
    let preset = imago_stack::read_preset(input, &bytes).with_context(name)?;
    warn(input, preset.attachment.iter().flat_map(Attachment::warnings));
    ensure_distinct(output, input)?;
    let (bytes, losses) = imago_stack::convert(&preset, output).with_context(|| cannot_write(output))?;
    file::write_whole(output, &bytes).with_context(|| cannot_write(output))?;
    warn(output, losses);
    Ok(())
}
