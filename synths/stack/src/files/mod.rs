//! Patches as files.

mod binary;
mod name;
mod record;
mod text;

use crate::model::{Bank, GLOBAL, Instrument};

/// Why a patch cannot be read, written or played.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[error("{0}")]
pub struct FileError(pub(crate) String);

/// What a file holds.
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

    /// Reads Imago's own form.
    pub fn from_toml(text: &str) -> Result<Self, FileError> {
        text::read(text)
    }

    /// Imago's own form, which holds all that 4klang's does.
    pub fn to_toml(&self) -> String {
        text::write(self)
    }

    /// Whether a text is a patch rather than another of Imago's TOML files.
    pub fn is_toml(text: &str) -> bool {
        text::is_patch(text)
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

    /// A sentence on each program that will stay silent because it is invalid.
    pub fn warnings(&self) -> Vec<String> {
        let bank = self.to_bank();
        let faults = bank
            .programs()
            .enumerate()
            .filter_map(|(number, program)| Some((number, program.validate().err()?)));
        faults.map(|(number, invalid)| format!("{} is silent: {invalid}", place(number))).collect()
    }
}

/// What messages call a program.
fn place(program: usize) -> String {
    if program == GLOBAL { "the global program".into() } else { format!("instrument {program}") }
}
