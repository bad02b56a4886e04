//! A score with all that it names: the content that the instrument plays and a project saves.

use std::fmt;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use imago_core::{Alias, Attachment, Content, Preset, text};

use crate::assets::{Asset, Disk, Finder};
use crate::library::Shelf;
use crate::{Bus, Library, Piece, ScoreError, Track, read, stored};

/// It never changes; an edit makes another, which shares its audio. Clones are cheap.
#[derive(Clone)]
pub struct Score {
    pub(crate) shelf: Shelf,
    text: Arc<str>,
    folder: Option<PathBuf>,
    pub(crate) piece: Arc<Piece>,
    pub(crate) assets: Vec<Asset>,
}

impl Score {
    /// Reads a score's text, and from `folder` the files that it names. With no folder it stays off the
    /// disk, and can name only factory presets.
    pub fn parse<L: Library>(text: &str, folder: Option<&Path>) -> Result<Self, ScoreError> {
        let disk = if folder.is_some() { Disk::ForAll } else { Disk::Never };
        Self::new(text, Finder::new(Shelf::of::<L>(), folder, &[], disk))
    }

    /// Reads a score's file. An error leaves its name to the caller.
    pub fn open<L: Library>(path: &Path) -> Result<Self, ScoreError> {
        Self::parse::<L>(&read_text(path)?, folder_of(path).as_deref())
    }

    /// What plays when nothing is attached: a small piece to start from.
    pub fn starter<L: Library>() -> Self {
        Self::parse::<L>(include_str!("starter.toml"), None).expect("the starter is a valid score")
    }

    pub(crate) fn new(text: &str, mut finder: Finder) -> Result<Self, ScoreError> {
        let piece = Arc::new(read::piece(text, &mut finder)?);
        let folder = finder.folder.map(Path::to_owned);
        Ok(Self { shelf: finder.shelf, text: text.into(), folder, piece, assets: finder.found })
    }

    /// The score of another text. It goes to the disk only for files and presets that this one does not hold.
    pub fn edited(&self, text: &str) -> Result<Self, ScoreError> {
        Self::new(text, Finder::new(self.shelf, self.folder(), &self.assets, Disk::ForNew))
    }

    /// The score that a file now holds. Everything is read again, but only what has changed is decoded again.
    pub fn reloaded(&self, path: &Path) -> Result<Self, ScoreError> {
        let folder = folder_of(path);
        Self::new(&read_text(path)?, Finder::new(self.shelf, folder.as_deref(), &self.assets, Disk::ForAll))
    }

    /// Reads the bytes that a project saves, or gives `None` if they are something else.
    pub fn unpack<L: Library>(bytes: &[u8]) -> Option<Result<Self, String>> {
        bytes.starts_with(stored::MARK).then(|| stored::restore(Shelf::of::<L>(), bytes))
    }

    /// The same score, which from now on looks for new files in another folder.
    pub fn in_folder(&self, folder: &Path) -> Self {
        Self { folder: Some(folder.to_owned()), ..self.clone() }
    }

    /// As it was written, comments and all, with `\n` for line endings.
    pub fn text(&self) -> &str {
        &self.text
    }

    pub fn piece(&self) -> &Piece {
        &self.piece
    }

    /// Where its files came from. A score from a project or from the factory has none.
    pub fn folder(&self) -> Option<&Path> {
        self.folder.as_deref()
    }

    /// Each file that it names, as the text spells it. Of stems and MIDI files it also has the bytes.
    pub fn files(&self) -> impl Iterator<Item = (&str, Option<&[u8]>)> {
        self.assets
            .iter()
            .filter(|asset| asset.is_file())
            .map(|asset| (asset.name.as_str(), asset.file_bytes()))
    }

    pub fn attachment(&self, name: &str) -> Attachment {
        Attachment::new(name, Arc::new(self.clone()))
    }

    /// The score attached, with every control at its default.
    pub fn preset(&self) -> Preset {
        let (piece, descriptor) = (self.piece(), (self.shelf.score)());
        let mut preset = Preset::new(descriptor, &piece.name);
        (preset.category, preset.description) = (piece.category.clone(), piece.description.clone());
        for (index, control) in piece.controls.iter().enumerate() {
            // To the digits that a host keeps.
            preset.values[index] = descriptor.params[index].denormalize(control.to_slot(control.default));
        }
        preset.values[crate::params::OUTPUT].copy_from_slice(&piece.params.values);
        if let Some((index, seed)) = descriptor.index_of("seed").zip(piece.seed) {
            preset.values[index] = seed as f32;
        }
        preset.attachment = Some(self.attachment(&piece.name));
        preset
    }
}

fn read_text(path: &Path) -> Result<String, ScoreError> {
    text::read(path).map_err(ScoreError::nowhere)
}

fn folder_of(path: &Path) -> Option<PathBuf> {
    std::path::absolute(path).ok()?.parent().map(Path::to_owned)
}

impl Content for Score {
    fn to_bytes(&self) -> Vec<u8> {
        stored::write(self)
    }

    fn aliases(&self) -> Vec<Alias> {
        let controls = self.piece.controls.iter().enumerate();
        controls
            .map(|(index, it)| Alias::new(index, &it.name, &it.description, it.min..=it.max, it.default))
            .collect()
    }

    fn stem_names(&self) -> Vec<String> {
        let tracks = self.piece.tracks.iter().map(|track| track.name.as_str());
        tracks.chain(Bus::ALL.map(Bus::name)).map(String::from).collect()
    }

    fn warnings(&self) -> Vec<String> {
        let of_track = |track: &Track| -> Vec<String> {
            let warnings = track.attachment().into_iter().flat_map(Attachment::warnings);
            warnings.map(|warning| format!("track `{}`: {warning}", track.name)).collect()
        };
        self.piece.tracks.iter().flat_map(of_track).collect()
    }

    fn source_files(&self) -> Vec<PathBuf> {
        self.files().map(|(name, _)| self.folder().unwrap_or(Path::new("")).join(name)).collect()
    }
}

impl fmt::Debug for Score {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        self.piece.name.fmt(formatter)
    }
}
