//! What a project saves of a plugin. nice-plug writes it as JSON: parameters by id, and named text fields.

use std::collections::BTreeMap;
use std::sync::Arc;

use imago_core::{Descriptor, Fault, Param, ParamKind};
use imago_editor::ZOOM_PERCENT;
use imago_shelf::Shelf;
use nice_plug::plugin::{ParamValue, PluginState};
use parking_lot::Mutex;

use crate::revision;

const FORMAT: &str = "format";
const CURRENT_FORMAT: &str = "1";
const INSTRUMENT: &str = "instrument";
const PRESET: &str = "preset";
const ZOOM: &str = "zoom";

/// All that is saved beside the parameters. The audio thread never touches it.
///
/// A field that this version does not know is saved again as it came, so
/// a project loses nothing by passing through an older plugin.
pub(crate) struct Fields {
    texts: Mutex<BTreeMap<String, String>>,
    /// There if the instrument takes an attachment.
    pub(crate) shelf: Option<Arc<Shelf>>,
}

impl Fields {
    pub(crate) fn new(descriptor: &'static Descriptor) -> Self {
        Self { texts: Mutex::default(), shelf: Shelf::new(descriptor).map(Arc::new) }
    }

    pub(crate) fn preset_name(&self) -> Option<String> {
        self.texts.lock().get(PRESET).cloned()
    }

    pub(crate) fn set_preset_name(&self, name: &str) {
        self.texts.lock().insert(PRESET.into(), name.into());
    }

    pub(crate) fn zoom_percent(&self) -> u16 {
        let saved = self.texts.lock().get(ZOOM).and_then(|text| text.parse().ok());
        saved.unwrap_or(100).clamp(*ZOOM_PERCENT.start(), *ZOOM_PERCENT.end())
    }

    pub(crate) fn set_zoom_percent(&self, percent: u16) {
        if percent != self.zoom_percent() {
            self.texts.lock().insert(ZOOM.into(), percent.to_string());
        }
    }

    pub(crate) fn save(&self, descriptor: &Descriptor, fault: &Fault) -> BTreeMap<String, String> {
        let mut fields = self.texts.lock().clone();
        fields.insert(FORMAT.into(), CURRENT_FORMAT.into());
        fields.insert(INSTRUMENT.into(), descriptor.id.into());
        fault.catch(|| self.shelf.iter().for_each(|shelf| shelf.save(&mut fields)));
        fields
    }

    pub(crate) fn load(&self, descriptor: &Descriptor, saved: &BTreeMap<String, String>, fault: &Fault) {
        if belongs_to(descriptor, saved) {
            let mut fields = saved.clone();
            self.shelf.iter().for_each(|shelf| shelf.load(&mut fields, fault));
            *self.texts.lock() = fields;
        }
    }
}

/// Gives every parameter a valid value, since nice-plug neither clamps what it loads nor resets what is
/// missing. Another plugin's state is emptied instead, which leaves this one as it is.
pub(crate) fn mend(descriptor: &Descriptor, state: &mut PluginState) {
    let saved = std::mem::take(&mut state.params);
    if belongs_to(descriptor, &state.fields) {
        let mended = |param: &Param| (param.id.into(), valid_value(param, saved.get(param.id)));
        state.params = descriptor.params.iter().map(mended).collect();
        state.params.extend(
            descriptor.attachment.map(|_| (revision::ID.into(), revision::valid(saved.get(revision::ID)))),
        );
    }
}

fn belongs_to(descriptor: &Descriptor, fields: &BTreeMap<String, String>) -> bool {
    fields.get(INSTRUMENT).is_some_and(|id| id == descriptor.id)
}

fn valid_value(param: &Param, saved: Option<&ParamValue>) -> ParamValue {
    match (param.kind, saved) {
        _ if param.id == Param::BYPASS.id => {
            ParamValue::Bool(matches!(saved, Some(ParamValue::Bool(true) | ParamValue::I32(1..))))
        }
        (ParamKind::Continuous, Some(&ParamValue::F32(place))) if place.is_finite() => {
            ParamValue::F32(place.clamp(0.0, 1.0))
        }
        (ParamKind::Continuous, _) => ParamValue::F32(param.normalize(param.default)),
        (_, Some(&ParamValue::I32(value))) => ParamValue::I32(param.clamp(value as f32) as i32),
        (_, _) => ParamValue::I32(param.default as i32),
    }
}
