//! FMOD's callbacks for parameters, a pair for each type.

use std::ffi::{c_char, c_int, c_uint, c_void};
use std::ptr;

use super::abi::{self, ParamType, State, Status};
use super::description::type_of;
use super::{Dsp, with_dsp};
use crate::ErrorKind;
use crate::error::{Result, on_large_stack};
use crate::foreign::{bytes, fixed, put};
use crate::instance::lock;
use crate::offer::read_bytes;
use crate::plugin::knobs::Knob;

fn find(dsp: &Dsp, index: c_int, kind: ParamType) -> Result<(usize, &'static Knob)> {
    let (index, knob) = dsp.plugin.knob(index)?;
    if type_of(index, knob) != kind {
        return Err(ErrorKind::Argument.saying("the parameter is of another type"));
    }
    Ok((index, knob))
}

unsafe fn set(state: *mut State, index: c_int, kind: ParamType, value: f32) -> Status {
    // SAFETY: FMOD's promises.
    unsafe { with_dsp(state, |dsp| dsp.plugin.set(find(dsp, index, kind)?.0, value).map(|()| abi::OK)) }
}

/// The caller may want the value, its text, or both.
unsafe fn get<T>(
    state: *mut State,
    index: c_int,
    kind: ParamType,
    (value, text): (*mut T, *mut c_char),
    convert: fn(f32) -> T,
) -> Status {
    // SAFETY: FMOD's promises; its room for a text has this length.
    unsafe {
        with_dsp(state, |dsp| {
            let (index, knob) = find(dsp, index, kind)?;
            let number = dsp.plugin.get(index);
            _ = put(value, convert(number));
            if !text.is_null() {
                put(text.cast(), fixed::<{ abi::VALUE_TEXT_BYTES }>(&knob.show(number)))?;
            }
            Ok(abi::OK)
        })
    }
}

pub(super) unsafe extern "system" fn set_float(state: *mut State, index: c_int, value: f32) -> Status {
    // SAFETY: FMOD's promises.
    unsafe { set(state, index, ParamType::Float, value) }
}

pub(super) unsafe extern "system" fn set_int(state: *mut State, index: c_int, value: c_int) -> Status {
    // SAFETY: FMOD's promises.
    unsafe { set(state, index, ParamType::Int, value as f32) }
}

pub(super) unsafe extern "system" fn set_bool(state: *mut State, index: c_int, value: c_int) -> Status {
    // SAFETY: FMOD's promises.
    unsafe { set(state, index, ParamType::Bool, (value != 0).into()) }
}

pub(super) unsafe extern "system" fn get_float(
    state: *mut State,
    index: c_int,
    value: *mut f32,
    text: *mut c_char,
) -> Status {
    // SAFETY: FMOD's promises.
    unsafe { get(state, index, ParamType::Float, (value, text), |number| number) }
}

pub(super) unsafe extern "system" fn get_int(
    state: *mut State,
    index: c_int,
    value: *mut c_int,
    text: *mut c_char,
) -> Status {
    // SAFETY: FMOD's promises.
    unsafe { get(state, index, ParamType::Int, (value, text), |number| number as c_int) }
}

pub(super) unsafe extern "system" fn get_bool(
    state: *mut State,
    index: c_int,
    value: *mut c_int,
    text: *mut c_char,
) -> Status {
    // SAFETY: FMOD's promises.
    unsafe { get(state, index, ParamType::Bool, (value, text), |number| number as c_int) }
}

/// No bytes take the file away.
pub(super) unsafe extern "system" fn set_data(
    state: *mut State,
    index: c_int,
    data: *mut c_void,
    size: c_uint,
) -> Status {
    // SAFETY: FMOD's promises; the data is copied before this returns.
    unsafe {
        with_dsp(state, |dsp| {
            find(dsp, index, ParamType::Data)?;
            let new = if size == 0 { &[] } else { bytes(data, size as usize)? };
            let mut kept = lock(&dsp.file_bytes);
            if *kept != new {
                let file = (size > 0).then(|| on_large_stack(|| read_bytes(new))).transpose()?;
                dsp.plugin.set_file(file)?;
                *kept = new.to_vec();
            }
            Ok(abi::OK)
        })
    }
}

/// The bytes last until the parameter is next set.
pub(super) unsafe extern "system" fn get_data(
    state: *mut State,
    index: c_int,
    data: *mut *mut c_void,
    size: *mut c_uint,
    text: *mut c_char,
) -> Status {
    // SAFETY: FMOD's promises; its room for a text has this length.
    unsafe {
        with_dsp(state, |dsp| {
            find(dsp, index, ParamType::Data)?;
            let mut kept = lock(&dsp.file_bytes);
            _ = put(data, if kept.is_empty() { ptr::null_mut() } else { kept.as_mut_ptr().cast() });
            _ = put(size, kept.len() as c_uint);
            let shown = if kept.is_empty() { "none" } else { "loaded" };
            _ = put(text.cast(), fixed::<{ abi::VALUE_TEXT_BYTES }>(shown));
            Ok(abi::OK)
        })
    }
}
