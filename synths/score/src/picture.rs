//! What a playing score shows of itself.

use std::fmt;

use imago_core::{Descriptor, Picture};

use crate::limits::{MOST_CONTROLS, MOST_TRACKS};

/// Every peak is the highest magnitude since the picture before, with full scale at 1.
#[derive(Debug, Default)]
#[non_exhaustive]
pub struct ScorePicture {
    /// Left and right of each track and vignette, after its EQ, level and pan.
    pub tracks: [[f32; 2]; MOST_TRACKS],
    /// Left and right of what each [`Bus`](crate::Bus) gives the master.
    pub buses: [[f32; 2]; 3],
    /// The true peak of what enters the limiter.
    pub peak_before_limiter: f32,
    /// How far the limiter has turned the master down at most. It is 0 or more.
    pub reduction_db: f32,
    /// Where each control is after its seek, return and LFO, in its own range.
    pub controls: [f32; MOST_CONTROLS],
    /// Whether each track or vignette has been started and has not ended.
    pub running: [bool; MOST_TRACKS],
    /// What vignettes leave of the note chance, from 0 to 1.
    pub chance_left: f32,
    pub beats: f64,
    pub bpm: f64,
    pub solo: Option<usize>,
    /// The track that [`Request::Watch`](crate::Request::Watch) chose.
    pub watched: Option<usize>,
    /// Its instrument's parameters, as the sheets have moved them.
    pub watched_params: Vec<f32>,
    /// Its strip's settings, likewise.
    pub watched_mixer: Vec<f32>,
    pub(crate) gallery: Gallery,
}

/// A picture for each kind of instrument, since the audio thread cannot make one.
#[derive(Default)]
pub(crate) struct Gallery {
    pictures: Vec<(&'static str, Box<dyn Picture>)>,
    shown: Option<usize>,
}

impl ScorePicture {
    pub(crate) fn new(instruments: &[&'static Descriptor]) -> Self {
        let rows = instruments.iter().map(|instrument| instrument.params.len()).max().unwrap_or(0);
        let pictures =
            instruments.iter().map(|instrument| (instrument.id, instrument.blank_picture())).collect();
        Self {
            watched_params: Vec::with_capacity(rows),
            watched_mixer: Vec::with_capacity(<crate::MixerParams as imago_core::ParamSet>::TABLE.len()),
            gallery: Gallery { pictures, shown: None },
            ..Self::default()
        }
    }

    /// The watched track's own picture, if it has an instrument.
    pub fn watched_picture(&self) -> Option<&dyn Picture> {
        self.gallery.shown.map(|index| self.gallery.pictures[index].1.as_ref())
    }
}

impl Gallery {
    /// Chooses an instrument's picture, for it to draw in.
    pub(crate) fn show(&mut self, instrument: Option<&Descriptor>) -> Option<&mut dyn Picture> {
        self.shown = instrument.and_then(|wanted| self.pictures.iter().position(|(id, _)| *id == wanted.id));
        self.shown.map(|index| self.pictures[index].1.as_mut())
    }
}

impl fmt::Debug for Gallery {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        self.shown.map(|index| &self.pictures[index]).fmt(formatter)
    }
}
