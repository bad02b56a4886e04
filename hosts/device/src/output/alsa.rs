//! ALSA, which also reaches PipeWire and PulseAudio. Its library is loaded when it is needed, so that
//! building takes no headers and the other commands run without it.

#![allow(unsafe_code)]

use std::ffi::{CStr, CString, c_char, c_int, c_long, c_uint, c_ulong, c_void};
use std::ptr;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::thread::{self, JoinHandle};
use std::time::Duration;

use anyhow::{Context, Result, anyhow, bail};
use libloading::Library;

use super::{PERIOD_FRAMES, Source};

const LIBRARY: &str = "libasound.so.2";
const DEFAULT_RATE_HZ: u32 = 48_000;

// From alsa/pcm.h.
const STREAM_PLAYBACK: c_int = 0;
const OPEN_NONBLOCK: c_int = 1;
const ACCESS_RW_INTERLEAVED: c_int = 3;
const FORMAT_FLOAT: c_int = if cfg!(target_endian = "little") { 14 } else { 15 };

type Pcm = *mut c_void;
/// The last argument is a `va_list`, which is never read.
type Reporter = extern "C" fn(*const c_char, c_int, *const c_char, c_int, *const c_char, *mut c_void);

struct Alsa {
    open: unsafe extern "C" fn(*mut Pcm, *const c_char, c_int, c_int) -> c_int,
    nonblock: unsafe extern "C" fn(Pcm, c_int) -> c_int,
    set_params: unsafe extern "C" fn(Pcm, c_int, c_int, c_uint, c_uint, c_int, c_uint) -> c_int,
    write: unsafe extern "C" fn(Pcm, *const c_void, c_ulong) -> c_long,
    recover: unsafe extern "C" fn(Pcm, c_int, c_int) -> c_int,
    drain: unsafe extern "C" fn(Pcm) -> c_int,
    close: unsafe extern "C" fn(Pcm) -> c_int,
    describe: unsafe extern "C" fn(c_int) -> *const c_char,
    set_reporter: unsafe extern "C" fn(Option<Reporter>) -> Option<Reporter>,
}

impl Alsa {
    fn load() -> Result<Self, libloading::Error> {
        // SAFETY: the fields have the signatures in ALSA's headers, and the library is never unloaded.
        unsafe {
            let library = Box::leak(Box::new(Library::new(LIBRARY)?));
            Ok(Self {
                open: *library.get(b"snd_pcm_open")?,
                nonblock: *library.get(b"snd_pcm_nonblock")?,
                set_params: *library.get(b"snd_pcm_set_params")?,
                write: *library.get(b"snd_pcm_writei")?,
                recover: *library.get(b"snd_pcm_recover")?,
                drain: *library.get(b"snd_pcm_drain")?,
                close: *library.get(b"snd_pcm_close")?,
                describe: *library.get(b"snd_strerror")?,
                set_reporter: *library.get(b"snd_lib_error_set_local")?,
            })
        }
    }

    /// Keeps ALSA from printing its own trace of each error on this thread.
    fn hush(&self) {
        extern "C" fn ignore(
            _: *const c_char,
            _: c_int,
            _: *const c_char,
            _: c_int,
            _: *const c_char,
            _: *mut c_void,
        ) {
        }
        // SAFETY: the function lives for ever and reads nothing.
        unsafe { (self.set_reporter)(Some(ignore)) };
    }

    fn check(&self, code: c_int) -> Result<()> {
        if code >= 0 {
            return Ok(());
        }
        // SAFETY: ALSA returns a terminated string for every code.
        bail!("{}", unsafe { CStr::from_ptr((self.describe)(code)) }.to_string_lossy())
    }
}

pub struct Device {
    alsa: Alsa,
    pcm: Pcm,
    rate_hz: u32,
}

// SAFETY: a PCM belongs to no thread, and only its one owner calls it.
unsafe impl Send for Device {}

