//! Starts, steals and ends voices, and steers the rack by them.

use imago_core::{Claim, Note, NoteId, Now, VoicePool};

use crate::rack::{Rack, SLOTS};
use crate::touch::Touch;
use crate::voice::{Common, Role, Voice};
use crate::{BobParams, BobPicture};

/// Successive notes alternate sides, and the width varies so that no pattern locks to it.
const SIDES: [f32; 7] = [0.0, -0.8, 0.8, -0.4, 1.0, -1.0, 0.4];

#[derive(Default)]
pub(crate) struct Voices {
    pool: VoicePool<SLOTS>,
    voices: [Voice; SLOTS],
    touches: [Touch; SLOTS],
    /// The slots whose lanes the rack is running.
    in_rack: [bool; SLOTS],
    /// One past the highest slot in use, so that a few voices cost a short loop.
    used: usize,
    /// The voice that was struck last, and its pitch if it has ended since.
    newest: Option<usize>,
    last_pitch: Option<f32>,
    notes_started: usize,
    pedal: Option<usize>,
    pedal_is_held: bool,
}

impl Voices {
    /// Plays a note. A single voice is retriggered where it stands, as on an analogue synthesizer.
    pub(crate) fn start(&mut self, params: &BobParams, role: Role, note: &Note) {
        let from_pitch = self.newest.map(|slot| self.voices[slot].pitch(params)).or(self.last_pitch);
        let slot = match self.newest.filter(|&slot| params.voices == 1 && !self.pool.is_fading(slot)) {
            Some(slot) => {
                self.pool.hold(slot);
                slot
            }
            None => {
                let side = if params.voices == 1 { 0.0 } else { SIDES[self.notes_started % SIDES.len()] };
                self.notes_started += 1;
                let claim = self.pool.claim(params.voices);
                self.occupy(claim, Voice::new(params, note, side))
            }
        };
        self.voices[slot].slide(params, role, note, from_pitch);
        self.voices[slot].strike(self.touches[slot].params(params), note.velocity);
        self.newest = Some(slot);
    }

    /// Moves a voice to another note without striking it.
    pub(crate) fn slide(&mut self, params: &BobParams, slot: usize, role: Role, note: &Note) {
        let voice = &mut self.voices[slot];
        voice.slide(params, role, note, Some(voice.pitch(params)));
    }

    /// The held voice whose role is `wanted`.
    pub(crate) fn find_held(&self, wanted: impl Fn(Role) -> bool) -> Option<usize> {
        (0..self.used).find(|&slot| self.pool.is_held(slot) && wanted(self.voices[slot].role))
    }

    pub(crate) fn release(&mut self, params: &BobParams, wanted: impl Fn(Role) -> bool) {
        while let Some(slot) = self.find_held(&wanted) {
            self.pool.release(slot);
            self.voices[slot].release(self.touches[slot].params(params));
        }
    }

    pub(crate) fn choke(&mut self, wanted: impl Fn(Role) -> bool) {
        for slot in (0..self.used).filter(|&slot| wanted(self.voices[slot].role)) {
            self.pool.fade(slot);
        }
        self.pedal = self.pedal.filter(|&slot| !self.pool.is_fading(slot));
    }

    /// Holds the pedal note under a key, or lets it go.
    pub(crate) fn follow_pedal(&mut self, params: &BobParams, root: Option<Note>) {
        let was_held = std::mem::replace(&mut self.pedal_is_held, root.is_some());
        match (root, self.pedal) {
            (Some(note), Some(slot)) => {
                if self.voices[slot].role != Role::Pedal(note.key) {
                    self.slide(params, slot, Role::Pedal(note.key), &note);
                }
                self.voices[slot].note = Some(note);
                if !was_held {
                    self.voices[slot].strike(self.touches[slot].params(params), note.velocity);
                }
            }
            (Some(note), None) => {
                let claim = self.pool.reserve();
                let slot = self.occupy(claim, Voice::new(params, &note, 0.0));
                self.voices[slot].slide(params, Role::Pedal(note.key), &note, None);
                self.voices[slot].strike(params, note.velocity);
                self.pedal = Some(slot);
            }
            (None, Some(slot)) => self.voices[slot].release(self.touches[slot].params(params)),
            (None, None) => {}
        }
    }

    pub(crate) fn advance(&mut self, params: &BobParams, seconds: f32, rack: &mut Rack) {
        for slot in 0..self.used {
            if !self.pool.is_active(slot) {
                continue;
            }
            let fading = self.pool.is_fading(slot);
            self.touches[slot].advance(seconds);
            self.voices[slot].advance(self.touches[slot].params(params), seconds, fading);
            if self.voices[slot].has_ended(fading) {
                self.forget(params, slot);
                self.pool.free(slot);
                self.in_rack[slot] = false;
                rack.silence(slot);
            }
        }
        while self.used > 0 && !self.pool.is_active(self.used - 1) {
            self.used -= 1;
        }
    }

    /// Aims the rack at where every voice will be at the next grid line.
    pub(crate) fn aim(&mut self, now: &Now<BobParams>, common: &Common, rack: &mut Rack) {
        let params = now.params;
        if self.used > params.voices {
            self.pool.limit(params.voices);
        }
        for slot in (0..self.used).filter(|&slot| self.pool.is_active(slot)) {
            let (voice, touch) = (&self.voices[slot], &mut self.touches[slot]);
            let frames = voice.note.map_or(now.ahead, |note| touch.follow(now, note));
            let (now, expression) = (&now.under(&touch.own_params), &touch.expression);
            let own_common = touch.own_params.as_ref().map(|_| common.under(now));
            let (params, common) = (now.params, own_common.as_ref().unwrap_or(common));
            let mut ahead = *voice;
            ahead.advance(params, now.seconds(now.ahead), self.pool.is_fading(slot));
            // A held note that has decayed to nothing costs nothing.
            let audible = ahead.loudness(params) > 0.0 || self.in_rack[slot] && rack.is_audible(slot);
            match (std::mem::replace(&mut self.in_rack[slot], audible), audible) {
                (false, true) => rack.start(slot, &voice.target(now, common, expression).muted()),
                (true, false) => rack.silence(slot),
                _ => {}
            }
            if audible {
                rack.aim(slot, &ahead.target(now, common, expression), frames);
            }
        }
    }

    pub(crate) fn is_playing(&self, id: NoteId) -> bool {
        (0..self.used)
            .any(|slot| self.pool.is_active(slot) && self.voices[slot].note.is_some_and(|it| it.id == id))
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.used == 0
    }

    pub(crate) fn draw(&self, params: &BobParams, picture: &mut BobPicture) {
        picture.voices.clear();
        let others = (0..self.used).filter(|&slot| self.pool.is_active(slot) && Some(slot) != self.newest);
        picture.voices.extend(others.chain(self.newest).map(|slot| {
            let touch = &self.touches[slot];
            self.voices[slot].picture(touch.params(params), &touch.expression)
        }));
    }

    fn occupy(&mut self, claim: Claim, voice: Voice) -> usize {
        if !claim.taken_over {
            (self.voices[claim.slot], self.touches[claim.slot]) = (voice, Touch::default());
        }
        self.newest = self.newest.filter(|&slot| slot != claim.slot);
        self.used = self.used.max(claim.slot + 1);
        claim.slot
    }

    fn forget(&mut self, params: &BobParams, slot: usize) {
        if self.newest.take_if(|newest| *newest == slot).is_some() {
            self.last_pitch = Some(self.voices[slot].pitch(params));
        }
        self.pedal.take_if(|pedal| *pedal == slot);
    }
}
