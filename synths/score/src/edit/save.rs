//! Saving a score so that it still finds its files.

use std::fs;
use std::path::{Component, Path, PathBuf};

use imago_core::{Attachment, Descriptor, Preset, file};

use super::draft::{Draft, quoted};
use crate::Score;
use crate::assets::{Asset, Disk, Finder, Held};

/// The keys whose values may name a file.
const FILE_KEYS: [&str; 5] = ["stem", "midi", "sample", "patch", "preset"];

impl Score {
    /// Writes the text, and returns the score as it now lies there. Names of files are changed to lead from
    /// the new folder. What only a project held goes into a folder beside it, and replaces nothing.
    pub fn save(&self, path: &Path) -> Result<Self, String> {
        let path = std::path::absolute(path).map_err(|error| error.to_string())?;
        let folder = path.parent().ok_or("it is a folder")?;
        let pending = file::Pending::create(&path).map_err(cannot_write)?;
        let (mut assets, mut copies) = (self.assets.clone(), Vec::new());
        for asset in assets.iter_mut().filter(|asset| asset.is_file()) {
            let named = PathBuf::from(asset.name.replace('\\', "/"));
            let source = self.folder().map_or(named.clone(), |folder| folder.join(&named));
            let here = folder.join(&named);
            let place = if source.is_absolute() && source.is_file() {
                source
            } else if here.is_file() && asset.file_bytes().is_none_or(|bytes| holds(&here, bytes)) {
                here.clone()
            } else {
                let (name, bytes) = contents(asset, &named)?;
                let place = free_place(&path, &name, &bytes, &copies);
                copies.push((place.clone(), bytes));
                place
            };
            if is_same_file(&place, &path) {
                return Err(format!("the score plays `{}`; choose another name", asset.name));
            }
            if !is_same_file(&place, &here) {
                asset.name = spelling(&place, Some(folder))?;
            }
        }

        let saved =
            Score::new(&self.renamed(&assets)?, Finder::new(self.shelf, Some(folder), &assets, Disk::ForNew));
        let saved = saved.map_err(|error| error.cause)?;
        for (place, bytes) in copies {
            place.parent().map_or(Ok(()), fs::create_dir_all).map_err(cannot_write)?;
            file::write_whole(&place, &bytes).map_err(cannot_write)?;
        }
        std::io::Write::write_all(&mut pending.file(), saved.text().as_bytes()).map_err(cannot_write)?;
        pending.commit().map_err(cannot_write)?;
        Ok(saved)
    }

    /// The text, with the names that its assets have been given.
    fn renamed(&self, assets: &[Asset]) -> Result<String, String> {
        let (mut draft, mut changes) = (Draft::new(self.text()), Vec::new());
        let tables = self.piece().tracks.iter().map(|track| track.table().to_vec()).chain([vec!["wobble"]]);
        for path in tables.flat_map(|table| FILE_KEYS.map(|key| [&table[..], &[key]].concat())) {
            let Some(span) = draft.find(&path).and_then(|entry| entry.value.clone()) else { continue };
            let value: toml::Value =
                draft.text[span.clone()].parse().map_err(|_| "a file's name is not text")?;
            let asset =
                self.assets.iter().zip(assets).find(|(old, _)| Some(old.name.as_str()) == value.as_str());
            changes.extend(
                asset.filter(|(old, new)| old.name != new.name).map(|(_, new)| (span, quoted(&new.name))),
            );
        }
        draft.splice(changes);
        Ok(draft.text)
    }
}

fn cannot_write(error: std::io::Error) -> String {
    format!("it cannot be written: {error}")
}

fn holds(path: &Path, bytes: &[u8]) -> bool {
    file::read_up_to(path, bytes.len()).is_ok_and(|found| found == bytes)
}

fn is_same_file(one: &Path, other: &Path) -> bool {
    fs::canonicalize(one).is_ok_and(|one| fs::canonicalize(other).is_ok_and(|other| one == other))
}

/// A name and bytes for the file of an asset whose own is gone.
fn contents(asset: &Asset, named: &Path) -> Result<(PathBuf, Vec<u8>), String> {
    let name = Path::new(named.file_name().unwrap_or("file".as_ref()));
    let as_preset = |instrument: &'static Descriptor, values: Vec<f32>, attachment: Option<Attachment>| {
        let mut preset = Preset::new(instrument, &name.file_stem().unwrap_or_default().to_string_lossy());
        (preset.values, preset.attachment) = (values, attachment);
        Ok((name.with_extension("toml"), preset.to_toml().map_err(|error| error.to_string())?.into_bytes()))
    };
    match &asset.held {
        Held::Stem(bytes, _) | Held::Midi(bytes, _) => Ok((name.into(), bytes.to_vec())),
        Held::Preset(instrument, values, loaded) => {
            as_preset(instrument, values.to_vec(), loaded.as_ref().map(|loaded| loaded.attachment.clone()))
        }
        Held::Import(instrument, loaded, _)
            if instrument.attachment.is_some_and(|kind| kind.presets.is_some()) =>
        {
            as_preset(instrument, instrument.defaults(), Some(loaded.attachment.clone()))
        }
        Held::Import(..) => Err(format!(
            "`{}` is not found from there; save where it is, or load it again on its track's panel",
            asset.name
        )),
    }
}

/// A path in the score's own folder of files that is free, or has these bytes already.
fn free_place(score: &Path, name: &Path, bytes: &[u8], planned: &[(PathBuf, Vec<u8>)]) -> PathBuf {
    let folder =
        score.with_file_name(format!("{} files", score.file_stem().unwrap_or_default().to_string_lossy()));
    let numbered = (2_u64..).map(|number| folder.join(format!("{number} {}", name.display())));
    let is_free = |place: &PathBuf| {
        planned.iter().all(|(other, _)| other != place)
            && (place.symlink_metadata().is_err() || holds(place, bytes))
    };
    std::iter::once(folder.join(name)).chain(numbered).find(is_free).unwrap_or_default()
}

/// How a score in `folder` names a file: from there if it can, and with `/` on every system.
pub(super) fn spelling(file: &Path, folder: Option<&Path>) -> Result<String, String> {
    let file = std::path::absolute(file).map_err(|error| error.to_string())?;
    let text = |path: &Path| path.to_str().map(String::from).ok_or("a score cannot spell that file's name");
    let Some(folder) = folder else { return Ok(text(&file)?) };
    let way = match file.strip_prefix(folder) {
        Ok(inside) if inside.components().all(|part| part != Component::ParentDir) => Some(inside.to_owned()),
        _ => way_up_and_down(folder, &file),
    };
    let Some(way) = way else { return Ok(text(&file)?) };
    Ok(text(&way)?.replace(std::path::MAIN_SEPARATOR, "/"))
}

/// `None` between drives. Links are followed first, since `..` leads out of where a link points.
fn way_up_and_down(folder: &Path, file: &Path) -> Option<PathBuf> {
    let (from, to) = (fs::canonicalize(folder).ok()?, fs::canonicalize(file.parent()?).ok()?);
    let (ups, down) =
        from.ancestors().enumerate().find_map(|(ups, above)| Some((ups, to.strip_prefix(above).ok()?)))?;
    Some(
        std::iter::repeat_n(Component::ParentDir, ups)
            .collect::<PathBuf>()
            .join(down)
            .join(file.file_name()?),
    )
}
