//! An allocator that keeps each thread's accounts.
#![allow(unsafe_code)]

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Usage {
    pub calls: usize,
    pub bytes_kept: isize,
}

thread_local!(static USAGE: Cell<Usage> = const { Cell::new(Usage { calls: 0, bytes_kept: 0 }) });

/// What `work` does to the heap.
pub fn usage<T>(work: impl FnOnce() -> T) -> (Usage, T) {
    USAGE.set(Usage::default());
    let result = work();
    (USAGE.get(), result)
}

fn count(bytes: isize) {
    let Usage { calls, bytes_kept } = USAGE.get();
    USAGE.set(Usage { calls: calls + 1, bytes_kept: bytes_kept + bytes });
}

/// [`usage`] sees nothing unless the test binary makes this its `#[global_allocator]`.
pub struct Counting;

// SAFETY: every call is passed on unchanged to the system's allocator.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        count(layout.size() as isize);
        // SAFETY: the caller's promises are the ones that `System` needs.
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        count(-(layout.size() as isize));
        // SAFETY: the pointer came from `System`, through `alloc`.
        unsafe { System.dealloc(pointer, layout) }
    }
}
