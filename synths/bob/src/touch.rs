//! What a voice has from its note alone: expression, and parameters of its own.

use imago_core::{Expression, Note, NoteId, Now};

use crate::BobParams;

/// The time that a sounding voice takes from one note's expression to another's.
const HANDOVER_S: f32 = 0.005;

#[derive(Default)]
pub(crate) struct Touch {
    pub(crate) own_params: Option<BobParams>,
    pub(crate) expression: Expression,
    note: Option<NoteId>,
    handover_s: f32,
}

impl Touch {
    /// Catches up with the voice's note, and returns the frames in which its ramps should arrive.
    #[inline]
    pub(crate) fn follow(&mut self, now: &Now<BobParams>, note: Note) -> usize {
        let is_other = self.note.replace(note.id).is_some_and(|last| last != note.id);
        if !now.has_expression() && self.is_plain() {
            return now.ahead;
        }
        let was_plain = self.is_plain();
        (self.own_params, self.expression) = (now.note_params(note), now.expression(note));
        if is_other && !(was_plain && self.is_plain()) {
            self.handover_s = HANDOVER_S;
        }
        now.ahead.max((self.handover_s * now.rate_hz) as usize)
    }

    #[inline]
    pub(crate) fn advance(&mut self, seconds: f32) {
        self.handover_s = (self.handover_s - seconds).max(0.0);
    }

    #[inline]
    pub(crate) fn params<'a>(&'a self, shared: &'a BobParams) -> &'a BobParams {
        self.own_params.as_ref().unwrap_or(shared)
    }

    #[inline]
    fn is_plain(&self) -> bool {
        self.own_params.is_none() && self.expression == Expression::NEUTRAL
    }
}
