//! Keeps the MIDI sent in any one second within a limit.

use crate::BANDS;

/// A note-on and its note-off, without running status.
pub(crate) const NOTE_BYTES: f32 = 6.0;

/// A token bucket of notes.
#[derive(Default)]
pub(crate) struct Budget {
    notes: f32,
}

impl Budget {
    /// A second can hold the full bucket, what flows in, and the note-offs of all that was on before it.
    pub(crate) fn refill(&mut self, kilobytes_per_s: usize, seconds: f32) {
        let notes_per_s = 1000.0 * kilobytes_per_s as f32 / NOTE_BYTES;
        let capacity = (0.25 * notes_per_s).min(BANDS as f32);
        self.notes = (self.notes + seconds * (notes_per_s - capacity - 0.5 * BANDS as f32)).min(capacity);
    }

    /// Pays for a note if it can.
    pub(crate) fn spend(&mut self) -> bool {
        let can_pay = self.notes >= 1.0;
        self.notes -= f32::from(can_pay);
        can_pay
    }
}
