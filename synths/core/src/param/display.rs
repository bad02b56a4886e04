//! Values as text, and back.

use super::{Param, ParamKind};
use crate::text::{nearest, same_name};

/// What a parameter measures.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Unit {
    None,
    /// Stored as a fraction and shown as percent.
    Percent,
    Hertz,
    Seconds,
    Milliseconds,
    Semitones,
    Bpm,
    Decibels,
    Cents,
}

impl Unit {
    /// The unit's usual abbreviation.
    pub fn symbol(self) -> &'static str {
        self.spellings().first().map_or("", |&(symbol, _)| symbol)
    }

    /// What may follow a number, with the factor that it stands for.
    fn spellings(self) -> &'static [(&'static str, f64)] {
        match self {
            Self::None => &[],
            Self::Percent => &[("%", 0.01)],
            Self::Hertz => &[("Hz", 1.0), ("kHz", 1000.0), ("k", 1000.0)],
            Self::Seconds => &[("s", 1.0), ("ms", 0.001)],
            Self::Milliseconds => &[("ms", 1.0), ("s", 1000.0)],
            Self::Semitones => &[("st", 1.0), ("ct", 0.01)],
            Self::Cents => &[("ct", 1.0), ("cents", 1.0), ("st", 100.0)],
            Self::Bpm => &[("BPM", 1.0)],
            Self::Decibels => &[("dB", 1.0)],
        }
    }
}

/// Why a text or number is not a value of a parameter.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[error("{0}")]
pub struct ValueError(pub(crate) String);

impl Param {
    /// The value as a panel or host shows it, with its unit. Parsing the text and formatting again gives
    /// the same text.
    pub fn format(&self, value: f32) -> String {
        let value = f64::from(self.clamp(value));
        let (symbol, number) = match (self.kind, self.unit) {
            (ParamKind::Switch, _) => return if value > 0.0 { "on" } else { "off" }.into(),
            (ParamKind::Choice(names), _) => return names[value as usize - 1].into(),
            (_, Unit::Percent) => return format!("{}%", rounded(value * 100.0, 1)),
            (ParamKind::Integer, unit) => (unit.symbol(), value),
            (_, Unit::Semitones | Unit::Bpm) => (self.unit.symbol(), rounded(value, 2)),
            (_, Unit::Decibels) => ("dB", rounded(value, 1)),
            (_, unit) => match (unit, three_digits(value)) {
                (Unit::Hertz, hz) if hz.abs() >= 1000.0 => ("kHz", three_digits(hz / 1000.0)),
                (Unit::Seconds, seconds) if seconds < 1.0 => ("ms", three_digits(seconds * 1000.0)),
                (unit, number) => (unit.symbol(), number),
            },
        };
        let signed = self.min < 0.0 && matches!(self.unit, Unit::Semitones | Unit::Decibels);
        let sign = if signed && number > 0.0 { "+" } else { "" };
        format!("{sign}{number} {symbol}").trim_end().into()
    }

    /// Reads a value from a script or file. A bare number is in the table's unit, so an amount is a fraction.
    pub fn parse(&self, text: &str) -> Result<f32, ValueError> {
        self.check(self.read(text, 1.0)?)
    }

    /// Reads what a user typed into a control. A bare number on an amount is percent, and one too large for
    /// seconds is milliseconds. Any other number beyond the range stops at its end.
    pub fn parse_displayed(&self, text: &str) -> Result<f32, ValueError> {
        let number = self.read(text, if self.unit == Unit::Percent { 0.01 } else { 1.0 })?;
        let is_bare = read_number(text).is_some();
        let means_milliseconds = is_bare && self.unit == Unit::Seconds && number > f64::from(self.max);
        Ok(self.clamp(if means_milliseconds { number / 1000.0 } else { number } as f32))
    }

    /// Accepts a number only if the parameter can take it as it is.
    pub fn check(&self, number: f64) -> Result<f32, ValueError> {
        let value = number as f32;
        if self.clamp(value) == value { Ok(self.clamp(value)) } else { Err(self.refuse(&number.to_string())) }
    }

    fn read(&self, text: &str, bare_factor: f64) -> Result<f64, ValueError> {
        let text = text.trim();
        let named = match self.kind {
            ParamKind::Switch => [("on", 1), ("true", 1), ("yes", 1), ("off", 0), ("false", 0), ("no", 0)]
                .into_iter()
                .find_map(|(name, value)| same_name(name, text).then_some(value)),
            ParamKind::Choice(names) => names.iter().position(|name| same_name(name, text)).map(|at| at + 1),
            _ => None,
        };
        if let Some(value) = named {
            return Ok(value as f64);
        }
        let digits = text.trim_end_matches(|c: char| c.is_alphabetic() || c == '%');
        let factor = match &text[digits.len()..] {
            "" => Some(bare_factor),
            suffix => self
                .unit
                .spellings()
                .iter()
                .find(|unit| unit.0.eq_ignore_ascii_case(suffix))
                .map(|unit| unit.1),
        };
        read_number(digits)
            .zip(factor)
            .map(|(number, factor)| number * factor)
            .ok_or_else(|| self.refuse(text))
    }

    fn refuse(&self, text: &str) -> ValueError {
        let (min, max) = (self.min, self.max);
        let expected = match self.kind {
            ParamKind::Switch => "on or off".into(),
            ParamKind::Choice(names) => format!("one of {} (or 1 to {max})", names.join(", ")),
            ParamKind::Integer => format!("a whole number from {min} to {max}"),
            ParamKind::Continuous if self.unit == Unit::Percent => {
                format!("{min} to {max} (or {} to {})", self.format(min), self.format(max))
            }
            ParamKind::Continuous => format!("{min} to {max} {}", self.unit.symbol()).trim_end().into(),
        };
        let shown: String = text.chars().take(40).flat_map(char::escape_debug).collect();
        let suggestion = match self.kind {
            ParamKind::Choice(names) => nearest(text, names.iter().copied()),
            _ => None,
        };
        let hint = suggestion.map_or(String::new(), |name| format!("; did you mean `{name}`?"));
        ValueError(format!("`{}` takes {expected}, not `{shown}`{hint}", self.id))
    }
}

/// Accepts a typographic minus, and a decimal comma unless it could be separating thousands.
fn read_number(text: &str) -> Option<f64> {
    let text = text.trim().replace('−', "-");
    if let Some((whole, rest)) = text.split_once(',')
        && rest.len() == 3
        && !whole.trim_start_matches(['-', '+', '0']).is_empty()
    {
        return None;
    }
    text.replace(',', ".").parse().ok().filter(|number: &f64| number.is_finite())
}

fn rounded(value: f64, decimals: i32) -> f64 {
    let power = 10_f64.powi(decimals.abs());
    // Adding zero turns -0 into 0.
    0.0 + if decimals < 0 { (value / power).round() * power } else { (value * power).round() / power }
}

fn three_digits(value: f64) -> f64 {
    rounded(value, (2.0 - value.abs().log10().floor()).min(4.0) as i32)
}
