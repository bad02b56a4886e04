//! The player has no macros, so each is written into the bytes where it stands.

use crate::Document;
use crate::model::{Bank, Oscillator, Setting, Unit, Waveform};

/// The bank with the macros at `positions`. It names those that reach the programs in `numbers`.
pub(super) fn freeze(
    document: &Document,
    positions: &[f32],
    numbers: &[usize],
    problems: &mut Vec<String>,
) -> Bank {
    let mut offsets = Vec::new();
    for (index, (knob, &position)) in document.macros.iter().zip(positions).enumerate() {
        let before = offsets.len();
        for it in
            knob.assignments.iter().filter(|it| numbers.contains(&it.program) && document.byte(it).is_some())
        {
            offsets.push(((it.program, it.slot, it.setting), it.from + (it.to - it.from) * position));
        }
        if offsets.len() > before {
            let (number, name, percent) = (index + 1, &knob.name, 100.0 * position);
            problems.push(format!(
                "macro {number} ({name:?}) cannot move in the player, and is fixed at {percent:.0}%"
            ));
        }
    }

    let mut bank = document.bank.clone();
    while let Some(&(aim @ (program, slot, setting), _)) = offsets.first() {
        let offset: f32 = offsets.extract_if(.., |(other, _)| *other == aim).map(|(_, offset)| offset).sum();
        let unit = bank.program_mut(program).slots.get_mut(slot).and_then(Option::as_mut);
        let is_gate = matches!(unit, Some(Unit::Oscillator(Oscillator { waveform: Waveform::Gate, .. })));
        if let Some(byte) = unit.and_then(|unit| unit.byte_mut(setting)) {
            let is_gate = matches!(setting, Setting::GateBits | Setting::Colour) && is_gate;
            let highest = if is_gate { u8::MAX } else { 128.max(*byte) };
            *byte = ((f32::from(*byte) + offset).round() as u8).min(highest);
        }
    }
    bank
}
