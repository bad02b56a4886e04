//! Makes closing a window wait until its thread is gone.
//!
//! On X11, baseview means to join that thread but often returns early. The host then destroys the parent
//! window, or exits, under a thread that is still releasing OpenGL, and crashes. Sizes are
//! left to [`Sizes`], and all else only delegates.

use std::cell::Cell;
use std::error::Error;
use std::sync::{Arc, mpsc};
use std::time::Duration;

use nice_plug::context::gui::GuiContext;
use nice_plug::editor::dpi::NativeSize;
use nice_plug::editor::{Editor, EditorHandle, HostMethods, ParentWindowHandle, ResizeHint, SpawnedEditor};
use nice_plug_egui::baseview::{Error as WindowError, Window as NativeWindow};
use nice_plug_egui::{EguiEditor, EguiEditorHandle};
use parking_lot::Mutex;

use super::Window;
use super::zoom::Sizes;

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

type Maker = Box<dyn Fn(Handover, Arc<Sizes>) -> Option<EguiEditor<Window>> + Send>;

pub(crate) struct Joined {
    pub(super) make: Maker,
    pub(super) handover: Handover,
    pub(super) sizes: Arc<Sizes>,
}

impl Editor for Joined {
    type Handle = JoinedHandle;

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
        let editor =
            (self.make)(self.handover.clone(), self.sizes.clone()).ok_or("no editor could be made")?;
        let SpawnedEditor { handle, window } = editor.spawn(parent, wait_for_parent, None, context, host)?;
        self.sizes.note_screen(window.size().scale_factor);
        let (handle, window) = (JoinedHandle(handle, self.sizes.clone()), (window, end));
        // Given this scale at the start, baseview would use it on a window of the unscaled size.
        if let Some(factor) = fallback_scale_factor {
            handle.set_fallback_scale_factor(factor, &window)?;
        }
        Ok(SpawnedEditor { handle, window })
    }

    fn size(&self) -> NativeSize<u32> {
        self.sizes.present()
    }

    fn resize_hint(&self) -> ResizeHint {
        self.sizes.hint()
    }
}

pub(crate) struct JoinedHandle(EguiEditorHandle, Arc<Sizes>);

impl EditorHandle for JoinedHandle {
    /// Dropped in this order.
    type Window = (NativeWindow, ThreadEnd);
    type Error = WindowError;

    fn run_until_closed(window: Self::Window) -> Result<(), WindowError> {
        EguiEditorHandle::run_until_closed(window.0)
    }

    fn set_parent(&self, parent: ParentWindowHandle, window: &Self::Window) -> Result<(), WindowError> {
        self.0.set_parent(parent, &window.0)
    }

    fn show(&self, window: &Self::Window) -> Result<(), WindowError> {
        self.0.show(&window.0)
    }

    fn hide(&self, window: &Self::Window) -> Result<(), WindowError> {
        self.0.hide(&window.0)
    }

    fn set_size(&self, size: NativeSize<u32>, window: &Self::Window) -> Result<(), WindowError> {
        self.0.set_size(size, &window.0).inspect(|()| self.1.accept(size))
    }

    fn adjust_size(&self, size: NativeSize<u32>, _: &Self::Window) -> Option<NativeSize<u32>> {
        Some(self.1.adjust(size))
    }

    fn set_fallback_scale_factor(&self, factor: f64, window: &Self::Window) -> Result<(), WindowError> {
        let before = window.0.size().physical;
        self.0.set_fallback_scale_factor(factor, &window.0)?;
        // The system's own scale wins if it has one, and only the window's size tells which did.
        if window.0.size().physical != before {
            self.1.note_screen(factor);
        }
        Ok(())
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
