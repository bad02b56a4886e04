//! The value under a knob, which a click turns into a text field.

use egui::text::{CCursor, CCursorRange};
use egui::{
    Align2, Frame, Id, Key, Rect, RichText, Role, Stroke, StrokeKind, TextEdit, Tooltip, Ui, UiBuilder, vec2,
};

use imago_core::Param;

use super::{Control, button};
use crate::{paint, theme};

const MOST_CHARACTERS: usize = 40;

/// A value that is being typed.
pub(crate) struct Typing {
    index: usize,
    param: &'static Param,
    text: String,
    /// The shown value is rounded, so taking it back unedited would change the parameter.
    is_edited: bool,
    error: Option<String>,
}

impl Control<'_> {
    pub(super) fn typed_value(&mut self, ui: &mut Ui, rect: Rect) {
        let rect = rect.shrink2(vec2(2.0, 0.0));
        let field_id = ui.make_persistent_id((self.param.id, "field"));
        if let Some(typing) = self.typing.take_if(|typing| typing.index == self.index) {
            *self.typing = self.text_field(ui, rect, field_id, typing);
            return;
        }
        let response = button::clickable(ui, rect, Role::Button, &format!("Type {}", self.param.name));
        self.scroll(ui, &response);
        if response.hovered() {
            paint::well(ui.painter(), rect, 4.0);
        }
        self.paint_value(ui, rect.center());
        if response.on_hover_cursor(egui::CursorIcon::Text).clicked() {
            // A tap can press and release within a frame, before the open field has seen it.
            if let Some(mut other) = self.typing.take() {
                self.commit(&mut other);
            }
            let text = self.param.format(self.value);
            select_all(ui, field_id, &text);
            *self.typing =
                Some(Typing { index: self.index, param: self.param, text, is_edited: false, error: None });
        }
    }

    fn commit(&mut self, typing: &mut Typing) {
        if typing.is_edited {
            match typing.param.parse_displayed(&typing.text) {
                Ok(value) => self.edits.set(self.host, typing.index, value),
                Err(error) => typing.error = Some(error.to_string()),
            }
        }
    }

    /// Returns what is being typed for as long as the field stays open.
    fn text_field(&mut self, ui: &mut Ui, rect: Rect, id: Id, mut typing: Typing) -> Option<Typing> {
        paint::well(ui.painter(), rect, 4.0);
        let outline = if typing.error.is_some() { theme::ALERT } else { self.tint };
        ui.painter().rect_stroke(rect, 4.0, Stroke::new(1.0, outline), StrokeKind::Inside);
        // Before the field is drawn, because one without focus drops its selection.
        if !ui.memory(|memory| memory.has_focus(id)) {
            ui.memory_mut(|memory| memory.request_focus(id));
        }
        let field = TextEdit::singleline(&mut typing.text)
            .id(id)
            .frame(Frame::NONE)
            .font(theme::regular(11.0))
            .text_color(theme::TEXT)
            .align(Align2::CENTER_CENTER)
            .char_limit(MOST_CHARACTERS)
            .return_key(None);
        let inner = rect.shrink2(vec2(3.0, 1.0));
        let response = ui.new_child(UiBuilder::new().id_salt(id).max_rect(inner)).put(inner, field);
        let response = response.accessible_name(format!("{} value", self.param.name));
        if response.changed() {
            typing.is_edited = true;
            typing.error = None;
        }
        let (is_entered, is_cancelled, is_left) = ui.input(|input| {
            let is_pressed_elsewhere = input.pointer.any_pressed() && !response.contains_pointer();
            (
                input.key_pressed(Key::Enter),
                input.key_pressed(Key::Escape),
                is_pressed_elsewhere || input.key_pressed(Key::Tab),
            )
        });
        let is_left = is_left || ui.input(|input| input.events.contains(&egui::Event::WindowFocused(false)));
        if is_entered || is_left {
            self.commit(&mut typing);
        }
        if is_cancelled || is_left || (is_entered && typing.error.is_none()) {
            response.surrender_focus();
            return None;
        }
        if is_entered {
            select_all(ui, id, &typing.text);
        }

        if let Some(error) = &typing.error {
            Tooltip::always_open(ui.ctx().clone(), ui.layer_id(), id, rect)
                .show(|ui| ui.label(RichText::new(error).color(theme::ALERT)));
        }
        Some(typing)
    }
}

fn select_all(ui: &Ui, id: Id, text: &str) {
    let mut state = egui::text_edit::TextEditState::default();
    state.cursor.set_char_range(Some(CCursorRange::two(CCursor::new(0), CCursor::new(text.chars().count()))));
    state.store(ui.ctx(), id);
}
