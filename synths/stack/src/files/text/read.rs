//! Reads the TOML form, in any letter case, and names the place of a mistake.

use imago_core::text::{nearest, same_name};
use toml::{Table, Value};

use super::VERSION;
use crate::files::{FileError, Patch, place};
use crate::model::{Bank, GLOBAL, INSTRUMENTS, Instrument, Polyphony, Program, SLOTS, Unit};

/// A table whose keys are in lower case, and are taken out as they are read.
struct Fields(Table);

impl Fields {
    fn new(value: Value) -> Result<Self, String> {
        let Value::Table(table) = value else {
            return Err(format!("expected a table, not {}", value.type_str()));
        };
        let mut fields = Table::new();
        for (key, value) in table {
            if fields.insert(key.to_lowercase(), value).is_some() {
                return Err(format!("`{key}` is given twice"));
            }
        }
        Ok(Self(fields))
    }

    fn take<T: serde::de::DeserializeOwned>(&mut self, key: &str) -> Result<Option<T>, String> {
        self.0
            .remove(key)
            .map(Value::try_into)
            .transpose()
            .map_err(|error| format!("`{key}`: {}", error.message()))
    }

    /// Refuses what is left.
    fn finish(self, known: &[&str]) -> Result<(), String> {
        let Some(key) = self.0.keys().next() else { return Ok(()) };
        Err(match nearest(key, known.iter().copied()) {
            Some(name) => format!("`{key}` means nothing here; did you mean `{name}`?"),
            None => format!("`{key}` means nothing here; there are {}", known.join(", ")),
        })
    }
}

pub(in crate::files) fn is_patch(text: &str) -> bool {
    // By lines, so that a patch with a slip in its syntax still gets a patch's error.
    text.lines()
        .any(|line| line.split_once('=').is_some_and(|(key, _)| same_name(key.trim_matches('"'), "units")))
}

pub(in crate::files) fn read(text: &str) -> Result<Patch, FileError> {
    let table: Table = text.parse().map_err(|error: toml::de::Error| {
        let line =
            error.span().and_then(|span| text.get(..span.start)).map_or(0, |text| text.matches('\n').count());
        FileError(format!("line {}: {}", line + 1, error.message()))
    })?;
    Fields::new(table.into()).and_then(patch).map_err(FileError)
}

fn patch(mut file: Fields) -> Result<Patch, String> {
    match file.take::<i64>("version")? {
        Some(VERSION) => {}
        Some(version) if version > VERSION => return Err(format!("version {version} needs a newer Imago")),
        _ => return Err(format!("expected `version = {VERSION}`")),
    }
    if !file.take::<String>("instrument")?.is_some_and(|id| same_name(&id, "stack")) {
        return Err("expected `instrument = \"stack\"`".into());
    }
    if file.0.contains_key("units") {
        return Ok(Patch::Instrument(Box::new(instrument(file)?)));
    }

    let voices = file.take("polyphony")?.unwrap_or(1);
    let polyphony = Polyphony::from_voices(voices).ok_or(format!("`polyphony` is 1 or 2, not {voices}"))?;
    let mut bank = Bank { polyphony, ..Bank::default() };
    let (mut next, mut is_given) = (0, [false; INSTRUMENTS]);
    for entry in file.take::<Vec<Value>>("instruments")?.unwrap_or_default() {
        let mut entry = Fields::new(entry)?;
        let number = claim(entry.take("number")?.unwrap_or(next), &mut is_given, "instrument")?;
        bank.instruments[number] =
            instrument(entry).map_err(|cause| format!("{}, {cause}", place(number)))?;
        next = number + 1;
    }
    if let Some(global) = file.take("global")? {
        let read = |mut fields: Fields| {
            program(&mut fields).and_then(|program| fields.finish(&["units"]).map(|()| program))
        };
        bank.global =
            Fields::new(global).and_then(read).map_err(|cause| format!("{}, {cause}", place(GLOBAL)))?;
    }
    file.finish(&["version", "instrument", "polyphony", "instruments", "global"])?;
    Ok(Patch::Bank(Box::new(bank)))
}

/// Checks the number of an instrument or a slot, and marks it as given.
fn claim(number: usize, is_given: &mut [bool], what: &str) -> Result<usize, String> {
    let last = is_given.len() - 1;
    match is_given.get_mut(number).map(|is_given| std::mem::replace(is_given, true)) {
        None => Err(format!("there is no {what} {number}; they go from 0 to {last}")),
        Some(true) => Err(format!("{what} {number} is given twice")),
        Some(false) => Ok(number),
    }
}

fn instrument(mut fields: Fields) -> Result<Instrument, String> {
    let instrument =
        Instrument { name: fields.take("name")?.unwrap_or_default(), program: program(&mut fields)? };
    fields.finish(&["name", "units"]).map(|()| instrument)
}

fn program(fields: &mut Fields) -> Result<Program, String> {
    let mut program = Program::new([]);
    let (mut next, mut is_given) = (0, [false; SLOTS]);
    for entry in fields.take::<Vec<Value>>("units")?.ok_or("`units` is missing")? {
        let mut entry = Fields::new(entry).map_err(|cause| format!("slot {next}: {cause}"))?;
        let slot = claim(entry.take("slot")?.unwrap_or(next), &mut is_given, "slot")?;
        program.slots[slot] = Some(unit(entry).map_err(|cause| format!("slot {slot}: {cause}"))?);
        next = slot + 1;
    }
    Ok(program)
}

fn unit(mut fields: Fields) -> Result<Unit, String> {
    let kind = fields.take::<String>("unit")?.ok_or("`unit` is missing")?.to_lowercase();
    let mut table = Table::from_iter([("unit".into(), kind.as_str().into())]);
    let read = |table: &Table| table.clone().try_into::<Unit>().map_err(|error| error.message().to_owned());
    let mut unit = read(&table)?;
    // One at a time, since serde does not say which field of a tagged enum it refuses.
    for (key, value) in fields.0 {
        table.insert(key.clone(), value.as_str().map_or(value.clone(), |name| name.to_lowercase().into()));
        unit = read(&table).map_err(|cause| {
            format!("{kind}'s `{key}`: {}", cause.replace("u8", "0 to 255").replace("i8", "-1 to 127"))
        })?;
    }
    Ok(unit)
}
