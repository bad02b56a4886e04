//! The contract, shown on an engine that only writes down what it is told.

mod keyboard;
mod mpe;
mod params;
mod player;
mod recorder;
mod voices;
