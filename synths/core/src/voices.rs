//! Decides which voice plays a note, and which gives way.

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum State {
    Free,
    // In the order in which they give way.
    Fading,
    Released,
    Held,
    /// Outside the count of voices, and never stolen.
    Reserved,
}

/// A slot for a new note.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Claim {
    pub slot: usize,
    /// True if no slot was free. The voice there still sounds, so it must be retriggered, not cleared.
    pub taken_over: bool,
}

/// The states of `SLOTS` voices. Give it more slots than voices: a stolen voice needs one to fade out in.
#[derive(Clone, Debug)]
pub struct VoicePool<const SLOTS: usize> {
    /// Each slot's state, and when it entered that state.
    slots: [(State, u64); SLOTS],
    changes: u64,
}

impl<const SLOTS: usize> Default for VoicePool<SLOTS> {
    fn default() -> Self {
        Self { slots: [(State::Free, 0); SLOTS], changes: 0 }
    }
}

impl<const SLOTS: usize> VoicePool<SLOTS> {
    /// Finds a slot for a note, and makes others fade so that at most `voices` play. The lowest free slot
    /// is taken, which keeps few voices in few vectors.
    pub fn claim(&mut self, voices: usize) -> Claim {
        self.limit(voices.saturating_sub(1));
        self.take(State::Held)
    }

    /// Finds a slot for a voice that does not count as one and is never stolen, such as a drone.
    pub fn reserve(&mut self) -> Claim {
        self.take(State::Reserved)
    }

    /// Makes voices fade until at most `voices` play: released ones before held ones, the oldest first.
    pub fn limit(&mut self, voices: usize) {
        while self.playing().count() > voices {
            if let Some(slot) = self.playing().min_by_key(|&slot| self.slots[slot]) {
                self.fade(slot);
            }
        }
    }

    /// Marks a voice as newly struck.
    pub fn hold(&mut self, slot: usize) {
        self.enter(slot, State::Held);
    }

    /// Marks a held voice as ringing out.
    pub fn release(&mut self, slot: usize) {
        if self.is_held(slot) {
            self.enter(slot, State::Released);
        }
    }

    /// Marks a playing voice as to be faded out quickly.
    pub fn fade(&mut self, slot: usize) {
        if self.slots[slot].0 > State::Fading {
            self.enter(slot, State::Fading);
        }
    }

    /// Marks a voice as silent.
    pub fn free(&mut self, slot: usize) {
        self.slots[slot] = (State::Free, 0);
    }

    pub fn is_active(&self, slot: usize) -> bool {
        self.slots[slot].0 != State::Free
    }

    pub fn is_held(&self, slot: usize) -> bool {
        self.slots[slot].0 == State::Held
    }

    pub fn is_fading(&self, slot: usize) -> bool {
        self.slots[slot].0 == State::Fading
    }

    /// The slots that are held or ringing out.
    pub fn playing(&self) -> impl Iterator<Item = usize> {
        (0..SLOTS).filter(|&slot| matches!(self.slots[slot].0, State::Released | State::Held))
    }

    fn take(&mut self, state: State) -> Claim {
        let slot = (0..SLOTS).min_by_key(|&slot| self.slots[slot]).unwrap_or(0);
        let taken_over = self.is_active(slot);
        self.enter(slot, state);
        Claim { slot, taken_over }
    }

    fn enter(&mut self, slot: usize, state: State) {
        self.changes += 1;
        self.slots[slot] = (state, self.changes);
    }
}
