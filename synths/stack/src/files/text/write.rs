//! Writes the TOML form.

use std::fmt::Write;

use toml::Value;

use super::VERSION;
use crate::files::Patch;
use crate::model::{Bank, GLOBAL, Unit};

pub(in crate::files) fn write(patch: &Patch) -> String {
    let bank = patch.to_bank();
    let mut text = format!("version = {VERSION}\ninstrument = \"stack\"\n");
    let name = |number: usize| Value::from(bank.instruments[number].name.as_str());
    if let Patch::Instrument(_) = patch {
        let _ = write!(text, "name = {}\n{}", name(0), units(&bank, 0));
        return text;
    }
    let _ = writeln!(text, "polyphony = {}", bank.polyphony as u8);
    for number in 0..GLOBAL {
        let _ = write!(
            text,
            "\n[[instruments]]\nnumber = {number}\nname = {}\n{}",
            name(number),
            units(&bank, number)
        );
    }
    let _ = write!(text, "\n[global]\n{}", units(&bank, GLOBAL));
    text
}

fn units(bank: &Bank, program: usize) -> String {
    let line = |(slot, unit): (usize, Unit)| {
        format!(
            "    {{ slot = {slot}, {} }},{}\n",
            fields(unit),
            remark(bank, program, unit).unwrap_or_default()
        )
    };
    format!("units = [\n{}]\n", bank.program(program).units().map(line).collect::<String>())
}

/// In the order of their declaration, without the switches that are off.
fn fields(unit: Unit) -> String {
    let table = toml::to_string(&unit).expect("a unit is a flat table of numbers, switches and names");
    table.lines().filter(|line| !line.ends_with("= false")).collect::<Vec<_>>().join(", ")
}

/// Names a store's target, which the numbers do not.
fn remark(bank: &Bank, program: usize, unit: Unit) -> Option<String> {
    let Unit::Store(store) = unit else { return None };
    let target = store.target(program)?;
    let unit = bank.program(target.program).slots[target.slot]?;
    Some(format!(" # {} {}", unit.name(), unit.port_name(target.word)?))
}
