//! Notes, time and audio.

use super::{Imago, ImagoResult, with};
use crate::foreign::{bytes, lay_input, put};
use crate::instance::{check_channels, midi_key};
use crate::renderer::Presence;

/// Plays a key from 0 to 127 at a velocity from 0 to 1. It sets `trigger` to `midi`, so the instrument no longer
/// plays by itself. Notes allocate nothing, and wait only for another thread's note.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn imago_note_on(imago: *mut Imago, key: i32, velocity: f32) -> ImagoResult {
    // SAFETY: the caller's promise.
    unsafe { with(imago, |instance| instance.note_on(midi_key(key)?, velocity)) }
}

/// Releases a key.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn imago_note_off(imago: *mut Imago, key: i32) -> ImagoResult {
    // SAFETY: the caller's promise.
    unsafe { with(imago, |instance| instance.note_off(midi_key(key)?)) }
}

/// Sends one MIDI channel message: a note on any channel, a bend or a controller.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn imago_send_midi(imago: *mut Imago, message: *const u8, size: usize) -> ImagoResult {
    // SAFETY: the caller's promise.
    unsafe { with(imago, |instance| instance.send_midi(bytes(message.cast(), size)?)) }
}

/// Real-time. Sets the tempo that synced settings follow, from 20 to 999. It starts at 120.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn imago_set_tempo(imago: *mut Imago, bpm: f32) -> ImagoResult {
    // SAFETY: the caller's promise.
    unsafe { with(imago, |instance| instance.set_tempo(bpm)) }
}

/// Real-time. Cuts the sound and starts again from the beginning, with the same settings.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn imago_reset(imago: *mut Imago) -> ImagoResult {
    // SAFETY: the caller's promise.
    unsafe {
        with(imago, |instance| {
            instance.reset();
            Ok(())
        })
    }
}

/// Real-time. Gets how late a change, or an effect's input, is heard. An instrument's first frame is not late.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn imago_latency(imago: *mut Imago, frames: *mut usize) -> ImagoResult {
    // SAFETY: the caller's promise.
    unsafe { with(imago, |instance| put(frames, instance.latency_frames())) }
}

/// Real-time. Writes the next frames over an interleaved buffer of 1 to 32 channels, which holds an effect's
/// input. An instrument fills the first two channels, or mixes down to one. An effect treats the first twelve.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn imago_render(
    imago: *mut Imago,
    samples: *mut f32,
    frames: usize,
    channels: u32,
) -> ImagoResult {
    // SAFETY: the caller's promise, which covers `frames` frames of `channels`.
    unsafe {
        with(imago, |instance| {
            let channels = check_channels(channels)?;
            let inputs = if instance.offer.is_effect() { channels } else { 0 };
            let buffer = lay_input((samples.cast_const(), inputs), (samples, channels), frames)?;
            instance.mix(buffer, channels, Presence::Heard)
        })
    }
}
