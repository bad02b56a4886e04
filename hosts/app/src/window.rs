//! The window: the chosen instrument's panel, above the tabs.

use std::cell::Cell;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use egui::{Context, Ui, UiBuilder, Vec2};
use imago_core::Monitor;
use imago_device::Keyboards;
use imago_editor::{Editor, SWITCHER_HEIGHT, show_apology, show_switcher};
use nice_plug_egui::baseview::dpi::LogicalSize;
use nice_plug_egui::baseview::{self, HandlerError};
use nice_plug_egui::{App, EguiWindow, EguiWindowSettings, Frame, RepaintNotifier};

use crate::settings::{Link, Settings};

pub(crate) struct Page {
    settings: Arc<Settings>,
    editor: Editor,
}

impl Page {
    pub fn new(settings: Arc<Settings>, monitor: Monitor) -> Self {
        let folder = imago_catalog::user_preset_folder(settings.descriptor);
        Self { editor: Editor::new(settings.descriptor, monitor).with_preset_folder(folder), settings }
    }

    /// It waits for any preset that is being saved.
    fn close(&mut self) {
        let link = Link { settings: &self.settings, zoom_percent: &Cell::default() };
        self.settings.fault.catch(|| self.editor.close(&link));
    }
}

pub(crate) struct Studio {
    pub pages: Vec<Page>,
    pub choice: Arc<AtomicUsize>,
    pub keyboards: Keyboards,
    /// Why there is no sound.
    pub trouble: Option<String>,
    pub zoom_percent: u16,
}

/// Returns when the user closes the window.
pub(crate) fn run(studio: Studio, waker: RepaintNotifier) -> Result<(), String> {
    let sizes = studio.pages.iter().map(|page| Editor::size(page.settings.descriptor));
    let size = sizes.fold(Vec2::ZERO, Vec2::max);
    let settings = EguiWindowSettings::new()
        .with_title("Imago")
        .with_size(LogicalSize::new(size.x, size.y + SWITCHER_HEIGHT))
        .with_repaint_notifier(waker);
    #[expect(unsafe_code, reason = "baseview must be told that it may set up the whole process")]
    // SAFETY: this is a program of its own, and no host shares its process.
    unsafe {
        baseview::assume_standalone_in_process();
    }
    let window = EguiWindow::create(settings, studio).map_err(|error| error.to_string())?;
    window.run_until_closed().map_err(|error| error.to_string())
}

impl App for Studio {
    fn build(&mut self, context: Context, _: &mut Frame) -> Result<(), HandlerError> {
        self.pages[self.choice.load(Ordering::Relaxed)].editor.open(&context);
        Ok(())
    }

    fn ui(&mut self, ui: &mut Ui, _: &mut Frame) {
        let (window, chosen) = (ui.max_rect(), self.choice.load(Ordering::Relaxed));
        let (panel, strip) = window.split_top_bottom_at_y(window.bottom() - SWITCHER_HEIGHT);
        let Page { settings, editor } = &mut self.pages[chosen];
        let link = Link { settings, zoom_percent: Cell::from_mut(&mut self.zoom_percent) };
        let mut panel = ui.new_child(UiBuilder::new().max_rect(panel).id_salt(chosen));
        if settings.fault.guard(|| editor.ui(&mut panel, &link)).is_none() {
            show_apology(&panel, settings.descriptor.name, settings.fault.cause().unwrap_or_default());
        }
        ui.ctx().set_zoom_factor(f32::from(self.zoom_percent) / 100.0);

        let names = self.keyboards.names();
        let keyboards = if names.is_empty() { "No MIDI keyboard".into() } else { names.join(", ") };
        let status = self.trouble.as_deref().map_or(Ok(keyboards.as_str()), Err);
        let instruments: Vec<_> = self.pages.iter().map(|page| page.settings.descriptor).collect();
        if let Some(next) = show_switcher(ui, strip, &instruments, chosen, status).filter(|&it| it != chosen)
        {
            self.pages[chosen].close();
            self.pages[next].editor.open(ui.ctx());
            self.choice.store(next, Ordering::Relaxed);
            ui.ctx().request_repaint();
        }
    }
}

impl Drop for Studio {
    fn drop(&mut self) {
        self.pages[self.choice.load(Ordering::Relaxed)].close();
    }
}
