//! Shows running instances to an inspector in another process.
//!
//! A host passes each instrument through [`publish`]. An [`Inspector`] keeps a beacon fresh in a folder that is
//! private to the user, and while it does, one thread in each host writes a report there. The files are read
//! and written but never mapped: a mapped file that someone truncates kills whoever touches it next.

mod folder;
mod inspector;
mod publish;
mod report;
#[cfg(test)]
mod tests;
mod wire;

pub use inspector::{Inspector, Survey};
pub use publish::{Label, publish};
pub use report::{Host, Instance, Reading, Setting};
