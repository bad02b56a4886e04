//! Tells FMOD what the library holds.

use std::ptr;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicPtr, Ordering};

use imago_core::{ParamKind, Taper};

use super::abi::*;
use super::{create, params, process, release, reset};
use crate::error::{catching, on_large_stack};
use crate::foreign::{fixed, lasting_list, lasting_text};
use crate::offer::OFFERS;
use crate::params::unit_of;
use crate::plugin::knobs::{FILE, KNOBS, Knob};
use crate::plugin::{for_each_offer, title, version};

/// A taper reaches FMOD Studio's dials as this many straight pieces.
const TAPER_PIECES: u8 = 16;

/// The list of plugins, or null after a fault.
#[unsafe(export_name = "FMODGetPluginDescriptionList")]
extern "system" fn plugin_list() -> *mut Listed {
    static LIST: OnceLock<AtomicPtr<Listed>> = OnceLock::new();
    let list = catching(|| on_large_stack(|| Ok(LIST.get_or_init(|| describe_all().into()))));
    list.map_or(ptr::null_mut(), |list| list.load(Ordering::Relaxed))
}

fn describe_all() -> *mut Listed {
    let creators: [Callback; _] = for_each_offer!(create);
    let plugins = OFFERS.iter().zip(&*KNOBS).zip(creators).map(|((offer, knobs), create)| {
        let params = knobs.iter().enumerate().map(|(index, knob)| lasting_list([describe(index, knob)]));
        let description = Description {
            sdk_version: SDK_VERSION,
            name: fixed(&title(offer)),
            version: version(),
            inputs: offer.is_effect().into(),
            outputs: 1,
            create,
            release,
            reset,
            read: None,
            process: process::process,
            set_position: None,
            param_count: knobs.len() as i32,
            params: lasting_list(params),
            set_float: params::set_float,
            set_int: params::set_int,
            set_bool: params::set_bool,
            set_data: params::set_data,
            get_float: params::get_float,
            get_int: params::get_int,
            get_bool: params::get_bool,
            get_data: params::get_data,
            should_process: None,
            user_data: ptr::null_mut(),
            system_callbacks: [None; 3],
        };
        Listed { kind: DSP_PLUGIN, description: lasting_list([description]) }
    });
    lasting_list(plugins.chain([Listed { kind: END_OF_PLUGINS, description: ptr::null_mut() }]))
}

pub(super) fn type_of(index: usize, knob: &Knob) -> ParamType {
    match knob.param.kind {
        _ if index == FILE => ParamType::Data,
        ParamKind::Continuous => ParamType::Float,
        ParamKind::Switch => ParamType::Bool,
        ParamKind::Integer | ParamKind::Choice(_) => ParamType::Int,
    }
}

fn describe(index: usize, knob: &Knob) -> ParamDescription {
    let (param, kind) = (&knob.param, type_of(index, knob));
    let (min, max, default) = (param.min, param.max, param.default);
    let names = match knob.choices.as_slice() {
        [] => ptr::null(),
        names => lasting_list(names.iter().copied().map(lasting_text)).cast_const(),
    };
    let range = match kind {
        ParamType::Float => Range { float: FloatRange { min, max, default, mapping: mapping(knob) } },
        ParamType::Int => {
            let [min, max, default] = [min, max, default].map(|value| value as i32);
            Range { int: IntRange { min, max, default, max_is_infinite: 0, names } }
        }
        ParamType::Bool => Range { switch: BoolRange { default: default as i32, names } },
        ParamType::Data => Range { data_type: USER_DATA },
    };
    let (name, unit, help) = (fixed(param.id), fixed(unit_of(param)), lasting_text(param.help));
    ParamDescription { kind, name, unit, help, range }
}

fn mapping(Knob { param, .. }: &Knob) -> Mapping {
    if param.taper == Taper::Linear {
        let points = Points { count: 0, values: ptr::null_mut(), places: ptr::null_mut() };
        return Mapping { kind: LINEAR, points };
    }
    let places = (0..=TAPER_PIECES).map(|piece| f32::from(piece) / f32::from(TAPER_PIECES));
    let values = lasting_list(places.clone().map(|place| param.denormalize(place)));
    let points = Points { count: (TAPER_PIECES + 1).into(), values, places: lasting_list(places) };
    Mapping { kind: PIECEWISE_LINEAR, points }
}
