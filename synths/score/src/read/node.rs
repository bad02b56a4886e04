//! TOML's values with their places, so that every refusal names a line and a column.

use std::fmt::{self, Display};
use std::ops::{Range, RangeInclusive};

use imago_core::Param;
use imago_core::text::{nearest, same_name};
use toml::Spanned;
use toml::de::{DeTable, DeValue};

/// Why a text is not a score. It leaves the file's name to the caller.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub struct ScoreError {
    /// The line and the column, counted from 1.
    pub place: Option<(usize, usize)>,
    pub cause: String,
}

pub(super) type Result<T> = std::result::Result<T, ScoreError>;

impl ScoreError {
    pub(crate) fn nowhere(cause: impl Display) -> Self {
        Self { place: None, cause: cause.to_string() }
    }

    fn at(text: &str, offset: usize, cause: impl Display) -> Self {
        let before = &text[..text.floor_char_boundary(offset)];
        let column = 1 + before.chars().rev().take_while(|&letter| letter != '\n').count();
        Self { place: Some((1 + before.matches('\n').count(), column)), cause: cause.to_string() }
    }
}

impl Display for ScoreError {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        if let Some((line, column)) = self.place {
            write!(formatter, "line {line}, column {column}: ")?;
        }
        formatter.write_str(&self.cause)
    }
}

/// A piece of the file, made short and safe for a message.
pub(super) fn quoted(text: &str) -> String {
    format!("`{}`", text.replace(char::is_control, " ").chars().take(200).collect::<String>())
}

/// What to try in place of a name that is not among `known`.
pub(super) fn hint(typed: &str, known: &[&str]) -> String {
    match nearest(typed, known.iter().copied()) {
        Some(name) => format!("did you mean `{name}`?"),
        None if known.is_empty() => "there are none".into(),
        None => format!("expected one of {}", known.join(", ")),
    }
}

pub(super) fn parse(text: &str) -> Result<Spanned<DeValue<'_>>> {
    let file = DeTable::parse(text).map_err(|error| {
        let Some(span) = error.span() else { return ScoreError::nowhere(error.message()) };
        let found = ScoreError::at(text, span.start, error.message());
        let line = found.place.and_then(|(line, _)| text.lines().nth(line - 1)).unwrap_or_default();
        let cause = imago_core::text::odd_space(line).unwrap_or(found.cause);
        ScoreError { cause: format!("not TOML: {cause}"), ..found }
    })?;
    Ok(Spanned::new(file.span(), DeValue::Table(file.into_inner())))
}

/// A value and the key that it stands under. An item of a list has the list's key.
#[derive(Clone, Copy)]
pub(super) struct Node<'a> {
    source: &'a str,
    pub key: &'a str,
    pub key_start: usize,
    value: &'a Spanned<DeValue<'a>>,
}

/// A table's entries, in the file's order.
pub(super) struct Table<'a> {
    pub owner: Node<'a>,
    pub entries: Vec<Node<'a>>,
}

impl<'a> Node<'a> {
    pub fn root(source: &'a str, value: &'a Spanned<DeValue<'a>>) -> Self {
        Self { source, key: "score", key_start: 0, value }
    }

    pub fn renamed(self, key: &'a str) -> Self {
        Self { key, ..self }
    }

    pub fn span(self) -> Range<usize> {
        self.value.span()
    }

    /// An error at the value.
    pub fn refuse(self, cause: impl Display) -> ScoreError {
        ScoreError::at(self.source, self.span().start, cause)
    }

    /// An error at the key, in a sentence that begins with it.
    pub fn refuse_key(self, cause: impl Display) -> ScoreError {
        ScoreError::at(self.source, self.key_start, format_args!("{} {cause}", quoted(self.key)))
    }

    fn expected(self, what: impl Display) -> ScoreError {
        self.refuse(format_args!("{} takes {what}", quoted(self.key)))
    }

    pub fn is_table(self) -> bool {
        self.value.get_ref().is_table()
    }

