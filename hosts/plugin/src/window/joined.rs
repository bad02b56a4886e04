//! Makes closing a window wait until its thread is gone.
//!
//! On X11, baseview means to join that thread but often returns early. The host then destroys the parent
//! window, or exits, under a thread that is still releasing OpenGL, and crashes. All else here only delegates.

use std::cell::Cell;
use std::error::Error;
use std::sync::{Arc, mpsc};
use std::time::Duration;

use nice_plug::context::gui::GuiContext;
use nice_plug::editor::dpi::NativeSize;
use nice_plug::editor::{Editor, EditorHandle, HostMethods, ParentWindowHandle, ResizeHint, SpawnedEditor};
use parking_lot::Mutex;

/// A thread that is stuck in a driver must not take the host with it.
const PATIENCE: Duration = Duration::from_secs(5);

/// Passes a lifeline from the thread that opens a window to the window's own.
#[derive(Clone, Default)]
pub(super) struct Handover(Arc<Mutex<Option<mpsc::Sender<()>>>>);

impl Handover {
    /// Call on the window's thread, which then holds the lifeline until it ends.
    pub(super) fn accept(&self) {
        thread_local!(static LIFELINE: Cell<Option<mpsc::Sender<()>>> = const { Cell::new(None) });
        let lifeline = self.0.lock().take();
        // Elsewhere, windows run on the host's thread.
        if cfg!(target_os = "linux") {
            LIFELINE.set(lifeline);
        }
    }
}

/// Waits, when dropped, for the lifeline to be let go.
pub(crate) struct ThreadEnd(Handover, mpsc::Receiver<()>);

impl Drop for ThreadEnd {
    fn drop(&mut self) {
        // A window that was never drawn has not taken it.
        self.0.0.lock().take();
        let _ = self.1.recv_timeout(PATIENCE);
    }
}

pub(crate) struct Joined<E> {
    pub(super) editor: E,
    pub(super) handover: Handover,
}

impl<E: Editor> Editor for Joined<E> {
    type Handle = JoinedHandle<E::Handle>;

    fn spawn(
        &self,
        parent: Option<ParentWindowHandle>,
        wait_for_parent: bool,
        fallback_scale_factor: Option<f64>,
        context: GuiContext,
        host: Option<HostMethods>,
    ) -> Result<SpawnedEditor<Self::Handle>, Box<dyn Error>> {
        let (lifeline, end) = mpsc::channel();
        *self.handover.0.lock() = Some(lifeline);
        let end = ThreadEnd(self.handover.clone(), end);
        let SpawnedEditor { handle, window } =
            self.editor.spawn(parent, wait_for_parent, fallback_scale_factor, context, host)?;
        Ok(SpawnedEditor { handle: JoinedHandle(handle), window: (window, end) })
    }

    fn size(&self) -> NativeSize<u32> {
        self.editor.size()
    }

    fn resize_hint(&self) -> ResizeHint {
        self.editor.resize_hint()
    }
}

pub(crate) struct JoinedHandle<H>(H);

impl<H: EditorHandle> EditorHandle for JoinedHandle<H> {
    /// Dropped in this order.
    type Window = (H::Window, ThreadEnd);
    type Error = H::Error;

    fn run_until_closed(window: Self::Window) -> Result<(), H::Error> {
        H::run_until_closed(window.0)
    }

    fn set_parent(&self, parent: ParentWindowHandle, window: &Self::Window) -> Result<(), H::Error> {
        self.0.set_parent(parent, &window.0)
    }

    fn show(&self, window: &Self::Window) -> Result<(), H::Error> {
        self.0.show(&window.0)
    }

    fn hide(&self, window: &Self::Window) -> Result<(), H::Error> {
        self.0.hide(&window.0)
    }

    fn set_size(&self, size: NativeSize<u32>, window: &Self::Window) -> Result<(), H::Error> {
        self.0.set_size(size, &window.0)
    }

    fn adjust_size(&self, size: NativeSize<u32>, window: &Self::Window) -> Option<NativeSize<u32>> {
        self.0.adjust_size(size, &window.0)
    }

    fn set_fallback_scale_factor(&self, factor: f64, window: &Self::Window) -> Result<(), H::Error> {
        self.0.set_fallback_scale_factor(factor, &window.0)
    }

    fn host_main_thread_callback(&self, window: &Self::Window) {
        self.0.host_main_thread_callback(&window.0);
    }

    fn state_changed(&self) {
        self.0.state_changed();
    }

    fn param_value_changed(&self, id: &str, place: f32) {
        self.0.param_value_changed(id, place);
    }

    fn param_modulation_changed(&self, id: &str, offset: f32) {
        self.0.param_modulation_changed(id, offset);
    }
}
