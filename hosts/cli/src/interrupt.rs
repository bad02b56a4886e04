//! Ctrl-C as an ordinary error, so that unfinished files are removed on the way out.

use std::fmt;
use std::sync::atomic::{AtomicBool, Ordering};

static REQUESTED: AtomicBool = AtomicBool::new(false);

#[derive(Debug)]
pub struct Interrupted;

impl fmt::Display for Interrupted {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str("interrupted; nothing was written")
    }
}

impl std::error::Error for Interrupted {}

/// From now on Ctrl-C and a request to terminate only make [`check`] fail.
pub fn catch() {
    // Without a handler the work can still be done, so a failure to set one is not an error.
    _ = ctrlc::set_handler(|| REQUESTED.store(true, Ordering::Relaxed));
}

pub fn check() -> Result<(), Interrupted> {
    if REQUESTED.load(Ordering::Relaxed) { Err(Interrupted) } else { Ok(()) }
}
