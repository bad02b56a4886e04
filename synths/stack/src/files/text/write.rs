//! Writes the TOML form.

use std::fmt::Write;

use toml::Value;

use super::{VERSION, macros};
use crate::Document;
use crate::model::{Bank, GLOBAL, Unit};

pub(in crate::files) fn write(document: &Document) -> String {
    let mut text = format!("version = {VERSION}\ninstrument = \"stack\"\n");
    if document.is_lone() {
        let _ = writeln!(text, "name = {}", name(&document.bank, 0));
    }
    text + &content(document)
}

/// All but the keys that any preset has.
pub(in crate::files) fn content(document: &Document) -> String {
    let (bank, mut text) = (&document.bank, String::new());
    if document.is_lone() {
        text += &units(bank, 0);
    } else {
        let _ = writeln!(text, "polyphony = {}\nchosen = {}", bank.polyphony as u8, document.chosen);
        for number in 0..GLOBAL {
            let (name, units) = (name(bank, number), units(bank, number));
            let _ = write!(text, "\n[[instruments]]\nnumber = {number}\nname = {name}\n{units}");
        }
    }
    let _ = write!(text, "\n[global]\n{}", units(bank, GLOBAL));
    macros::write(document, &mut text);
    text
}

fn name(bank: &Bank, instrument: usize) -> Value {
    bank.instruments[instrument].name.as_str().into()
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
