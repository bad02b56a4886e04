//! 4klang's own files: `.4ki` and `.4kp`. Versions 4k10 to 4k14 are read, and 4k14 is written.

use super::record::{self, RECORD_BYTES};
use super::{FileError, Patch, name, place};
use crate::model::{Bank, GLOBAL, INSTRUMENTS, Instrument, Polyphony, Program, SLOTS, Unit};

const TAG_BYTES: usize = 4;
const PROGRAM_BYTES: usize = SLOTS * RECORD_BYTES;
const INSTRUMENT_FILE_BYTES: usize = TAG_BYTES + name::BYTES + PROGRAM_BYTES;
const BANK_FILE_BYTES: usize = TAG_BYTES + 4 + INSTRUMENTS * name::BYTES + (INSTRUMENTS + 1) * PROGRAM_BYTES;

pub(super) fn read(bytes: &[u8]) -> Result<Patch, FileError> {
    let (version, rest) = match bytes {
        [b'4', b'k', b'1', digit @ b'0'..=b'4', rest @ ..] => (10 + digit - b'0', rest),
        _ => {
            let tag = bytes[..bytes.len().min(TAG_BYTES)].escape_ascii();
            return Err(FileError(format!(
                "it starts with `{tag}`, and 4klang's files start with 4k10 to 4k14"
            )));
        }
    };
    match bytes.len() {
        INSTRUMENT_FILE_BYTES => {
            let (name, program) = rest.split_at(name::BYTES);
            let program = read_program(program, version).map_err(FileError)?;
            Ok(Patch::Instrument(Box::new(Instrument { name: name::decode(name), program })))
        }
        BANK_FILE_BYTES => read_bank(rest, version).map(|bank| Patch::Bank(Box::new(bank))),
        length => Err(FileError(format!(
            "it is cut off or damaged: it has {length} bytes, and an instrument has {INSTRUMENT_FILE_BYTES} and a \
             bank {BANK_FILE_BYTES}"
        ))),
    }
}

fn read_bank(bytes: &[u8], version: u8) -> Result<Bank, FileError> {
    let voices = i32::from_le_bytes([bytes[0], bytes[1], bytes[2], bytes[3]]);
    let polyphony = Polyphony::from_voices(voices.into());
    let polyphony =
        polyphony.ok_or_else(|| FileError(format!("its polyphony is {voices}, and must be 1 or 2")))?;
    let (names, programs) = bytes[4..].split_at(INSTRUMENTS * name::BYTES);
    let program = |number: usize| {
        read_program(&programs[number * PROGRAM_BYTES..][..PROGRAM_BYTES], version)
            .map_err(|cause| FileError(format!("{}, {cause}", place(number))))
    };
    let mut bank = Bank { polyphony, global: program(GLOBAL)?, ..Bank::default() };
    for (number, name) in names.chunks(name::BYTES).enumerate() {
        bank.instruments[number] = Instrument { name: name::decode(name), program: program(number)? };
    }
    Ok(bank)
}

fn read_program(bytes: &[u8], version: u8) -> Result<Program, String> {
    let mut program = Program::new([]);
    // Before 4k14 there were half as many slots, twice as far apart.
    let records = bytes.as_chunks().0.iter().step_by(if version < 14 { 2 } else { 1 });
    for (slot, &bytes) in records.enumerate() {
        program.slots[slot] =
            record::read(record::upgrade(bytes, version)).map_err(|cause| format!("slot {slot}: {cause}"))?;
    }
    Ok(program)
}

pub(super) fn write(patch: &Patch) -> Result<Vec<u8>, FileError> {
    let mut bytes = b"4k14".to_vec();
    let bank = patch.to_bank();
    let (instruments, programs) = match patch {
        Patch::Instrument(_) => (1, 1),
        Patch::Bank(_) => {
            bytes.extend((bank.polyphony as i32).to_le_bytes());
            (INSTRUMENTS, INSTRUMENTS + 1)
        }
    };
    for instrument in &bank.instruments[..instruments] {
        bytes.extend(name::encode(&instrument.name).map_err(FileError)?);
    }
    for (number, program) in bank.programs().enumerate().take(programs) {
        bytes.extend(
            program
                .slots
                .iter()
                .flat_map(|&unit| record::write(unit.map(|unit| with_target_type(unit, number, &bank)))),
        );
    }
    Ok(bytes)
}

/// 4klang's editor names a store's ports by the type that the store remembers.
fn with_target_type(mut unit: Unit, program: usize, bank: &Bank) -> Unit {
    if let Unit::Store(store) = &mut unit
        && store.to_type == -1
        && let Some(target) = store.target(program)
        && let Some(targeted) = bank.program(target.program).slots[target.slot]
    {
        store.to_type = targeted.type_number() as i8;
    }
    unit
}
