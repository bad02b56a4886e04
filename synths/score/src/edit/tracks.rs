//! Edits of tracks, and of the settings of the mixer.

use std::path::Path;

use imago_core::Descriptor;

use super::draft::quoted;
use super::{Change, Outcome, check_name, free_name, numbered, written};
use crate::limits::MOST_NAME_LETTERS;
use crate::model::Material;
use crate::phrase::Part;
use crate::{Bus, Section, Source, Target, Track};

impl Track {
    /// The keys that it holds, unless it plays a phrase or a stem.
    pub fn keys(&self) -> Option<&[u8]> {
        if let Material::Instrument { part: Part::Keys(keys), .. } = &self.material {
            Some(keys)
        } else {
            None
        }
    }

    /// The path of its table.
    pub(super) fn table(&self) -> [&str; 2] {
        [if self.cue.is_some() { "vignettes" } else { "tracks" }, &self.name]
    }
}

impl<'a> Change<'a> {
    fn track(&self, number: usize) -> Result<&'a Track, String> {
        numbered(&self.piece.tracks, number, "track")
    }

    fn track_names(&self) -> Vec<&'a str> {
        let piece = self.piece;
        piece.sections().map(|section| piece.section_name(section)).chain([Bus::Dry.name()]).collect()
    }

    pub(super) fn check_target(&self, target: Target) -> Outcome {
        if let Section::Mixer(track) | Section::Instrument(track) = target.section {
            self.track(track)?;
        }
        numbered(self.piece.settings(target.section).table, target.index, "setting").map(drop)
    }

    pub(super) fn set(&mut self, target: Target, value: f32) -> Outcome {
        self.check_target(target)?;
        let param = self.piece.param(target);
        let value = written(param, value);
        match target.section {
            Section::Mixer(track) => self.set_on_track(self.track(track)?, param.id, Some(&value)),
            Section::Instrument(track) => {
                let [kind, name] = self.track(track)?.table();
                if !self.draft.has(&[kind, name, "params"]) {
                    self.draft.set(&[kind, name, "params"], 2, "{}");
                }
                self.draft.set(&[kind, name, "params", param.id], 2, &value);
            }
            shared => self.draft.set(&[self.piece.section_name(shared), param.id], 1, &value),
        }
        Ok(())
    }

    /// Writes one key of a track's table, or removes it.
    pub(super) fn set_on_track(&mut self, track: &Track, key: &str, value: Option<&str>) {
        let [kind, name] = track.table();
        match value {
            Some(value) => self.draft.set(&[kind, name, key], 2, value),
            None => self.draft.remove(&[kind, name, key]),
        }
    }

    pub(super) fn add_track(&mut self, instrument: &Descriptor) {
        let name = free_name(instrument.id, &self.track_names());
        self.draft.set(&["tracks", &name, "instrument"], 2, &quoted(instrument.id));
    }

    pub(super) fn add_stem(&mut self, file: &str, control: Option<usize>) -> Outcome {
        let stem = Path::new(file).file_stem().unwrap_or_default().to_string_lossy().to_lowercase();
        let words: Vec<_> =
            stem.split(|letter: char| !letter.is_alphanumeric()).filter(|word| !word.is_empty()).collect();
        let wanted: String = words.join("_").chars().take(MOST_NAME_LETTERS - "_99".len()).collect();
        let name = free_name(if wanted.is_empty() { "stem" } else { &wanted }, &self.track_names());
        let kind = if control.is_some() { "vignettes" } else { "tracks" };
        self.draft.set(&[kind, &name, "stem"], 2, &quoted(file));
        if let Some(control) = control {
            self.draft.set(&[kind, &name, "control"], 2, &quoted(&self.control(control)?.name));
        }
        Ok(())
    }

    pub(super) fn remove_track(&mut self, number: usize) -> Outcome {
        let track = self.track(number)?;
        for control in &self.piece.controls {
            self.draft.remove(&["sheets", &control.name, &track.name]);
        }
        self.draft.remove(&track.table());
        Ok(())
    }

    pub(super) fn rename_track(&mut self, number: usize, name: &str) -> Outcome {
        let track = self.track(number)?;
        check_name(name, &track.name, &self.track_names())?;
        for control in &self.piece.controls {
            self.draft.rename(&["sheets", &control.name, &track.name], name);
        }
        self.draft.rename(&track.table(), name);
        Ok(())
    }

    pub(super) fn set_preset(&mut self, number: usize, preset: Option<&str>) -> Outcome {
        let track = self.track(number)?;
        self.set_on_track(track, "preset", preset.map(quoted).as_deref());
        self.set_on_track(track, "params", None);
        // A patch would stand in for the preset's own. A sample is no part of a preset, and stays.
        self.set_on_track(track, "patch", None);
        Ok(())
    }

    pub(super) fn set_file(&mut self, number: usize, file: Option<&str>) -> Outcome {
        let track = self.track(number)?;
        let Source::Instrument { descriptor: Descriptor { attachment: Some(kind), .. }, .. } = track.source
        else {
            return Err(format!("`{}` takes no sample or patch", track.name));
        };
        self.set_on_track(track, kind.noun, file.map(quoted).as_deref());
        Ok(())
    }

    pub(super) fn set_keys(&mut self, number: usize, keys: &str) -> Outcome {
        let keys = keys.split([' ', ',']).filter(|key| !key.is_empty());
        let keys: Vec<_> =
            keys.map(|key| key.parse::<u8>().map_or_else(|_| quoted(key), |key| key.to_string())).collect();
        self.set_on_track(self.track(number)?, "keys", Some(&format!("[{}]", keys.join(", "))));
        Ok(())
    }
}
