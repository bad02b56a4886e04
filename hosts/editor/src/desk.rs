//! A tile that answers the mouse, and what it has at hand while it does.

use egui::{Color32, Id, Rect, Ui};
use imago_core::{Descriptor, Monitor, Param};

use crate::edits::{Edits, Owner};
use crate::pictures::{Activity, Scene};
use crate::widgets::{Control, Typing};
use crate::{AttachmentStatus, Host};

/// A part of a panel that lays itself out. Whatever it gives [`Host::set_attachment`] can be undone.
pub(crate) trait Board: Send {
    fn show(&mut self, ui: &mut Ui, rect: Rect, desk: &mut Desk);

    /// The window has closed.
    fn close(&mut self, _monitor: &mut Monitor) {}
}

/// The editor, for one frame.
pub(crate) struct Desk<'a> {
    pub descriptor: &'static Descriptor,
    pub host: &'a dyn Host,
    /// The parameters, in the table's order.
    pub values: &'a [f32],
    pub monitor: &'a mut Monitor,
    pub status: &'a AttachmentStatus,
    pub activity: Activity,
    /// The ids of the parameters that have no effect now.
    pub idle: &'a [&'static str],
    pub edits: &'a mut Edits,
    /// Its fields take the keyboard from the DAW while they are open.
    pub typing: &'a mut Typing,
}

impl Desk<'_> {
    /// The control of one of the host's parameters. It tells the host by itself.
    pub fn param(&mut self, index: usize, tint: Color32) -> Control<'_> {
        let (param, value) = (self.descriptor.params[index], self.values[index]);
        let is_idle = self.idle.contains(&param.id);
        Control { owner: Owner::Host(index), is_idle, ..self.value(param.name, param, value, tint) }
    }

    /// A control for a value that the board owns, with the range, unit and help of `param`. Showing it
    /// returns the new value. `name` is what screen readers call it, and must be unique in the panel.
    pub fn value<'a>(&'a mut self, name: &'a str, param: Param, value: f32, tint: Color32) -> Control<'a> {
        let Self { host, edits, typing, .. } = self;
        let (owner, label) = (Owner::Board(Id::unique(name)), param.label);
        Control { owner, param, name, label, value, tint, is_idle: false, host: *host, edits, typing }
    }

    /// Lays out parameters side by side in `row`.
    pub fn params(&mut self, ui: &mut Ui, row: Rect, indices: std::ops::Range<usize>, tint: Color32) {
        let params = &self.descriptor.params[indices.clone()];
        let stretch = row.width() / params.iter().map(crate::widgets::control_width).sum::<f32>();
        let mut left = row.left();
        for (index, param) in indices.zip(params) {
            let right = left + stretch * crate::widgets::control_width(param);
            self.param(index, tint).show(ui, Rect::from_x_y_ranges(left..=right, row.y_range()));
            left = right;
        }
    }

    /// What a picture needs.
    pub fn scene(&self, tint: Color32) -> Scene<'_> {
        let attachment = self.status.current.as_ref();
        Scene { values: self.values, monitor: self.monitor, attachment, activity: self.activity, tint }
    }

    /// The engine's picture, unless the host has stopped running it.
    pub fn engine<T: 'static>(&self) -> Option<&T> {
        self.monitor.picture().get().filter(|_| self.activity.is_running())
    }
}