impl Device {
    pub fn open(name: Option<&str>, rate_hz: Option<u32>, latency: Duration) -> Result<Self> {
        let alsa = Alsa::load().context("playing needs ALSA's library (libasound2 or alsa-lib)")?;
        alsa.hush();
        let (name, rate_hz) = (name.unwrap_or("default"), rate_hz.unwrap_or(DEFAULT_RATE_HZ));
        let (terminated, mut pcm) = (CString::new(name)?, ptr::null_mut());
        // Opened without blocking, so that a busy card is an error and not a wait.
        // SAFETY: both pointers outlive the call.
        let code = unsafe { (alsa.open)(&mut pcm, terminated.as_ptr(), STREAM_PLAYBACK, OPEN_NONBLOCK) };
        alsa.check(code).map_err(|cause| {
            anyhow!("cannot open the sound device `{name}`: {cause}; `aplay -L` lists names for --device")
        })?;
        let device = Self { alsa, pcm, rate_hz };
        let Self { alsa, .. } = &device;
        // SAFETY: the PCM is open.
        let code = unsafe {
            let blocking = (alsa.nonblock)(pcm, 0);
            blocking.min((alsa.set_params)(
                pcm,
                FORMAT_FLOAT,
                ACCESS_RW_INTERLEAVED,
                2,
                rate_hz,
                1,
                latency.as_micros() as c_uint,
            ))
        };
        alsa.check(code).map_err(|cause| {
            anyhow!("`{name}` cannot play floating-point stereo at {rate_hz} Hz: {cause}; a plughw device converts")
        })?;
        Ok(device)
    }

    pub fn rate_hz(&self) -> u32 {
        self.rate_hz
    }

    pub fn play(self, source: impl Source) -> Result<Stream> {
        let is_wanted = Arc::new(AtomicBool::new(true));
        let shared = Arc::clone(&is_wanted);
        let thread = thread::Builder::new().name("audio".into()).spawn(move || self.feed(source, &shared))?;
        Ok(Stream { is_wanted, thread: Some(thread) })
    }

    fn feed(&self, mut source: impl Source, is_wanted: &AtomicBool) -> Result<()> {
        self.alsa.hush();
        let mut period = [[0.0; 2]; PERIOD_FRAMES];
        while is_wanted.load(Ordering::Relaxed) && !source.is_over() {
            source.fill(&mut period);
            self.write(&period).context("the sound device stopped")?;
        }
        // SAFETY: the PCM is open.
        unsafe { (self.alsa.drain)(self.pcm) };
        Ok(())
    }

    fn write(&self, mut frames: &[[f32; 2]]) -> Result<()> {
        while !frames.is_empty() {
            // SAFETY: the PCM is open, and was set to this layout of frames.
            let written =
                unsafe { (self.alsa.write)(self.pcm, frames.as_ptr().cast(), frames.len() as c_ulong) };
            match usize::try_from(written) {
                Ok(written) => frames = &frames[written..],
                // SAFETY: the PCM is open. This mends an underrun, a signal or a suspend.
                Err(_) => self.alsa.check(unsafe { (self.alsa.recover)(self.pcm, written as c_int, 1) })?,
            }
        }
        Ok(())
    }
}

impl Drop for Device {
    fn drop(&mut self) {
        // SAFETY: the PCM is open, and is not used again.
        unsafe { (self.alsa.close)(self.pcm) };
    }
}

pub struct Stream {
    is_wanted: Arc<AtomicBool>,
    thread: Option<JoinHandle<Result<()>>>,
}

impl Stream {
    /// Fails once the device has.
    pub fn check(&mut self) -> Result<()> {
        if self.thread.as_ref().is_some_and(JoinHandle::is_finished) { self.finish() } else { Ok(()) }
    }

    /// Waits until the end of a source that is over has been heard.
    pub fn finish(&mut self) -> Result<()> {
        let join = |thread: JoinHandle<_>| thread.join().unwrap_or_else(|_| bail!("the audio thread failed"));
        self.thread.take().map_or(Ok(()), join)
    }
}

impl Drop for Stream {
    fn drop(&mut self) {
        self.is_wanted.store(false, Ordering::Relaxed);
    }
}
