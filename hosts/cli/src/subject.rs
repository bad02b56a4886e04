//! From the name that a user typed to the sound that it stands for.

use std::path::{Path, PathBuf};

use anyhow::{Result, bail, ensure};
use imago_catalog::{factory_presets, read_preset_file, user_presets};
use imago_core::text::{nearest, same_name};
use imago_core::{Alias, Attachment, Descriptor, Preset};
use imago_score::Score;

use crate::tell;

/// What is to be played: an instrument and its settings.
pub struct Subject {
    /// It has no name if it is the table's defaults.
    pub preset: Preset,
    /// The file that it came from, which no output may replace.
    pub file: Option<PathBuf>,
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
            None => Ok(Self { preset: Preset::new(instrument, ""), file: None }),
        }
    }

    fn from_file(path: &Path) -> Result<Self> {
        let name = path.display();
        let is_midi = matches!(crate::output::extension(path).as_str(), "mid" | "midi");
        ensure!(!is_midi, "{name} is a MIDI file; name an instrument, and add --midi {name}");
        let preset = read_preset_file(path)?;
        warn(path, preset.attachment.iter().flat_map(Attachment::warnings));
        Ok(Self { preset, file: Some(path.to_owned()) })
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

    /// The score that it plays, if it is one.
    pub fn score(&self) -> Option<Score> {
        let attached = self.preset.attachment.as_ref().and_then(|attachment| attachment.get().cloned());
        attached.or_else(|| {
            (self.instrument().id == imago_catalog::SCORE.id).then(Score::starter::<imago_catalog::Catalogue>)
        })
    }

    /// The names that its attachment gives to parameters.
    pub fn aliases(&self) -> Vec<Alias> {
        self.preset.attachment.iter().flat_map(|attachment| attachment.content().aliases()).collect()
    }

    pub fn title(&self) -> String {
        match self.preset.name.as_str() {
            "" => self.instrument().name.into(),
            name => format!("{} · {name}", self.instrument().name),
        }
    }
}

pub fn warn(path: &Path, warnings: impl IntoIterator<Item = String>) {
    for warning in warnings {
        tell(format_args!("warning: {}: {warning}", path.display()));
    }
}

pub fn find_instrument(typed: &str) -> Result<&'static Descriptor> {
    if let Some(instrument) = imago_catalog::find(typed) {
        return Ok(instrument);
    }
    match nearest(typed, imago_catalog::ALL.iter().map(|instrument| instrument.id)) {
        Some(id) => bail!("there is no instrument `{typed}`; did you mean `{id}`?"),
        None => bail!("there is no instrument `{typed}`; `imago list` names them"),
    }
}

/// The factory's presets and then the user's, which replace any of the same name. Warns of broken files.
pub fn named_presets(instrument: &'static Descriptor) -> Vec<Subject> {
    let mut all: Vec<_> =
        factory_presets(instrument).into_iter().map(|preset| Subject { preset, file: None }).collect();
    for found in user_presets(instrument) {
        match found {
            Ok(user) => {
                all.retain(|subject| !same_name(&subject.preset.name, &user.preset.name));
                all.push(Subject { preset: user.preset, file: Some(user.path) });
            }
            Err(problem) => tell(format_args!("warning: {problem}")),
        }
    }
    all
}
