//! The preset bar and its menu.

use std::cell::RefCell;

use egui::{Align2, Color32, Popup, Rect, RectAlign, Role, Ui, Vec2, pos2, vec2};
use imago_core::{Attachment, Descriptor, Preset};

use crate::widgets::button;
use crate::{paint, theme};

const INIT: &str = "Init";
const COLUMN_WIDTH: f32 = 168.0;
/// A category that would take a column past this many rows starts the next one.
const COLUMN_ROWS: usize = 14;
/// A host stores a control's place in single precision, so a value may come back this far off.
const SAME_PLACE: f32 = 1e-5;

/// Init, then the factory presets category by category. Empty until a window opens.
#[derive(Default)]
pub(crate) struct PresetBar {
    presets: Vec<Preset>,
    /// The last attachment that was held against a preset's, the preset's place, and whether they differed.
    compared: RefCell<Option<(Attachment, usize, bool)>>,
}

impl PresetBar {
    pub fn fill(&mut self, descriptor: &'static Descriptor) {
        if !self.presets.is_empty() {
            return;
        }
        let mut init = Preset::new(descriptor, INIT);
        init.description = "Every control at its default.".into();
        self.presets.push(init);
        self.presets.extend(imago_catalog::factory_presets(descriptor));
    }

    /// Draws the bar for the preset called `name`, and returns the preset that the user asked for.
    /// `sound` is the attachment if presets hold it. It goes by its own name, which may be a file's.
    pub fn show(
        &self,
        ui: &Ui,
        rect: Rect,
        name: Option<String>,
        sound: Option<&Attachment>,
        values: &[f32],
        accent: Color32,
    ) -> Option<&Preset> {
        let name = sound
            .map(|sound| sound.name().to_owned())
            .or(name)
            .filter(|name| !name.is_empty())
            .unwrap_or_else(|| INIT.into());
        let present = self.presets.iter().position(|preset| preset.name == name);
        let preset = present.map(|place| &self.presets[place]);
        let is_changed = present
            .is_some_and(|place| differs(&self.presets[place], values) || self.sound_differs(place, sound));

        paint::card(ui.painter(), rect);
        let field = rect.shrink2(vec2(rect.height(), 3.0));
        let (here, count) = (present.unwrap_or(0), self.presets.len());
        let mut wanted = None;
        if button::arrow_button(ui, rect.with_max_x(field.left()), Vec2::LEFT, "Previous preset").clicked() {
            wanted = Some((here + count - 1) % count);
        }
        if button::arrow_button(ui, rect.with_min_x(field.right()), Vec2::RIGHT, "Next preset").clicked() {
            wanted = Some((here + 1) % count);
        }

        let response = button::clickable(ui, field, Role::ComboBox, "Presets");
        let shown = if is_changed { format!("{name} *") } else { name };
        ui.ctx().accesskit_node_builder(response.id, |node| node.set_value(shown.as_str()));
        paint::well(ui.painter(), field, 5.0);
        let category = preset.map_or("", |preset| &preset.category);
        let category = paint::title(
            ui.painter(),
            pos2(field.left() + 10.0, field.center().y),
            category,
            8.5,
            theme::FAINT,
        );
        let mut room = field.shrink2(vec2(category.width().max(12.0) + 16.0, 0.0));
        // A name gives up the middle before it is cut.
        if ui.painter().layout_no_wrap(shown.clone(), theme::strong(13.0), theme::TEXT).size().x
            > room.width()
        {
            room.max.x = field.right() - 24.0;
        }
        let color = if response.hovered() { accent } else { theme::TEXT };
        paint::bounded_text(ui.painter(), room, Align2::CENTER_CENTER, &shown, theme::strong(13.0), color);
        paint::chevron(ui.painter(), field.right_center() - vec2(14.0, 0.0), Vec2::DOWN, 3.5, theme::FAINT);

        let menu = Popup::menu(&response).align(RectAlign::BOTTOM).gap(8.0).accessible_name("Preset list");
        let picked = menu.show(|ui| self.menu(ui, present, accent)).and_then(|menu| menu.inner);
        picked.or(wanted).map(|place| &self.presets[place])
    }

    /// By what a project would save, since one that is opened again has a copy of its own.
    fn sound_differs(&self, place: usize, sound: Option<&Attachment>) -> bool {
        let (Some(sound), Some(original)) = (sound, &self.presets[place].attachment) else {
            return sound.is_some() != self.presets[place].attachment.is_some();
        };
        let mut compared = self.compared.borrow_mut();
        compared.take_if(|(last, last_place, _)| !last.is_same(sound) || *last_place != place);
        let differs = || !sound.is_same(original) && sound.to_bytes() != original.to_bytes();
        compared.get_or_insert_with(|| (sound.clone(), place, differs())).2
    }

    fn menu(&self, ui: &mut Ui, present: Option<usize>, accent: Color32) -> Option<usize> {
        let mut picked = None;
        ui.spacing_mut().item_spacing.y = 0.0;
        ui.horizontal_top(|ui| {
            for column in self.columns() {
                ui.vertical(|ui| {
                    ui.set_width(COLUMN_WIDTH);
                    for place in column.clone() {
                        let preset = &self.presets[place];
                        if place == column.start || preset.category != self.presets[place - 1].category {
                            let heading = if place == 0 { "Start" } else { &preset.category };
                            button::menu_heading(ui, COLUMN_WIDTH, heading);
                        }
                        let row =
                            button::menu_row(ui, COLUMN_WIDTH, &preset.name, present == Some(place), accent);
                        button::tooltip(&row, &preset.name, &preset.description, String::new);
                        picked = picked.or(row.clicked().then_some(place));
                    }
                });
            }
        });
        picked
    }

    fn columns(&self) -> Vec<std::ops::Range<usize>> {
        let mut columns = Vec::new();
        let (mut start, mut end, mut rows) = (0, 0, 0);
        let categories = self.presets.chunk_by(|one, next| one.category == next.category);
        for section in categories.flat_map(|category| category.chunks(COLUMN_ROWS - 1)) {
            if rows + 1 + section.len() > COLUMN_ROWS {
                columns.push(start..end);
                (start, rows) = (end, 0);
            }
            end += section.len();
            rows += 1 + section.len();
        }
        columns.push(start..end);
        columns
    }
}

fn differs(preset: &Preset, values: &[f32]) -> bool {
    preset.settings().any(|(index, value)| {
        let param = &preset.instrument.params[index];
        (param.normalize(value) - param.normalize(values[index])).abs() > SAME_PLACE
    })
}
