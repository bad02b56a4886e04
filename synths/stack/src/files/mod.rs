//! Patches as files.

mod binary;
mod document;
pub(crate) mod name;
mod preset;
mod record;
mod text;

pub(crate) use preset::FORM;
pub use preset::{convert, is_4klang, read_preset};

use crate::model::{Bank, GLOBAL, Instrument};

/// Why a patch cannot be read, written or played.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[error("{0}")]
pub struct FileError(pub(crate) String);

/// What one of 4klang's files holds.
#[derive(Clone, Debug, PartialEq)]
pub enum Patch {
    Instrument(Box<Instrument>),
    Bank(Box<Bank>),
}

impl Patch {
    /// Reads a `.4ki` or `.4kp` of any version. The content tells which it is.
    pub fn from_4klang(bytes: &[u8]) -> Result<Self, FileError> {
        binary::read(bytes)
    }

    /// A `.4ki` or `.4kp` of version 4k14. It fails only for a name that 4klang cannot hold.
    pub fn to_4klang(&self) -> Result<Vec<u8>, FileError> {
        binary::write(self)
    }

    /// The bank that plays it. A lone instrument is the first of the default bank.
    pub fn to_bank(&self) -> Bank {
        match self {
            Self::Bank(bank) => Bank::clone(bank),
            Self::Instrument(instrument) => {
                let mut bank = Bank::default();
                bank.instruments[0].clone_from(instrument);
                bank
            }
        }
    }
}

/// What messages call a program.
pub(crate) fn place(program: usize) -> String {
    if program == GLOBAL { "the global program".into() } else { format!("instrument {program}") }
}
