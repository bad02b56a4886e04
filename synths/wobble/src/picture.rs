//! The engine's state as the panel draws it.

use std::collections::VecDeque;
use std::fmt;

const TRACE_MOMENTS: usize = 2048;

/// The pitch's deviation at one moment.
#[derive(Clone, Copy, Debug, Default)]
pub struct Moment {
    /// All of it, left and right.
    pub cents: [f32; 2],
    /// The left channel's wow, flutter and drift.
    pub part_cents: [f32; 3],
}

/// Wobble's inner state.
pub struct WobblePicture {
    /// The last eight seconds, oldest first.
    pub trace: VecDeque<Moment>,
    pub delay_ms: [f32; 2],
    pub latency_ms: f32,
}

impl WobblePicture {
    /// Moments a second: enough to show the quickest flutter.
    pub const TRACE_HZ: f32 = 256.0;

    pub(crate) fn record(&mut self, moment: Moment) {
        self.trace.pop_front();
        self.trace.push_back(moment);
    }
}

impl Default for WobblePicture {
    fn default() -> Self {
        Self { trace: vec![Moment::default(); TRACE_MOMENTS].into(), delay_ms: [0.0; 2], latency_ms: 0.0 }
    }
}

/// Debug Dump has no use for the whole trace.
impl fmt::Debug for WobblePicture {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter
            .debug_struct("WobblePicture")
            .field("now", &self.trace.back())
            .field("delay_ms", &self.delay_ms)
            .field("latency_ms", &self.latency_ms)
            .finish()
    }
}
