//! A document as a file of any of the three kinds.

use std::path::Path;

use imago_core::{file, text as plain_text};

use super::{FileError, Patch, is_4klang, text};
use crate::Document;
use crate::model::{Bank, GLOBAL, Unit};

impl Document {
    /// Reads Imago's own form, which holds all that 4klang's does.
    pub fn from_toml(text: &str) -> Result<Self, FileError> {
        text::read(text).map(|(document, _)| document)
    }

    pub fn to_toml(&self) -> String {
        text::write(self)
    }

    /// Reads a `.4ki`, a `.4kp` or the TOML form. A lone instrument is the first of a fresh bank.
    pub fn read_file(path: &Path) -> Result<Self, FileError> {
        let bytes = file::read_up_to(path, plain_text::MAX_TEXT_BYTES);
        let bytes = bytes.map_err(|error| FileError(error.to_string()))?;
        if is_4klang(path, &bytes) { Self::from_4klang(&bytes) } else { Self::from_toml(&decode(&bytes)?) }
    }

    pub(super) fn from_4klang(bytes: &[u8]) -> Result<Self, FileError> {
        if bytes.len() > plain_text::MAX_TEXT_BYTES {
            return Err(FileError("it is far too large for one of 4klang's files".into()));
        }
        let bank = Patch::from_4klang(bytes)?.to_bank();
        bank.check_lines().map(|()| Self::new(bank))
    }

    /// As one of 4klang's files, by a path's extension.
    pub(super) fn to_4klang(&self, path: &Path) -> Result<Vec<u8>, FileError> {
        match file::extension(path).as_str() {
            "4kp" => Patch::Bank(Box::new(self.bank.clone())).to_4klang(),
            "4ki" if self.is_lone() => {
                Patch::Instrument(Box::new(self.bank.instruments[0].clone())).to_4klang()
            }
            "4ki" => Err(FileError("a bank does not fit in a .4ki; write a .4kp or .toml".into())),
            _ => Err(FileError("the name must end in .4ki, .4kp or .toml".into())),
        }
    }

    /// The chosen instrument as the first of a fresh bank, with the global program and the macros of both.
    pub(crate) fn chosen_alone(&self) -> Self {
        let mut lone = Self::new(Bank { global: self.bank.global.clone(), ..Bank::default() });
        lone.bank.instruments[0].clone_from(&self.bank.instruments[self.chosen]);
        // It trades places with the first, so that stores follow it and none comes to aim at it by chance.
        let moved = |program: usize| {
            if program == self.chosen {
                0
            } else if program == 0 {
                self.chosen
            } else {
                program
            }
        };
        for program in [0, GLOBAL] {
            for unit in lone.bank.program_mut(program).slots.iter_mut().flatten() {
                if let Unit::Store(store) = unit
                    && let Ok(target) = usize::try_from(store.to_program)
                {
                    store.to_program = moved(target) as i8;
                }
            }
        }
        lone.macros.clone_from(&self.macros);
        for knob in &mut lone.macros {
            knob.assignments.retain(|assignment| [self.chosen, GLOBAL].contains(&assignment.program));
            knob.assignments.iter_mut().for_each(|assignment| assignment.program = moved(assignment.program));
        }
        lone
    }
}

pub(super) fn decode(bytes: &[u8]) -> Result<String, FileError> {
    plain_text::decode(bytes)
        .map_err(|error| FileError(format!("not a .4ki, a .4kp or their TOML form: {error}")))
}
