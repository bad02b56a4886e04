//! What a score's text describes. Only the reader makes one, so every index in it is valid.

use std::sync::Arc;

use imago_core::{Descriptor, Param};

use crate::Curve;
use crate::assets::Loaded;
use crate::phrase::Part;
use crate::recording::Recording;

/// A whole piece.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Piece {
    pub name: String,
    pub category: String,
    pub description: String,
    /// Without one, it follows the host's.
    pub bpm: Option<f64>,
    /// Stands in for the `seed` parameter while that is 0.
    pub seed: Option<u32>,
    /// In the file's order. Control `n` is parameter `n`.
    pub controls: Vec<Control>,
    /// The tracks in the file's order, and then the vignettes.
    pub tracks: Vec<Track>,
    /// The curves of all sheets, in the file's order.
    pub curves: Vec<Curve>,
    pub reverb: Settings,
    pub delay: Settings,
    pub wobble: Settings,
    pub master: Settings,
    /// The parameters after the controls that presets hold.
    pub params: Settings,
}

/// Something that a game or a DAW moves.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Control {
    pub name: String,
    pub description: String,
    pub min: f32,
    /// Above `min`.
    pub max: f32,
    /// Where it starts, and where it rests.
    pub default: f32,
    /// The time that it takes to cross its range. At 0 it jumps.
    pub seek_s: f32,
    /// The time that it takes back to rest, if it returns by itself.
    pub return_s: Option<f32>,
    pub lfo: Option<Lfo>,
}

/// A smooth random walk around where a control is set.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Lfo {
    /// New goals a second.
    pub freq_hz: f32,
    /// How far it strays to either side, in the control's own unit.
    pub depth: f32,
}

/// One strip of the mixer, and what plays into it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Track {
    pub name: String,
    pub source: Source,
    /// The instrument's parameters after its preset and overrides. A stem has none.
    pub params: Settings,
    /// By the table of [`MixerParams`](crate::MixerParams).
    pub mixer: Settings,
    /// What starts it, if it is a vignette.
    pub cue: Option<Cue>,
    pub(crate) material: Material,
}

/// What a track plays.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Source {
    Instrument { descriptor: &'static Descriptor, preset: Option<String> },
    Stem { file: String },
}

/// What the engine needs of a track's source.
#[derive(Clone, Debug)]
pub(crate) enum Material {
    Instrument {
        descriptor: &'static Descriptor,
        loaded: Option<Loaded>,
        part: Part,
    },
    /// `loop_frames` is in frames of the recording.
    Stem {
        recording: Arc<Recording>,
        loop_frames: Option<f64>,
    },
}

/// When a vignette plays, and what it does to the tracks.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Cue {
    pub control: usize,
    /// It starts when the control, coming from the side of its default, reaches this value.
    pub at: f32,
    /// It waits for the next multiple of this many beats. At 0 it does not wait.
    pub align_beats: f64,
    /// The part of the tracks' note chance that it takes away.
    pub duck: f32,
    /// The time that the chance takes to come back after its end.
    pub recover_s: f32,
}

/// A value for each row of a table.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Settings {
    pub table: &'static [Param],
    pub values: Vec<f32>,
}

/// Where tracks are sent.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Bus {
    Dry,
    Reverb,
    Delay,
}

/// A group of settings. The number is a track's.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Section {
    Mixer(usize),
    Instrument(usize),
    Reverb,
    Delay,
    Wobble,
    Master,
}

/// One setting that a curve can move.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Target {
    pub section: Section,
    /// The row in the section's table.
    pub index: usize,
}

impl Piece {
    pub fn settings(&self, section: Section) -> &Settings {
        match section {
            Section::Mixer(track) => &self.tracks[track].mixer,
            Section::Instrument(track) => &self.tracks[track].params,
            Section::Reverb => &self.reverb,
            Section::Delay => &self.delay,
            Section::Wobble => &self.wobble,
            Section::Master => &self.master,
        }
    }

    pub fn param(&self, target: Target) -> &'static Param {
        &self.settings(target.section).table[target.index]
    }

    /// A target's value where no curve moves it.
    pub fn base(&self, target: Target) -> f32 {
        self.settings(target.section).values[target.index]
    }

    /// What a sheet calls a section: a track's name, or `reverb`, `delay`, `wobble` or `master`.
    pub fn section_name(&self, section: Section) -> &str {
        match section {
            Section::Mixer(track) | Section::Instrument(track) => &self.tracks[track].name,
            Section::Reverb => "reverb",
            Section::Delay => "delay",
            Section::Wobble => "wobble",
            Section::Master => "master",
        }
    }

    /// Each track's mixer and instrument, and then the shared sections.
    pub fn sections(&self) -> impl Iterator<Item = Section> + use<> {
        let tracks =
            (0..self.tracks.len()).flat_map(|track| [Section::Mixer(track), Section::Instrument(track)]);
        tracks.chain(Section::SHARED)
    }
}

impl Section {
    /// Those that belong to no track.
    pub const SHARED: [Self; 4] = [Self::Reverb, Self::Delay, Self::Wobble, Self::Master];
}

impl Bus {
    pub const ALL: [Self; 3] = [Self::Dry, Self::Reverb, Self::Delay];

    pub fn name(self) -> &'static str {
        ["dry", "reverb", "delay"][self as usize]
    }
}

impl Control {
    /// The value of its parameter, from 0 to 1, that stands for a value of its own.
    pub fn to_slot(&self, value: f32) -> f32 {
        ((value - self.min) / (self.max - self.min)).clamp(0.0, 1.0)
    }

    /// The value that a value of its parameter stands for. A host's has five digits, so what is that near to a
    /// round value is that value: a third of the way from 0 to 3 must reach a step at 1.
    pub fn from_slot(&self, slot: f32) -> f32 {
        let (value, range) = (self.min * (1.0 - slot) + self.max * slot, f64::from(self.max - self.min));
        let steps = 10_f64.powf(3.0 - range.log10().ceil());
        let round = (f64::from(value) * steps).round() / steps;
        if (round - f64::from(value)).abs() <= 6e-6 * range {
            (round as f32).clamp(self.min, self.max)
        } else {
            value
        }
    }

    /// The end of its range that lies furthest from its default, as a value of its parameter.
    pub(crate) fn far_slot(&self) -> f32 {
        if self.to_slot(self.default) <= 0.5 { 1.0 } else { 0.0 }
    }
}

impl Track {
    pub(crate) fn holds_keys(&self) -> bool {
        matches!(self.material, Material::Instrument { part: Part::Keys(_), .. })
    }

    /// The sample or patch that its instrument plays.
    pub fn attachment(&self) -> Option<&imago_core::Attachment> {
        match &self.material {
            Material::Instrument { loaded, .. } => loaded.as_ref().map(|loaded| &loaded.attachment),
            Material::Stem { .. } => None,
        }
    }
}

/// The score decides when its instruments play, and gives each a seed of its own.
pub(crate) fn is_the_scores_own(param: &Param) -> bool {
    matches!(param.id, "trigger" | "seed")
}

impl Settings {
    pub(crate) fn new(table: &'static [Param]) -> Self {
        Self { table, values: table.iter().map(|param| param.default).collect() }
    }
}
