//! From the name that a user typed to the sound that it stands for.

use std::path::{Path, PathBuf};

use anyhow::{Context, Error, Result, bail, ensure};
use imago_catalog::{PatchFile, factory_presets, read_preset_file, user_presets};
use imago_core::text::{nearest, same_name};
use imago_core::{Descriptor, Instrument, Preset, Setup};

use crate::tell;

/// What is to be played: an instrument and its settings.
pub struct Subject {
    /// It has no name if it is the table's defaults.
    pub preset: Preset,
    /// The file that it came from, which no output may replace.
    pub file: Option<PathBuf>,
    /// What the instrument plays in place of its own.
    patch: Option<PatchFile>,
}

impl Subject {
    /// An id wins over a file of the same name, which `./` reaches.
    pub fn find(what: &Path, preset_name: Option<&str>) -> Result<Self> {
        let typed = what.to_string_lossy();
        let is_id = imago_catalog::find(&typed).is_some();
        if !is_id && (what.is_file() || typed.contains(['.', '/', '\\'])) {
            ensure!(preset_name.is_none(), "--preset goes with an instrument's id, and {typed} is a file");
            return Self::from_file(what);
        }
        let instrument = find_instrument(&typed)?;
        match preset_name {
            Some(name) => Self::from_preset_name(instrument, name),
            None => Ok(Self { preset: Preset::new(instrument, ""), file: None, patch: None }),
        }
    }

    fn from_file(path: &Path) -> Result<Self> {
        let name = path.display();
        let is_midi = matches!(crate::output::extension(path).as_str(), "mid" | "midi");
        ensure!(!is_midi, "{name} is a MIDI file; name an instrument, and add --midi {name}");
        // A pipe can be read only once, and is taken for a preset.
        let patch = if path.is_file() { read_patch(path)? } else { None };
        let preset = match &patch {
            Some(patch) => {
                Preset::new(patch.descriptor(), &path.file_stem().unwrap_or_default().to_string_lossy())
            }
            None => read_preset_file(path)?,
        };
        Ok(Self { preset, file: Some(path.to_owned()), patch })
    }

    fn from_preset_name(instrument: &'static Descriptor, typed: &str) -> Result<Self> {
        let mut all = named_presets(instrument);
        if let Some(index) = all.iter().position(|subject| same_name(&subject.preset.name, typed)) {
            return Ok(all.swap_remove(index));
        }
        let hint = match nearest(typed, all.iter().map(|subject| subject.preset.name.as_str())) {
            _ if Path::new(typed).is_file() => "to play a preset file, give it in place of the id".into(),
            Some(name) => format!("did you mean `{name}`?"),
            None => format!("`imago presets {}` lists them", instrument.id),
        };
        bail!("{} has no preset `{typed}`; {hint}", instrument.name)
    }

    pub fn instrument(&self) -> &'static Descriptor {
        self.preset.instrument
    }

    /// A new instance, with its parameters still to be set.
    pub fn create(&self, setup: Setup) -> Result<Box<dyn Instrument>> {
        match self.patch.as_ref().zip(self.file.as_ref()) {
            Some((patch, path)) => {
                patch.create(setup).map_err(Error::msg).context(path.display().to_string())
            }
            None => Ok(self.instrument().create(setup)),
        }
    }

    pub fn title(&self) -> String {
        match self.preset.name.as_str() {
            "" => self.instrument().name.into(),
            name => format!("{} · {name}", self.instrument().name),
        }
    }
}

/// `None` for a file that is not a patch. Warns of what in a patch will not sound.
pub fn read_patch(path: &Path) -> Result<Option<PatchFile>> {
    let patch = PatchFile::read(path).map_err(Error::msg).context(path.display().to_string())?;
    for warning in patch.iter().flat_map(PatchFile::warnings) {
        tell(format_args!("warning: {}: {warning}", path.display()));
    }
    Ok(patch)
}

pub fn find_instrument(typed: &str) -> Result<&'static Descriptor> {
    if let Some(instrument) = imago_catalog::find(typed) {
        return Ok(instrument);
    }
    match nearest(typed, imago_catalog::playable().map(|instrument| instrument.id)) {
        Some(id) => bail!("there is no instrument `{typed}`; did you mean `{id}`?"),
        None => bail!("there is no instrument `{typed}`; `imago list` names them"),
    }
}

/// The factory's presets and then the user's, which replace any of the same name. Warns of broken files.
pub fn named_presets(instrument: &'static Descriptor) -> Vec<Subject> {
    let mut all: Vec<_> = factory_presets(instrument)
        .into_iter()
        .map(|preset| Subject { preset, file: None, patch: None })
        .collect();
    for found in user_presets(instrument) {
        match found {
            Ok(user) => {
                all.retain(|subject| !same_name(&subject.preset.name, &user.preset.name));
                all.push(Subject { preset: user.preset, file: Some(user.path), patch: None });
            }
            Err(problem) => tell(format_args!("warning: {problem}")),
        }
    }
    all
}
