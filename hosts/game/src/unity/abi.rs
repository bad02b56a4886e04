//! The layouts and numbers of Unity's native audio plugin interface, as far as they are used here.

use std::ffi::{c_char, c_int, c_uint, c_void};

pub const API_VERSION: u32 = 0x01_0402;

pub type Status = c_int;
pub const OK: Status = 0;
pub const UNSUPPORTED: Status = 1;

/// It stays set while the game is paused.
pub const IS_PLAYING: u32 = 1;
pub const IS_PAUSED: u32 = 2;
pub const IS_MUTED: u32 = 4;

pub type Callback = unsafe extern "system" fn(*mut State) -> Status;

/// The part that every version of Unity has.
#[repr(C)]
pub struct State {
    pub size: u32,
    pub rate_hz: u32,
    pub tick: u64,
    pub previous_tick: u64,
    pub sidechain: *mut f32,
    pub plugin: *mut c_void,
    pub flags: u32,
    pub unitys_own: *mut c_void,
}

#[repr(C)]
pub struct ParamDefinition {
    pub name: [c_char; 16],
    pub unit: [c_char; 16],
    pub help: *const c_char,
    pub min: f32,
    pub max: f32,
    pub default: f32,
    pub display_scale: f32,
    pub slider_exponent: f32,
}

#[repr(C)]
pub struct Definition {
    pub size: u32,
    pub param_size: u32,
    pub api_version: u32,
    pub version: u32,
    /// An effect states 0, and takes any number.
    pub channels: u32,
    pub param_count: u32,
    pub flags: u64,
    pub name: [c_char; 32],
    pub create: Callback,
    pub release: Callback,
    pub reset: Callback,
    pub process: unsafe extern "system" fn(*mut State, *mut f32, *mut f32, c_uint, c_int, c_int) -> Status,
    pub set_position: Option<unsafe extern "system" fn(*mut State, c_uint) -> Status>,
    pub params: *mut ParamDefinition,
    pub set_float: unsafe extern "system" fn(*mut State, c_int, f32) -> Status,
    pub get_float: unsafe extern "system" fn(*mut State, c_int, *mut f32, *mut c_char) -> Status,
    pub get_buffer: unsafe extern "system" fn(*mut State, *const c_char, *mut f32, c_int) -> Status,
}
