//! The C API. `include/imago.h` is made from the `pub` items of this folder and their doc comments.
//!
//! Every function relies on the caller's promise, which the header states: a pointer that is not null is to what its
//! type says, and a handle has not been destroyed.
#![allow(unsafe_code)]

mod lifetime;
mod params;
mod playing;
mod results;

use crate::Instance;
use crate::error::Result;
use crate::foreign::borrow;
use results::{ImagoResult, answer};

/// What a handle points to.
type Imago = Instance;

/// # Safety
/// The handle is null, or came from this library and is alive.
unsafe fn with(imago: *const Imago, work: impl FnOnce(&Instance) -> Result) -> ImagoResult {
    // SAFETY: the caller's promise.
    answer(|| work(unsafe { borrow(imago) }?))
}
