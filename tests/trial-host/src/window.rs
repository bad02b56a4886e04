//! The window that a DAW puts around an editor.

use std::collections::HashSet;
use std::ffi::{c_char, c_void};
use std::ptr::null_mut;
use std::time::Duration;

use anyhow::{Result, bail, ensure};

type Handle = *mut c_void;
/// Larger than `MSG`, and as strictly aligned.
type Message = [usize; 8];

const VISIBLE_POPUP_AROUND_CHILDREN: u32 = 0x9200_0000;
const REMOVE: u32 = 1;
const CHILD: u32 = 5;
const STYLE: i32 = -16;
const SHOW_WITH_NEW_FRAME: u32 = 0x60;
/// An empty or broken editor has only a few.
const LEAST_COLOURS: usize = 30;

#[link(name = "user32")]
unsafe extern "system" {
    fn CreateWindowExA(
        extended_style: u32,
        class: *const c_char,
        title: *const c_char,
        style: u32,
        x: i32,
        y: i32,
        width: i32,
        height: i32,
        parent: Handle,
        menu: Handle,
        instance: Handle,
        parameter: Handle,
    ) -> Handle;
    fn DestroyWindow(window: Handle) -> i32;
    fn PeekMessageW(message: *mut Message, window: Handle, first: u32, last: u32, flags: u32) -> i32;
    fn DispatchMessageW(message: *const Message) -> isize;
    fn GetWindow(window: Handle, relation: u32) -> Handle;
    fn SetWindowLongW(window: Handle, field: i32, value: u32) -> i32;
    fn SetParent(window: Handle, parent: Handle) -> Handle;
    fn SetWindowPos(
        window: Handle,
        after: Handle,
        x: i32,
        y: i32,
        width: i32,
        height: i32,
        flags: u32,
    ) -> i32;
    fn GetDC(window: Handle) -> Handle;
    fn ReleaseDC(window: Handle, context: Handle) -> i32;
}

#[link(name = "gdi32")]
unsafe extern "system" {
    fn GetPixel(context: Handle, x: i32, y: i32) -> u32;
}

pub struct Window {
    pub handle: Handle,
    size: [i32; 2],
}

impl Window {
    pub fn open(size: [i32; 2]) -> Self {
        let (class, style, none) = (c"STATIC".as_ptr(), VISIBLE_POPUP_AROUND_CHILDREN, null_mut());
        // SAFETY: the strings are terminated, and the handles may be null.
        let handle = unsafe {
            CreateWindowExA(0, class, c"".as_ptr(), style, 0, 0, size[0], size[1], none, none, none, none)
        };
        Self { handle, size }
    }

    /// Wine 8 on a screen in memory shows no OpenGL in a child window, so the editor's is made a window of its own.
    fn lift_editor(&self) -> Result<()> {
        // SAFETY: both windows are this thread's.
        unsafe {
            let editor = GetWindow(self.handle, CHILD);
            ensure!(!editor.is_null(), "the editor made no window in the host's");
            SetWindowLongW(editor, STYLE, VISIBLE_POPUP_AROUND_CHILDREN);
            SetParent(editor, null_mut());
            SetWindowPos(editor, null_mut(), 0, 0, self.size[0], self.size[1], SHOW_WITH_NEW_FRAME);
        }
        Ok(())
    }

    /// Runs the window until a panel is painted in it, and returns how many colours a grid of points finds.
    pub fn wait_for_panel(&self) -> Result<usize> {
        self.lift_editor()?;
        let mut message = Message::default();
        for _ in 0..300 {
            // SAFETY: the message is a local of enough size, and the context is given back.
            let colours: HashSet<u32> = unsafe {
                for _ in 0..20 {
                    if PeekMessageW(&raw mut message, null_mut(), 0, 0, REMOVE) != 0 {
                        DispatchMessageW(&raw const message);
                    }
                }
                let screen = GetDC(null_mut());
                let pixel = |point: i32| {
                    GetPixel(screen, point % 24 * self.size[0] / 24, point / 24 * self.size[1] / 24)
                };
                let colours = (0..24 * 24).map(pixel).collect();
                ReleaseDC(null_mut(), screen);
                colours
            };
            if colours.len() >= LEAST_COLOURS {
                return Ok(colours.len());
            }
            std::thread::sleep(Duration::from_millis(100));
        }
        bail!("the editor painted no panel")
    }
}

impl Drop for Window {
    fn drop(&mut self) {
        // SAFETY: the window is this thread's, and is not used again.
        unsafe { DestroyWindow(self.handle) };
    }
}
