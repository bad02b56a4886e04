//! A named sound, stored as versioned TOML.

mod read;
#[cfg(test)]
mod tests;

use std::fmt::Write;

use toml::Value;

use crate::{Descriptor, Param, ParamKind};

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
}

/// Why a text is not a preset.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[error("{0}")]
pub struct PresetError(String);

impl Preset {
    /// The table's defaults under a name.
    pub fn new(instrument: &'static Descriptor, name: &str) -> Self {
        let (category, description) = (String::new(), String::new());
        Self { instrument, name: name.into(), category, description, values: instrument.defaults() }
    }

    /// Reads a preset for one of `instruments`. An error names the line, and leaves the file to the caller.
    pub fn parse(text: &str, instruments: &[&'static Descriptor]) -> Result<Self, PresetError> {
        read::preset(text, instruments)
    }

    /// The index and value of each parameter that loading the preset sets.
    pub fn settings(&self) -> impl Iterator<Item = (usize, f32)> {
        self.values.iter().copied().enumerate().filter(|&(index, _)| self.instrument.params[index].in_presets)
    }

    /// The preset as a file.
    pub fn to_toml(&self) -> String {
        let mut text = format!("version = {VERSION}\ninstrument = \"{}\"\n", self.instrument.id);
        for (key, value) in
            [("name", &self.name), ("category", &self.category), ("description", &self.description)]
        {
            let _ = writeln!(text, "{key} = {}", Value::from(value.as_str()));
        }
        text.push_str("\n[params]\n");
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
