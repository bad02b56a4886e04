//! The text of `list`, `params` and `presets`.

use imago_core::{Alias, Descriptor, Param, ParamKind, Unit};
use serde_json::{Value, json};

use crate::subject::{Subject, named_presets};

pub fn catalogue() -> String {
    let rows = imago_catalog::ALL.iter().map(|entry| [entry.id, entry.name, entry.summary].map(String::from));
    columns(rows.collect()).into_iter().map(|line| line + "\n").collect()
}

pub fn presets(instrument: &'static Descriptor) -> String {
    named_presets(instrument).into_iter().map(|subject| subject.preset.name + "\n").collect()
}

pub fn params(subject: &Subject) -> String {
    let aliases = subject.aliases();
    let row = |it: &Alias| {
        [it.id.clone(), it.default.to_string(), format!("{} to {}", it.min, it.max), one_line(&it.help)]
    };
    let heading = ["CONTROL", "DEFAULT", "VALUES", ""].map(String::from);
    let controls = columns([heading].into_iter().chain(aliases.iter().map(row)).collect());
    let controls: String = controls.iter().map(|line| format!("  {line}\n")).collect();
    let table = table(&unaliased(subject.instrument(), &aliases));
    if aliases.is_empty() { table } else { format!("{controls}\n{table}") }
}

fn one_line(text: &str) -> String {
    text.replace(char::is_control, " ")
}

/// The table without the groups that the aliases stand for.
fn unaliased(instrument: &Descriptor, aliases: &[Alias]) -> Vec<Param> {
    let is_hidden =
        |param: &&Param| aliases.iter().any(|alias| instrument.params[alias.index].group == param.group);
    instrument.params.iter().filter(|param| !is_hidden(param)).copied().collect()
}

fn table(params: &[Param]) -> String {
    let row = |param: &Param| [param.id.into(), param.name.into(), param.format(param.default), range(param)];
    let heading = ["ID", "NAME", "DEFAULT", "VALUES"].map(String::from);
    let lines = columns([heading].into_iter().chain(params.iter().map(row)).collect());
    let mut text = format!("  {}\n", lines[0]);
    let mut group = "";
    for (param, line) in params.iter().zip(&lines[1..]) {
        if std::mem::replace(&mut group, param.group) != param.group {
            text += &format!("{group}\n");
        }
        text += &format!("  {line}\n");
    }
    text
}

/// In the words that `--set` takes.
fn range(param: &Param) -> String {
    match param.kind {
        ParamKind::Switch => "off, on".into(),
        ParamKind::Choice(names) => names.join(", "),
        _ => format!("{} to {} {}", param.min, param.max, unit(param)),
    }
}

/// The unit of the table's numbers. An amount is shown as percent, but its numbers are plain fractions.
fn unit(param: &Param) -> &'static str {
    if param.unit == Unit::Percent { "" } else { param.unit.symbol() }
}

pub fn params_json(subject: &Subject) -> String {
    // By way of its shortest text, so that 0.1 is not widened to 0.10000000149.
    let number = |value: f32| value.to_string().parse().unwrap_or(Value::Null);
    let entry = |param: &Param| {
        json!({
            "id": param.id,
            "name": param.name,
            "group": param.group,
            "min": number(param.min),
            "max": number(param.max),
            "default": number(param.default),
            "unit": unit(param),
            "choices": match param.kind {
                ParamKind::Choice(names) => names,
                ParamKind::Switch => &["off", "on"],
                _ => &[],
            },
        })
    };
    let (instrument, aliases) = (subject.instrument(), subject.aliases());
    let aliased = aliases.iter().map(|alias| {
        let mut entry = entry(&instrument.params[alias.index]);
        (entry["id"], entry["name"]) = (json!(alias.id), json!(alias.id));
        (entry["min"], entry["max"], entry["default"]) =
            (number(alias.min), number(alias.max), number(alias.default));
        entry
    });
    format!("{:#}\n", aliased.chain(unaliased(instrument, &aliases).iter().map(entry)).collect::<Value>())
}

fn columns<const N: usize>(rows: Vec<[String; N]>) -> Vec<String> {
    let widths: [usize; N] =
        std::array::from_fn(|column| rows.iter().map(|row| row[column].chars().count()).max().unwrap_or(0));
    let line = |row: &[String; N]| {
        let padded: String = row.iter().zip(widths).map(|(cell, width)| format!("{cell:width$}  ")).collect();
        padded.trim_end().to_owned()
    };
    rows.iter().map(line).collect()
}
