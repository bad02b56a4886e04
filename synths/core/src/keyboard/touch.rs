//! Each note's own expression and parameters: how they are set, smoothed and read.

use super::channel::WHEEL_SMOOTHING_S;
use super::lanes::Aspect;
use super::{Entry, Hold, Keyboard};
use crate::{Dimension, Expression, Glide, Note, NoteId, NoteMatch, Param};

/// An offset spans the whole control, up or down.
const OFFSET_LIMITS: [f32; 2] = [-1.0, 1.0];

impl Keyboard {
    /// Lets notes have their own values of the table's [`per_note`](Param::per_note) parameters.
    pub fn with_params(self, params: &'static [Param]) -> Self {
        Self { params, shared_offsets: vec![Glide::default(); params.len()], ..self }
    }

    /// False as long as every note is plain.
    #[inline]
    pub fn has_expression(&self) -> bool {
        self.has_zones || !self.lanes.is_empty()
    }

    /// A note's expression. It lasts through the note's release.
    pub fn expression(&self, note: Note, frame: u64) -> Expression {
        if !self.has_expression() {
            return Expression::NEUTRAL;
        }
        let (lanes, master) = (self.lanes.of(note.id), self.master(note.channel));
        Expression::new(|dimension| {
            let lane = lanes.iter().find(|lane| lane.aspect == Aspect::Dimension(dimension));
            let own = lane.map_or(dimension.rest(), |lane| lane.glide.value(frame) as f32);
            own + master.map_or(0.0, |master| self.channel(master).for_zone(dimension, frame))
        })
    }

    /// The index of each parameter that a note has its own value of, and how far along the control that lies
    /// from the value of all other notes.
    pub fn offsets(&self, note: NoteId, frame: u64) -> impl Iterator<Item = (usize, f32)> {
        self.lanes.of(note).iter().filter_map(move |lane| {
            let Aspect::Param(index) = lane.aspect else { return None };
            let shared = self.shared_offsets[usize::from(index)];
            Some((index.into(), (lane.glide.value(frame) - shared.value(frame)) as f32))
        })
    }

    /// Whether a note that the host means is held, or else `rings`.
    pub fn sounds(&self, notes: NoteMatch, rings: impl Fn(NoteId) -> bool) -> bool {
        let mut meant = self.entries.iter().rev().filter(|entry| entry.matches(notes));
        meant.any(|entry| entry.hold != Hold::Nothing || rings(entry.note.id))
    }

    pub(super) fn express(
        &mut self,
        chosen: impl Fn(&Entry) -> bool,
        dimension: Dimension,
        value: f32,
        frame: u64,
    ) {
        self.steer(chosen, Aspect::Dimension(dimension), value, dimension.rest(), frame);
    }

    pub(super) fn modulate(&mut self, notes: Option<NoteMatch>, index: usize, offset: f32, frame: u64) {
        let Some(param) = self.params.get(index).filter(|it| it.is_per_note && !offset.is_nan()) else {
            return;
        };
        let shared = &mut self.shared_offsets[index];
        match notes {
            Some(notes) => {
                let rest = shared.value(frame) as f32;
                self.steer(|entry| entry.answers_to(notes), Aspect::Param(index as u16), offset, rest, frame);
            }
            // In step with the parameter itself, so that the two cancel.
            None => {
                shared.head_for(offset.clamp(-1.0, 1.0).into(), 1.0, frame, param.smoothing_s, self.rate_hz)
            }
        }
    }

    fn steer(&mut self, chosen: impl Fn(&Entry) -> bool, aspect: Aspect, value: f32, rest: f32, frame: u64) {
        let [low, high] = if let Aspect::Dimension(it) = aspect { it.limits() } else { OFFSET_LIMITS };
        let value = f64::from(if value.is_nan() { rest } else { value.clamp(low, high) });
        // In pitch, a step of more than about a semitone is one that the player meant.
        let width = f64::from(high - low).min(6.0);
        let is_held =
            |id| self.entries.iter().any(|entry| entry.hold != Hold::Nothing && entry.note.id == id);
        for entry in self.entries.iter().filter(|entry| chosen(entry)) {
            match self.lanes.glide((entry.note.id, aspect), rest, is_held) {
                // What comes with a note is how it starts.
                Some(glide) if entry.started == frame => *glide = Glide::at_rest(value),
                Some(glide) => glide.head_for(value, width, frame, WHEEL_SMOOTHING_S, self.rate_hz),
                None => {}
            }
        }
    }
}
