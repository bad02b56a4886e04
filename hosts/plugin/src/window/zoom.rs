//! Keeps three things in step: the zoom that the project saves, the window's size, and the scale of the panel.
//!
//! The panel is always drawn to fit the window that it really has. A new zoom, from the menu or from a loaded
//! state, only asks for another size, and a size that the host sets becomes the zoom.

use std::sync::Arc;

use egui::{Context, Vec2, ViewportCommand, vec2};
use imago_editor::{Editor, ZOOM_PERCENT};
use nice_plug::editor::ResizeHint;
use nice_plug::editor::dpi::{LogicalSize, NativeSize};
use nice_plug_egui::baseview::WindowSize;
use parking_lot::Mutex;

use crate::params::HostParams;

/// What the host is told of sizes. nice-plug-egui's own answer leaves out both the zoom and the screen's
/// scale until a window has been resized.
pub(super) struct Sizes {
    params: Arc<HostParams>,
    /// In points, at 100%.
    panel: Vec2,
    /// Pixels per point on the screen where a window was last seen.
    screen_scale: Mutex<f64>,
}

impl Sizes {
    pub(super) fn new(params: Arc<HostParams>) -> Self {
        Self { panel: Editor::size(params.descriptor), params, screen_scale: Mutex::new(1.0) }
    }

    pub(super) fn panel(&self) -> LogicalSize<f32> {
        LogicalSize::new(self.panel.x, self.panel.y)
    }

    pub(super) fn factor(&self) -> f32 {
        factor(self.params.fields.zoom_percent())
    }

    pub(super) fn note_screen(&self, scale: f64) {
        *self.screen_scale.lock() = scale;
    }

    pub(super) fn present(&self) -> NativeSize<u32> {
        self.native(self.params.fields.zoom_percent())
    }

    pub(super) fn hint(&self) -> ResizeHint {
        ResizeHint { preserve_aspect_ratio: true, ..ResizeHint::RESIZABLE }
            .with_aspect_ratio(self.panel.x as u32, self.panel.y as u32)
    }

    /// The size of the largest zoom that fits.
    pub(super) fn adjust(&self, wanted: NativeSize<u32>) -> NativeSize<u32> {
        self.native(self.fitting_native(wanted))
    }

    pub(super) fn accept(&self, size: NativeSize<u32>) {
        self.params.fields.set_zoom_percent(self.fitting_native(size));
    }

    fn native(&self, percent: u16) -> NativeSize<u32> {
        let size = self.panel * factor(percent);
        NativeSize::from_size(LogicalSize::new(size.x, size.y).into(), *self.screen_scale.lock())
    }

    fn fitting_native(&self, size: NativeSize<u32>) -> u16 {
        let scale = *self.screen_scale.lock();
        let pixels = size.to_physical(scale);
        self.fitting(vec2(pixels.width as f32, pixels.height as f32) / scale as f32)
    }

    fn fitting(&self, window: Vec2) -> u16 {
        // A window is a whole number of pixels, and may be half of one too small.
        let percent = (100.0 * ((window + Vec2::splat(0.6)) / self.panel).min_elem()) as u16;
        percent.clamp(*ZOOM_PERCENT.start(), *ZOOM_PERCENT.end())
    }
}

fn factor(percent: u16) -> f32 {
    f32::from(percent) / 100.0
}

/// The zooms of one open window, as they were in the last frame.
pub(super) struct Fit {
    saved: u16,
    fitting: u16,
    drawn: f32,
    /// Where a host that refuses the last request puts the window back. That is no choice of the user's.
    before_request: Option<u16>,
}

impl Fit {
    pub(super) fn new(sizes: &Sizes) -> Self {
        let saved = sizes.params.fields.zoom_percent();
        Self { saved, fitting: saved, drawn: factor(saved), before_request: None }
    }

    /// Call it at the end of each frame.
    pub(super) fn follow(&mut self, context: &Context, window: WindowSize, sizes: &Sizes) {
        // egui misjudges the window in a first pass that is zoomed.
        if context.cumulative_pass_nr() == 0 {
            context.request_discard("zoom");
        }
        sizes.note_screen(window.scale_factor);
        let (fields, size) =
            (&sizes.params.fields, vec2(window.logical.width as f32, window.logical.height as f32));
        let (saved, fitting) = (fields.zoom_percent(), sizes.fitting(size));
        let is_requested = std::mem::replace(&mut self.saved, saved) != saved && saved != fitting;
        let is_resized = std::mem::replace(&mut self.fitting, fitting) != fitting;
        if is_requested {
            self.before_request = Some(fitting);
        } else if is_resized && fitting != saved && self.before_request.take() != Some(fitting) {
            fields.set_zoom_percent(fitting);
            self.saved = fitting;
        }

        context.set_zoom_factor(factor(fitting));
        let drawn = context.zoom_factor();
        // When the scale changes, egui-baseview resizes the window by as much again, unless it is given a size.
        if std::mem::replace(&mut self.drawn, drawn) != drawn || is_requested {
            let size = if is_requested { sizes.panel * factor(saved) } else { size };
            context.send_viewport_cmd(ViewportCommand::InnerSize(size / drawn));
        }
    }
}
