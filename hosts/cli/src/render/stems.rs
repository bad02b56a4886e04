//! `--stems`: a file for each of the parts that an instrument mixes.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use imago_core::file::extension;

use crate::args::RenderArgs;
use crate::output::{AudioWriter, Format, PendingFile, cannot_write};
use crate::subject::Subject;

/// A stem's frames that have been played and not yet written. They come earlier than the output's.
#[derive(Clone)]
pub struct Backlog {
    /// What is left of the latency.
    early_frames: usize,
    sides: [Vec<f32>; 2],
}

impl Backlog {
    pub fn new(latency_frames: usize) -> Self {
        Self { early_frames: latency_frames, sides: Default::default() }
    }

    pub fn push(&mut self, sides: [&[f32]; 2]) {
        let early = self.early_frames.min(sides[0].len());
        self.early_frames -= early;
        self.sides.iter_mut().zip(sides).for_each(|(kept, new)| kept.extend(&new[early..]));
    }
}

/// In the output's format, and none without the flag.
pub fn paths(subject: &Subject, args: &RenderArgs) -> Result<Vec<PathBuf>> {
    let Some(folder) = &args.stems else { return Ok(Vec::new()) };
    let names = subject.preset.attachment.as_ref().map(|it| it.content().stem_names()).unwrap_or_default();
    ensure!(
        !names.is_empty(),
        "--stems is for a score's file or preset, and {} has no stems",
        subject.title()
    );
    let paths: Vec<_> =
        names.iter().map(|name| folder.join(format!("{name}.{}", extension(&args.output)))).collect();
    let place = |path: &Path| {
        let path = std::path::absolute(path).ok()?;
        Some((
            path.parent()?.canonicalize().ok().or(path.parent().map(Path::to_owned)),
            path.file_name()?.to_ascii_lowercase(),
        ))
    };
    let is_taken = paths.iter().any(|path| place(path) == place(&args.output));
    ensure!(!is_taken, "{} is also a stem; choose another name for the output", args.output.display());
    Ok(paths)
}

/// Makes their folder if need be.
pub fn create(paths: &[PathBuf]) -> Result<Vec<PendingFile>> {
    if let Some(folder) = paths.first().and_then(|path| path.parent()) {
        std::fs::create_dir_all(folder).with_context(|| cannot_write(folder))?;
    }
    paths.iter().map(|path| PendingFile::create(path)).collect()
}

pub struct StemWriters<'a>(Vec<(&'a Path, AudioWriter<'a>)>);

impl<'a> StemWriters<'a> {
    pub fn new(paths: &'a [PathBuf], files: &'a [PendingFile], format: Format, rate_hz: u32) -> Result<Self> {
        let open = |(path, file): (&'a PathBuf, &'a PendingFile)| {
            Ok((
                path.as_path(),
                AudioWriter::new(file.file(), format, rate_hz).with_context(|| cannot_write(path))?,
            ))
        };
        paths.iter().zip(files).map(open).collect::<Result<_>>().map(Self)
    }

    /// Writes as many frames of each as the output has had.
    pub fn write(&mut self, backlogs: &mut [Backlog], frames: usize) -> Result<()> {
        for ((path, writer), Backlog { sides: [left, right], .. }) in self.0.iter_mut().zip(backlogs) {
            writer
                .write(left.drain(..frames).as_slice(), right.drain(..frames).as_slice())
                .with_context(|| cannot_write(path))?;
        }
        Ok(())
    }

    /// Tells how many samples an integer format had to clip.
    pub fn finish(self) -> Result<u64> {
        self.0.into_iter().map(|(path, writer)| writer.finish().with_context(|| cannot_write(path))).sum()
    }
}
