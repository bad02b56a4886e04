//! The attachment's name and buttons, in a card's title bar.

use egui::{Align2, Rect, Sense, Ui, vec2};
use imago_core::AttachmentKind;

use crate::widgets::button::{button, tooltip};
use crate::{AttachmentStatus, FileRequest, Host, paint, theme};

const BUTTON_HEIGHT: f32 = 18.0;
const GAP: f32 = 6.0;

/// `rect` is what the card's title leaves of its bar.
pub(crate) fn show(
    ui: &Ui,
    mut rect: Rect,
    kind: AttachmentKind,
    status: &AttachmentStatus,
    host: &dyn Host,
) {
    let noun = kind.noun;
    let mut press = |text: &str, width: f32, help: &str| {
        let place = Align2::RIGHT_CENTER.align_size_within_rect(vec2(width, BUTTON_HEIGHT), rect);
        rect.max.x = place.left() - GAP;
        let response = button(ui, place, text);
        tooltip(&response, text, help, String::new);
        response.clicked()
    };
    let help = format!("Plays a {noun} of your own, which is then saved inside the project.");
    if press(&format!("Load {noun}"), 96.0, &help) {
        host.choose_file(FileRequest::import(kind));
    }
    if status.current.is_some() && press("Built-in", 64.0, &format!("Removes your {noun} from the project."))
    {
        host.set_attachment(None);
    }

    let (text, color) = match status {
        AttachmentStatus { is_busy: true, .. } => ("Loading…", theme::FAINT),
        AttachmentStatus { error: Some(error), .. } => (error.as_str(), theme::ALERT),
        AttachmentStatus { current: Some(attachment), .. } => (attachment.name(), theme::TEXT),
        _ => return,
    };
    let room = rect.shrink2(vec2(GAP, 0.0));
    let ink =
        paint::bounded_text(ui.painter(), room, Align2::RIGHT_CENTER, text, theme::regular(11.0), color);
    // A long name or message is cut short in the bar.
    ui.interact(ink, ui.make_persistent_id("attachment"), Sense::hover()).on_hover_text(text);
}
