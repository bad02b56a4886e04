//! The system's file dialog, which never blocks the host.

use std::sync::Arc;
use std::thread;
use std::time::{Duration, Instant};

use rfd::{AsyncFileDialog, FileHandle};

use crate::attachment::Shelf;

/// rfd reports a missing dialog as a cancelled one, but nobody cancels this quickly.
const QUICKEST_CANCEL: Duration = Duration::from_millis(200);
const NO_DIALOG: &str = "No file dialog could be opened. Install xdg-desktop-portal or zenity.";

/// Call it on the window's thread, where macOS must create the dialog. Another waits for it and reads the file.
pub(super) fn browse(shelf: &Arc<Shelf>) {
    if !shelf.begin_import() {
        return;
    }
    keep_library_loaded();
    let kind = shelf.kind;
    // Linux matches a filter's letter case.
    let extensions: Vec<String> =
        kind.extensions.iter().flat_map(|it| [it.to_string(), it.to_uppercase()]).collect();
    let dialog = AsyncFileDialog::new().set_title(format!("Load a {}", kind.noun));
    let (choice, opened) =
        (dialog.add_filter(kind.extensions.join(", "), &extensions).pick_file(), Instant::now());
    let workers_shelf = Arc::clone(shelf);
    let worker = thread::Builder::new().name("imago-import".into()).spawn(move || {
        let file = pollster::block_on(choice);
        let is_missing = cfg!(target_os = "linux") && file.is_none() && opened.elapsed() < QUICKEST_CANCEL;
        workers_shelf.finish_import(if is_missing {
            Err(NO_DIALOG.into())
        } else {
            Ok(file.as_ref().map(FileHandle::path))
        });
    });
    if let Err(error) = worker {
        shelf.finish_import(Err(error.to_string()));
    }
}

/// The user may remove the last instance while the dialog is open, and the thread needs its code until it
/// ends. Linux is told by the linker, and macOS never unloads a library that has thread-local data.
#[cfg(not(windows))]
fn keep_library_loaded() {}

#[cfg(windows)]
#[expect(unsafe_code, reason = "a call into Windows")]
fn keep_library_loaded() {
    use std::ffi::c_void;

    const PIN: u32 = 1;
    const FROM_ADDRESS: u32 = 4;
    #[link(name = "kernel32")]
    unsafe extern "system" {
        fn GetModuleHandleExW(flags: u32, address: *const c_void, module: *mut *mut c_void) -> i32;
    }
    let mut module = std::ptr::null_mut();
    // SAFETY: the address lies inside this library, and `module` is a local that may be written.
    unsafe { GetModuleHandleExW(PIN | FROM_ADDRESS, keep_library_loaded as *const c_void, &raw mut module) };
}
