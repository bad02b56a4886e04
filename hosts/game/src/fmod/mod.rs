//! FMOD's plugins: each instrument as a generator, and each effect as an effect.
//!
//! Every callback relies on FMOD's promises: a state is the one that `create` filled in, nothing follows `release`,
//! and a pointer that is not null is to what its type says.
#![allow(unsafe_code)]

mod abi;
mod description;
mod params;
mod process;

use std::ptr;
use std::sync::Mutex;

use abi::{State, Status};

use crate::error::{Result, catching};
use crate::foreign::{BAD_POINTER, borrow, check, fixed};
use crate::plugin::Plugin;
use crate::{Error, ErrorKind};

struct Dsp {
    plugin: Plugin,
    /// The data parameter, which FMOD may ask to have back.
    file_bytes: Mutex<Vec<u8>>,
}

/// # Safety
/// The state is null or FMOD's.
unsafe fn functions<'a>(state: *mut State) -> Result<&'a abi::Functions> {
    check(state, 1)?;
    // SAFETY: FMOD's state points to its table of functions.
    unsafe { borrow((*state).functions) }
}

/// Runs a callback's work, and gives a failure to FMOD as a status and to its log as a sentence.
///
/// # Safety
/// The state is null or FMOD's.
unsafe fn answer(state: *mut State, work: impl FnOnce() -> Result<Status>) -> Status {
    catching(work).unwrap_or_else(|error: Error| {
        // SAFETY: the state is FMOD's, every text ends with a zero, and the format takes one of them.
        unsafe {
            if let Ok(&abi::Functions { log: Some(log), .. }) = functions(state) {
                let (source, message) = (c"Imago".as_ptr(), fixed::<256>(error.message()));
                log(abi::LOG_ERROR, source, 0, source, c"%s\n".as_ptr(), message.as_ptr());
            }
        }
        match error.kind() {
            ErrorKind::Argument | ErrorKind::NotFound => abi::INVALID_PARAM,
            ErrorKind::File => abi::BAD_FORMAT,
            ErrorKind::Busy | ErrorKind::Internal => abi::INTERNAL,
        }
    })
}

/// # Safety
/// The state is null or FMOD's.
unsafe fn with_dsp(state: *mut State, work: impl FnOnce(&Dsp) -> Result<Status>) -> Status {
    // SAFETY: `plugin` is null, or the box that `create` put there.
    unsafe { answer(state, || check(state, 1).and_then(|()| work(borrow((*state).plugin.cast())?))) }
}

unsafe extern "system" fn create<const OFFER: usize>(state: *mut State) -> Status {
    // SAFETY: FMOD's promises.
    unsafe { create_offer(state, OFFER) }
}

#[inline(never)]
unsafe fn create_offer(state: *mut State, offer_index: usize) -> Status {
    // SAFETY: FMOD's promises; `plugin` is the field that it keeps for us.
    unsafe {
        answer(state, || {
            // A failure leaves a rate that is refused.
            let mut rate_hz = 0;
            functions(state)?.sample_rate.ok_or(BAD_POINTER)?(state, &mut rate_hz);
            let dsp = Dsp { plugin: Plugin::new(offer_index, rate_hz as u32)?, file_bytes: Mutex::default() };
            (*state).plugin = Box::into_raw(Box::new(dsp)).cast();
            Ok(abi::OK)
        })
    }
}

unsafe extern "system" fn release(state: *mut State) -> Status {
    // SAFETY: FMOD's promises; `plugin` is null, or the box that `create` put there.
    unsafe {
        answer(state, || {
            check(state, 1)?;
            let dsp = ptr::replace(&raw mut (*state).plugin, ptr::null_mut()).cast::<Dsp>();
            if !dsp.is_null() {
                drop(Box::from_raw(dsp));
            }
            Ok(abi::OK)
        })
    }
}

unsafe extern "system" fn reset(state: *mut State) -> Status {
    // SAFETY: FMOD's promises.
    unsafe {
        with_dsp(state, |dsp| {
            dsp.plugin.instance.reset();
            Ok(abi::OK)
        })
    }
}