    pub fn table(self) -> Result<Table<'a>> {
        let table =
            self.value.get_ref().as_table().ok_or_else(|| self.expected("a table of names and values"))?;
        let node = |(key, value): (&'a Spanned<toml::de::DeString<'a>>, _)| Self {
            key: key.get_ref(),
            key_start: key.span().start,
            value,
            ..self
        };
        let mut entries: Vec<_> = table.iter().map(node).collect();
        entries.sort_by_key(|entry| entry.key_start);
        Ok(Table { owner: self, entries })
    }

    /// A list of a length within `lengths`, which `form` shows by example.
    pub fn list(self, lengths: RangeInclusive<usize>, form: impl Display) -> Result<Vec<Self>> {
        let items = self.value.get_ref().as_array().filter(|items| lengths.contains(&items.len()));
        Ok(items.ok_or_else(|| self.expected(form))?.iter().map(|value| Self { value, ..self }).collect())
    }

    /// A single value as the text that a user would type for it.
    pub fn text(self) -> Result<String> {
        match self.value.get_ref() {
            DeValue::String(text) => Ok(text.to_string()),
            DeValue::Integer(number) => i64::from_str_radix(number.as_str(), number.radix())
                .map(|number| number.to_string())
                .map_err(|error| self.refuse(error)),
            DeValue::Float(number) => Ok(number.as_str().into()),
            DeValue::Boolean(switch) => Ok(switch.to_string()),
            _ => Err(self.expected("a single number or text here")),
        }
    }

    pub fn number<T: Into<f64> + Copy + Display>(self, range: RangeInclusive<T>) -> Result<f64> {
        let (text, low, high) = (self.text()?, *range.start(), *range.end());
        let number = text.trim().parse().ok().filter(|number| (low.into()..=high.into()).contains(number));
        number.ok_or_else(|| {
            self.expected(format_args!("a number from {low} to {high} here, not {}", quoted(&text)))
        })
    }

    pub fn whole_number(self, range: RangeInclusive<u32>) -> Result<u32> {
        let number = self.number(range)?;
        if number.fract() == 0.0 { Ok(number as u32) } else { Err(self.expected("a whole number")) }
    }

    pub fn switch(self) -> Result<bool> {
        let value = Param::switch("", false).parse(&self.text()?);
        Ok(value.map_err(|_| self.expected("true or false"))? > 0.0)
    }

    /// A value of a parameter, in any form that `--set` takes.
    pub fn setting(self, param: &Param) -> Result<f32> {
        param.parse(&self.text()?).map_err(|error| self.refuse(error))
    }
}

impl<'a> Table<'a> {
    pub fn get(&self, key: &str) -> Option<Node<'a>> {
        self.entries.iter().copied().find(|entry| same_name(entry.key, key))
    }

    /// Reads a key, if it is there.
    pub fn read<T>(&self, key: &str, read: impl FnOnce(Node<'a>) -> Result<T>) -> Result<Option<T>> {
        self.get(key).map(read).transpose()
    }

    /// Refuses whatever is unknown or given twice, since a misspelt key would otherwise be a different sound.
    pub fn allow(&self, known: &[&str]) -> Result<()> {
        let mut seen = vec![false; known.len()];
        for entry in &self.entries {
            match known.iter().position(|name| same_name(name, entry.key)) {
                Some(index) if !std::mem::replace(&mut seen[index], true) => {}
                Some(_) => return Err(entry.refuse_key("is given twice")),
                None => {
                    let (owner, hint) = (quoted(self.owner.key), hint(entry.key, known));
                    return Err(entry.refuse_key(format_args!("is unknown in {owner}; {hint}")));
                }
            }
        }
        Ok(())
    }

    /// Refuses the first of `keys` that is there.
    pub fn forbid(&self, keys: &[&str], cause: &str) -> Result<()> {
        keys.iter().find_map(|key| self.get(key)).map_or(Ok(()), |entry| Err(entry.refuse_key(cause)))
    }
}
