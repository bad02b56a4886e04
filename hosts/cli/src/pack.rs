//! `imago pack`: a score as a project saves it, which a game can load from memory.

use std::path::Path;

use anyhow::{Context, Result, anyhow};
use imago_catalog::SCORE;
use imago_core::{Attachment, file};

use crate::output::{cannot_write, ensure_distinct};
use crate::subject::warn;

pub fn run(input: &Path, output: &Path) -> Result<()> {
    let kind = SCORE.attachment.context("Score takes no file")?;
    let score = Attachment::import(&kind, input).map_err(|cause| anyhow!("{}: {cause}", input.display()))?;
    warn(input, score.warnings());
    ensure_distinct(output, input)?;
    score.content().source_files().iter().try_for_each(|source| ensure_distinct(output, source))?;
    file::write_whole(output, &score.to_bytes()).with_context(|| cannot_write(output))
}
