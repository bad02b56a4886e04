//! The contract between instruments and hosts.
//!
//! An instrument declares its parameters with [`params!`], implements [`Engine`] and publishes a
//! [`Descriptor`]. A host creates an [`Instrument`] from the descriptor and knows nothing else of it.
//! Between the two stands a player that does what every instrument needs: smoothing, the control grid,
//! trigger modes, the seed, sustain and bend, volume and sleep. An effect implements [`Effect`] instead.

mod alias;
mod attachment;
mod chance;
mod clock;
mod courier;
mod descriptor;
mod effect;
mod engine;
mod event;
mod expression;
mod fault;
pub mod file;
mod glide;
mod instrument;
mod keyboard;
mod monitor;
mod page;
mod param;
mod player;
mod preset;
mod scale;
pub mod text;
mod voices;

pub use alias::Alias;
pub use attachment::{Attachment, AttachmentKind, Content, ContentResult, Parcel, PresetForm};
pub use chance::Dice;
pub use clock::{Clock, Transport};
pub use courier::{Courier, Delivery, courier};
pub use descriptor::{Descriptor, Kind, Setup, UnknownParam};
pub use effect::{Effect, SentNote};
pub use engine::{CONTROL_FRAMES, Engine, Now};
pub use event::{Event, NoteMatch};
pub use expression::{Dimension, Expression};
pub use fault::Fault;
pub use glide::Glide;
pub use instrument::{Instrument, Picture, StemSink};
pub use keyboard::{Keyboard, Note, NoteEvent, NoteId};
pub use monitor::{Monitor, Probe, monitor};
pub use page::Page;
pub use param::{FromValue, Param, ParamKind, ParamSet, Taper, Trigger, Unit, ValueError, root_pitch};
pub use player::Fade;
pub use preset::{Preset, PresetError};
pub use scale::Scale;
pub use voices::{Claim, VoicePool};
