//! Gives the DAW its keys on X11.
//!
//! On Windows and macOS, baseview hands an ignored key to the parent window. On X11 it drops the key, and
//! it takes the focus at the first click. So a second connection hears the same keys and sends them on.

use raw_window_handle::{HasWindowHandle, RawWindowHandle};
use x11rb::connection::Connection;
use x11rb::errors::ReplyError;
use x11rb::protocol::Event;
use x11rb::protocol::xproto::{ChangeWindowAttributesAux, ConnectionExt, EventMask, KeyPressEvent, Window};
use x11rb::rust_connection::RustConnection;

pub(super) struct KeyRelay {
    connection: RustConnection,
    window: Window,
}

impl KeyRelay {
    pub(super) fn new(window: &impl HasWindowHandle) -> Option<Self> {
        let RawWindowHandle::Xlib(handle) = window.window_handle().ok()?.as_raw() else { return None };
        let window = Window::try_from(handle.window).ok()?;
        let (connection, _) = RustConnection::connect(None).ok()?;
        let keys = ChangeWindowAttributesAux::new().event_mask(EventMask::KEY_PRESS | EventMask::KEY_RELEASE);
        connection.change_window_attributes(window, &keys).ok()?.check().ok()?;
        Some(Self { connection, window })
    }

    /// Takes the keys pressed since the last frame, and sends them to the host if they are its own.
    /// Every key makes baseview draw a frame.
    pub(super) fn relay(&self, to_host: bool) {
        // It fails only when the window or the display is gone, and then no key has anywhere to go.
        let _ = self.try_relay(to_host);
    }

    fn try_relay(&self, to_host: bool) -> Result<(), ReplyError> {
        // Hosts may move the window to another parent. Asking also brings in every key sent so far.
        let parent = self.connection.query_tree(self.window)?.reply()?.parent;
        while let Some(event) = self.connection.poll_for_event()? {
            let (key, mask) = match event {
                Event::KeyPress(key) if to_host => (key, EventMask::KEY_PRESS),
                // Always, or a key that was down when an edit began would stay down in the host.
                Event::KeyRelease(key) => (key, EventMask::KEY_RELEASE),
                _ => continue,
            };
            let key = KeyPressEvent { event: parent, child: self.window, ..key };
            self.connection.send_event(true, parent, mask, key)?;
        }
        Ok(self.connection.flush()?)
    }
}
