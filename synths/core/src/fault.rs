//! Keeps a panic inside the instance that had it.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::OnceLock;

/// One instance's first panic, for all its threads to see. What panicked may be half changed, so from then on
/// a host stays quiet and only saves.
#[derive(Debug, Default)]
pub struct Fault(OnceLock<String>);

impl Fault {
    /// Does the work, and gives `None` if it panics. Only a panic allocates or waits.
    pub fn catch<T>(&self, work: impl FnOnce() -> T) -> Option<T> {
        let payload = match catch_unwind(AssertUnwindSafe(work)) {
            Ok(result) => return Some(result),
            Err(payload) => payload,
        };
        let message =
            payload.downcast_ref::<String>().map(String::as_str).or(payload.downcast_ref().copied());
        _ = self.0.set(message.unwrap_or("no reason was given").into());
        None
    }

    /// Like [`catch`](Self::catch), but does nothing once there has been a panic.
    pub fn guard<T>(&self, work: impl FnOnce() -> T) -> Option<T> {
        self.cause().is_none().then(|| self.catch(work))?
    }

    /// The message of the first panic.
    pub fn cause(&self) -> Option<&str> {
        self.0.get().map(String::as_str)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_first_panic_is_kept_and_stops_guarded_work_only() {
        let fault = Fault::default();
        assert_eq!((fault.guard(|| 1), fault.cause()), (Some(1), None));
        assert_eq!(fault.catch(|| [0][std::hint::black_box(3)]), None);
        assert_eq!(fault.catch(|| panic!("the second")), None::<()>);
        assert!(fault.cause().unwrap().contains("the index is 3"));
        assert_eq!((fault.guard(|| 1), fault.catch(|| 2)), (None, Some(2)));
    }
}
