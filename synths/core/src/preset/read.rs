//! A preset from its text. Whatever is not understood is refused with its line, never skipped: a
//! misspelt key would otherwise be a different sound.

use std::fmt::Display;
use std::ops::Range;

use toml::Spanned;
use toml::de::{DeString, DeTable, DeValue};

use super::{Preset, PresetError, VERSION};
use crate::text::{line_at, nearest, same_name};
use crate::{Descriptor, PresetForm};

const KEYS: [&str; 6] = ["version", "instrument", "name", "category", "description", "params"];

type Entry<'a> = (&'a Spanned<DeString<'a>>, &'a Spanned<DeValue<'a>>);

/// The form of the instrument that a text names, if it has its own. That also gets to report slips of syntax.
pub(super) fn form(text: &str, instruments: &[&'static Descriptor]) -> Option<PresetForm> {
    let (file, _) = DeTable::parse_recoverable(text);
    let (_, id) = file.get_ref().iter().find(|(key, _)| same_name(key.get_ref(), "instrument"))?;
    let id = id.get_ref().as_str()?;
    instruments.iter().find(|instrument| same_name(instrument.id, id))?.preset_form()
}

pub(super) fn preset(
    text: &str,
    instruments: &[&'static Descriptor],
    has_own_keys: bool,
) -> Result<Preset, PresetError> {
    let source = Source(text);
    let file = DeTable::parse(text).map_err(|error| source.syntax_error(&error))?;
    let entries = in_file_order(file.get_ref());
    let find = |key: &str| entries.iter().copied().find(|(name, _)| same_name(name.get_ref(), key));
    let require =
        |key: &str| find(key).ok_or_else(|| PresetError(format!("not a preset: it has no `{key}`")));

    // The version comes first, since a later one may have other keys.
    source.check_version(require("version")?)?;
    let instrument = require("instrument").and_then(|entry| source.instrument(entry, instruments));
    // A wrong instrument explains any strange keys, and a strange key may explain a missing instrument.
    if !has_own_keys && (instrument.is_ok() || find("instrument").is_none()) {
        source.check_keys(&entries)?;
    }
    let mut preset = Preset::new(instrument?, "");
    let words = |key: &str| find(key).map_or(Ok(String::new()), |entry| source.scalar(entry));
    preset.name = one_line(&words("name")?);
    preset.category = one_line(&words("category")?);
    preset.description = words("description")?;
    if let Some(params) = find("params") {
        source.read_params(params, &mut preset)?;
    }
    Ok(preset)
}

fn in_file_order<'a>(table: &'a DeTable<'a>) -> Vec<Entry<'a>> {
    let mut entries: Vec<_> = table.iter().collect();
    entries.sort_by_key(|(key, _)| key.span().start);
    entries
}

/// Names go into menus, and lists of one a line.
pub(super) fn one_line(text: &str) -> String {
    let words = text.split(|letter: char| letter.is_whitespace() || letter.is_control());
    words.filter(|word| !word.is_empty()).collect::<Vec<_>>().join(" ")
}

/// A piece of the file, made short and safe for a message.
fn quoted(text: &str) -> String {
    format!("`{}`", one_line(text).chars().take(60).collect::<String>())
}

struct Source<'a>(&'a str);

impl Source<'_> {
    fn error(&self, place: Range<usize>, cause: impl Display) -> PresetError {
        PresetError(format!("line {}: {cause}", line_at(self.0, place.start)))
    }

    fn syntax_error(&self, error: &toml::de::Error) -> PresetError {
        let Some(place) = error.span() else { return PresetError(error.message().into()) };
        let line = self.0.lines().nth(line_at(self.0, place.start) - 1).unwrap_or_default();
        let cause = crate::text::odd_space(line).unwrap_or_else(|| error.message().into());
        self.error(place, format_args!("{} is not TOML: {cause}", quoted(line)))
    }

    /// A single value as the text that a user would type for it.
    fn scalar(&self, (key, value): Entry) -> Result<String, PresetError> {
        match value.get_ref() {
            DeValue::String(text) => Ok(text.to_string()),
            DeValue::Integer(number) => match i64::from_str_radix(number.as_str(), number.radix()) {
                Ok(number) => Ok(number.to_string()),
                Err(error) => Err(self.error(value.span(), error)),
            },
            DeValue::Float(number) => Ok(number.as_str().into()),
            DeValue::Boolean(switch) => Ok(switch.to_string()),
            other => {
                let (name, kind) = (quoted(key.get_ref()), other.type_str());
                Err(self.error(
                    key.span(),
                    format_args!("{name} takes a number or a text, and has the type {kind}"),
                ))
            }
        }
    }

    fn check_version(&self, entry: Entry) -> Result<(), PresetError> {
        let version = self.scalar(entry)?;
        let cause = match version.trim().parse::<f64>() {
            Ok(number) if number == f64::from(VERSION) => return Ok(()),
            Ok(number) if number > f64::from(VERSION) => "is from a newer Imago",
            _ => "is unknown",
        };
        let version = quoted(&version);
        Err(self.error(entry.1.span(), format_args!("version {version} {cause}; this one reads {VERSION}")))
    }

    fn check_keys(&self, entries: &[Entry]) -> Result<(), PresetError> {
        let mut seen = [false; KEYS.len()];
        for (key, _) in entries {
            let cause = match KEYS.iter().position(|known| same_name(known, key.get_ref())) {
                Some(index) if !std::mem::replace(&mut seen[index], true) => continue,
                Some(_) => "is given twice".into(),
                None => match nearest(key.get_ref(), KEYS) {
                    Some(known) => {
                        format!("is unknown; did you mean `{known}`? Parameters go under [params]")
                    }
                    None => "is unknown; parameters go under [params]".into(),
                },
            };
            return Err(self.error(key.span(), format_args!("{} {cause}", quoted(key.get_ref()))));
        }
        Ok(())
    }

    fn instrument(
        &self,
        entry: Entry,
        known: &[&'static Descriptor],
    ) -> Result<&'static Descriptor, PresetError> {
        let id = self.scalar(entry)?;
        known.iter().copied().find(|instrument| same_name(instrument.id, &id)).ok_or_else(|| {
            let ids: Vec<_> = known.iter().map(|instrument| instrument.id).collect();
            let hint = match nearest(&id, ids.iter().copied()) {
                Some(id) => format!("did you mean `{id}`?"),
                None => format!("expected {}", ids.join(" or ")),
            };
            self.error(entry.1.span(), format_args!("it is for the instrument {}; {hint}", quoted(&id)))
        })
    }

    fn read_params(&self, (key, table): Entry, preset: &mut Preset) -> Result<(), PresetError> {
        let table = table.get_ref().as_table().ok_or_else(|| self.error(key.span(), "expected [params]"))?;
        let mut seen = vec![false; preset.values.len()];
        for (id, value) in in_file_order(table) {
            let refuse = |cause: &dyn Display| self.error(id.span(), cause);
            let index = preset.instrument.find_param(id.get_ref()).map_err(|error| refuse(&error))?;
            let param = &preset.instrument.params[index];
            if std::mem::replace(&mut seen[index], true) {
                return Err(refuse(&format_args!("`{}` is given twice", param.id)));
            }
            if !param.in_presets {
                return Err(refuse(&format_args!(
                    "`{}` belongs to a project, not a preset; remove it",
                    param.id
                )));
            }
            preset.values[index] = param.parse(&self.scalar((id, value))?).map_err(|error| refuse(&error))?;
        }
        Ok(())
    }
}
