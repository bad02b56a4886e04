//! When the arpeggio's steps fall. Positions are in steps, and an event acts at the frame nearest to it.

use imago_core::Now;

use crate::BobParams;

/// Two moments closer than this are heard as one.
const TOGETHER_S: f64 = 0.025;

/// A step whose time has come.
pub(crate) struct Due {
    pub(crate) step: i64,
    /// The host looped just after a step had begun, and this one takes its place rather than doubling it.
    pub(crate) replaces_last: bool,
}

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Sequencer {
    pub(crate) running: bool,
    pub(crate) position: f64,
    pub(crate) next_step: i64,
    pub(crate) steps_per_frame: f64,
    /// How far it has run since the last step, whatever the host has done meanwhile.
    since_step: Option<f64>,
    /// The subdivision at which the position is the host's, while it is.
    host_subdivision: Option<i32>,
    relocated: bool,
}

impl Sequencer {
    /// Starts at the first step, or, with the host playing, at the step that the song is in.
    pub(crate) fn start(&mut self, now: &Now<BobParams>) {
        *self = Self::default();
        self.advance(now, 0);
        self.running = true;
        self.relocated = false;
        // A key that comes a hair early waits for its step.
        self.next_step = (self.position + self.together(now)).floor() as i64;
    }

    pub(crate) fn stop(&mut self) {
        *self = Self::default();
    }

    pub(crate) fn advance(&mut self, now: &Now<BobParams>, frames: usize) {
        let params = now.params;
        let steps = frames as f64 * self.steps_per_frame;
        self.position += steps;
        self.since_step = self.since_step.map(|since| since + steps);

        let bpm = if params.arp_sync { now.clock.bpm() } else { params.arp_bpm.into() };
        self.steps_per_frame = bpm * f64::from(params.arp_subdivision) / (60.0 * f64::from(now.rate_hz));
        let subdivision = (params.arp_sync && now.clock.is_playing()).then_some(params.arp_subdivision);
        if let Some(steps_per_beat) = subdivision {
            self.position = now.clock.beats() * f64::from(steps_per_beat);
            if now.clock.has_jumped() || subdivision != self.host_subdivision {
                self.next_step =
                    (self.position - f64::from(params.arp_offset) - self.together(now)).ceil() as i64;
                self.relocated = true;
            }
        }
        self.host_subdivision = subdivision;
    }

    /// The step to play at this frame, if there is one.
    pub(crate) fn take_due(&mut self, now: &Now<BobParams>) -> Option<Due> {
        if self.frames_to_step(now) > 0 {
            return None;
        }
        let step = self.next_step.max((self.position - f64::from(now.params.arp_offset)).floor() as i64);
        let replaces_last = std::mem::take(&mut self.relocated)
            && self.since_step.is_some_and(|since| since < self.together(now));
        self.next_step = step + 1;
        self.since_step = Some(0.0);
        Some(Due { step, replaces_last })
    }

    pub(crate) fn frames_to_step(&self, now: &Now<BobParams>) -> usize {
        self.frames(self.next_step as f64 + f64::from(now.params.arp_offset) - self.position)
    }

    /// The frames until the last step's note ends.
    pub(crate) fn frames_of_gate(&self, now: &Now<BobParams>) -> usize {
        self.since_step.map_or(0, |since| self.frames(f64::from(now.params.arp_gate) - since))
    }

    fn frames(&self, steps: f64) -> usize {
        (steps / self.steps_per_frame + 0.5) as usize
    }

    /// [`TOGETHER_S`] in steps, but never much of one.
    fn together(&self, now: &Now<BobParams>) -> f64 {
        (TOGETHER_S * f64::from(now.rate_hz) * self.steps_per_frame).min(0.25)
    }
}
