//! The names and ranges that parameters have under an attachment, such as a score's controls.

use std::ops::RangeInclusive;

use crate::{Param, Unit, ValueError};

/// Another name for a parameter that runs from 0 to 1, with a range of its own laid evenly over that.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Alias {
    /// The parameter's place in the table.
    pub index: usize,
    pub id: String,
    pub help: String,
    pub min: f32,
    pub max: f32,
    pub default: f32,
}

impl Alias {
    pub fn new(index: usize, id: &str, help: &str, range: RangeInclusive<f32>, default: f32) -> Self {
        Self { index, id: id.into(), help: help.into(), min: *range.start(), max: *range.end(), default }
    }

    /// What to [`set`](crate::Instrument::set) the parameter to, for a value in the alias's range.
    pub fn to_param(&self, value: f32) -> f32 {
        ((value - self.min) / (self.max - self.min)).clamp(0.0, 1.0)
    }

    /// The parameter's value for a text: a number in the alias's range, or a percentage of the way through it.
    pub fn parse(&self, text: &str) -> Result<f32, ValueError> {
        let value = if text.trim_end().ends_with('%') {
            Param::amount("", 0.0).parse(text)
        } else {
            Param::number("", self.min, self.max, self.min, Unit::None)
                .parse(text)
                .map(|it| self.to_param(it))
        };
        let Self { id, min, max, .. } = self;
        let shown: String = text.chars().take(40).flat_map(char::escape_debug).collect();
        value.map_err(|_| ValueError(format!("`{id}` takes {min} to {max} (or 0% to 100%), not `{shown}`")))
    }
}
