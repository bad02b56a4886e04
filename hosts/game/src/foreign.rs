//! Pointers and text from C. What can be checked is: null, alignment and size.
#![allow(unsafe_code)]

use std::ffi::{CStr, CString, c_char, c_void};
use std::{ptr, slice};

use crate::error::Result;
use crate::{Error, ErrorKind};

pub(crate) const BAD_POINTER: Error = ErrorKind::Argument.saying("a pointer is null or misaligned");

pub(crate) fn check<T>(pointer: *const T, count: usize) -> Result {
    if pointer.is_null() || !pointer.is_aligned() {
        return Err(BAD_POINTER);
    }
    if count > isize::MAX as usize / size_of::<T>() {
        return Err(ErrorKind::Argument.saying("a size is larger than memory"));
    }
    Ok(())
}

/// # Safety
/// Unless it is null, the pointer is to a `T` that lasts for `'a`.
pub(crate) unsafe fn borrow<'a, T>(pointer: *const T) -> Result<&'a T> {
    // SAFETY: it is checked, and the caller promises the rest.
    check(pointer, 1).map(|()| unsafe { &*pointer })
}

/// # Safety
/// Unless it is null, the pointer is to room for a `T`.
pub(crate) unsafe fn put<T>(pointer: *mut T, value: T) -> Result {
    // SAFETY: it is checked, and the caller promises the rest.
    check(pointer, 1).map(|()| unsafe { pointer.write(value) })
}

/// # Safety
/// Unless it is null, the pointer is to `size` bytes that last for `'a`.
pub(crate) unsafe fn bytes<'a>(pointer: *const c_void, size: usize) -> Result<&'a [u8]> {
    // SAFETY: it is checked, and the caller promises the rest.
    check(pointer.cast::<u8>(), size).map(|()| unsafe { slice::from_raw_parts(pointer.cast(), size) })
}

/// # Safety
/// Unless it is null, the pointer is to text that ends with a zero and lasts for `'a`.
pub(crate) unsafe fn text<'a>(pointer: *const c_char) -> Result<&'a str> {
    check(pointer, 1)?;
    // SAFETY: it is not null, and the caller promises the rest.
    unsafe { CStr::from_ptr(pointer) }.to_str().map_err(|_| ErrorKind::Argument.saying("a text is not UTF-8"))
}

/// Fills an interleaved output with an input, or with silence if that is null, and returns it.
///
/// Mono goes to both front channels, they are mixed down to mono, and other channels keep their places.
///
/// # Safety
/// Unless it is null, each pointer is to `frames` frames of its channels. They may be the same buffer.
pub(crate) unsafe fn lay_input<'a>(
    (input, inputs): (*const f32, usize),
    (output, outputs): (*mut f32, usize),
    frames: usize,
) -> Result<&'a mut [f32]> {
    let length = frames.saturating_mul(outputs);
    check(output, length)?;
    // SAFETY: every index is within the frames that the caller promises, and no reference exists until the last line.
    unsafe {
        if inputs == 0 || check(input, frames.saturating_mul(inputs)).is_err() {
            output.write_bytes(0, length);
        } else if inputs == outputs {
            ptr::copy(input, output, length);
        } else {
            for step in 0..frames {
                // In one buffer, a frame that grows would overwrite those after it.
                let frame = if outputs > inputs { frames - 1 - step } else { step };
                let read = |channel: usize| input.add(frame * inputs + channel).read();
                let mut samples = [0.0; crate::instance::MOST_CHANNELS];
                match (inputs, outputs) {
                    (1, _) => samples[..2].fill(read(0)),
                    (_, 1) => samples[0] = 0.5 * (read(0) + read(1)),
                    _ => (0..inputs.min(outputs)).for_each(|channel| samples[channel] = read(channel)),
                }
                ptr::copy_nonoverlapping(samples[..outputs].as_ptr(), output.add(frame * outputs), outputs);
            }
        }
        Ok(slice::from_raw_parts_mut(output, length))
    }
}

/// As much of a text as fits, in whole letters, and then zeros.
pub(crate) fn fixed<const BYTES: usize>(text: &str) -> [c_char; BYTES] {
    let kept = &text.as_bytes()[..text.floor_char_boundary(BYTES - 1)];
    std::array::from_fn(|index| kept.get(index).map_or(0, |&byte| byte as c_char))
}

/// For an engine's tables, which must last as long as the library.
pub(crate) fn lasting_text(text: &str) -> *const c_char {
    CString::new(text).unwrap_or_default().into_raw()
}

pub(crate) fn lasting_list<T>(items: impl IntoIterator<Item = T>) -> *mut T {
    Box::into_raw(items.into_iter().collect::<Box<[T]>>()).cast()
}
