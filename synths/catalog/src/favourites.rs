//! The names of the presets that the user has starred, in a hidden file beside the user's own.

use std::fs;
use std::path::PathBuf;

use imago_core::file;
use imago_core::text::{self, same_name};
use toml::{Table, Value};

use crate::user_presets::problem;
use crate::{PresetFileError, PresetFolder};

const VERSION: i64 = 1;

impl PresetFolder {
    /// The names of the starred presets, the factory's among them.
    pub fn favourites(&self) -> Result<Vec<String>, PresetFileError> {
        let path = self.favourites_file();
        if !path.exists() {
            return Ok(Vec::new());
        }
        let text = text::read(&path).map_err(|error| problem(&path, error))?;
        names_in(&text).ok_or_else(|| problem(&path, "it is damaged, or from a newer Imago"))
    }

    /// Starts from what is on the disk, which other instances write too. A file that cannot be read is left alone.
    pub fn set_favourite(&self, name: &str, is_favourite: bool) -> Result<(), PresetFileError> {
        let mut names = self.favourites()?;
        names.retain(|other| !same_name(other, name));
        names.extend(is_favourite.then(|| name.into()));
        let (path, text) =
            (self.favourites_file(), format!("version = {VERSION}\nnames = {}\n", Value::from(names)));
        let written = fs::create_dir_all(&self.path).and_then(|()| file::write_whole(&path, text.as_bytes()));
        written.map_err(|error| problem(&path, error))
    }

    fn favourites_file(&self) -> PathBuf {
        self.path.join(".favourites.toml")
    }
}

fn names_in(text: &str) -> Option<Vec<String>> {
    let file: Table = text.parse().ok()?;
    let get = |wanted: &str| file.iter().find(|(key, _)| same_name(key, wanted)).map(|(_, value)| value);
    get("version")?.as_integer().filter(|&version| version == VERSION)?;
    get("names")?.as_array()?.iter().map(|name| name.as_str().map(String::from)).collect()
}
