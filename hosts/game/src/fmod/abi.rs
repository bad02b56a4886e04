//! The layouts and numbers of FMOD's plugin interface, version 110, as far as they are used here.

use std::ffi::{c_char, c_int, c_uint, c_void};

pub const SDK_VERSION: c_uint = 110;
pub const VALUE_TEXT_BYTES: usize = 32;

pub type Status = c_int;
pub const OK: Status = 0;
pub const DO_NOT_PROCESS: Status = 6;
pub const BAD_FORMAT: Status = 19;
pub const INTERNAL: Status = 28;
pub const INVALID_PARAM: Status = 31;

pub const DSP_PLUGIN: c_int = 2;
pub const END_OF_PLUGINS: c_int = 3;
pub const QUERY: c_int = 1;
pub const STEREO: c_int = 3;
pub const LOG_ERROR: c_uint = 1;
pub const LINEAR: c_int = 0;
pub const PIECEWISE_LINEAR: c_int = 2;
pub const USER_DATA: c_int = 0;

/// The place of a callback that is not offered, or not called.
pub type Unused = Option<unsafe extern "system" fn()>;
pub type Callback = unsafe extern "system" fn(*mut State) -> Status;
pub type Setter<T> = unsafe extern "system" fn(*mut State, c_int, T) -> Status;
pub type Getter<T> = unsafe extern "system" fn(*mut State, c_int, *mut T, *mut c_char) -> Status;

#[repr(C)]
pub struct Listed {
    pub kind: c_int,
    pub description: *mut Description,
}

#[repr(C)]
pub struct Description {
    pub sdk_version: c_uint,
    pub name: [c_char; 32],
    pub version: c_uint,
    pub inputs: c_int,
    pub outputs: c_int,
    pub create: Callback,
    pub release: Callback,
    pub reset: Callback,
    pub read: Unused,
    pub process:
        unsafe extern "system" fn(*mut State, c_uint, *const Buffers, *mut Buffers, c_int, c_int) -> Status,
    pub set_position: Unused,
    pub param_count: c_int,
    pub params: *mut *mut ParamDescription,
    pub set_float: Setter<f32>,
    pub set_int: Setter<c_int>,
    pub set_bool: Setter<c_int>,
    pub set_data: unsafe extern "system" fn(*mut State, c_int, *mut c_void, c_uint) -> Status,
    pub get_float: Getter<f32>,
    pub get_int: Getter<c_int>,
    pub get_bool: Getter<c_int>,
    pub get_data:
        unsafe extern "system" fn(*mut State, c_int, *mut *mut c_void, *mut c_uint, *mut c_char) -> Status,
    pub should_process: Unused,
    pub user_data: *mut c_void,
    /// Registering, deregistering, and each mix.
    pub system_callbacks: [Unused; 3],
}

#[repr(C)]
#[derive(Clone, Copy, PartialEq)]
pub enum ParamType {
    Float,
    Int,
    Bool,
    Data,
}

#[repr(C)]
pub struct ParamDescription {
    pub kind: ParamType,
    pub name: [c_char; 16],
    pub unit: [c_char; 16],
    pub help: *const c_char,
    pub range: Range,
}

#[repr(C)]
pub union Range {
    pub float: FloatRange,
    pub int: IntRange,
    pub switch: BoolRange,
    pub data_type: c_int,
}

#[repr(C)]
#[derive(Clone, Copy)]
pub struct FloatRange {
    pub min: f32,
    pub max: f32,
    pub default: f32,
    pub mapping: Mapping,
}

#[repr(C)]
#[derive(Clone, Copy)]
pub struct Mapping {
    pub kind: c_int,
    pub points: Points,
}

#[repr(C)]
#[derive(Clone, Copy)]
pub struct Points {
    pub count: c_int,
    pub values: *mut f32,
    pub places: *mut f32,
}

#[repr(C)]
#[derive(Clone, Copy)]
pub struct IntRange {
    pub min: c_int,
    pub max: c_int,
    pub default: c_int,
    pub max_is_infinite: c_int,
    pub names: *const *const c_char,
}

#[repr(C)]
#[derive(Clone, Copy)]
pub struct BoolRange {
    pub default: c_int,
    pub names: *const *const c_char,
}

#[repr(C)]
pub struct Buffers {
    pub count: c_int,
    pub channels: *mut c_int,
    pub masks: *mut c_uint,
    pub samples: *mut *mut f32,
    pub speaker_mode: c_int,
}

#[repr(C)]
pub struct State {
    pub dsp: *mut c_void,
    pub plugin: *mut c_void,
    pub channel_mask: c_uint,
    pub source_speaker_mode: c_int,
    pub sidechain: *mut f32,
    pub sidechain_channels: c_int,
    pub functions: *const Functions,
    pub system: c_int,
}

#[repr(C)]
pub struct Functions {
    /// Allocating, reallocating and freeing.
    pub memory: [Unused; 3],
    pub sample_rate: Option<unsafe extern "system" fn(*mut State, *mut c_int) -> Status>,
    pub block_size: Unused,
    pub transforms: *mut c_void,
    pub panning: *mut c_void,
    pub speaker_mode: Unused,
    /// Gives the clock, and the offset and length of the part of the block that holds the signal.
    pub clock: Option<unsafe extern "system" fn(*mut State, *mut u64, *mut c_uint, *mut c_uint) -> Status>,
    pub listeners: Unused,
    /// Takes a level, a file, a line, a function, and what `printf` does.
    pub log: Option<unsafe extern "C" fn(c_uint, *const c_char, c_int, *const c_char, *const c_char, ...)>,
    pub user_data: Unused,
}
