//! The sound card. Each system's `Device` opens it, tells its rate, and plays a source until its stream is
//! dropped.

#[cfg(not(any(windows, target_os = "macos")))]
mod alsa;
#[cfg(any(windows, target_os = "macos"))]
mod native;

#[cfg(not(any(windows, target_os = "macos")))]
pub use alsa::{Device, Stream};
#[cfg(any(windows, target_os = "macos"))]
pub use native::{Device, Stream};

/// The most frames that a source is asked for at once.
const PERIOD_FRAMES: usize = 256;

/// What a device plays. It is called on the audio thread.
pub trait Source: Send + 'static {
    /// Writes the next frames, left and right.
    fn fill(&mut self, frames: &mut [[f32; 2]]);

    /// Whether only silence is left.
    fn is_over(&self) -> bool {
        false
    }
}
