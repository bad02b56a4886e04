//! The dialog that names a preset, and asks before it replaces one.

use egui::{Align2, Color32, Frame, Key, Label, Modal, Rect, RichText, Sense, Ui, UiBuilder, vec2};
use imago_core::Preset;

use super::library::{Entry, Library, Saved};
use crate::sound::Sound;
use crate::widgets::{Field, Typing, button};
use crate::{paint, theme};

#[derive(Default)]
enum Stage {
    #[default]
    Opening,
    Naming,
    /// The question, which only a click on Replace answers.
    Asking(String),
    Writing,
    Failed(String),
}

#[derive(Default)]
pub(super) struct Saving {
    name: String,
    category: String,
    description: String,
    stage: Stage,
}

impl Saving {
    /// The user's own preset is offered for saving again. Another lends only its category.
    pub fn after(entry: Option<&Entry>) -> Self {
        let Some(Entry { preset, is_own }) = entry else { return Self::default() };
        let [name, description] = [&preset.name, &preset.description]
            .map(|text| if *is_own { text.clone() } else { String::new() });
        Self { name, category: preset.category.clone(), description, stage: Stage::Opening }
    }

    /// The disk has answered, and nothing was written.
    pub fn refused(&mut self, outcome: Saved) {
        self.stage = match outcome {
            Ok(_) => Stage::Asking("You have a preset of this name. Replace it?".into()),
            Err(error) => Stage::Failed(format!("Not saved. {error}")),
        };
    }

    /// Returns whether it stays open.
    pub fn show(
        &mut self,
        ui: &Ui,
        library: &mut Library,
        sound: &Sound,
        typing: &mut Typing,
        tint: Color32,
    ) -> bool {
        let modal =
            Modal::new(ui.make_persistent_id("saving")).frame(Frame::popup(ui.style()).inner_margin(16));
        let modal = modal.backdrop_color(Color32::from_black_alpha(160)).show(ui.ctx(), |ui| {
            let (rect, _) = ui.allocate_exact_size(vec2(440.0, 214.0), Sense::hover());
            paint::title(ui.painter(), rect.min + vec2(2.0, 10.0), "Save preset", 12.0, tint);
            let is_entered = ui.input(|input| input.key_pressed(Key::Enter)) && typing.is_open();
            self.show_fields(ui, rect.with_min_y(rect.top() + 32.0), typing, tint);
            self.show_message(
                ui,
                rect.with_min_y(rect.top() + 130.0).with_max_y(rect.bottom() - 28.0),
                sound,
            );

            let confirm = Rect::from_min_size(rect.max - vec2(80.0, 24.0), vec2(80.0, 24.0));
            let is_asking = matches!(self.stage, Stage::Asking(_));
            let is_clicked =
                button::button(ui, confirm, if is_asking { "Replace" } else { "Save" }).clicked();
            if (is_clicked || (is_entered && !is_asking)) && !matches!(self.stage, Stage::Writing) {
                self.stage = self.save(library, sound, is_asking);
            }
            button::button(ui, confirm.translate(vec2(-88.0, 0.0)), "Cancel").clicked()
        });
        !modal.inner && !modal.should_close()
    }

    fn show_fields(&mut self, ui: &mut Ui, rect: Rect, typing: &mut Typing, tint: Color32) {
        if matches!(self.stage, Stage::Opening) {
            typing.begin(ui, "Name", &self.name);
            self.stage = Stage::Naming;
        }
        let name_before = self.name.clone();
        let fields = [
            ("Name", &mut self.name),
            ("Category", &mut self.category),
            ("Description", &mut self.description),
        ];
        for (row, (name, text)) in fields.into_iter().enumerate() {
            let line =
                Rect::from_min_size(rect.min + vec2(2.0, 31.0 * row as f32), vec2(rect.width() - 2.0, 24.0));
            ui.painter().text(
                line.left_center(),
                Align2::LEFT_CENTER,
                name,
                theme::regular(11.0),
                theme::LABEL,
            );
            let field =
                Field { name, rect: line.with_min_x(line.left() + 80.0), anchor: Align2::LEFT_CENTER, tint };
            typing.text_box(ui, &field, text, if row == 0 { "" } else { "Optional" });
        }
        // The question was about the old name.
        if self.name != name_before {
            self.stage = Stage::Naming;
        }
    }

    fn show_message(&self, ui: &mut Ui, rect: Rect, sound: &Sound) {
        let left_out =
            sound.descriptor.attachment.filter(|kind| kind.presets.is_none() && sound.attachment.is_some());
        let (text, color) = match (&self.stage, left_out) {
            (Stage::Asking(question), _) => (question.clone(), theme::TEXT),
            (Stage::Failed(error), _) => (error.clone(), theme::ALERT),
            (Stage::Writing, _) => ("Saving…".into(), theme::LABEL),
            (_, Some(kind)) => {
                (format!("Your {} stays in the project, and is not in the preset.", kind.noun), theme::LABEL)
            }
            _ => return,
        };
        ui.new_child(UiBuilder::new().max_rect(rect))
            .add(Label::new(RichText::new(text).color(color)).wrap());
    }

    fn save(&self, library: &mut Library, sound: &Sound, is_confirmed: bool) -> Stage {
        if self.name.trim().is_empty() {
            return Stage::Failed("Type a name.".into());
        }
        if library.folder.is_none() {
            return Stage::Failed("This system has no folder for presets. Set IMAGO_PRESETS to one.".into());
        }
        let is_factory_name = library.find(&self.name).is_some_and(|entry| !entry.is_own);
        if is_factory_name && !is_confirmed {
            return Stage::Asking(
                "A factory preset has this name, and is hidden for as long as yours exists.".into(),
            );
        }
        let mut preset = Preset::new(sound.descriptor, self.name.trim());
        (preset.category, preset.description) = (self.category.trim().into(), self.description.clone());
        preset.values.clone_from(&sound.values);
        preset.attachment = sound.attachment.clone().filter(|_| sound.descriptor.preset_form().is_some());
        library.save(preset, is_confirmed && !is_factory_name);
        Stage::Writing
    }
}
