//! What can go wrong, and the guards that turn a panic into an error.

use std::borrow::Cow;
use std::fmt::Display;
use std::thread;

use imago_core::Fault;

const LOADING_STACK_BYTES: usize = 8 << 20;

/// The C API has a code for each.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// An argument is null, malformed or out of range.
    Argument,
    /// No instrument, preset or parameter has that name or number.
    NotFound,
    /// A file cannot be read, or is for another instrument.
    File,
    /// Too many notes are waiting, or another thread is rendering.
    Busy,
    /// A fault in Imago.
    Internal,
}

/// Why a call did nothing. Those that the audio thread can meet are made without allocating.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[error("{message}")]
pub struct Error {
    kind: ErrorKind,
    message: Cow<'static, str>,
}

pub(crate) type Result<T = ()> = std::result::Result<T, Error>;

impl Error {
    pub(crate) const SILENCED: Self =
        ErrorKind::Internal.saying("a fault in Imago has silenced this instance");

    pub(crate) fn of(fault: &Fault) -> Self {
        let cause = fault.cause().unwrap_or_default();
        ErrorKind::Internal.because(format_args!("Imago met a fault of its own; please report it: {cause}"))
    }

    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    pub fn message(&self) -> &str {
        &self.message
    }
}

impl ErrorKind {
    pub(crate) const fn saying(self, message: &'static str) -> Error {
        Error { kind: self, message: Cow::Borrowed(message) }
    }

    pub(crate) fn because(self, cause: impl Display) -> Error {
        Error { kind: self, message: cause.to_string().into() }
    }
}

pub(crate) fn catching<T>(work: impl FnOnce() -> Result<T>) -> Result<T> {
    let fault = Fault::default();
    fault.catch(work).unwrap_or_else(|| Err(Error::of(&fault)))
}

/// Waits for `work` on a thread of its own, since engines load plugins on stacks as small as 96 KB.
pub(crate) fn on_large_stack<T: Send>(work: impl FnOnce() -> Result<T> + Send) -> Result<T> {
    thread::scope(|scope| {
        let builder = thread::Builder::new().name("imago-load".into()).stack_size(LOADING_STACK_BYTES);
        let worker = builder.spawn_scoped(scope, || catching(work));
        let worker = worker
            .map_err(|error| ErrorKind::Internal.because(format_args!("no thread to load on: {error}")))?;
        worker.join().unwrap_or(Err(Error::SILENCED))
    })
}
