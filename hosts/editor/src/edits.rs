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

/// Who keeps a control's value.
#[derive(Clone, Copy, Debug, PartialEq, Hash)]
pub(crate) enum Owner {
    /// The parameter at this place in the table.
    Host(usize),
    Board(egui::Id),
}

struct Gesture {
    owner: Owner,
    /// As it was when the gesture began. A board may fit a range to the value.
    param: Param,
    grip: Grip,
    /// Along the knob's travel, unrounded, so that small moves add up on a stepped parameter.
    position: f32,
    first: f32,
    sent: f32,
}

/// A parameter before and after the user's edits.
pub(crate) struct Change {
    pub index: usize,
    pub values: [f32; 2],
}

/// The gesture in progress, if any, and the finished ones that the history has not taken yet.
#[derive(Default)]
pub(crate) struct Edits {
    open: Option<Gesture>,
    changes: Vec<Change>,
}

impl Edits {
    /// Sets a value as one whole gesture, unless the parameter has it already.
    pub fn set(&mut self, host: &dyn Host, index: usize, value: f32) {
        let held = self.held().filter(|held| held.0 == Owner::Host(index));
        let present = held.map_or_else(|| host.value(index), |held| held.1);
        self.finish(host);
        if value != present {
            host.begin_gesture(index);
            host.set(index, value);
            host.end_gesture(index);
            self.note(index, present, value);
        }
    }

    /// Moves a control by a part of its travel, within a gesture that stays open. Returns the new value.
    pub fn turn(&mut self, host: &dyn Host, owner: Owner, param: Param, value: f32, turn: Turn) -> f32 {
        let Turn { travel, is_whole, grip } = turn;
        if self.open.as_ref().is_some_and(|gesture| gesture.owner != owner) {
            self.finish(host);
        }
        let gesture = self.open.get_or_insert_with(|| {
            if let Owner::Host(index) = owner {
                host.begin_gesture(index);
            }
            Gesture { owner, param, grip, position: param.normalize(value), first: value, sent: value }
        });
        gesture.grip = grip;
        if travel == 0.0 {
            return value;
        }
        gesture.position = (gesture.position + travel).clamp(0.0, 1.0);
        let value = gesture.param.denormalize(gesture.position);
        let value = if is_whole { gesture.param.clamp(value.round()) } else { value };
        if std::mem::replace(&mut gesture.sent, value) != value
            && let Owner::Host(index) = owner
        {
            host.set(index, value);
        }
        value
    }

    /// The control being turned and its newest value, which the host may not report yet.
    pub fn held(&self) -> Option<(Owner, f32)> {
        self.open.as_ref().map(|gesture| (gesture.owner, gesture.sent))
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
        if let Some(Gesture { owner: Owner::Host(index), first, sent, .. }) = self.open.take() {
            host.end_gesture(index);
            self.note(index, first, sent);
        }
    }

    /// The parameters that have ended up somewhere else since the last time of asking.
    pub fn take_changes(&mut self) -> Vec<Change> {
        self.changes.drain(..).filter(|change| change.values[0] != change.values[1]).collect()
    }

    fn note(&mut self, index: usize, before: f32, after: f32) {
        match self.changes.iter_mut().find(|change| change.index == index) {
            Some(change) => change.values[1] = after,
            None => self.changes.push(Change { index, values: [before, after] }),
        }
    }
}
