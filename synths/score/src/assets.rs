//! The files and presets that a score names, and how they are found.

use std::hash::{DefaultHasher, Hasher};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use imago_core::text::{self, nearest, same_name};
use imago_core::{Attachment, Descriptor, Preset, file};

use crate::library::Shelf;
use crate::limits::{MOST_FILE_BYTES, MOST_STEM_FRAMES};
use crate::phrase::{self, Step};
use crate::recording::{Recording, too_long};

#[derive(Clone)]
pub(crate) struct Asset {
    /// As the text spells it.
    pub name: String,
    pub held: Held,
}

#[derive(Clone)]
pub(crate) enum Held {
    Stem(Arc<[u8]>, Arc<Recording>),
    Midi(Arc<[u8]>, Arc<[Step]>),
    /// With the fingerprint of the file, if that is known.
    Import(&'static Descriptor, Loaded, Option<u64>),
    Preset(&'static Descriptor, Arc<[f32]>, Option<Loaded>),
}

/// An instrument's sample or patch. Two with one fingerprint sound the same.
#[derive(Clone, Debug)]
pub(crate) struct Loaded {
    pub attachment: Attachment,
    pub fingerprint: u64,
    bytes: usize,
}

/// What is asked for.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Role {
    Stem,
    Midi,
    /// The file of the instrument with this id.
    Import(&'static str),
    Preset(&'static str),
}

/// When a finder may go to the disk.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Disk {
    Never,
    ForNew,
    ForAll,
}

pub(crate) struct Finder<'a> {
    pub shelf: Shelf,
    pub folder: Option<&'a Path>,
    /// Those of an earlier version.
    known: &'a [Asset],
    disk: Disk,
    pub found: Vec<Asset>,
}

impl Loaded {
    pub fn new(attachment: Attachment) -> Self {
        let bytes = attachment.to_bytes();
        Self { attachment, fingerprint: fingerprint(&bytes), bytes: bytes.len() }
    }
}

pub(crate) fn fingerprint(bytes: &[u8]) -> u64 {
    let mut hasher = DefaultHasher::new();
    hasher.write(bytes);
    hasher.finish()
}

fn too_large() -> String {
    format!("a score's files may take {} MiB in all", MOST_FILE_BYTES >> 20)
}

fn is_preset_file(name: &str) -> bool {
    file::extension(Path::new(name)) == "toml"
}

/// The frames that are left for further stems.
pub(crate) fn stem_room(assets: &[Asset]) -> usize {
    MOST_STEM_FRAMES.saturating_sub(assets.iter().map(|asset| asset.held.stem_frames()).sum())
}

impl Held {
    pub fn stem(bytes: Arc<[u8]>, room: usize) -> Result<Self, String> {
        Ok(Self::Stem(Arc::clone(&bytes), Arc::new(Recording::decode(bytes, room)?)))
    }

    pub fn midi(bytes: Arc<[u8]>) -> Result<Self, String> {
        Ok(Self::Midi(Arc::clone(&bytes), phrase::from_midi(&bytes)?.into()))
    }

    fn role(&self) -> Role {
        match self {
            Self::Stem(..) => Role::Stem,
            Self::Midi(..) => Role::Midi,
            Self::Import(instrument, ..) => Role::Import(instrument.id),
            Self::Preset(instrument, ..) => Role::Preset(instrument.id),
        }
    }

    fn stem_frames(&self) -> usize {
        if let Self::Stem(_, recording) = self { recording.frames.len() } else { 0 }
    }

    fn saved_bytes(&self) -> usize {
        match self {
            Self::Stem(bytes, _) | Self::Midi(bytes, _) => bytes.len(),
            Self::Import(_, loaded, _) | Self::Preset(_, _, Some(loaded)) => loaded.bytes,
            Self::Preset(..) => 0,
        }
    }
}

impl Asset {
    pub fn is_file(&self) -> bool {
        !matches!(self.held, Held::Preset(..)) || is_preset_file(&self.name)
    }

    pub fn file_bytes(&self) -> Option<&[u8]> {
        if let Held::Stem(bytes, _) | Held::Midi(bytes, _) = &self.held { Some(bytes) } else { None }
    }
}

impl<'a> Finder<'a> {
    pub fn new(shelf: Shelf, folder: Option<&'a Path>, known: &'a [Asset], disk: Disk) -> Self {
        Self { shelf, folder, known, disk, found: Vec::new() }
    }

