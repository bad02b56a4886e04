//! A named sound, stored as versioned TOML.

mod read;
#[cfg(test)]
mod tests;

use std::fmt::Write;
use std::path::Path;

use toml::Value;

use crate::{Attachment, Descriptor, Param, ParamKind};

const VERSION: u32 = 1;

/// A value for every parameter of one instrument.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Preset {
    pub instrument: &'static Descriptor,
    pub name: String,
    pub category: String,
    pub description: String,
    /// In the table's order. What the file leaves out has its default.
    pub values: Vec<f32>,
    /// For an instrument with a [`PresetForm`](crate::PresetForm), where `None` is what is built in.
    pub attachment: Option<Attachment>,
}

/// Why a text is not a preset.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[error("{0}")]
pub struct PresetError(String);

impl Preset {
    /// The table's defaults under a name.
    pub fn new(instrument: &'static Descriptor, name: &str) -> Self {
        let (category, description) = (String::new(), String::new());
        Self {
            instrument,
            name: name.into(),
            category,
            description,
            values: instrument.defaults(),
            attachment: None,
        }
    }

    /// Reads a preset for one of `instruments`. An error names the line, and leaves the file to the caller.
    pub fn parse(text: &str, instruments: &[&'static Descriptor]) -> Result<Self, PresetError> {
        Self::parse_in(None, text, instruments)
    }

    /// The same for a text that may name other files, which are looked for in `folder`.
    pub fn parse_in(
        folder: Option<&Path>,
        text: &str,
        instruments: &[&'static Descriptor],
    ) -> Result<Self, PresetError> {
        match read::form(text, instruments) {
            Some(form) => (form.read)(text, folder).map_err(PresetError),
            None => read::preset(text, instruments, false),
        }
    }

    /// For a [`PresetForm`](crate::PresetForm): reads the keys that all presets have, and passes over others.
    pub fn parse_shared(text: &str, instrument: &'static Descriptor) -> Result<Self, PresetError> {
        read::preset(text, &[instrument], true)
    }

    /// The index and value of each parameter that loading the preset sets.
    pub fn settings(&self) -> impl Iterator<Item = (usize, f32)> {
        self.values.iter().copied().enumerate().filter(|&(index, _)| self.instrument.params[index].in_presets)
    }

    /// The preset as a file. Only one with an attachment can fail.
    pub fn to_toml(&self) -> Result<String, PresetError> {
        match self.instrument.preset_form() {
            Some(form) => (form.write)(self).map_err(PresetError),
            None => Ok(self.shared_toml("")),
        }
    }

    /// The keys that all presets have, with `content` between the names and the parameters.
    pub fn shared_toml(&self, content: &str) -> String {
        let mut text = format!("version = {VERSION}\ninstrument = \"{}\"\n", self.instrument.id);
        for (key, value) in
            [("name", &self.name), ("category", &self.category), ("description", &self.description)]
        {
            let _ = writeln!(text, "{key} = {}", Value::from(value.as_str()));
        }
        let _ = write!(text, "{content}\n[params]\n");
        for (index, value) in self.settings() {
            let param = &self.instrument.params[index];
            let _ = writeln!(text, "{} = {}", param.id, written(param, value));
        }
        text
    }
}

fn written(param: &Param, value: f32) -> String {
    match param.kind {
        ParamKind::Switch | ParamKind::Choice(_) => Value::from(param.format(value)).to_string(),
        ParamKind::Continuous | ParamKind::Integer => param.clamp(value).to_string(),
    }
}
