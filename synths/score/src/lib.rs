//! Score: a mix of instruments and stems whose form follows named controls.
//!
//! A [`Score`] is a text, the [`Piece`] that it describes, and the files and presets that it names. It is the
//! attachment of the instrument that [`descriptor`] describes, whose first 16 parameters are its controls.

mod assets;
mod curve;
pub mod edit;
mod library;
pub mod limits;
mod model;
mod params;
mod phrase;
mod picture;
mod play;
mod read;
mod recording;
mod request;
mod score;
mod settings;
mod stored;

pub use curve::{Curve, Point, Shape};
pub use library::{Library, descriptor};
pub use model::{Bus, Control, Cue, Lfo, Piece, Section, Settings, Source, Target, Track};
pub use params::ScoreParams;
pub use picture::ScorePicture;
pub use read::ScoreError;
pub use request::Request;
pub use score::Score;
pub use settings::{DelayParams, MasterParams, MixerParams, ReverbParams};
