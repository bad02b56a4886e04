//! Undo and redo, for every panel. A step holds only what the user changed, so undoing it leaves the
//! host's automation of other parameters alone.

use std::collections::VecDeque;

use egui::{Rect, Ui};
use imago_core::{Attachment, Descriptor};

use crate::edits::{Change, Edits};
use crate::sound::{Sound, is_same};
use crate::widgets::button;
use crate::{Host, icons, paint};

const MOST_STEPS: usize = 200;
/// An attachment that is not a preset is a recording, and may take a hundred megabytes.
const MOST_RECORDING_STEPS: usize = 4;
const BEFORE: usize = 0;
const AFTER: usize = 1;

/// Each part is as it was before, and after.
struct Step {
    values: Vec<Change>,
    attachment: Option<[Option<Attachment>; 2]>,
    preset_name: Option<[String; 2]>,
}

/// What is watched for changes, since it also arrives from other threads.
struct Watched {
    attachment: Option<Attachment>,
    preset_name: String,
}

impl Watched {
    fn at(host: &dyn Host) -> Self {
        Self { attachment: host.attachment().current, preset_name: host.preset_name().unwrap_or_default() }
    }
}

pub(crate) struct History {
    done: VecDeque<Step>,
    undone: Vec<Step>,
    /// As it was at the end of the last step. `None` until the first frame.
    watched: Option<Watched>,
    most_attachment_steps: usize,
}

impl History {
    pub fn new(descriptor: &Descriptor) -> Self {
        let is_sound = descriptor.preset_form().is_some();
        let most_attachment_steps = if is_sound { MOST_STEPS } else { MOST_RECORDING_STEPS };
        Self { done: VecDeque::new(), undone: Vec::new(), watched: None, most_attachment_steps }
    }

    /// Makes one step of all that has changed since the last. Call it while nothing is being dragged.
    pub fn record(&mut self, host: &dyn Host, edits: &mut Edits) {
        let now = Watched::at(host);
        let Some(before) = self.watched.take() else {
            self.watched = Some(now);
            return;
        };
        let is_same = is_same(&before.attachment, &now.attachment);
        let step = Step {
            values: edits.take_changes(),
            attachment: (!is_same).then(|| [before.attachment, now.attachment.clone()]),
            preset_name: (before.preset_name != now.preset_name)
                .then(|| [before.preset_name, now.preset_name.clone()]),
        };
        self.watched = Some(now);
        self.push(step);
    }

    /// Makes a step of a change to a sound that is not the one heard.
    pub fn note(&mut self, before: &Sound, after: &Sound) {
        let change = |index: usize| Change { index, values: [before.values[index], after.values[index]] };
        self.push(Step {
            values: before.differences(&after.values).map(change).collect(),
            attachment: (!is_same(&before.attachment, &after.attachment))
                .then(|| [before.attachment.clone(), after.attachment.clone()]),
            preset_name: Some([before.preset_name.clone(), after.preset_name.clone()]),
        });
    }

    /// Makes no step of what has changed since the last.
    pub fn pass_over(&mut self, host: &dyn Host, edits: &mut Edits) {
        edits.take_changes();
        self.watched = Some(Watched::at(host));
    }

    fn push(&mut self, step: Step) {
        if step.values.is_empty() && step.attachment.is_none() {
            return;
        }
        self.undone.clear();
        self.done.push_back(step);
        while self.done.len() > MOST_STEPS
            || self.done.iter().filter(|step| step.attachment.is_some()).count() > self.most_attachment_steps
        {
            self.done.pop_front();
        }
    }

    /// Draws the two buttons, and does what they ask.
    pub fn show(&mut self, ui: &Ui, rect: Rect, host: &dyn Host, edits: &mut Edits) {
        paint::card(ui.painter(), rect);
        let (left, right) = rect.split_left_right_at_fraction(0.5);
        let undoes = button::icon_button(
            ui,
            left,
            ["Undo", "Takes back your last edit."],
            !self.done.is_empty(),
            icons::hook(-1.0),
        );
        let redoes = button::icon_button(
            ui,
            right,
            ["Redo", "Brings back what Undo took."],
            !self.undone.is_empty(),
            icons::hook(1.0),
        );
        if undoes || redoes {
            edits.finish(host);
            self.record(host, edits);
        }
        if undoes && let Some(step) = self.done.pop_back() {
            self.apply(&step, BEFORE, host, edits);
            self.undone.push(step);
        } else if redoes && let Some(step) = self.undone.pop() {
            self.apply(&step, AFTER, host, edits);
            self.done.push_back(step);
        }
    }

    fn apply(&mut self, step: &Step, side: usize, host: &dyn Host, edits: &mut Edits) {
        for change in &step.values {
            edits.set(host, change.index, change.values[side]);
        }
        if let Some(attachments) = &step.attachment {
            host.set_attachment(attachments[side].clone());
        }
        if let Some(names) = &step.preset_name {
            host.set_preset_name(&names[side]);
        }
        self.pass_over(host, edits);
    }
}
