//! A document as versioned TOML, with one line for each unit.

mod fields;
mod macros;
mod read;
mod write;

pub(super) use read::read;
pub(super) use write::{content, write};

const VERSION: i64 = 1;
