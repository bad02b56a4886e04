//! The panel's way to the parameters: it reads them directly, and changes them only through the host.

use std::sync::Arc;

use imago_core::Attachment;
use imago_editor::{AttachmentStatus, FileRequest};
use imago_shelf::browse;
use nice_plug::context::gui::GuiContext;

use crate::params::{HostParam, HostParams};

pub(super) struct Link {
    pub(super) params: Arc<HostParams>,
    pub(super) host: GuiContext,
}

impl Link {
    /// Marks the project as changed if the attachment has.
    pub(super) fn announce_edits(&self) {
        if let Some((shelf, revision)) = self.params.fields.shelf.as_ref().zip(self.params.revision.as_ref())
            && shelf.take_change()
        {
            revision.announce(&self.host);
        }
    }
}

impl imago_editor::Host for Link {
    fn value(&self, index: usize) -> f32 {
        self.params.descriptor.params[index].denormalize(self.params.list[index].place())
    }

    fn modulated_value(&self, index: usize) -> Option<f32> {
        let (param, place) =
            (&self.params.descriptor.params[index], self.params.list[index].modulated_place());
        Some(param.denormalize(place)).filter(|&heard| heard != self.value(index))
    }

    fn begin_gesture(&self, index: usize) {
        match &self.params.list[index] {
            HostParam::Continuous(param) => self.host.param_setter().begin_set_parameter(param),
            HostParam::Stepped(param) => self.host.param_setter().begin_set_parameter(param),
            HostParam::Bypass(param) => self.host.param_setter().begin_set_parameter(param),
        }
    }

    fn set(&self, index: usize, value: f32) {
        let place = self.params.descriptor.params[index].normalize(value);
        match &self.params.list[index] {
            HostParam::Continuous(param) => self.host.param_setter().set_parameter_normalized(param, place),
            HostParam::Stepped(param) => self.host.param_setter().set_parameter_normalized(param, place),
            HostParam::Bypass(param) => self.host.param_setter().set_parameter_normalized(param, place),
        }
    }

    fn end_gesture(&self, index: usize) {
        match &self.params.list[index] {
            HostParam::Continuous(param) => self.host.param_setter().end_set_parameter(param),
            HostParam::Stepped(param) => self.host.param_setter().end_set_parameter(param),
            HostParam::Bypass(param) => self.host.param_setter().end_set_parameter(param),
        }
    }

    fn preset_name(&self) -> Option<String> {
        self.params.fields.preset_name()
    }

    fn set_preset_name(&self, name: &str) {
        self.params.fields.set_preset_name(name);
    }

    fn attachment(&self) -> AttachmentStatus {
        self.params.fields.shelf.as_ref().map(|shelf| shelf.status()).unwrap_or_default()
    }

    fn set_attachment(&self, attachment: Option<Attachment>) {
        if let Some(shelf) = &self.params.fields.shelf {
            shelf.replace(attachment);
        }
    }

    fn zoom_percent(&self) -> u16 {
        self.params.fields.zoom_percent()
    }

    fn set_zoom_percent(&self, percent: u16) {
        self.params.fields.set_zoom_percent(percent);
    }

    fn choose_file(&self, request: FileRequest) {
        if let Some(shelf) = &self.params.fields.shelf {
            browse(shelf, request);
        }
    }
}
