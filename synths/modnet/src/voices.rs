//! Starts, steals and ends voices.

use imago_core::{Dice, Note, NoteId, VoicePool};

use crate::ModnetParams;
use crate::voice::Voice;

/// Eight voices, and room for as many stolen ones to fade.
pub(crate) const SLOTS: usize = 16;

pub(crate) struct Voices {
    pool: VoicePool<SLOTS>,
    /// On the heap, since a game's mixer has a small stack.
    voices: Vec<Voice>,
    /// One past the highest slot in use, so that a few voices cost a short loop.
    used: usize,
}

impl Voices {
    pub fn new() -> Self {
        Self { pool: VoicePool::default(), voices: (0..SLOTS).map(|_| Voice::default()).collect(), used: 0 }
    }

    /// Frees every slot, and moves the memory to the result.
    pub fn take_cleared(&mut self) -> Self {
        Self { pool: VoicePool::default(), voices: std::mem::take(&mut self.voices), used: 0 }
    }

    /// Plays `key` on behalf of a held `note`.
    pub fn start(
        &mut self,
        params: &ModnetParams,
        note: Note,
        key: i32,
        velocity: f32,
        dice: Dice,
    ) -> &mut Voice {
        self.pool.limit(params.voices - 1);
        // A note that is stolen before its first frame needs no fade, and leaves its slot to those that do.
        for slot in 0..self.used {
            if self.pool.is_fading(slot) && !self.voices[slot].has_sounded {
                self.pool.free(slot);
            }
        }
        let claim = self.pool.claim(params.voices);
        self.used = self.used.max(claim.slot + 1);
        let voice = &mut self.voices[claim.slot];
        if !claim.taken_over {
            *voice = Voice::default();
        }
        voice.strike(params, note, key, velocity, dice);
        voice
    }

    /// Ends all that a key has started: with its release, or else within milliseconds.
    pub fn end(&mut self, params: &ModnetParams, id: NoteId, rings: bool) {
        for slot in 0..self.used {
            match self.voices[slot].note {
                Some(note) if note.id == id && rings => self.release(params, slot),
                Some(note) if note.id == id => self.pool.fade(slot),
                _ => {}
            }
        }
    }

    fn release(&mut self, params: &ModnetParams, slot: usize) {
        self.pool.release(slot);
        self.voices[slot].release(params);
    }

    pub fn advance(&mut self, params: &ModnetParams, seconds: f32) {
        if self.used > params.voices {
            self.pool.limit(params.voices);
        }
        for slot in 0..self.used {
            if !self.pool.is_active(slot) {
                continue;
            }
            if self.voices[slot].advance(params, seconds, self.pool.is_fading(slot)) {
                self.pool.free(slot);
            } else if self.voices[slot].gate_s.take_if(|gate_s| *gate_s <= 0.0).is_some() {
                self.release(params, slot);
            }
        }
        while self.used > 0 && !self.pool.is_active(self.used - 1) {
            self.used -= 1;
        }
    }

    /// Each sounding voice with its slot, and whether it is being stolen.
    #[inline(always)]
    pub fn sounding_mut(&mut self) -> impl Iterator<Item = (usize, &mut Voice, bool)> {
        let pool = &self.pool;
        let slots = self.voices[..self.used].iter_mut().enumerate();
        slots
            .filter(|(slot, _)| pool.is_active(*slot))
            .map(|(slot, voice)| (slot, voice, pool.is_fading(slot)))
    }

    pub fn sounding(&self) -> impl Iterator<Item = &Voice> {
        (0..self.used).filter(|&slot| self.pool.is_active(slot)).map(|slot| &self.voices[slot])
    }
}
