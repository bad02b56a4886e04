//! An instance's parameters. A score's controls take the place of their slots, with their own names and ranges.

use imago_core::{Param, ParamKind, Unit};

use crate::error::Result;
use crate::instance::lock;
use crate::mailbox::starting_value;
use crate::{ErrorKind, Instance};

/// A parameter, as it is under the preset or score that is loaded.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct ParamInfo {
    pub id: String,
    pub name: String,
    pub help: String,
    /// Empty for a plain number, and for an amount, which runs from 0 to 1.
    pub unit: &'static str,
    pub min: f32,
    pub max: f32,
    pub default: f32,
    /// Whether it takes only whole numbers, as choices and switches do.
    pub is_whole: bool,
    /// The names of its values from `min` up, if it has any.
    pub choices: &'static [&'static str],
}

pub(crate) fn unit_of(param: &Param) -> &'static str {
    if param.unit == Unit::Percent { "" } else { param.unit.symbol() }
}

pub(crate) fn choices_of(param: &Param) -> &'static [&'static str] {
    match param.kind {
        ParamKind::Choice(names) => names,
        ParamKind::Switch => &["off", "on"],
        ParamKind::Continuous | ParamKind::Integer => &[],
    }
}

impl Instance {
    /// All of them, by index.
    pub fn params(&self) -> Vec<ParamInfo> {
        (0..).map_while(|index| self.param(index).ok()).collect()
    }

    pub(crate) fn param(&self, index: usize) -> Result<ParamInfo> {
        let param = self.row(index)?;
        let plain = ParamInfo {
            id: param.id.into(),
            name: param.name.into(),
            help: param.help.into(),
            unit: unit_of(param),
            min: param.min,
            max: param.max,
            default: starting_value(param),
            is_whole: param.kind != ParamKind::Continuous,
            choices: choices_of(param),
        };
        Ok(match lock(&self.loader).aliases.iter().find(|alias| alias.index == index).cloned() {
            Some(alias) => {
                let (name, min, max, default) = (alias.id.clone(), alias.min, alias.max, alias.default);
                ParamInfo { id: alias.id, name, help: alias.help, min, max, default, ..plain }
            }
            None => plain,
        })
    }

    /// The index of a parameter or control, by its id in any letter case.
    pub fn find_param(&self, id: &str) -> Result<usize> {
        let loader = lock(&self.loader);
        let found = self.offer.descriptor.find_aliased(id, &loader.aliases);
        Ok(found.map_err(|error| ErrorKind::NotFound.because(error))?.0)
    }

    /// Of the values that a parameter is given between two renders, the last counts.
    pub fn set(&self, index: usize, value: f32) -> Result {
        let param = self.row(index)?;
        let value = match self.alias_ranges[index].get() {
            Some((min, max)) => (min..=max).contains(&value).then(|| (value - min) / (max - min)),
            None => (param.clamp(value) == value).then_some(value),
        };
        let refusal = ErrorKind::Argument.saying("the value is out of the parameter's range, or not whole");
        self.mailbox.values[index].put(value.ok_or(refusal)?);
        Ok(())
    }

    /// Sets a parameter as `imago render --set` does, from text such as `2 kHz`, `50%` or a choice's name.
    pub fn set_text(&self, id: &str, text: &str) -> Result {
        let (descriptor, loader) = (self.offer.descriptor, lock(&self.loader));
        let found = descriptor.find_aliased(id, &loader.aliases);
        let (index, alias) = found.map_err(|error| ErrorKind::NotFound.because(error))?;
        let value = alias.map_or_else(|| descriptor.params[index].parse(text), |alias| alias.parse(text));
        self.mailbox.values[index].put(value.map_err(|error| ErrorKind::Argument.because(error))?);
        Ok(())
    }

    /// The value that it was last given, by a call or by a preset.
    pub fn get(&self, index: usize) -> Result<f32> {
        self.row(index)?;
        let value = self.mailbox.values[index].get();
        Ok(self.alias_ranges[index].get().map_or(value, |(min, max)| (min + value * (max - min)).min(max)))
    }

    fn row(&self, index: usize) -> Result<&'static Param> {
        self.offer
            .descriptor
            .params
            .get(index)
            .ok_or(ErrorKind::NotFound.saying("no parameter has that index"))
    }
}
