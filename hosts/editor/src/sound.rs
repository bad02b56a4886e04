//! All that makes an instance sound as it does, apart from the project's settings.

use imago_core::{Attachment, Descriptor};

use crate::Host;
use crate::edits::Edits;

/// A host stores a control's place in single precision, so a value may come back this far off.
const SAME_PLACE: f32 = 1e-5;

#[derive(Clone)]
pub(crate) struct Sound {
    pub descriptor: &'static Descriptor,
    /// In the table's order.
    pub values: Vec<f32>,
    pub attachment: Option<Attachment>,
    pub preset_name: String,
}

impl Sound {
    pub fn at(descriptor: &'static Descriptor, host: &dyn Host, values: &[f32]) -> Self {
        let (attachment, preset_name) = (host.attachment().current, host.preset_name().unwrap_or_default());
        Self { descriptor, values: values.into(), attachment, preset_name }
    }

    /// The places of the parameters that `values` has elsewhere.
    pub fn differences(&self, values: &[f32]) -> impl Iterator<Item = usize> {
        let params = self.descriptor.params.iter().enumerate();
        params
            .filter(|(_, param)| param.in_presets)
            .filter(|&(index, param)| {
                (param.normalize(self.values[index]) - param.normalize(values[index])).abs() > SAME_PLACE
            })
            .map(|(index, _)| index)
    }

    pub fn apply(&self, host: &dyn Host, edits: &mut Edits) {
        for (index, _) in self.descriptor.params.iter().enumerate().filter(|(_, param)| param.in_presets) {
            edits.set(host, index, self.values[index]);
        }
        if !is_same(&self.attachment, &host.attachment().current) {
            host.set_attachment(self.attachment.clone());
        }
        host.set_preset_name(&self.preset_name);
    }
}

/// Whether both hold the very same content, or none.
pub(crate) fn is_same(one: &Option<Attachment>, other: &Option<Attachment>) -> bool {
    match (one, other) {
        (Some(one), Some(other)) => one.is_same(other),
        _ => one.is_none() && other.is_none(),
    }
}
