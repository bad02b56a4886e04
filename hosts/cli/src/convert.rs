//! `imago convert`: a patch in another of its formats.

use std::io::Write;
use std::path::Path;

use anyhow::{Context, Error, Result};

use crate::output::{PendingFile, cannot_write, ensure_distinct};
use crate::subject::read_patch;

pub fn run(input: &Path, output: &Path) -> Result<()> {
    let patch = read_patch(input)?;
    let patch =
        patch.with_context(|| format!("{}: not a .4ki, a .4kp or their TOML form", input.display()))?;
    ensure_distinct(output, input)?;
    let bytes = patch.bytes_for(output).map_err(Error::msg).with_context(|| cannot_write(output))?;
    let pending = PendingFile::create(output)?;
    pending.file().write_all(&bytes).with_context(|| cannot_write(output))?;
    pending.commit()
}
