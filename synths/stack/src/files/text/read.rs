//! Reads the TOML form, in any letter case, and names the place of a mistake.

use imago_core::text::{odd_space, same_name};
use toml::{Table, Value};

use super::fields::{Fields, claim};
use super::{VERSION, macros};
use crate::Document;
use crate::files::{FileError, place};
use crate::model::{Bank, GLOBAL, INSTRUMENTS, Instrument, Polyphony, Program, SLOTS, Unit};

const KEYS: [&str; 12] = [
    "version",
    "instrument",
    "name",
    "category",
    "description",
    "params",
    "units",
    "polyphony",
    "chosen",
    "instruments",
    "global",
    "macros",
];

/// Also tells whether it is a bank that names no mode, and so is meant for classic mode.
pub(in crate::files) fn read(text: &str) -> Result<(Document, bool), FileError> {
    let table: Table = text.parse().map_err(|error: toml::de::Error| {
        let line =
            error.span().and_then(|span| text.get(..span.start)).map_or(0, |text| text.matches('\n').count());
        let cause = text.lines().nth(line).and_then(odd_space).unwrap_or_else(|| error.message().into());
        FileError(format!("line {}: {cause}", line + 1))
    })?;
    let (document, is_classic) = Fields::new(table.into()).and_then(document).map_err(FileError)?;
    document.bank.check_lines().map(|()| (document, is_classic))
}

fn document(mut file: Fields) -> Result<(Document, bool), String> {
    match file.take::<i64>("version")? {
        Some(VERSION) => {}
        Some(version) if version > VERSION => return Err(format!("version {version} needs a newer Imago")),
        _ => return Err(format!("expected `version = {VERSION}`")),
    }
    if !file.take::<String>("instrument")?.is_some_and(|id| same_name(&id, "stack")) {
        return Err("expected `instrument = \"stack\"`".into());
    }
    // These are a preset's.
    let [name, _, _] = ["name", "category", "description"].map(|key| file.take::<String>(key));
    let params = file.take::<Table>("params")?.unwrap_or_default();

    let mut document = Document::new(Bank::default());
    let is_lone = file.0.contains_key("units");
    if is_lone {
        document.bank.instruments[0] =
            Instrument { name: name?.unwrap_or_default(), program: program(&mut file)? };
    } else {
        read_instruments(&mut file, &mut document)?;
    }
    if let Some(global) = file.take("global")? {
        let read = |mut fields: Fields| {
            program(&mut fields).and_then(|program| fields.finish(&["units"]).map(|()| program))
        };
        document.bank.global =
            Fields::new(global).and_then(read).map_err(|cause| format!("{}, {cause}", place(GLOBAL)))?;
    }
    macros::read(file.take("macros")?.unwrap_or_default(), &mut document)?;
    if let Some(key) =
        ["polyphony", "chosen", "instruments"].into_iter().find(|&key| file.0.contains_key(key))
    {
        return Err(format!("`{key}` is for a bank, and `units` for a lone instrument"));
    }
    file.finish(&KEYS)?;
    Ok((document, !is_lone && !params.keys().any(|id| same_name(id, "mode"))))
}

fn read_instruments(file: &mut Fields, document: &mut Document) -> Result<(), String> {
    let voices = file.take("polyphony")?.unwrap_or(1);
    document.bank.polyphony =
        Polyphony::from_voices(voices).ok_or(format!("`polyphony` is 1 or 2, not {voices}"))?;
    document.chosen = claim(file.take("chosen")?.unwrap_or(0), &mut [false; INSTRUMENTS], "instrument")?;
    let (mut next, mut is_given) = (0, [false; INSTRUMENTS]);
    for entry in file.take::<Vec<Value>>("instruments")?.unwrap_or_default() {
        let mut entry = Fields::new(entry)?;
        let number = claim(entry.take("number")?.unwrap_or(next), &mut is_given, "instrument")?;
        document.bank.instruments[number] =
            instrument(entry).map_err(|cause| format!("{}, {cause}", place(number)))?;
        next = number + 1;
    }
    Ok(())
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
