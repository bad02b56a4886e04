//! Debug Dump: every parameter and the engine's inner state, as text to paste into a bug report.

use egui::{Color32, Frame, Label, Modal, Rect, ScrollArea, Sense, Ui, UiBuilder, vec2};
use imago_core::{Descriptor, Monitor};

use crate::widgets::button;
use crate::{paint, theme};

/// The state at the moment of the click. It stands still so that what is read is what is copied.
pub(crate) struct Dump {
    parameters: String,
    engine: String,
}

impl Dump {
    pub fn new(descriptor: &Descriptor, values: &[f32], preset: Option<String>, monitor: &Monitor) -> Self {
        let mut lines = vec![
            format!("Imago {} {}", descriptor.name, env!("CARGO_PKG_VERSION")),
            format!("Preset: {}", preset.as_deref().unwrap_or("none")),
            format!("Sample rate: {} Hz", monitor.rate_hz()),
        ];
        let mut group = "";
        for (param, &value) in descriptor.params.iter().zip(values) {
            if std::mem::replace(&mut group, param.group) != param.group {
                lines.push(format!("\n{group}"));
            }
            let shown = param.format(value);
            let gloss = if shown == value.to_string() { String::new() } else { format!("  ({shown})") };
            lines.push(format!("    {} = {value}{gloss}", param.id));
        }
        Self { parameters: lines.join("\n"), engine: format!("{:#?}", monitor.picture()) }
    }

    /// Shows the dump over the panel, and returns whether the user closed it.
    pub fn show(&self, ui: &Ui, window: Rect) -> bool {
        let size = vec2(720.0, window.height() - 120.0);
        let modal =
            Modal::new(ui.make_persistent_id("dump")).frame(Frame::popup(ui.style()).inner_margin(16));
        let modal = modal.backdrop_color(Color32::from_black_alpha(160)).show(ui.ctx(), |ui| {
            let (rect, _) = ui.allocate_exact_size(size, Sense::hover());
            paint::title(ui.painter(), rect.min + vec2(2.0, 12.0), "Debug Dump", 12.0, theme::TEXT);
            let left_half = rect.with_min_y(rect.top() + 36.0).with_max_x(rect.center().x - 5.0);
            let right_half = left_half.translate(vec2(left_half.width() + 10.0, 0.0));
            page(ui, left_half, "parameters", &self.parameters);
            page(ui, right_half, "engine", &self.engine);

            let close = Rect::from_min_size(rect.right_top() - vec2(72.0, 0.0), vec2(72.0, 24.0));
            if button::button(ui, close.translate(vec2(-80.0, 0.0)), "Copy").clicked() {
                ui.ctx().copy_text(format!("{}\n\n{}\n", self.parameters, self.engine));
            }
            button::button(ui, close, "Close").clicked()
        });
        modal.inner || modal.should_close()
    }
}

fn page(ui: &mut Ui, rect: Rect, name: &str, text: &str) {
    paint::well(ui.painter(), rect, 5.0);
    let mut inside = ui.new_child(UiBuilder::new().id_salt(name).max_rect(rect.shrink(10.0)));
    ScrollArea::vertical().auto_shrink(false).show(&mut inside, |ui| ui.add(Label::new(text).wrap()));
}
