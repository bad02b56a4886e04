//! Tables of the TOML form, as they are read.

use imago_core::text::nearest;
use toml::{Table, Value};

/// A table whose keys are in lower case, and are taken out as they are read.
pub(super) struct Fields(pub(super) Table);

impl Fields {
    pub(super) fn new(value: Value) -> Result<Self, String> {
        let Value::Table(table) = value else {
            return Err(format!("expected a table, not {}", value.type_str()));
        };
        let mut fields = Table::new();
        for (key, value) in table {
            if fields.insert(key.to_lowercase(), value).is_some() {
                return Err(format!("`{key}` is given twice"));
            }
        }
        Ok(Self(fields))
    }

    pub(super) fn take<T: serde::de::DeserializeOwned>(&mut self, key: &str) -> Result<Option<T>, String> {
        self.0
            .remove(key)
            .map(Value::try_into)
            .transpose()
            .map_err(|error| format!("`{key}`: {}", error.message()))
    }

    /// Refuses what is left.
    pub(super) fn finish(self, known: &[&str]) -> Result<(), String> {
        let Some(key) = self.0.keys().next() else { return Ok(()) };
        Err(match nearest(key, known.iter().copied()) {
            Some(name) => format!("`{key}` means nothing here; did you mean `{name}`?"),
            None => format!("`{key}` means nothing here; there are {}", known.join(", ")),
        })
    }
}

/// Checks the number of an instrument or a slot, and marks it as given.
pub(super) fn claim(number: usize, is_given: &mut [bool], what: &str) -> Result<usize, String> {
    let last = is_given.len() - 1;
    match is_given.get_mut(number).map(|is_given| std::mem::replace(is_given, true)) {
        None => Err(format!("there is no {what} {number}; they go from 0 to {last}")),
        Some(true) => Err(format!("{what} {number} is given twice")),
        Some(false) => Ok(number),
    }
}
