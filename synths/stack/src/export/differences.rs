//! What the player is given faithfully, and still plays differently from Stack.

use super::notes::{OFF, Track};
use crate::files::place;
use crate::model::{Bank, DEPTH, GLOBAL, Operation, Reverb, Sync, Target, Unit, Waveform};

/// A sentence on each such unit of these valid programs.
pub(super) fn find(bank: &Bank, numbers: &[usize], tracks: &[Track]) -> Vec<String> {
    let mut found = Vec::new();
    for &number in numbers {
        let starts_late = tracks.iter().any(|track| track.instrument == number && track.ticks[0] == OFF);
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
                (
                    starts_late && acts_unplayed(bank, numbers, number, &unit),
                    "in the player this store acts even before the instrument's first note; \
                     a note at the very start makes Stack agree",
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

/// Whether it is a store that another program would notice while its own voices are dead: it may write more
/// than zeros, or its zeros wipe out what another store has written.
fn acts_unplayed(bank: &Bank, numbers: &[usize], own: usize, unit: &Unit) -> bool {
    let Some(aim) = target(unit, own).filter(|aim| aim.program != own && numbers.contains(&aim.program))
    else {
        return false;
    };
    let has_constant = bank.program(own).units().any(|(_, unit)| matches!(unit, Unit::Load(_)));
    let is_rival = |&other: &usize| {
        other != own && bank.program(other).units().any(|(_, unit)| target(&unit, other) == Some(aim))
    };
    has_constant || (matches!(unit, Unit::Store(it) if !it.add) && numbers.iter().any(is_rival))
}

fn target(unit: &Unit, own: usize) -> Option<Target> {
    if let Unit::Store(store) = unit { store.target(own) } else { None }
}

fn is_adding_across(unit: &Unit, own: usize) -> bool {
    let Unit::Store(store) = unit else { return false };
    store.add && store.target(own).is_some_and(|target| ![own, GLOBAL].contains(&target.program))
}
