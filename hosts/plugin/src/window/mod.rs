//! The instrument's panel in the window that a host provides.

mod joined;
mod link;
#[cfg(target_os = "linux")]
mod x11_keys;
mod zoom;

use std::sync::Arc;

use imago_core::Monitor;
use imago_editor::Editor;
use nice_plug::context::gui::GuiContext;
use nice_plug::editor::ResizeHint;
use nice_plug_egui::baseview::HandlerError;
use nice_plug_egui::{EguiEditorState, EguiNiceSettings, Frame, KeyCapture, NiceEguiApp, RepaintNotifier};
use parking_lot::Mutex;

use self::joined::{Handover, Joined};
use self::link::Link;
use self::zoom::{Fit, Sizes};
use crate::drill::Drill;
use crate::params::HostParams;

pub(crate) type PluginEditor = Joined;

pub(crate) fn create(
    title: &'static str,
    params: Arc<HostParams>,
    monitor: Monitor,
    waker: RepaintNotifier,
) -> PluginEditor {
    let folder = imago_catalog::user_preset_folder(params.descriptor);
    let editor = Arc::new(Mutex::new(Editor::new(params.descriptor, monitor).with_preset_folder(folder)));
    let (handover, sizes) = (Handover::default(), Arc::new(Sizes::new(params.clone())));
    // Made anew for each opening, since nice-plug-egui takes a zoom only when it is made.
    let make = Box::new(move |handover, sizes: Arc<Sizes>| {
        let state = EguiEditorState::from_size(sizes.panel(), sizes.factor());
        // baseview ignores a new size for a window that is not resizable.
        let settings = EguiNiceSettings::new().with_tile(title).with_resize_hint(ResizeHint::RESIZABLE);
        let (params, editor, fit) = (params.clone(), editor.clone(), Fit::new(&sizes));
        let window = Window { title, drill: Drill::of("editor"), params, editor, handover, sizes, fit };
        nice_plug_egui::create_egui_editor(state, waker.clone(), settings, window)
    });
    Joined { make, handover, sizes }
}

/// One opening, as nice-plug-egui sees it. The editor lives as long as the plugin.
pub(crate) struct Window {
    title: &'static str,
    drill: Drill,
    params: Arc<HostParams>,
    editor: Arc<Mutex<Editor>>,
    handover: Handover,
    sizes: Arc<Sizes>,
    fit: Fit,
}

/// Lives as long as one open window.
///
/// nice-plug-egui never calls `editor_closed`, so this is kept in the window's egui context and learns of
/// the closing by being dropped with it.
struct Opening {
    editor: Arc<Mutex<Editor>>,
    link: Link,
    #[cfg(target_os = "linux")]
    keys: Option<x11_keys::KeyRelay>,
}

impl Drop for Opening {
    fn drop(&mut self) {
        self.link.params.fault.catch(|| self.editor.lock().close(&self.link));
        self.link.announce_edits();
    }
}

impl NiceEguiApp for Window {
    fn build(
        &mut self,
        context: egui::Context,
        host: GuiContext,
        frame: &mut Frame,
    ) -> Result<(), HandlerError> {
        self.handover.accept();
        frame.set_key_capture(KeyCapture::IgnoreAll);
        // Those shortcuts are the DAW's.
        context.options_mut(|options| options.zoom_with_keyboard = false);
        self.params.fault.guard(|| self.editor.lock().open(&context));
        let opening = Opening {
            editor: self.editor.clone(),
            link: Link { params: self.params.clone(), host },
            #[cfg(target_os = "linux")]
            keys: x11_keys::KeyRelay::new(frame.baseview_window()),
        };
        context.data_mut(|data| data.insert_temp(egui::Id::NULL, Arc::new(opening)));
        Ok(())
    }

    fn ui(&mut self, ui: &mut egui::Ui, frame: &mut Frame) {
        let Some(opening) = ui.data(|data| data.get_temp::<Arc<Opening>>(egui::Id::NULL)) else { return };
        let mut editor = self.editor.lock();
        // Before the panel reads them, so that the Enter that ends an edit is still the panel's.
        #[cfg(target_os = "linux")]
        if let Some(keys) = &opening.keys {
            keys.relay(!editor.wants_keyboard());
        }
        self.params.fault.guard(|| {
            self.drill.run(&self.params);
            editor.ui(ui, &opening.link);
        });
        if let Some(cause) = self.params.fault.cause() {
            // That ends any gesture, and gives the keys back.
            self.params.fault.catch(|| editor.close(&opening.link));
            imago_editor::show_apology(ui, self.title, cause);
        }
        // A drag is one edit to the host.
        if !ui.input(|input| input.pointer.any_down()) {
            opening.link.announce_edits();
        }
        self.fit.follow(ui.ctx(), frame.baseview_window().size(), &self.sizes);
        frame.set_key_capture(if editor.wants_keyboard() {
            KeyCapture::CaptureAll
        } else {
            KeyCapture::IgnoreAll
        });
    }
}
