//! Quality: which operators are updated in which frame.

use imago_core::CONTROL_FRAMES;

use crate::ModnetParams;
use crate::patch::OPERATORS;

/// Quality counts updates in a frame of this rate, so that its grit has the same colour at any other.
const REFERENCE_RATE_HZ: f32 = 48_000.0;

/// For each operator, a bit for each frame of a span in which it is updated.
pub(crate) type Turns = [u32; OPERATORS];

#[derive(Default)]
pub(crate) struct RoundRobin {
    /// The operator whose turn is next, with a fraction.
    next: f32,
    updates_per_frame: f32,
}

impl RoundRobin {
    /// Moves on by `frames` and plans the next span. `None` if every operator is updated in every frame.
    pub fn plan(&mut self, params: &ModnetParams, rate_hz: f32, frames: usize) -> Option<Turns> {
        let count = params.operators;
        if params.quality >= count {
            return None;
        }
        self.next = (self.next + self.updates_per_frame * frames as f32) % count as f32;
        self.updates_per_frame = (params.quality as f32 * REFERENCE_RATE_HZ / rate_hz).min(count as f32);
        // Operators beyond the count are only fading out.
        let mut turns = std::array::from_fn(|index| if index < count { 0 } else { u32::MAX });
        let (mut done, mut index) = (self.next as usize, self.next as usize % count);
        for frame in 0..CONTROL_FRAMES {
            while done < (self.next + self.updates_per_frame * (frame + 1) as f32) as usize {
                turns[index] |= 1 << frame;
                (done, index) = (done + 1, if index + 1 < count { index + 1 } else { 0 });
            }
        }
        Some(turns)
    }
}
