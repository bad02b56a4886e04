//! Presets in files: any one by its path, and those in the user's own folder.

use std::fmt::Display;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::{env, fs, io};

use imago_core::text::{self, same_name};
use imago_core::{Descriptor, Preset, file};

/// A preset and the file that holds it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct UserPreset {
    pub preset: Preset,
    pub path: PathBuf,
}

/// Why a file gave no preset.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[error("{}: {cause}", path.display())]
pub struct PresetFileError {
    path: PathBuf,
    cause: String,
}

impl PresetFileError {
    /// The message with the file's name in place of its whole path.
    pub fn brief(&self) -> String {
        format!("{}: {}", self.path.file_name().unwrap_or_default().display(), self.cause)
    }
}

pub(crate) fn problem(path: &Path, cause: impl Display) -> PresetFileError {
    PresetFileError { path: path.to_owned(), cause: cause.to_string() }
}

/// Reads a preset for any instrument, or one of 4klang's files. One without a name takes its file's.
pub fn read_preset_file(path: &Path) -> Result<Preset, PresetFileError> {
    read(path, crate::ALL)
}

fn read(path: &Path, instruments: &[&'static Descriptor]) -> Result<Preset, PresetFileError> {
    let bytes = file::read_up_to(path, text::MAX_TEXT_BYTES).map_err(|error| problem(path, error))?;
    let mut preset = if imago_stack::is_4klang(path, &bytes) {
        imago_stack::read_preset(path, &bytes).map_err(|error| problem(path, error))?
    } else {
        let text = text::decode(&bytes).map_err(|error| problem(path, error))?;
        Preset::parse_in(path.parent(), &text, instruments).map_err(|error| problem(path, error))?
    };
    if preset.name.is_empty() {
        preset.name = file_name(path);
    }
    Ok(preset)
}

fn file_name(path: &Path) -> String {
    path.file_stem().unwrap_or_default().to_string_lossy().replace(char::is_control, " ")
}

/// Where the user keeps an instrument's presets: `Imago/presets/ID` in the system's per-user data folder,
/// or `ID` in the folder that `IMAGO_PRESETS` names. It need not exist.
pub fn user_preset_folder(instrument: &Descriptor) -> Option<PathBuf> {
    let chosen = env::var_os("IMAGO_PRESETS").filter(|folder| !folder.is_empty()).map(PathBuf::from);
    Some(chosen.or_else(|| Some(dirs::data_dir()?.join("Imago").join("presets")))?.join(instrument.id))
}

/// The [presets](PresetFolder::presets) in the user's own folder.
pub fn user_presets(instrument: &'static Descriptor) -> Vec<Result<UserPreset, PresetFileError>> {
    user_preset_folder(instrument).map_or_else(Vec::new, |path| PresetFolder::new(instrument, path).presets())
}

/// A folder of one instrument's presets, which need not exist. Its methods use the disk, so keep them off the
/// audio thread.
#[derive(Clone, Debug)]
pub struct PresetFolder {
    instrument: &'static Descriptor,
    pub(crate) path: PathBuf,
}

impl PresetFolder {
    pub fn new(instrument: &'static Descriptor, path: PathBuf) -> Self {
        Self { instrument, path }
    }

    /// An entry for each file, in the order of their names, so that a broken one hides no other. No two
    /// presets have the same name.
    pub fn presets(&self) -> Vec<Result<UserPreset, PresetFileError>> {
        let mut paths = match self.entries() {
            Ok(paths) => paths,
            Err(error) => return vec![Err(problem(&self.path, error))],
        };
        paths.retain(|path| is_preset(path));
        paths.sort_by_cached_key(|path| (file_name(path).to_lowercase(), path.clone()));

        let mut names: Vec<String> = Vec::new();
        let load = |path: PathBuf| {
            let mut preset = read(&path, &[self.instrument])?;
            // A copied file still holds the name of its original, so it goes by its own file name.
            let is_free = |name: &String| !names.iter().any(|taken| same_name(taken, name));
            let name = [preset.name.clone(), file_name(&path)].into_iter().find(is_free);
            preset.name =
                name.ok_or_else(|| problem(&path, format_args!("the name `{}` is taken", preset.name)))?;
            names.push(preset.name.clone());
            Ok(UserPreset { preset, path })
        };
        paths.into_iter().map(load).collect()
    }

    /// Writes a preset into a new file. If one here has its name, it goes over that one's file with
    /// `may_replace`, and otherwise nothing is written. Returns the preset as it will be read, if it was written.
    pub fn save(&self, preset: &Preset, may_replace: bool) -> Result<Option<UserPreset>, PresetFileError> {
        let here = |cause: &dyn Display| problem(&self.path, cause);
        let text = preset.to_toml().map_err(|error| here(&error))?;
        if text.len() > text::MAX_TEXT_BYTES {
            return Err(here(&text::TextError::TooLarge));
        }
        let preset =
            Preset::parse_in(Some(&self.path), &text, &[self.instrument]).map_err(|error| here(&error))?;
        if preset.name.is_empty() {
            return Err(here(&"a preset needs a name"));
        }
        let namesake =
            self.presets().into_iter().flatten().find(|it| same_name(&it.preset.name, &preset.name));
        let path = match namesake {
            Some(_) if !may_replace => return Ok(None),
            Some(UserPreset { path, .. }) => {
                file::write_whole(&path, text.as_bytes()).map_err(|error| problem(&path, error))?;
                path
            }
            None => self.write_new(&preset.name, &text).map_err(|error| here(&error))?,
        };
        Ok(Some(UserPreset { preset, path }))
    }

    fn write_new(&self, name: &str, text: &str) -> io::Result<PathBuf> {
        fs::create_dir_all(&self.path)?;
        let stem = file::portable_stem(name);
        // The folder may be copied to a disk that ignores letter case.
        let taken: Vec<String> = self.entries()?.iter().map(|path| file_name(path).to_lowercase()).collect();
        let numbered = (2..).map(|number| format!("{stem} {number}"));
        let free =
            [stem.clone()].into_iter().chain(numbered).find(|stem| !taken.contains(&stem.to_lowercase()));
        let path = self.path.join(free.unwrap_or_default() + ".toml");
        let pending = file::Pending::create(&path)?;
        pending.file().write_all(text.as_bytes())?;
        pending.commit_new().map(|()| path)
    }

    fn entries(&self) -> io::Result<Vec<PathBuf>> {
        match fs::read_dir(&self.path) {
            Ok(entries) => Ok(entries.flatten().map(|entry| entry.path()).collect()),
            Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(Vec::new()),
            Err(error) => Err(error),
        }
    }
}

/// Hidden files are left out, since macOS writes a `._` twin of every file to foreign disks.
fn is_preset(path: &Path) -> bool {
    let is_toml = path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("toml"));
    is_toml && !file_name(path).starts_with('.') && path.is_file()
}
