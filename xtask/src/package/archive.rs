//! Archives that unpack into one folder. They take no tool from the system.

use std::fs::{self, File};
use std::io::Write;
use std::path::Path;

use anyhow::{Context, Result};
use flate2::Compression;
use flate2::write::GzEncoder;
use zip::ZipWriter;
use zip::write::SimpleFileOptions;

use crate::replace::files_in;

pub(super) fn tar(folder: &Path, archive: &Path) -> Result<()> {
    let mut builder = tar::Builder::new(GzEncoder::new(File::create(archive)?, Compression::default()));
    // Leaves out who built it.
    builder.mode(tar::HeaderMode::Deterministic);
    builder.append_dir_all(folder.file_name().context("no folder name")?, folder)?;
    builder.into_inner()?.finish()?;
    Ok(())
}

pub(super) fn zip(folder: &Path, archive: &Path) -> Result<()> {
    let (mut writer, top) =
        (ZipWriter::new(File::create(archive)?), folder.file_name().context("no folder name")?);
    for file in files_in(folder)? {
        writer.start_file(format!("{}/{file}", top.display()), SimpleFileOptions::default())?;
        writer.write_all(&fs::read(folder.join(file))?)?;
    }
    writer.finish()?;
    Ok(())
}
