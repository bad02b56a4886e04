//! A patch as versioned TOML, with one line for each unit.

mod read;
mod write;

pub(super) use read::{is_patch, read};
pub(super) use write::write;

const VERSION: i64 = 1;
