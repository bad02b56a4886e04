//! What a host calls.

use std::any::Any;
use std::fmt::Debug;

use crate::{Event, NoteMatch, Parcel, SentNote, Transport};

/// A playing instance of any instrument or effect.
///
/// Every call acts at the next frame, so a host is sample-accurate by splitting its block at events. No
/// method allocates, locks or waits, and the output does not depend on how the frames are split.
pub trait Instrument: Send {
    /// Sets a parameter by its index in the table. The value is clamped, and the change is smoothed if
    /// anything sounds.
    fn set(&mut self, index: usize, value: f32);

    /// Plays a note or moves a controller.
    fn send(&mut self, event: Event);

    /// Reports the transport. Call it before a block's events, for every block or only for changes.
    fn set_transport(&mut self, transport: Transport);

    /// Writes the next frames over the buffers, which hold an effect's input. They have the same length.
    fn process(&mut self, left: &mut [f32], right: &mut [f32]);

    /// The same, and passes on the notes that it sends, in order, each with its frame in these buffers. A
    /// [`reset`](Self::reset) sends no note-offs: a host that resets ends the notes itself.
    fn process_sending(
        &mut self,
        left: &mut [f32],
        right: &mut [f32],
        _send: &mut dyn FnMut(usize, SentNote),
    ) {
        self.process(left, right);
    }

    /// Takes the content of a parcel from [`Descriptor::prepare`](crate::Descriptor::prepare), and leaves the
    /// old content there, to be dropped on another thread. An edit of the old content plays on without a
    /// break. Otherwise the old sound fades out and held notes start again.
    fn attach(&mut self, parcel: &mut Parcel);

    /// Makes it like a new instance with the same parameters and attachment.
    fn reset(&mut self);

    /// Whether the output will stay zero until the next call that changes something, or an effect's next input.
    fn is_silent(&self) -> bool;

    /// Whether any of these notes is held or ringing out. Once none is, modulating them does nothing.
    fn is_sounding(&self, _notes: NoteMatch) -> bool {
        false
    }

    /// How many frames after an event, or an effect's input, its sound comes. It never changes.
    fn latency_frames(&self) -> usize {
        0
    }

    /// Like [`process`](Self::process), and gives the sink as many frames of each of the attachment's
    /// [stems](crate::Content::stem_names), perhaps in pieces.
    fn process_stems(&mut self, left: &mut [f32], right: &mut [f32], _sink: StemSink) {
        self.process(left, right);
    }

    /// The latency of the stems, which is no more than that of the output.
    fn stems_latency_frames(&self) -> usize {
        self.latency_frames()
    }

    /// The sample rate that it was created for.
    fn rate_hz(&self) -> f32;

    /// Describes the engine's state in a picture from [`Descriptor::blank_picture`](crate::Descriptor::blank_picture).
    fn draw(&self, picture: &mut dyn Picture);
}

/// Takes a stem's number and its next frames, left and right.
pub type StemSink<'a> = &'a mut dyn FnMut(usize, [&[f32]; 2]);

/// An engine's inner state, of a type that its panel knows.
pub trait Picture: Any + Debug + Send {}

impl<T: Any + Debug + Send> Picture for T {}

impl dyn Picture {
    /// The picture as its own type, if that is `T`.
    pub fn get<T: Any>(&self) -> Option<&T> {
        (self as &dyn Any).downcast_ref()
    }
}
