//! What an effect implements.

use std::fmt::Debug;

use crate::{ParamSet, Setup};

/// A note that an effect sends to its host, on the first channel.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct SentNote {
    pub key: u8,
    /// From 1/127 to 1 starts the note, and 0 ends it.
    pub velocity: f32,
}

/// The working part of an effect.
///
/// Like an [`Engine`](crate::Engine) it decides things only at stops, and renders between them in pieces of
/// any size. Unlike one it is never put to sleep or cut off, since its input must keep flowing: it saves its
/// own work in silence. Its table has [`Param::BYPASS`](crate::Param::BYPASS), which it carries out itself.
///
/// Only [`new`](Self::new) may allocate.
pub trait Effect: Send + 'static {
    type Params: ParamSet;
    /// The inner state that the panel draws and Debug Dump prints.
    type Picture: Debug + Default + Send + 'static;

    /// Whether [`plan`](Self::plan) ever sends a note.
    const SENDS_NOTES: bool = false;

    /// Allocates all that the effect will need. It starts as after a [`reset`](Self::reset).
    fn new(setup: &Setup) -> Self;

    /// How many frames late the input comes out. It never changes.
    fn latency_frames(&self) -> usize {
        0
    }

    /// Forgets all that it has heard and sent. A [`restart`](Self::restart) follows.
    fn reset(&mut self);

    /// From here on chance depends on `seed` alone. The sound goes on without a click; restarts lie at least
    /// 10 ms apart unless it is silent.
    fn restart(&mut self, seed: u64);

    /// The transport has stopped: the next [`plan`](Self::plan) ends every note.
    fn halt(&mut self) {}

    /// A stop. `params` are those of the next grid line, `ahead` frames from now. Returns the frames until the
    /// effect next needs a stop, which is `ahead` unless it has an event of its own before then.
    fn plan(&mut self, params: &Self::Params, ahead: usize, send: &mut dyn FnMut(SentNote)) -> usize;

    /// Turns the next frames of input into output. The input is finite, and never subnormal.
    fn render(&mut self, left: &mut [f32], right: &mut [f32]);

    /// Whether no note is on, and the output will stay zero for as long as the input does.
    fn is_silent(&self) -> bool;

    /// Describes the present state.
    fn draw(&self, picture: &mut Self::Picture);
}
