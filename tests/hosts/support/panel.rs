//! Where a panel has its controls, as it would tell a screen reader.

use egui::{Context, Pos2, RawInput, Rect, Role};
use imago_core::{Attachment, Descriptor};
use imago_editor::{AttachmentStatus, Editor, FileRequest, Host};

/// A new instance that nobody touches.
struct Untouched(&'static Descriptor);

impl Host for Untouched {
    fn value(&self, index: usize) -> f32 {
        self.0.params[index].default
    }

    fn preset_name(&self) -> Option<String> {
        None
    }

    fn attachment(&self) -> AttachmentStatus {
        AttachmentStatus::default()
    }

    fn begin_gesture(&self, _: usize) {}
    fn set(&self, _: usize, _: f32) {}
    fn end_gesture(&self, _: usize) {}
    fn set_preset_name(&self, _: &str) {}
    fn set_attachment(&self, _: Option<Attachment>) {}
    fn choose_file(&self, _: FileRequest) {}
}

/// The middle of a control, as a part of the window's width and height.
pub fn place_of(descriptor: &'static Descriptor, role: Role, label: &str) -> [f64; 2] {
    let (context, size) = (Context::default(), Editor::size(descriptor));
    let mut editor = Editor::new(descriptor, imago_core::monitor(descriptor).1);
    editor.open(&context);
    context.enable_accesskit();
    let input = RawInput { screen_rect: Some(Rect::from_min_size(Pos2::ZERO, size)), ..RawInput::default() };
    let mut output = context.run_ui(input, |ui| editor.ui(ui, &Untouched(descriptor)));
    output.textures_delta.clear();
    let nodes = output.platform_output.accesskit_update.take().unwrap().nodes;
    let node = nodes.iter().find(|(_, node)| node.role() == role && node.label() == Some(label));
    let area = node.unwrap_or_else(|| panic!("there is no `{label}`")).1.bounds().unwrap();
    [(area.x0 + area.x1) / 2.0 / f64::from(size.x), (area.y0 + area.y1) / 2.0 / f64::from(size.y)]
}
