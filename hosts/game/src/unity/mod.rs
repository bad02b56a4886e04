//! Unity's native audio plugins. An instrument adds its sound to its mixer group's, and an effect changes that.
//!
//! Every callback relies on Unity's promises: a state is the one that `create` filled in, nothing follows `release`,
//! and a pointer that is not null is to what its type says.
#![allow(unsafe_code)]

mod abi;
mod definition;
mod files;

use std::ffi::{c_char, c_int, c_uint};
use std::ptr;
use std::sync::Arc;

use abi::{State, Status};
pub(crate) use files::set_file;

use crate::error::{Result, catching};
use crate::foreign::{borrow, check, lay_input, put};
use crate::instance::check_channels;
use crate::plugin::Plugin;
use crate::plugin::knobs::FILE;
use crate::renderer::Presence;

fn answer(state: *mut State, work: impl FnOnce() -> Result) -> Status {
    check(state, 1).and_then(|()| catching(work)).map_or(abi::UNSUPPORTED, |()| abi::OK)
}

/// # Safety
/// The state is null or Unity's.
unsafe fn with_plugin(state: *mut State, work: impl FnOnce(&Arc<Plugin>) -> Result) -> Status {
    // SAFETY: `plugin` is null, or the box that `create` put there.
    answer(state, || work(unsafe { borrow((*state).plugin.cast()) }?))
}

unsafe extern "system" fn create<const OFFER: usize>(state: *mut State) -> Status {
    // SAFETY: Unity's promises.
    unsafe { create_offer(state, OFFER) }
}

#[inline(never)]
unsafe fn create_offer(state: *mut State, offer_index: usize) -> Status {
    // SAFETY: Unity's promises; `plugin` is the field that it keeps for us.
    answer(state, || unsafe {
        let plugin = Arc::new(Plugin::new(offer_index, (*state).rate_hz)?);
        (*state).plugin = Box::into_raw(Box::new(plugin)).cast();
        Ok(())
    })
}

unsafe extern "system" fn release(state: *mut State) -> Status {
    // SAFETY: Unity's promises; `plugin` is null, or the box that `create` put there.
    answer(state, || unsafe {
        let plugin = ptr::replace(&raw mut (*state).plugin, ptr::null_mut()).cast::<Arc<Plugin>>();
        if !plugin.is_null() {
            drop(Box::from_raw(plugin));
        }
        Ok(())
    })
}

unsafe extern "system" fn reset(state: *mut State) -> Status {
    // SAFETY: Unity's promises.
    unsafe {
        with_plugin(state, |plugin| {
            plugin.instance.reset();
            Ok(())
        })
    }
}

fn presence(flags: u32) -> Presence {
    match flags {
        _ if flags & abi::IS_PLAYING == 0 => Presence::Stopped,
        _ if flags & abi::IS_PAUSED != 0 => Presence::Paused,
        _ if flags & abi::IS_MUTED != 0 => Presence::Muted,
        _ => Presence::Heard,
    }
}

unsafe extern "system" fn process(
    state: *mut State,
    input: *mut f32,
    output: *mut f32,
    frames: c_uint,
    inputs: c_int,
    outputs: c_int,
) -> Status {
    // SAFETY: Unity's promises; each buffer holds `frames` frames of its channels.
    unsafe {
        with_plugin(state, |plugin| {
            let (inputs, outputs) = (check_channels(inputs).unwrap_or(0), check_channels(outputs)?);
            let buffer = lay_input((input.cast_const(), inputs), (output, outputs), frames as usize)?;
            plugin.instance.mix(buffer, outputs, presence((*state).flags))
        })
    }
}

unsafe extern "system" fn set_float(state: *mut State, index: c_int, value: f32) -> Status {
    // SAFETY: Unity's promises.
    unsafe {
        with_plugin(state, |plugin| {
            let index = plugin.knob(index)?.0;
            let before = plugin.get(index);
            plugin.set(index, value)?;
            if index == FILE && plugin.get(FILE) != before { files::follow(plugin) } else { Ok(()) }
        })
    }
}

unsafe extern "system" fn get_float(
    state: *mut State,
    index: c_int,
    value: *mut f32,
    text: *mut c_char,
) -> Status {
    // SAFETY: Unity's promises. It does not say how much room a text has, so that stays empty.
    unsafe {
        with_plugin(state, |plugin| {
            _ = put(value, plugin.get(plugin.knob(index)?.0));
            _ = put(text, 0);
            Ok(())
        })
    }
}

/// There are no named buffers to read.
extern "system" fn get_buffer(_: *mut State, _: *const c_char, _: *mut f32, _: c_int) -> Status {
    abi::UNSUPPORTED
}
