//! Shares the voices out among the held keys.

use imago_core::{Note, NoteEvent, Now};

use crate::mixer::FADE_S;
use crate::params::MOST_VOICES;
use crate::part::{Entry, SHORTEST_EDGE_S};
use crate::voice::{Stage, Voice};
use crate::{K88Params, Mode};

/// Fingers leave a chord one by one. Their voices wait this long before they join the keys that are left.
const PATIENCE_S: f32 = 0.1;

pub(crate) struct Keys {
    /// The newest of the held keys, newest first, and whether each has had a voice. Its room is reserved.
    held: Vec<Note>,
    has_sounded: [bool; MOST_VOICES],
    pub(crate) last_key: u8,
    /// The time until the voices are next shared out, if they need to be.
    wait_s: Option<f32>,
    /// The mode, the sampler's switch and the number of voices that the voices are playing by.
    cast: (Mode, bool, usize),
    /// Whether a switch rather than a key is the reason for sharing out.
    is_switching: bool,
}

impl Keys {
    pub(crate) fn new() -> Self {
        Self {
            held: Vec::with_capacity(MOST_VOICES),
            has_sounded: [false; MOST_VOICES],
            last_key: 60,
            wait_s: None,
            cast: (Mode::Swarm, true, 0),
            is_switching: false,
        }
    }

    pub(crate) fn reset(&mut self) {
        self.held.clear();
        (self.wait_s, self.is_switching) = (None, false);
    }

    pub(crate) fn held(&self) -> &[Note] {
        &self.held
    }

    pub(crate) fn advance(&mut self, seconds: f32) {
        self.wait_s = self.wait_s.map(|wait_s| wait_s - seconds);
    }

    pub(crate) fn note(&mut self, now: &Now<K88Params>, event: NoteEvent, voices: &mut [Voice]) {
        let mut has_sounded = [false; MOST_VOICES];
        for (flag, key) in has_sounded.iter_mut().zip(now.held_notes().rev()) {
            *flag = self.held.iter().zip(self.has_sounded).any(|(old, sounded)| old.id == key.id && sounded);
        }
        self.has_sounded = has_sounded;
        self.held.clear();
        self.held.extend(now.held_notes().rev().take(MOST_VOICES));
        let (id, fade_s) = match event {
            NoteEvent::On(note) => {
                return (self.last_key, self.wait_s, self.is_switching) = (note.key, Some(0.0), false);
            }
            NoteEvent::Off(id) => (id, None),
            NoteEvent::Choke(id) => (id, Some(SHORTEST_EDGE_S)),
        };
        voices.iter_mut().for_each(|voice| voice.release(now.params, id, fade_s));
        self.wait_s = self.wait_s.filter(|wait_s| *wait_s <= 0.0).or(Some(PATIENCE_S));
    }

    /// Follows the switches, and gives each key its share if that is due.
    #[inline]
    pub(crate) fn conduct(&mut self, stage: &Stage, voices: &mut [Voice]) {
        let params = stage.now.params;
        let cast = (params.mode, params.sampler_on, params.voices);
        if cast != self.cast {
            let staying = if (cast.0, cast.1) == (self.cast.0, self.cast.1) { params.voices } else { 0 };
            voices[staying..].iter_mut().for_each(|voice| voice.give_way(params, 2.0 * FADE_S));
            self.is_switching = self.has_sounded[..self.held.len()].iter().all(|sounded| *sounded);
            (self.cast, self.wait_s) = (cast, Some(0.0));
        }
        if self.wait_s.is_some_and(|wait_s| wait_s <= 0.0)
            && self.share_out(stage, &mut voices[..params.voices])
        {
            (self.wait_s, self.is_switching) = (None, false);
        }
    }

    /// Moves as few voices as it can. Tells whether it is done, or must wait for a voice to make room.
    fn share_out(&mut self, stage: &Stage, voices: &mut [Voice]) -> bool {
        let params = stage.now.params;
        let place = |voice: &Voice| self.held.iter().position(|key| Some(key.id) == voice.key());
        let mut shares = [0; MOST_VOICES];
        let shares = &mut shares[..self.held.len()];
        voices.iter().filter_map(place).for_each(|key| shares[key] += 1);
        // With more keys than voices, only the newest may take a voice from another.
        self.has_sounded[voices.len()..].fill(true);
        loop {
            let Some(poorest) = (0..shares.len()).min_by_key(|&key| (shares[key], self.has_sounded[key]))
            else {
                return true;
            };
            let richest = (0..shares.len()).max_by_key(|&key| shares[key]).unwrap_or(poorest);
            let giver = if voices.iter().any(|voice| place(voice).is_none()) {
                None
            } else if shares[richest] > shares[poorest] + 1 || !self.has_sounded[poorest] {
                Some(richest)
            } else {
                return true;
            };
            // In a scrambled order, so that each key's voices are spread in time and across the field.
            let mut order =
                (0..MOST_VOICES).map(|index| index * 13 % MOST_VOICES).filter(|&index| index < voices.len());
            let Some(index) = order.find(|&index| place(&voices[index]) == giver && voices[index].has_room())
            else {
                return false;
            };
            let voice = &mut voices[index];
            voice.give_way(params, params.attack.max(FADE_S));
            let longest_attack_s = if self.is_switching { FADE_S } else { f32::MAX };
            voice.play(
                stage,
                Entry { key: self.held[poorest], leads: shares[poorest] == 0, longest_attack_s },
            );
            giver.into_iter().for_each(|key| shares[key] -= 1);
            shares[poorest] += 1;
            self.has_sounded[poorest] = true;
        }
    }
}
