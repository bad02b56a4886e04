//! Text that a click turns into a field: the value under a knob, or a name.

use egui::text::{CCursor, CCursorRange};
use egui::{
    Align2, Color32, Frame, Id, Key, Rect, Response, RichText, Role, Stroke, StrokeKind, TextEdit, Tooltip,
    Ui, UiBuilder, vec2,
};

use super::{Control, button};
use crate::{paint, theme};

const MOST_CHARACTERS: usize = 64;

/// What is being typed. When a tap goes from one field to another, both are open for a frame.
#[derive(Default)]
pub(crate) struct Typing {
    open: Vec<Draft>,
}

struct Draft {
    id: Id,
    text: String,
    /// The shown value is rounded, so taking it back unedited would change the parameter.
    is_edited: bool,
    is_shown: bool,
    error: Option<String>,
}

/// A place to type.
pub(crate) struct Field<'a> {
    /// Unique in the panel. Screen readers know the field as "Type NAME" and, once open, "NAME value".
    pub name: &'a str,
    pub rect: Rect,
    pub anchor: Align2,
    pub tint: Color32,
}

/// What became of a field in one frame.
pub(crate) enum Typed<T> {
    /// The caller paints the present text.
    Closed(Response),
    Open,
    Entered(T),
}

impl Typing {
    pub fn is_open(&self) -> bool {
        !self.open.is_empty()
    }

    /// Drops the fields that have left the panel, which would otherwise keep the keyboard for good.
    pub fn end_frame(&mut self) {
        self.open.retain_mut(|draft| std::mem::take(&mut draft.is_shown));
    }

    /// Opens with `present` on a click. Enter on a text that `read` refuses shows the reason.
    pub fn show<T>(
        &mut self,
        ui: &mut Ui,
        field: &Field,
        present: &str,
        read: impl FnOnce(&str) -> Result<T, String>,
    ) -> Typed<T> {
        let id = field_id(ui, field.name);
        if let Some(place) = self.open.iter().position(|draft| draft.id == id) {
            let (entered, stays_open) = self.open[place].show(ui, field, read);
            if !stays_open {
                self.open.remove(place);
            }
            return entered.map_or(Typed::Open, Typed::Entered);
        }
        let response = button::clickable(ui, field.rect, Role::Button, &format!("Type {}", field.name));
        if response.hovered() {
            paint::well(ui.painter(), field.rect, 4.0);
        }
        if response.clicked() {
            self.begin(ui, field.name, present);
        }
        Typed::Closed(response.on_hover_cursor(egui::CursorIcon::Text))
    }

    /// Opens the field of this name, as a click would.
    pub fn begin(&mut self, ui: &Ui, name: &str, present: &str) {
        let id = field_id(ui, name);
        select_all(ui, id, present);
        self.open.push(Draft { id, text: present.into(), is_edited: false, is_shown: true, error: None });
    }

    /// A field whose `text` follows every key. `hint` stands in it while it is empty.
    pub fn text_box(&mut self, ui: &mut Ui, field: &Field, text: &mut String, hint: &str) {
        paint::well(ui.painter(), field.rect, 4.0);
        match self.show(ui, field, text, |typed| Ok(typed.to_owned())) {
            Typed::Closed(_) => {
                let (shown, color) =
                    if text.is_empty() { (hint, theme::FAINT) } else { (&**text, theme::TEXT) };
                let room = field.rect.shrink2(vec2(8.0, 0.0));
                paint::bounded_text(ui.painter(), room, field.anchor, shown, theme::regular(11.0), color);
            }
            Typed::Entered(typed) => *text = typed,
            Typed::Open => {
                let id = field_id(ui, field.name);
                self.open
                    .iter()
                    .filter(|draft| draft.id == id)
                    .for_each(|draft| text.clone_from(&draft.text));
            }
        }
    }
}

impl Draft {
    /// Returns what was entered, and whether the field stays open.
    fn show<T>(
        &mut self,
        ui: &mut Ui,
        &Field { name, rect, anchor, tint }: &Field,
        read: impl FnOnce(&str) -> Result<T, String>,
    ) -> (Option<T>, bool) {
        let id = self.id;
        self.is_shown = true;
        paint::well(ui.painter(), rect, 4.0);
        let outline = if self.error.is_some() { theme::ALERT } else { tint };
        ui.painter().rect_stroke(rect, 4.0, Stroke::new(1.0, outline), StrokeKind::Inside);
        // Before the field is drawn, because one without focus drops its selection.
        if !ui.memory(|memory| memory.has_focus(id)) {
            ui.memory_mut(|memory| memory.request_focus(id));
        }
        let field = TextEdit::singleline(&mut self.text)
            .id(id)
            .frame(Frame::NONE)
            .font(theme::regular(11.0))
            .text_color(theme::TEXT)
            .align(anchor)
            .char_limit(MOST_CHARACTERS)
            .return_key(None);
        let inner = rect.shrink2(vec2(if anchor == Align2::CENTER_CENTER { 3.0 } else { 8.0 }, 1.0));
        let response = ui.new_child(UiBuilder::new().id_salt(id).max_rect(inner)).put(inner, field);
        let response = response.accessible_name(format!("{name} value"));
        if response.changed() {
            self.is_edited = true;
            self.error = None;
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
        let mut entered = None;
        if (is_entered || is_left) && self.is_edited {
            entered = read(&self.text).map_err(|error| self.error = Some(error)).ok();
        }
        if is_cancelled || is_left || (is_entered && self.error.is_none()) {
            response.surrender_focus();
            return (entered, false);
        }
        if is_entered {
            select_all(ui, id, &self.text);
        }

        if let Some(error) = &self.error {
            Tooltip::always_open(ui.ctx().clone(), ui.layer_id(), id, rect)
                .show(|ui| ui.label(RichText::new(error).color(theme::ALERT)));
        }
        (None, true)
    }
}

impl Control<'_> {
    pub(super) fn typed_value(&mut self, ui: &mut Ui, rect: Rect) {
        let rect = rect.shrink2(vec2(2.0, 0.0));
        // A board's value has no id for an error to name.
        let mut param = self.param;
        param.id = if param.id.is_empty() { param.name } else { param.id };
        let field = Field { name: self.name, rect, anchor: Align2::CENTER_CENTER, tint: self.tint };
        let read = |text: &str| param.parse_displayed(text).map_err(|error| error.to_string());
        match self.typing.show(ui, &field, &param.format(self.value), read) {
            Typed::Closed(response) => {
                self.scroll(ui, &response);
                self.paint_value(ui, rect.center());
            }
            Typed::Open => {}
            Typed::Entered(value) => self.set(value),
        }
    }
}

fn field_id(ui: &Ui, name: &str) -> Id {
    ui.make_persistent_id((name, "field"))
}

fn select_all(ui: &Ui, id: Id, text: &str) {
    let mut state = egui::text_edit::TextEditState::default();
    state.cursor.set_char_range(Some(CCursorRange::two(CCursor::new(0), CCursor::new(text.chars().count()))));
    state.store(ui.ctx(), id);
}
