//! One library that exports every plugin in `bundle.toml` as CLAP and VST3.
//!
//! Nothing here knows a particular instrument. [`Adapter`] plays whichever one its [`Identity`] names, and
//! the build script writes an identity for each entry in `bundle.toml`.

mod adapter;
mod drill;
mod events;
mod outbox;
mod pages;
mod params;
mod revision;
mod role;
mod state;
mod voice_ends;
mod window;

use adapter::{Adapter, Identity};

include!(concat!(env!("OUT_DIR"), "/exports.rs"));
