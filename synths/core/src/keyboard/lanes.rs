//! The values that single notes have been given. A note that has none takes no room and no time.

use super::NoteId;
use crate::{Dimension, Glide};

/// Room for every dimension and some parameters of a hundred notes.
const MOST_LANES: usize = 1024;

/// What a lane moves.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Aspect {
    Dimension(Dimension),
    /// The offset of the parameter with this index.
    Param(u16),
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Lane {
    note: NoteId,
    pub(super) aspect: Aspect,
    pub(super) glide: Glide,
}

/// In the order of their notes, and so oldest first.
#[derive(Debug)]
pub(super) struct Lanes(Vec<Lane>);

impl Lanes {
    pub(super) fn new() -> Self {
        Self(Vec::with_capacity(MOST_LANES))
    }

    pub(super) fn clear(&mut self) {
        self.0.clear();
    }

    #[inline]
    pub(super) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub(super) fn settle(&mut self) {
        self.0.iter_mut().for_each(|lane| lane.glide.settle());
    }

    pub(super) fn of(&self, note: NoteId) -> &[Lane] {
        let rest = &self.0[self.0.partition_point(|lane| lane.note.0 < note.0)..];
        &rest[..rest.iter().take_while(|lane| lane.note == note).count()]
    }

    /// A note's glide, which is made at `rest` if need be. When there is no room, the oldest note that is not
    /// held loses its values. If all are held, there is no glide.
    pub(super) fn glide(
        &mut self,
        (note, aspect): (NoteId, Aspect),
        rest: f32,
        is_held: impl Fn(NoteId) -> bool,
    ) -> Option<&mut Glide> {
        let find =
            |lanes: &[Lane]| lanes.binary_search_by_key(&(note.0, aspect), |it| (it.note.0, it.aspect));
        if self.0.len() == MOST_LANES && find(&self.0).is_err() {
            let mut notes = self.0.chunk_by(|a, b| a.note == b.note).map(|lanes| lanes[0].note);
            let spent = notes.find(|&other| !is_held(other))?;
            self.0.retain(|lane| lane.note != spent);
        }
        let index = find(&self.0).unwrap_or_else(|index| {
            self.0.insert(index, Lane { note, aspect, glide: Glide::at_rest(rest.into()) });
            index
        });
        Some(&mut self.0[index].glide)
    }
}
