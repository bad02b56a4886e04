//! Counts a thread's calls to the C heap.
//!
//! A plugin library has a Rust allocator of its own, out of a test's reach. Both end in `malloc`, though,
//! and the dynamic linker prefers the program's definition of that to glibc's.

#![expect(unsafe_code, reason = "it stands in for C functions")]

use std::cell::Cell;
use std::ffi::{c_int, c_void};

const OUT_OF_MEMORY: c_int = 12;

thread_local! {
    static CALLS: Cell<usize> = const { Cell::new(0) };
}

/// How often `work` allocates or frees on this thread, and its result.
pub fn calls_during<T>(work: impl FnOnce() -> T) -> (usize, T) {
    let before = CALLS.get();
    let result = work();
    (CALLS.get() - before, result)
}

macro_rules! count_calls {
    ($($name:ident = $original:ident($($argument:ident: $type:ty),*) -> $result:ty;)*) => {$(
        #[unsafe(no_mangle)]
        unsafe extern "C" fn $name($($argument: $type),*) -> $result {
            unsafe extern "C" {
                fn $original($($argument: $type),*) -> $result;
            }
            CALLS.set(CALLS.get() + 1);
            // SAFETY: the arguments go unchanged to the function that the caller meant.
            unsafe { $original($($argument),*) }
        }
    )*};
}

count_calls! {
    malloc = __libc_malloc(size: usize) -> *mut c_void;
    calloc = __libc_calloc(count: usize, size: usize) -> *mut c_void;
    realloc = __libc_realloc(block: *mut c_void, size: usize) -> *mut c_void;
    memalign = __libc_memalign(alignment: usize, size: usize) -> *mut c_void;
    free = __libc_free(block: *mut c_void) -> ();
}

#[unsafe(no_mangle)]
unsafe extern "C" fn posix_memalign(block: &mut *mut c_void, alignment: usize, size: usize) -> c_int {
    // SAFETY: whatever alignment `posix_memalign` may be given, `memalign` takes too.
    *block = unsafe { memalign(alignment, size) };
    if block.is_null() { OUT_OF_MEMORY } else { 0 }
}

/// What the whole process has allocated and not freed.
pub fn bytes_in_use() -> usize {
    const MAPPED: usize = 4;
    const IN_ARENAS: usize = 7;
    #[repr(C)]
    struct Statistics([usize; 10]);
    unsafe extern "C" {
        safe fn mallinfo2() -> Statistics;
    }
    let Statistics(fields) = mallinfo2();
    fields[MAPPED] + fields[IN_ARENAS]
}
