//! Stack: a stack-machine synthesizer that plays 4klang's files.
//!
//! A [`Patch`] holds a [`model::Bank`]. [`Interpreter`] plays one the plain way. [`Machine`] plays it many
//! times faster: `lower` turns it into a dataflow `graph` that knows nothing of units, and `machine` runs
//! that a block at a time. [`play`] makes an instrument of a machine, at any sample rate.

mod classic;
mod files;
mod graph;
mod instrument;
mod interpreter;
mod lower;
mod machine;
pub mod model;
mod tuning;

pub use classic::Classic;
pub use files::{FileError, Patch};
pub use instrument::{STACK, play};
pub use interpreter::Interpreter;
pub use machine::Machine;
pub use tuning::RATE_HZ;