    /// What a name stands for, held as its role says. An error leaves the name to the caller.
    pub fn find(&mut self, role: Role, name: &str) -> Result<Held, String> {
        let among = |assets: &[Asset]| {
            assets
                .iter()
                .find(|asset| asset.name == name && asset.held.role() == role)
                .map(|it| it.held.clone())
        };
        if let Some(held) = among(&self.found) {
            return Ok(held);
        }
        let held = match among(self.known) {
            Some(held) if self.disk != Disk::ForAll => held,
            earlier => self.fetch(role, name, earlier)?,
        };
        if held.stem_frames() > stem_room(&self.found) {
            return Err(too_long());
        }
        if self.found.iter().map(|asset| asset.held.saved_bytes()).sum::<usize>() + held.saved_bytes()
            > MOST_FILE_BYTES
        {
            return Err(too_large());
        }
        self.found.push(Asset { name: name.into(), held: held.clone() });
        Ok(held)
    }

    fn fetch(&self, role: Role, name: &str, earlier: Option<Held>) -> Result<Held, String> {
        let instrument =
            |id| (self.shelf.instruments)().into_iter().find(|it| it.id == id).ok_or("no such instrument");
        if let Role::Preset(id) = role {
            let preset = self.preset(instrument(id)?, name)?;
            return Ok(Held::Preset(
                preset.instrument,
                preset.values.into(),
                preset.attachment.map(Loaded::new),
            ));
        }
        let path = self.path(name)?;
        let bytes = file::read_up_to(&path, MOST_FILE_BYTES).map_err(|error| error.to_string())?;
        if bytes.len() > MOST_FILE_BYTES {
            return Err(too_large());
        }
        match (role, earlier) {
            (_, Some(held @ (Held::Stem(..) | Held::Midi(..)))) if matches!(&held, Held::Stem(old, _) | Held::Midi(old, _) if **old == *bytes) => {
                Ok(held)
            }
            (_, Some(held @ Held::Import(_, _, Some(old)))) if old == fingerprint(&bytes) => Ok(held),
            (Role::Import(id), _) => {
                let instrument = instrument(id)?;
                let attachment =
                    Attachment::import(&instrument.attachment.ok_or("it takes no file")?, &path)?;
                Ok(Held::Import(instrument, Loaded::new(attachment), Some(fingerprint(&bytes))))
            }
            (Role::Midi, _) => Held::midi(bytes.into()),
            _ => Held::stem(bytes.into(), stem_room(&self.found)),
        }
    }

    fn path(&self, name: &str) -> Result<PathBuf, String> {
        // So that a score from Windows opens anywhere.
        let path = PathBuf::from(name.replace('\\', "/"));
        let path = match self.folder {
            _ if self.disk == Disk::Never => return Err("it is not stored with the score".into()),
            Some(folder) => folder.join(path),
            None if path.is_absolute() => path,
            None => {
                return Err(
                    "the score has no folder to find it in; save the score, or give a whole path".into()
                );
            }
        };
        if path.is_file() { Ok(path) } else { Err(format!("there is no file {}", path.display())) }
    }

    fn preset(&self, instrument: &'static Descriptor, name: &str) -> Result<Preset, String> {
        if is_preset_file(name) {
            let path = self.path(name)?;
            let text = text::read(&path).map_err(|error| error.to_string())?;
            return Preset::parse_in(path.parent(), &text, &[instrument]).map_err(|error| error.to_string());
        }
        let mut all = (self.shelf.presets)(instrument, self.disk != Disk::Never);
        if let Some(index) = all.iter().rposition(|preset| same_name(&preset.name, name)) {
            return Ok(all.swap_remove(index));
        }
        Err(match nearest(name, all.iter().map(|preset| preset.name.as_str())) {
            Some(near) => format!("{} has none of that name; did you mean `{near}`?", instrument.name),
            None => format!(
                "{} has none of that name; `imago presets {}` lists them",
                instrument.name, instrument.id
            ),
        })
    }
}
