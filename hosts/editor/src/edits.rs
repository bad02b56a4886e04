//! The only path from a control to the host, so that every gesture that begins also ends.

use imago_core::Param;

use crate::Host;

/// Wheel ticks closer together than this are one gesture, and so one step of the host's undo.
pub(crate) const SCROLL_HOLD_S: f64 = 0.4;

/// One move of a knob.
#[derive(Clone, Copy)]
pub(crate) struct Turn {
    /// As a part of the whole travel.
    pub travel: f32,
    /// Whether it stops on whole numbers only.
    pub is_whole: bool,
    pub grip: Grip,
}

/// What keeps a gesture open.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Grip {
    Drag,
    Scroll { until_s: f64 },
}

struct Gesture {
    index: usize,
    grip: Grip,
    /// Along the knob's travel, unrounded, so that small moves add up on a stepped parameter.
    position: f32,
    sent: f32,
}

/// The gesture in progress, if any.
#[derive(Default)]
pub(crate) struct Edits {
    open: Option<Gesture>,
}

impl Edits {
    /// Sets a value as one whole gesture, unless the parameter has it already.
    pub fn set(&mut self, host: &dyn Host, index: usize, value: f32) {
        let present =
            self.held().filter(|held| held.0 == index).map_or_else(|| host.value(index), |held| held.1);
        self.finish(host);
        if value != present {
            host.begin_gesture(index);
            host.set(index, value);
            host.end_gesture(index);
        }
    }

    /// Moves a parameter by a part of its travel, within a gesture that stays open.
    pub fn turn(&mut self, host: &dyn Host, index: usize, param: &Param, turn: Turn) {
        let Turn { travel, is_whole, grip } = turn;
        if self.open.as_ref().is_some_and(|gesture| gesture.index != index) {
            self.finish(host);
        }
        let gesture = self.open.get_or_insert_with(|| {
            host.begin_gesture(index);
            let sent = host.value(index);
            Gesture { index, grip, position: param.normalize(sent), sent }
        });
        gesture.grip = grip;
        if travel == 0.0 {
            return;
        }
        gesture.position = (gesture.position + travel).clamp(0.0, 1.0);
        let value = param.denormalize(gesture.position);
        let value = if is_whole { param.clamp(value.round()) } else { value };
        if value != gesture.sent {
            gesture.sent = value;
            host.set(index, value);
        }
    }

    /// The parameter being turned and its newest value, which the host may not report yet.
    pub fn held(&self) -> Option<(usize, f32)> {
        self.open.as_ref().map(|gesture| (gesture.index, gesture.sent))
    }

    /// Ends the open gesture if its drag is over or its wheel has come to rest.
    pub fn release(&mut self, host: &dyn Host, is_dragging: bool, now_s: f64) {
        let is_over = self.open.as_ref().is_some_and(|gesture| match gesture.grip {
            Grip::Drag => !is_dragging,
            Grip::Scroll { until_s } => now_s >= until_s,
        });
        if is_over {
            self.finish(host);
        }
    }

    pub fn finish(&mut self, host: &dyn Host) {
        if let Some(gesture) = self.open.take() {
            host.end_gesture(gesture.index);
        }
    }
}
