//! The system's file dialog, which never blocks the host.

use std::pin::Pin;
use std::sync::Arc;
use std::thread;
use std::time::{Duration, Instant};

use imago_core::Fault;
use imago_editor::FileRequest;
use rfd::{AsyncFileDialog, FileHandle};

use crate::Shelf;

/// rfd reports a missing dialog as a cancelled one, but nobody cancels this quickly.
const QUICKEST_CANCEL: Duration = Duration::from_millis(200);
const NO_DIALOG: &str = "No file dialog could be opened. Install xdg-desktop-portal or zenity.";

/// Call it on the window's thread, where macOS must create the dialog. Another waits for it and does the work.
pub fn browse(shelf: &Arc<Shelf>, request: FileRequest) {
    if !shelf.begin_file_work() {
        return;
    }
    keep_library_loaded();
    let FileRequest { title, extensions, save_as, work } = request;
    // Linux matches a filter's letter case.
    let both_cases: Vec<String> =
        extensions.iter().flat_map(|it| [it.to_string(), it.to_uppercase()]).collect();
    let dialog = AsyncFileDialog::new().set_title(title).add_filter(extensions.join(", "), &both_cases);
    let choice: Pin<Box<dyn Future<Output = Option<FileHandle>> + Send>> = match save_as {
        Some(name) => Box::pin(dialog.set_file_name(name).save_file()),
        None => Box::pin(dialog.pick_file()),
    };
    let (workers_shelf, opened) = (Arc::clone(shelf), Instant::now());
    let worker = thread::Builder::new().name("imago-file".into()).spawn(move || {
        // A reader that panics has changed nothing, so it need not stop the instance.
        let attempt = |path| {
            Fault::default().catch(|| work(path)).unwrap_or(Err("an internal error stopped the work".into()))
        };
        let chosen = pollster::block_on(choice);
        workers_shelf.finish_file_work(match &chosen {
            Some(file) => attempt(file.path()).map_err(|cause| format!("{}: {cause}", file.file_name())),
            None if cfg!(target_os = "linux") && opened.elapsed() < QUICKEST_CANCEL => Err(NO_DIALOG.into()),
            None => Ok(None),
        });
    });
    if let Err(error) = worker {
        shelf.finish_file_work(Err(error.to_string()));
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
