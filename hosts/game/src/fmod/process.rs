//! The mixer's callback. For each block, FMOD first asks what a plugin will write, and then has it written.

use std::ffi::{c_int, c_uint};
use std::ops::Range;
use std::ptr;

use super::abi::{self, Buffers, State, Status};
use super::{functions, with_dsp};
use crate::Instance;
use crate::error::Result;
use crate::foreign::{borrow, check, lay_input, put};
use crate::instance::check_channels;
use crate::renderer::Presence;

pub(super) unsafe extern "system" fn process(
    state: *mut State,
    frames: c_uint,
    inputs: *const Buffers,
    outputs: *mut Buffers,
    inputs_idle: c_int,
    operation: c_int,
) -> Status {
    let (frames, is_idle) = (frames as usize, inputs_idle != 0);
    // SAFETY: FMOD's promises; when it has a block written, each buffer holds `frames` frames of its channels.
    unsafe {
        with_dsp(state, |dsp| {
            let instance = &dsp.plugin.instance;
            if operation == abi::QUERY {
                return query(instance, inputs, outputs, is_idle);
            }
            let is_effect = instance.offer.is_effect();
            let input = first(inputs).ok().filter(|_| is_effect && !is_idle).unwrap_or((ptr::null_mut(), 0));
            let (samples, channels) = first(outputs)?;
            let buffer = lay_input((input.0.cast_const(), input.1), (samples, channels), frames)?;
            let part = if is_effect { 0..frames } else { scheduled(state, frames) };
            instance.mix(
                &mut buffer[part.start * channels..part.end * channels],
                channels,
                Presence::Heard,
            )?;
            Ok(abi::OK)
        })
    }
}

/// A generator is stereo, and FMOD spreads that over the speakers. An effect keeps its input's layout.
unsafe fn query(
    instance: &Instance,
    inputs: *const Buffers,
    outputs: *mut Buffers,
    is_idle: bool,
) -> Result<Status> {
    let is_effect = instance.offer.is_effect();
    // SAFETY: FMOD's promises. Either array may be missing from a query.
    unsafe {
        let input = borrow(inputs).ok().filter(|input| is_effect && input.count > 0);
        let layout = input.and_then(|input| Some((*borrow(input.channels).ok()?, input.speaker_mode)));
        let (channels, speaker_mode) = layout.filter(|layout| layout.0 > 0).unwrap_or((2, abi::STEREO));
        if check(outputs, 1).is_ok() {
            (*outputs).speaker_mode = speaker_mode;
            put((*outputs).channels, channels)?;
        }
        let has_rung_out = is_effect && is_idle && instance.is_silent(channels as usize);
        Ok(if has_rung_out { abi::DO_NOT_PROCESS } else { abi::OK })
    }
}

/// The first buffer of an array, and its number of channels.
unsafe fn first(buffers: *const Buffers) -> Result<(*mut f32, usize)> {
    // SAFETY: FMOD's promises; an array that is not empty has a first entry.
    unsafe {
        let buffers = borrow(buffers)?;
        let channels = if buffers.count > 0 { *borrow(buffers.channels)? } else { 0 };
        let channels = check_channels(channels)?;
        Ok((*borrow(buffers.samples)?, channels))
    }
}

/// The frames of this block between an event's start and its end.
unsafe fn scheduled(state: *mut State, frames: usize) -> Range<usize> {
    let (mut clock, mut offset, mut length) = (0, 0, 0);
    // SAFETY: FMOD's promises.
    let status = unsafe {
        let read_clock = functions(state).ok().and_then(|functions| functions.clock);
        read_clock.map(|read_clock| read_clock(state, &mut clock, &mut offset, &mut length))
    };
    if status != Some(abi::OK) {
        return 0..frames;
    }
    let start = frames.min(offset as usize);
    // FMOD documents the length for an input, which a generator lacks, so none is taken as no limit.
    start..if length == 0 { frames } else { frames.min(start.saturating_add(length as usize)) }
}
