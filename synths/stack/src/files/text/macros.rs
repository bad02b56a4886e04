//! The macros in the TOML form. They count from 1, as their parameters do.

use std::fmt::Write;

use imago_core::text::same_name;
use toml::Value;

use super::fields::Fields;
use crate::files::place;
use crate::model::GLOBAL;
use crate::{Assignment, Document, MACROS, MOST_ASSIGNMENTS, Macro};

/// Enough to take any byte to any other.
const FURTHEST: f32 = 255.0;

/// Call it once the bank has been read.
pub(super) fn read(entries: Vec<Value>, document: &mut Document) -> Result<(), String> {
    let (mut next, mut is_given) = (1, [false; MACROS]);
    for entry in entries {
        let mut entry = Fields::new(entry)?;
        let number: usize = entry.take("number")?.unwrap_or(next);
        match is_given.get_mut(number.wrapping_sub(1)).map(|is_given| std::mem::replace(is_given, true)) {
            None => return Err(format!("there is no macro {number}; they go from 1 to {MACROS}")),
            Some(true) => return Err(format!("macro {number} is given twice")),
            Some(false) => next = number + 1,
        }
        document.macros[number - 1] =
            knob(entry, document).map_err(|cause| format!("macro {number}: {cause}"))?;
    }
    Ok(())
}

fn knob(mut fields: Fields, document: &Document) -> Result<Macro, String> {
    let name = fields.take("name")?.unwrap_or_default();
    let targets: Vec<Value> = fields.take("targets")?.unwrap_or_default();
    fields.finish(&["number", "name", "targets"])?;
    if targets.len() > MOST_ASSIGNMENTS {
        return Err(format!("it has {} targets, and the limit is {MOST_ASSIGNMENTS}", targets.len()));
    }
    let assignments = targets.into_iter().map(|target| assignment(Fields::new(target)?, document));
    Ok(Macro { name, assignments: assignments.collect::<Result<_, _>>()? })
}

fn assignment(mut fields: Fields, document: &Document) -> Result<Assignment, String> {
    let program = fields.take("program")?.unwrap_or(document.chosen);
    let (slot, name) = (fields.take::<usize>("slot")?, fields.take::<String>("setting")?);
    let (from, to) = (fields.take("from")?.unwrap_or(0.0_f32), fields.take("to")?);
    fields.finish(&["program", "slot", "setting", "from", "to"])?;
    let (Some(slot), Some(name), Some(to)) = (slot, name, to) else {
        return Err("a target needs `slot`, `setting` and `to`".into());
    };
    if ![from, to].iter().all(|offset| offset.abs() <= FURTHEST) {
        return Err(format!("`from` and `to` lie between -{FURTHEST} and {FURTHEST}"));
    }
    let units = document.bank.programs().nth(program);
    let units = units.ok_or(format!("there is no program {program}; they go from 0 to {GLOBAL}"))?;
    let unit = units.slots.get(slot).copied().flatten();
    let unit = unit.ok_or_else(|| format!("{} has no unit in slot {slot}", place(program)))?;
    let setting = unit.settings().iter().copied().find(|setting| same_name(setting.name(), &name));
    let setting = setting.ok_or_else(|| {
        let names: Vec<_> = unit.settings().iter().map(|setting| setting.name()).collect();
        let known = if names.is_empty() { "none".into() } else { names.join(", ") };
        format!("the {} in slot {slot} has no setting `{name}`; it has {known}", unit.name())
    })?;
    Ok(Assignment { program, slot, setting, from, to })
}

pub(super) fn write(document: &Document, text: &mut String) {
    for (index, knob) in document.macros.iter().enumerate().filter(|(_, knob)| **knob != Macro::default()) {
        let name = Value::from(knob.name.as_str());
        let _ = write!(text, "\n[[macros]]\nnumber = {}\nname = {name}\ntargets = [\n", index + 1);
        // Nothing is written that could not be read.
        let targets = document.assignments().filter(|&(number, _)| number == index).take(MOST_ASSIGNMENTS);
        for (_, &Assignment { program, slot, setting, from, to }) in targets {
            let [from, to] = [from, to]
                .map(|offset| if offset.is_nan() { 0.0 } else { offset.clamp(-FURTHEST, FURTHEST) });
            let setting = setting.name();
            let _ = writeln!(
                text,
                "    {{ program = {program}, slot = {slot}, setting = \"{setting}\", from = {from}, to = {to} }},"
            );
        }
        text.push_str("]\n");
    }
}
