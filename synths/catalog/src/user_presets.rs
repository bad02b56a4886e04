//! Presets in files: any one by its path, and those in the user's own folder.

use std::fmt::Display;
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

fn problem(path: &Path, cause: impl Display) -> PresetFileError {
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

/// An entry for each of the user's files, in the order of their names, so that a broken one hides no
/// other. No two presets have the same name. It reads the disk, so keep it off the audio thread.
pub fn user_presets(instrument: &'static Descriptor) -> Vec<Result<UserPreset, PresetFileError>> {
    let Some(folder) = user_preset_folder(instrument) else { return Vec::new() };
    let mut paths: Vec<_> = match fs::read_dir(&folder) {
        Ok(entries) => entries.flatten().map(|entry| entry.path()).filter(|path| is_preset(path)).collect(),
        Err(error) if error.kind() == io::ErrorKind::NotFound => Vec::new(),
        Err(error) => return vec![Err(problem(&folder, error))],
    };
    paths.sort_by_cached_key(|path| (file_name(path).to_lowercase(), path.clone()));

    let mut names: Vec<String> = Vec::new();
    let load = |path: PathBuf| {
        let mut preset = read(&path, &[instrument])?;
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

/// Hidden files are left out, since macOS writes a `._` twin of every file to foreign disks.
fn is_preset(path: &Path) -> bool {
    let is_toml = path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("toml"));
    is_toml && !file_name(path).starts_with('.') && path.is_file()
}
