//! `[controls.NAME]`.

use imago_core::ParamSet;
use imago_core::text::same_name;

use super::node::{Node, Result, hint, quoted};
use super::{check_name, named_tables};
use crate::limits::MOST_CONTROLS;
use crate::{Control, Lfo, ScoreParams};

const FURTHEST: f64 = 1e9;
const LONGEST_S: f64 = 3600.0;

pub(super) fn read(node: Node) -> Result<Vec<Control>> {
    let mut controls: Vec<Control> = Vec::new();
    for entry in named_tables(node)? {
        if controls.len() == MOST_CONTROLS {
            return Err(entry.refuse_key(format_args!("is over the limit of {MOST_CONTROLS} controls")));
        }
        let params = ScoreParams::TABLE.iter().map(|param| param.id);
        check_name(
            entry,
            controls.iter().map(|control| control.name.as_str()).chain(params.map(|id| -> &str { id })),
        )?;
        controls.push(control(entry)?);
    }
    Ok(controls)
}

fn control(entry: Node) -> Result<Control> {
    let table = entry.table()?;
    table.allow(&["description", "min", "max", "default", "seek", "return", "lfo"])?;
    let end =
        |key, usual| Ok(table.read(key, |node| node.number(-FURTHEST..=FURTHEST))?.unwrap_or(usual) as f32);
    let (min, max) = (end("min", 0.0)?, end("max", 1.0)?);
    if max - min < 1e-6 {
        return Err(entry.refuse_key(format_args!("needs a `max` above its `min`, and has {min} to {max}")));
    }
    let mut control = Control {
        name: entry.key.into(),
        description: table.read("description", Node::text)?.unwrap_or_default(),
        min,
        max,
        default: 0.0_f32.clamp(min, max),
        seek_s: table.read("seek", |node| node.number(0.0..=LONGEST_S))?.unwrap_or(0.0) as f32,
        return_s: table.read("return", |node| node.number(0.01..=LONGEST_S))?.map(|seconds| seconds as f32),
        lfo: table.read("lfo", |node| lfo(node, max - min))?,
    };
    control.default = table.read("default", |node| value(node, &control))?.unwrap_or(control.default);
    Ok(control)
}

fn lfo(node: Node, width: f32) -> Result<Lfo> {
    let table = node.table()?;
    table.allow(&["freq", "depth"])?;
    let freq_hz = table.read("freq", |node| node.number(0.0001..=20.0))?;
    let freq_hz = freq_hz.ok_or_else(|| node.refuse_key("needs a `freq`: new goals a second"))? as f32;
    let depth = table.read("depth", |node| within(node, 0.0, width))?.unwrap_or(width);
    Ok(Lfo { freq_hz, depth })
}

/// Compared in single precision, so that an end of the range is within it however it was rounded.
fn within(node: Node, low: f32, high: f32) -> Result<f32> {
    match node.text()?.trim().parse() {
        Ok(value) if (low..=high).contains(&value) => Ok(value),
        _ => Ok(node.number(low..=high)? as f32),
    }
}

/// A place in a control's range.
pub(super) fn value(node: Node, control: &Control) -> Result<f32> {
    within(node, control.min, control.max).map_err(|_| {
        let (name, typed) = (&control.name, quoted(&node.text().unwrap_or_default()));
        node.refuse(format_args!(
            "`{name}` runs from {} to {}, and has no value {typed}",
            control.min, control.max
        ))
    })
}

/// The number of the control of a name, or a sentence on why there is none.
pub(super) fn find(name: &str, controls: &[Control]) -> std::result::Result<usize, String> {
    controls.iter().position(|control| same_name(&control.name, name)).ok_or_else(|| {
        let names: Vec<_> = controls.iter().map(|control| control.name.as_str()).collect();
        format!("is not a control; {}", hint(name, &names))
    })
}
