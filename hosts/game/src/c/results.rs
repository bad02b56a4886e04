//! Codes and their messages.

use std::cell::Cell;
use std::ffi::c_char;

use crate::ErrorKind;
use crate::error::{Result, catching};
use crate::foreign::fixed;

/// `IMAGO_OK`, or the kind of error. A call that fails changes nothing in the instance.
pub type ImagoResult = i32;

pub const IMAGO_OK: ImagoResult = 0;
/// An argument is null, malformed or out of range.
pub const IMAGO_ERROR_ARGUMENT: ImagoResult = 1;
/// No instrument, preset or parameter has that name or index.
pub const IMAGO_ERROR_NOT_FOUND: ImagoResult = 2;
/// A file cannot be read, or is for another instrument.
pub const IMAGO_ERROR_FILE: ImagoResult = 3;
/// Too many notes are waiting, or another thread is rendering.
pub const IMAGO_ERROR_BUSY: ImagoResult = 4;
/// A fault in Imago. After one in rendering, the instance stays silent.
pub const IMAGO_ERROR_INTERNAL: ImagoResult = 5;

thread_local!(static MESSAGE: Cell<[c_char; 1024]> = const { Cell::new([0; _]) });

pub(super) fn answer(work: impl FnOnce() -> Result) -> ImagoResult {
    let Err(error) = catching(work) else { return IMAGO_OK };
    MESSAGE.set(fixed(error.message()));
    match error.kind() {
        ErrorKind::Argument => IMAGO_ERROR_ARGUMENT,
        ErrorKind::NotFound => IMAGO_ERROR_NOT_FOUND,
        ErrorKind::File => IMAGO_ERROR_FILE,
        ErrorKind::Busy => IMAGO_ERROR_BUSY,
        ErrorKind::Internal => IMAGO_ERROR_INTERNAL,
    }
}

/// A sentence on this thread's last error, which lasts until its next. It is never null.
#[unsafe(no_mangle)]
pub extern "C" fn imago_last_error() -> *const c_char {
    MESSAGE.with(|message| message.as_ptr().cast())
}

/// The library's version, such as "1.2.3".
#[unsafe(no_mangle)]
pub extern "C" fn imago_version() -> *const c_char {
    concat!(env!("CARGO_PKG_VERSION"), "\0").as_ptr().cast()
}
