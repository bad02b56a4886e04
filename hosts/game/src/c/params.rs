//! Listing and setting parameters.

use std::ffi::c_char;

use super::{Imago, ImagoResult, with};
use crate::foreign::{fixed, put, text};

/// A parameter. A score's controls come first, under their own names and ranges.
#[repr(C)]
pub struct ImagoParam {
    pub id: [c_char; 132],
    pub name: [c_char; 132],
    /// Empty for a plain number, and for an amount, which runs from 0 to 1.
    pub unit: [c_char; 16],
    pub help: [c_char; 512],
    /// The names of its values from `min` up, with a newline between them, or nothing.
    pub choices: [c_char; 1024],
    pub min: f32,
    pub max: f32,
    pub default_value: f32,
    /// Whether it takes only whole numbers, as choices and switches do.
    pub is_whole: i32,
}

/// Describes a parameter. Count up from 0 until `IMAGO_ERROR_NOT_FOUND` to list them all.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn imago_param(imago: *mut Imago, index: usize, param: *mut ImagoParam) -> ImagoResult {
    // SAFETY: the caller's promise.
    unsafe {
        with(imago, |instance| {
            let info = instance.param(index)?;
            let described = ImagoParam {
                id: fixed(&info.id),
                name: fixed(&info.name),
                unit: fixed(info.unit),
                help: fixed(&info.help),
                choices: fixed(&info.choices.join("\n")),
                min: info.min,
                max: info.max,
                default_value: info.default,
                is_whole: info.is_whole.into(),
            };
            put(param, described)
        })
    }
}

/// Finds the index of a parameter or control by its id, in any letter case.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn imago_find_param(
    imago: *mut Imago,
    id: *const c_char,
    index: *mut usize,
) -> ImagoResult {
    // SAFETY: the caller's promise.
    unsafe { with(imago, |instance| put(index, instance.find_param(text(id)?)?)) }
}

/// Sets a parameter as `imago render --set` does, from text such as "2 kHz", "50%" or a choice's name.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn imago_set_text(
    imago: *mut Imago,
    id: *const c_char,
    value: *const c_char,
) -> ImagoResult {
    // SAFETY: the caller's promise.
    unsafe { with(imago, |instance| instance.set_text(text(id)?, text(value)?)) }
}

/// Real-time. Sets a parameter. Of the values that it is given between two renders, the last counts.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn imago_set(imago: *mut Imago, index: usize, value: f32) -> ImagoResult {
    // SAFETY: the caller's promise.
    unsafe { with(imago, |instance| instance.set(index, value)) }
}

/// Real-time. Gets the value that a parameter was last given, by a call or by a preset.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn imago_get(imago: *mut Imago, index: usize, value: *mut f32) -> ImagoResult {
    // SAFETY: the caller's promise.
    unsafe { with(imago, |instance| put(value, instance.get(index)?)) }
}
