//! Whether a program keeps to its stack. One that does not is never run.

use super::{Operation, Program, Unit};

/// The most values that the stack holds.
pub const DEPTH: usize = 8;

/// Where and why a program is invalid.
#[derive(Clone, Copy, Debug, PartialEq, thiserror::Error)]
#[error("slot {slot} ({unit}) {fault}")]
pub struct Invalid {
    pub slot: usize,
    pub unit: &'static str,
    pub fault: Fault,
}

/// What a slot does wrong.
#[derive(Clone, Copy, Debug, PartialEq, thiserror::Error)]
pub enum Fault {
    #[error("underflows the stack: it needs a depth of {needs} and finds {finds}")]
    Underflow { needs: usize, finds: usize },
    #[error("overflows the stack: it makes the depth {depth}, and {DEPTH} is the most")]
    Overflow { depth: usize },
    #[error("is the last, and leaves the stack at a depth of {depth} instead of empty")]
    Leftover { depth: usize },
}

impl Unit {
    /// How many values it needs on the stack, and how many it leaves in their place.
    pub fn stack_effect(&self) -> (usize, usize) {
        let channels = |stereo: bool| 1 + usize::from(stereo);
        match self {
            Self::Envelope(_) | Self::Load(_) => (0, 1),
            Self::Oscillator(unit) => (0, channels(unit.stereo)),
            Self::Filter(unit) => (channels(unit.stereo), channels(unit.stereo)),
            Self::Distortion(unit) => (channels(unit.stereo), channels(unit.stereo)),
            Self::Delay(_) | Self::Glitch(_) => (1, 1),
            Self::Store(unit) => (1, usize::from(!unit.pop)),
            Self::Panning(_) => (1, 2),
            Self::Output(_) => (2, 0),
            Self::Accumulate(_) => (0, 2),
            Self::Arithmetic(unit) => match unit.operation {
                Operation::Pop => (1, 0),
                Operation::AddPop | Operation::MultiplyPop => (2, 1),
                Operation::Duplicate => (1, 2),
                Operation::Exchange | Operation::Add | Operation::Multiply => (2, 2),
                Operation::StereoAddPop | Operation::StereoMultiplyPop => (4, 2),
                Operation::LoadNote => (0, 1),
            },
        }
    }
}

impl Program {
    /// Finds the first fault.
    pub fn validate(&self) -> Result<(), Invalid> {
        let mut depth = 0;
        let mut ending = Ok(());
        for (slot, unit) in self.units() {
            let invalid = |fault| Err(Invalid { slot, unit: unit.name(), fault });
            let (needs, leaves) = unit.stack_effect();
            if depth < needs {
                return invalid(Fault::Underflow { needs, finds: depth });
            }
            depth = depth - needs + leaves;
            if depth > DEPTH {
                return invalid(Fault::Overflow { depth });
            }
            ending = if depth == 0 { Ok(()) } else { invalid(Fault::Leftover { depth }) };
        }
        ending
    }
}
