//! Stack: a stack-machine synthesizer that plays 4klang's files.
//!
//! A [`Document`] holds a [`model::Bank`]. [`Interpreter`] plays a bank the plain way. [`Machine`] plays it
//! many times faster: `lower` turns it into a dataflow `graph` that knows nothing of units, and `machine` runs
//! that a block at a time. [`STACK`] makes an instrument of machines, at any sample rate.

mod classic;
mod document;
pub mod edit;
pub mod export;
mod files;
mod graph;
mod instrument;
mod interpreter;
mod lower;
mod machine;
pub mod model;
mod params;
mod picture;
mod tuning;

pub use classic::Classic;
pub use document::{Assignment, Document, MACROS, MOST_ASSIGNMENTS, Macro, Tags};
pub use files::{FileError, Patch, convert, is_4klang, read_preset};
pub use instrument::STACK;
pub use interpreter::Interpreter;
pub use machine::Machine;
pub use picture::{Request, SCOPE_POINTS, StackPicture, TAPE_NOTES, TapeNote};
pub use tuning::RATE_HZ;
