//! What the player is given faithfully, and still plays differently from Stack.

use crate::files::place;
use crate::model::{Bank, DEPTH, GLOBAL, Operation, Reverb, Sync, Unit, Waveform};

/// A sentence on each such unit of these valid programs.
pub(super) fn find(bank: &Bank, numbers: &[usize]) -> Vec<String> {
    let mut found = Vec::new();
    for &number in numbers {
        let mut depth = 0;
        for (position, (slot, unit)) in bank.program(number).units().enumerate() {
            let is_global = number == GLOBAL;
            let causes = [
                (
                    depth + headroom(&unit) > DEPTH,
                    "the stack is too deep here for the player, which borrows places on it and may give NaN",
                ),
                (
                    !is_global && position == 0 && slot > 0 && matches!(unit, Unit::Envelope(_)),
                    "the player drops the empty slots before this envelope, which then ends the voice",
                ),
                (
                    !is_global && matches!(unit, Unit::Accumulate(_)),
                    "in the player this sums the instruments, where Stack gives zeros",
                ),
                (
                    is_global && numbers.len() != 2 && follows_note(&unit),
                    "this follows the note, which in the player is the number of instruments rather than 1",
                ),
                (
                    is_adding_across(&unit, number) && bank.voices(0) > 1,
                    "in the player this store adds to the first voice's word, and gives the sum to both",
                ),
            ];
            let causes = causes.into_iter().filter(|(applies, _)| *applies);
            found.extend(causes.map(|(_, cause)| format!("{}, slot {slot}: {cause}", place(number))));
            let (needs, leaves) = unit.stack_effect();
            depth = depth + leaves - needs;
        }
    }
    found
}

/// The most places that a unit takes on the x87 stack while it works.
fn headroom(unit: &Unit) -> usize {
    match unit {
        Unit::Envelope(_) => 4,
        Unit::Oscillator(it) => 4 + usize::from(it.stereo),
        Unit::Delay(_) => 3 + usize::from(follows_note(unit)),
        Unit::Distortion(_) | Unit::Output(_) | Unit::Glitch(_) => 3,
        Unit::Filter(_) | Unit::Accumulate(_) => 2,
        Unit::Arithmetic(_) | Unit::Store(_) | Unit::Panning(_) | Unit::Load(_) => 1,
    }
}

fn follows_note(unit: &Unit) -> bool {
    match unit {
        Unit::Oscillator(it) => !it.lfo && it.waveform != Waveform::Noise,
        Unit::Delay(it) => it.reverb == Reverb::Off && it.sync == Sync::Note,
        Unit::Arithmetic(it) => it.operation == Operation::LoadNote,
        _ => false,
    }
}

fn is_adding_across(unit: &Unit, own: usize) -> bool {
    let Unit::Store(store) = unit else { return false };
    store.add && store.target(own).is_some_and(|target| ![own, GLOBAL].contains(&target.program))
}
