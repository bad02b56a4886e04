//! Tells Unity what the library holds.

use std::ffi::c_int;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicPtr, Ordering};

use imago_core::{Taper, Unit};

use super::abi::{API_VERSION, Callback, Definition, ParamDefinition};
use super::{create, get_buffer, get_float, process, release, reset, set_float};
use crate::error::{catching, on_large_stack};
use crate::foreign::{fixed, lasting_list, lasting_text, put};
use crate::offer::OFFERS;
use crate::plugin::knobs::{KNOBS, Knob};
use crate::plugin::{for_each_offer, title, version};

/// Points `list` at the plugins, and returns their number. Unlike the callbacks, it is never `stdcall`.
#[unsafe(export_name = "UnityGetAudioEffectDefinitions")]
unsafe extern "C" fn definitions(list: *mut *mut *mut Definition) -> c_int {
    static LIST: OnceLock<(AtomicPtr<*mut Definition>, usize)> = OnceLock::new();
    let count = catching(|| {
        let (all, count) = on_large_stack(|| Ok(LIST.get_or_init(define_all)))?;
        // SAFETY: Unity gives room for the pointer.
        unsafe { put(list, all.load(Ordering::Relaxed)) }?;
        Ok(*count as c_int)
    });
    count.unwrap_or(0)
}

fn define_all() -> (AtomicPtr<*mut Definition>, usize) {
    let creators: [Callback; _] = for_each_offer!(create);
    let plugins = OFFERS.iter().zip(&*KNOBS).zip(creators).map(|((offer, knobs), create)| {
        lasting_list([Definition {
            size: size_of::<Definition>() as u32,
            param_size: size_of::<ParamDefinition>() as u32,
            api_version: API_VERSION,
            version: version(),
            channels: if offer.is_effect() { 0 } else { 2 },
            param_count: knobs.len() as u32,
            flags: 0,
            name: fixed(&title(offer)),
            create,
            release,
            reset,
            process,
            set_position: None,
            params: lasting_list(knobs.iter().map(define)),
            set_float,
            get_float,
            get_buffer,
        }])
    });
    let count = plugins.len();
    (lasting_list(plugins).into(), count)
}

/// Unity has only sliders, so the tooltip names the choices.
fn define(Knob { param, choices }: &Knob) -> ParamDefinition {
    let numbered = choices.iter().zip(param.min as i32..).map(|(name, number)| format!("\n{number}: {name}"));
    let middle = (param.denormalize(0.5) - param.min) / (param.max - param.min);
    ParamDefinition {
        name: fixed(param.id),
        unit: fixed(param.unit.symbol()),
        help: lasting_text(&format!("{}{}", param.help, numbered.collect::<String>())),
        min: param.min,
        max: param.max,
        default: param.default,
        display_scale: if param.unit == Unit::Percent { 100.0 } else { 1.0 },
        // The middle of the slider is the middle of the panel's knob.
        slider_exponent: if param.taper == Taper::Linear || middle <= 0.0 { 1.0 } else { -middle.log2() },
    }
}
