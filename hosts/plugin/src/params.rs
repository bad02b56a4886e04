//! An instrument's parameter table as the host's parameter list.

use std::collections::BTreeMap;
use std::sync::Arc;

use imago_core::{Descriptor, Event, Fault, Instrument, ParamKind};
use nice_plug::prelude::*;

use crate::revision::{self, Revision};
use crate::state::Fields;

/// One row of the table, as nice-plug keeps it.
pub(crate) enum HostParam {
    /// Holds the place on the control from 0 to 1, since nice-plug's ranges lack the table's tapers.
    Continuous(FloatParam),
    /// Holds the value of an integer, a choice or a switch.
    Stepped(IntParam),
    /// The host's own bypass switch.
    Bypass(BoolParam),
}

impl HostParam {
    fn new((index, param): (usize, &'static imago_core::Param)) -> Self {
        let parse = |text: &str| param.parse_displayed(text).ok();
        if param.id == imago_core::Param::BYPASS.id {
            let host_param = BoolParam::new(param.name, false)
                .with_value_to_string(Arc::new(|is_on| param.format(f32::from(is_on))))
                .with_string_to_value(Arc::new(move |text| parse(text).map(|value| value > 0.0)));
            Self::Bypass(host_param.make_bypass())
        } else if param.kind == ParamKind::Continuous {
            let range = FloatRange::Linear { min: 0.0, max: 1.0 };
            let host_param = FloatParam::new(param.name, param.normalize(param.default), range)
                .with_value_to_string(Arc::new(|place| param.format(param.denormalize(place))))
                .with_string_to_value(Arc::new(move |text| parse(text).map(|value| param.normalize(value))));
            Self::Continuous(if param.is_per_note {
                host_param.with_poly_modulation_id(index as u32)
            } else {
                host_param
            })
        } else {
            let range = IntRange::Linear { min: param.min as i32, max: param.max as i32 };
            let host_param = IntParam::new(param.name, param.default as i32, range)
                .with_value_to_string(Arc::new(|value| param.format(value as f32)))
                .with_string_to_value(Arc::new(move |text| parse(text).map(|value| value as i32)));
            Self::Stepped(host_param)
        }
    }

    /// The place on the control, with the host's modulation added.
    pub(crate) fn modulated_place(&self) -> f32 {
        match self {
            Self::Continuous(param) => param.modulated_normalized_value(),
            Self::Stepped(param) => param.modulated_normalized_value(),
            Self::Bypass(param) => param.modulated_normalized_value(),
        }
    }

    /// The place where the user or the automation has put the control.
    pub(crate) fn place(&self) -> f32 {
        match self {
            Self::Continuous(param) => param.unmodulated_normalized_value(),
            Self::Stepped(param) => param.unmodulated_normalized_value(),
            Self::Bypass(param) => param.unmodulated_normalized_value(),
        }
    }
}

pub(crate) struct HostParams {
    pub(crate) descriptor: &'static Descriptor,
    /// In the table's order.
    pub(crate) list: Box<[HostParam]>,
    pub(crate) fields: Fields,
    /// There if the instrument takes an attachment.
    pub(crate) revision: Option<Box<Revision>>,
    pub(crate) fault: Fault,
}

impl HostParams {
    pub(crate) fn new(descriptor: &'static Descriptor) -> Self {
        Self {
            descriptor,
            list: descriptor.params.iter().enumerate().map(HostParam::new).collect(),
            fields: Fields::new(descriptor),
            revision: descriptor.attachment.map(|_| Box::new(Revision::new())),
            fault: Fault::default(),
        }
    }
}

#[expect(unsafe_code, reason = "nice-plug reaches parameters through raw pointers")]
// SAFETY: the pointers lead into boxes that are never replaced, and live as long as `self`.
unsafe impl Params for HostParams {
    fn param_map(&self) -> Vec<(String, ParamPtr, String)> {
        let pointer = |index: usize| match &self.list[index] {
            HostParam::Continuous(param) => param.as_ptr(),
            HostParam::Stepped(param) => param.as_ptr(),
            HostParam::Bypass(param) => param.as_ptr(),
        };
        let rows = self
            .descriptor
            .host_order()
            .into_iter()
            .map(|index| (&self.descriptor.params[index], pointer(index)));
        let revision = self.revision.iter().map(|it| (revision::ID.into(), it.0.as_ptr(), String::new()));
        rows.map(|(param, pointer)| (param.id.into(), pointer, param.group.into())).chain(revision).collect()
    }

    fn serialize_fields(&self) -> BTreeMap<String, String> {
        self.fields.save(self.descriptor, &self.fault)
    }

    fn deserialize_fields(&self, saved: &BTreeMap<String, String>) {
        self.fields.load(self.descriptor, saved, &self.fault);
    }
}

/// Passes changed parameters on to an instrument.
///
/// nice-plug gives no notice when a state is loaded, which may happen on another thread in mid-block.
/// Comparing at every block catches that, automation and the editor alike.
pub(crate) struct Follower {
    places: Box<[f32]>,
    /// The host's modulation within each place, which a note's own modulation replaces.
    offsets: Box<[f32]>,
}

impl Follower {
    /// For a new instrument: NaN differs from every place, so the first update sets all parameters.
    pub(crate) fn new(params: &HostParams) -> Self {
        Self {
            places: vec![f32::NAN; params.list.len()].into(),
            offsets: vec![0.0; params.list.len()].into(),
        }
    }

    pub(crate) fn update(&mut self, params: &HostParams, instrument: &mut dyn Instrument) {
        for (index, (known, host_param)) in self.places.iter_mut().zip(&params.list).enumerate() {
            let place = host_param.modulated_place();
            if place != *known {
                *known = place;
                instrument.set(index, params.descriptor.params[index].denormalize(place));
            }
            if params.descriptor.params[index].is_per_note {
                let offset = place - host_param.place();
                if std::mem::replace(&mut self.offsets[index], offset) != offset {
                    instrument.send(Event::Modulation { notes: None, index, offset });
                }
            }
        }
    }
}
