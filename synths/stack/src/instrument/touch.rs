//! Carries a note's expression and its own macros to its voice, in straight steps on the grid of the bend.

use imago_core::{Keyboard, Note};

use super::poly::BEND_FRAMES;
use crate::machine::Touch;

const PLAIN: Touch = {
    let mut plain = [0.0; size_of::<Touch>() / size_of::<f32>()];
    (plain[0], plain[1]) = (1.0, 1.0);
    plain
};
/// The keyboard's glides are slower. This is for a voice that gets a new note while its echoes ring.
const LARGEST_STEP: f32 = 0.125;

#[derive(Clone, Copy)]
pub(super) struct Steps {
    from: Touch,
    to: Touch,
    /// Kept so that a plain voice costs one look.
    is_plain: bool,
}

impl Default for Steps {
    fn default() -> Self {
        Self { from: PLAIN, to: PLAIN, is_plain: true }
    }
}

/// Macros are the first parameters, so an index is a macro's number.
fn touch(keyboard: &Keyboard, note: Note, frame: u64) -> Touch {
    let (mut touch, expression) = (PLAIN, keyboard.expression(note, frame));
    touch[..3].copy_from_slice(&[expression.gains[0], expression.gains[1], expression.tone]);
    keyboard.offsets(note.id, frame).for_each(|(number, offset)| touch[3 + number] = offset);
    touch
}

impl Steps {
    /// Catches up with the note at `now`, or `jumps` there. Tells whether it is moving, and so needs another call
    /// at the next step.
    pub(super) fn follow(&mut self, keyboard: &Keyboard, note: Note, now: u64, jumps: bool) -> bool {
        if self.is_plain && !keyboard.has_expression() {
            return false;
        }
        let goal = touch(keyboard, note, u64::MAX);
        if jumps {
            (self.from, self.to) = (goal, goal);
        } else if now.is_multiple_of(BEND_FRAMES) {
            self.from = self.to;
            if self.to != goal {
                let next = touch(keyboard, note, now + BEND_FRAMES);
                let step = |index: usize| {
                    next[index].clamp(self.from[index] - LARGEST_STEP, self.from[index] + LARGEST_STEP)
                };
                self.to = std::array::from_fn(step);
            }
        }
        self.is_plain = self.from == PLAIN && self.to == PLAIN;
        self.from != self.to || self.to != goal
    }

    pub(super) fn is_plain(&self) -> bool {
        self.is_plain
    }

    /// One of the values, at a frame of the present step.
    pub(super) fn value(&self, index: usize, frame: u64) -> f32 {
        self.from[index]
            + (self.to[index] - self.from[index]) * (frame % BEND_FRAMES) as f32 / BEND_FRAMES as f32
    }
}
