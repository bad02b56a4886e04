//! Creating instances, and loading sounds into them.

use std::ffi::{c_char, c_void};
use std::path::Path;
use std::ptr;

use super::{Imago, ImagoResult, answer, with};
use crate::error::Result;
use crate::foreign::{bytes, check, fixed, put, text};
use crate::offer::OFFERS;
use crate::{ErrorKind, Instance, unity};

/// An instrument or an effect.
#[repr(C)]
pub struct ImagoInstrument {
    pub id: [c_char; 32],
    pub name: [c_char; 32],
    pub summary: [c_char; 256],
    pub is_effect: i32,
}

/// A factory preset.
#[repr(C)]
pub struct ImagoPreset {
    pub name: [c_char; 128],
}

/// Describes an instrument. Count up from 0 until `IMAGO_ERROR_NOT_FOUND` to list them all.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn imago_instrument(index: usize, instrument: *mut ImagoInstrument) -> ImagoResult {
    answer(|| {
        let offer = OFFERS.get(index).ok_or(ErrorKind::NotFound.saying("no instrument has that index"))?;
        let described = ImagoInstrument {
            id: fixed(offer.descriptor.id),
            name: fixed(offer.descriptor.name),
            summary: fixed(offer.descriptor.summary),
            is_effect: offer.is_effect().into(),
        };
        // SAFETY: the caller's promise.
        unsafe { put(instrument, described) }
    })
}

unsafe fn create(imago: *mut *mut Imago, make: impl FnOnce() -> Result<Instance>) -> ImagoResult {
    // SAFETY: the caller's promise.
    answer(|| unsafe {
        put(imago, ptr::null_mut())?;
        put(imago, Box::into_raw(Box::new(make()?)))
    })
}

/// Creates an instrument by its id, for a rate from 1000 to 768000 Hz. After an error the handle is null.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn imago_create(
    id: *const c_char,
    rate_hz: u32,
    imago: *mut *mut Imago,
) -> ImagoResult {
    // SAFETY: the caller's promise.
    unsafe { create(imago, || Instance::new(text(id)?, rate_hz)) }
}

/// Creates whichever instrument a file is for, and loads the file as `imago_load_memory` does.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn imago_create_from_memory(
    file: *const c_void,
    size: usize,
    rate_hz: u32,
    imago: *mut *mut Imago,
) -> ImagoResult {
    // SAFETY: the caller's promise.
    unsafe { create(imago, || Instance::from_bytes(bytes(file, size)?, rate_hz)) }
}

/// Frees an instance that no other thread is using. A null handle is ignored.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn imago_destroy(imago: *mut Imago) {
    if check(imago, 1).is_ok() {
        answer(|| {
            // SAFETY: it is the box that `create` made, and the caller gives it up.
            drop(unsafe { Box::from_raw(imago) });
            Ok(())
        });
    }
}

/// Describes a factory preset. Count up from 0 until `IMAGO_ERROR_NOT_FOUND` to list them all.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn imago_preset(
    imago: *mut Imago,
    index: usize,
    preset: *mut ImagoPreset,
) -> ImagoResult {
    // SAFETY: the caller's promise.
    unsafe {
        with(imago, |instance| {
            let name = instance.presets()?.get(index).copied();
            let name = name.ok_or(ErrorKind::NotFound.saying("no preset has that index"))?;
            put(preset, ImagoPreset { name: fixed(name) })
        })
    }
}

/// Loads a factory preset. Like every preset, it leaves the seed and the trigger alone.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn imago_load_preset(imago: *mut Imago, name: *const c_char) -> ImagoResult {
    // SAFETY: the caller's promise.
    unsafe { with(imago, |instance| instance.load_preset(text(name)?)) }
}

/// Loads a preset file, a score, a score from `imago pack`, or a .4ki or .4kp. It stays off the disk, and does
/// not need the memory afterwards.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn imago_load_memory(
    imago: *mut Imago,
    file: *const c_void,
    size: usize,
) -> ImagoResult {
    // SAFETY: the caller's promise.
    unsafe { with(imago, |instance| instance.load_bytes(bytes(file, size)?)) }
}

/// Loads a preset, score or patch from the disk with the files that it names, or a sample for what takes one.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn imago_load_file(imago: *mut Imago, path: *const c_char) -> ImagoResult {
    // SAFETY: the caller's promise.
    unsafe { with(imago, |instance| instance.load_file(Path::new(text(path)?))) }
}

/// Gives a file in memory a number from 1 to 99, for Unity's plugins to pick with their `file` parameter. Those
/// that have picked it already load it now. A size of 0 frees the number.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn imago_unity_set_file(number: u32, file: *const c_void, size: usize) -> ImagoResult {
    // SAFETY: the caller's promise.
    answer(|| unity::set_file(number as usize, if size == 0 { &[] } else { unsafe { bytes(file, size) }? }))
}
