//! The sound card. Each system's `Device` opens it, tells its rate, and plays a deck until its stream is
//! dropped.

#[cfg(not(any(windows, target_os = "macos")))]
mod alsa;
#[cfg(any(windows, target_os = "macos"))]
mod native;

#[cfg(not(any(windows, target_os = "macos")))]
pub use alsa::Device;
#[cfg(any(windows, target_os = "macos"))]
pub use native::Device;

/// The most frames that a deck is asked for at once.
const PERIOD_FRAMES: usize = 256;
