//! What an instrument implements.

use std::fmt::Debug;

use crate::keyboard::Keyboard;
use crate::{Attachment, Clock, Expression, Note, NoteEvent, NoteId, ParamSet, Setup};

/// The spacing of the control grid, and so the most frames that an engine renders at once.
pub const CONTROL_FRAMES: usize = 32;

/// The sound-making part of an instrument.
///
/// Time runs from *stop* to stop. There is one on every line of the control grid, at every event, and
/// wherever [`plan`](Self::plan) asks for one; a host's blocks make none. At a stop the player calls
/// [`advance`](Self::advance), then [`note`](Self::note) for each note, then `plan`. Between stops it calls
/// [`render`](Self::render) in pieces of any size. So an engine that decides things only at stops, and
/// renders one frame after another, gives the same bits at every block size.
///
/// Only [`new`](Self::new) may allocate.
pub trait Engine: Send + 'static {
    type Params: ParamSet;
    /// The inner state that the panel draws and Debug Dump prints.
    type Picture: Debug + Default + Send + 'static;

    /// Allocates all that the engine will need. A [`reset`](Self::reset) follows.
    fn new(setup: &Setup) -> Self;

    /// Falls silent and forgets all that it has played. From here on chance depends on `seed` alone.
    fn reset(&mut self, seed: u64);

    /// Moves envelopes, LFOs and sequencers on by the `frames` rendered since the last stop, perhaps none.
    fn advance(&mut self, now: &Now<Self::Params>, frames: usize);

    /// Starts or ends a note at this frame.
    fn note(&mut self, now: &Now<Self::Params>, event: NoteEvent);

    /// Aims the audio-rate ramps at what they should be in [`Now::ahead`] frames. Returns the frames until
    /// the engine next needs a stop, which is `now.ahead` unless it has an event of its own before then.
    fn plan(&mut self, now: &Now<Self::Params>) -> usize;

    /// Writes the next frames.
    fn render(&mut self, left: &mut [f32], right: &mut [f32]);

    /// Whether nothing sounds or will sound until an event comes. The engine is then not called until one does.
    fn is_silent(&self) -> bool;

    /// Whether a voice still plays a note that is no longer held.
    fn is_playing(&self, _note: NoteId) -> bool {
        false
    }

    /// Takes new content, or with `None` goes back to what is built in, and returns what it had. A
    /// [`reset`](Self::reset) follows, and no reset lets go of the content.
    fn attach(&mut self, attachment: Option<Attachment>) -> Option<Attachment> {
        attachment
    }

    /// Describes the present state.
    fn draw(&self, now: &Now<Self::Params>, picture: &mut Self::Picture);
}

/// All that an engine can know at a stop.
pub struct Now<'a, P> {
    /// The parameters, smoothed, as they will be at the next grid line.
    pub params: &'a P,
    /// The frames to the next grid line, from 1 to [`CONTROL_FRAMES`].
    pub ahead: usize,
    pub rate_hz: f32,
    pub clock: &'a Clock,
    pub(crate) values: &'a [f32],
    pub(crate) keyboard: &'a Keyboard,
    pub(crate) frame: u64,
    pub(crate) bend_range: f32,
}

impl<P> Now<'_, P> {
    /// The length of `frames`.
    #[inline]
    pub fn seconds(&self, frames: usize) -> f32 {
        frames as f32 / self.rate_hz
    }

    /// The notes that are held, oldest first.
    pub fn held_notes(&self) -> impl DoubleEndedIterator<Item = Note> {
        self.keyboard.held()
    }

    /// A channel's pitch bend at the next grid line.
    #[inline]
    pub fn bend_semitones(&self, channel: u8) -> f32 {
        self.keyboard.bend_semitones(channel, self.frame + self.ahead as u64, self.bend_range)
    }

    /// A channel's modulation wheel at the next grid line, from 0 to 1.
    #[inline]
    pub fn modulation(&self, channel: u8) -> f32 {
        self.keyboard.modulation(channel, self.frame + self.ahead as u64)
    }

    /// False as long as no note has an expression or parameters of its own.
    #[inline]
    pub fn has_expression(&self) -> bool {
        self.keyboard.has_expression()
    }

    /// A note's expression at the next grid line.
    #[inline]
    pub fn expression(&self, note: Note) -> Expression {
        self.keyboard.expression(note, self.frame + self.ahead as u64)
    }

    /// The parameters as they will be for one note, if it has any of its own.
    pub fn note_params(&self, note: Note) -> Option<P>
    where
        P: ParamSet,
    {
        let mut own = None;
        for (index, offset) in self.keyboard.offsets(note.id, self.frame + self.ahead as u64) {
            own.get_or_insert(*self.params).set(index, P::TABLE[index].shifted(self.values[index], offset));
        }
        own
    }

    /// The same moment under a note's own parameters, if it has any.
    #[inline]
    pub fn under<'a>(&'a self, own: &'a Option<P>) -> Now<'a, P> {
        Now { params: own.as_ref().unwrap_or(self.params), ..*self }
    }
}
