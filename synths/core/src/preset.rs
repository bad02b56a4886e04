//! A named sound, stored as versioned TOML.

use std::fmt::Write;

use toml::{Table, Value};

use crate::text::same_name;
use crate::{Descriptor, Param, ParamKind};

const VERSION: i64 = 1;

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

    /// Reads a preset for one of `instruments`.
    pub fn parse(text: &str, instruments: &[&'static Descriptor]) -> Result<Self, PresetError> {
        let file: Table = text.parse().map_err(|error: toml::de::Error| PresetError(error.to_string()))?;
        if file.get("version").and_then(Value::as_integer) != Some(VERSION) {
            return Err(PresetError(format!("expected `version = {VERSION}`")));
        }
        let field = |key: &str| file.get(key).and_then(Value::as_str).unwrap_or_default().to_owned();
        let id = field("instrument");
        let instrument = instruments.iter().find(|instrument| same_name(instrument.id, &id));
        let instrument = instrument.ok_or_else(|| PresetError(format!("there is no instrument `{id}`")))?;
        let mut preset = Self::new(instrument, &field("name"));
        preset.category = field("category");
        preset.description = field("description");
        for (id, value) in file.get("params").and_then(Value::as_table).into_iter().flatten() {
            let index = instrument.find_param(id).map_err(|error| PresetError(error.to_string()))?;
            let text = value.as_str().map_or_else(|| value.to_string(), str::to_owned);
            preset.values[index] =
                instrument.params[index].parse(&text).map_err(|error| PresetError(error.to_string()))?;
        }
        Ok(preset)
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
