//! CPU time where the system reports it, and otherwise the wall clock.

#[cfg(unix)]
mod clock {
    use nix::sys::resource::{UsageWho, getrusage};
    use nix::sys::time::TimeValLike;

    /// User and system time together: Linux only samples the split, which is too coarse for short runs.
    pub fn own_seconds() -> f64 {
        let usage = getrusage(UsageWho::RUSAGE_SELF).expect("a process may ask for its own usage");
        (usage.user_time() + usage.system_time()).num_microseconds() as f64 * 1e-6
    }

    /// User time alone, which favours the peer.
    pub fn children_seconds() -> f64 {
        let usage = getrusage(UsageWho::RUSAGE_CHILDREN).expect("a process may ask for its children's usage");
        usage.user_time().num_microseconds() as f64 * 1e-6
    }
}

#[cfg(not(unix))]
mod clock {
    pub use own_seconds as children_seconds;

    pub fn own_seconds() -> f64 {
        std::time::UNIX_EPOCH.elapsed().map_or(0.0, |time| time.as_secs_f64())
    }
}

pub use clock::{children_seconds, own_seconds};
