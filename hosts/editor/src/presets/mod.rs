//! The preset bar, and what opens from it.

mod browser;
mod library;
mod mark;
mod saving;

use std::path::Path;

use egui::{Align2, Color32, Context, Rect, Role, Ui, Vec2, vec2};
use imago_catalog::PresetFolder;
use imago_core::{Descriptor, file};

use self::browser::{Browser, Wish};
use self::library::{Entry, INIT, Library};
use self::mark::Mark;
use self::saving::Saving;
use crate::sound::Sound;
use crate::widgets::{Typing, button};
use crate::{Host, icons, paint, theme};

const BUTTON_WIDTH: f32 = 25.0;

pub(crate) struct Presets {
    library: Library,
    browser: Browser,
    saving: Option<Saving>,
    mark: Mark,
    /// The names of the preset and of the attachment in the last frame.
    last_names: (Option<String>, Option<String>),
}

impl Presets {
    pub fn new(descriptor: &'static Descriptor) -> Self {
        Self {
            library: Library::new(descriptor),
            browser: Browser::default(),
            saving: None,
            mark: Mark::default(),
            last_names: (None, None),
        }
    }

    pub fn use_folder(&mut self, folder: PresetFolder) {
        self.library.folder = Some(folder);
    }

    pub fn open(&mut self) {
        self.library.refresh();
    }

    pub fn close(&mut self, host: &dyn Host) {
        (self.browser.is_open, self.saving) = (false, None);
        self.update(None, host);
    }

    /// A whole sound that is loaded from a file goes by the file's name.
    pub fn follow_file(&mut self, descriptor: &Descriptor, host: &dyn Host) {
        let Some(kind) = descriptor.attachment.filter(|kind| kind.presets.is_some()) else { return };
        let name = host.attachment().current.map(|attachment| attachment.name().to_owned());
        let is_new = name != self.last_names.1 && host.preset_name() == self.last_names.0;
        let is_file = |name: &&String| kind.extensions.contains(&&*file::extension(Path::new(name)));
        if let Some(name) = name.as_ref().filter(is_file).filter(|_| is_new) {
            host.set_preset_name(name);
        }
        self.last_names = (host.preset_name(), name);
    }

    /// Takes in what has come from the disk. With no context, it waits for all of it.
    pub fn update(&mut self, context: Option<&Context>, host: &dyn Host) {
        match (self.library.update(context), &mut self.saving) {
            (Some(Ok(Some(name))), _) => {
                host.set_preset_name(&name);
                self.mark.clear();
                self.saving = None;
            }
            (Some(outcome), Some(saving)) => saving.refused(outcome),
            _ => {}
        }
    }

    /// Returns the sound of the preset that the user asked for.
    pub fn show(
        &mut self,
        ui: &Ui,
        [bar, window]: [Rect; 2],
        sound: &Sound,
        typing: &mut Typing,
        accent: Color32,
    ) -> Option<Sound> {
        self.saving.take_if(|saving| !saving.show(ui, &mut self.library, sound, typing, accent));
        let name = if sound.preset_name.is_empty() { INIT } else { &sound.preset_name };
        let mut wish = None;
        if self.browser.is_open {
            wish = self.browser.show(ui, window, (&self.library, self.library.find(name)), typing, accent);
        }
        match self.show_bar(ui, bar, name, sound, accent).or(wish)? {
            Wish::Star(name) => {
                self.library.toggle_favourite(&name);
                None
            }
            Wish::Load(name) => {
                let preset = self.library.find(&name)?.preset.clone();
                let is_whole = sound.descriptor.preset_form().is_some();
                let attachment = if is_whole { preset.attachment } else { sound.attachment.clone() };
                self.mark.clear();
                Some(Sound {
                    descriptor: sound.descriptor,
                    values: preset.values,
                    attachment,
                    preset_name: name,
                })
            }
        }
    }

    fn show_bar(&mut self, ui: &Ui, rect: Rect, name: &str, sound: &Sound, accent: Color32) -> Option<Wish> {
        let (present, mut wish) = (self.library.find(name), None);
        paint::card(ui.painter(), rect);
        let (rest, save) = rect.split_left_right_at_x(rect.right() - BUTTON_WIDTH - 4.0);
        let field = rest.shrink2(vec2(BUTTON_WIDTH, 3.0));
        let arrows = [
            (rest.with_max_x(field.left()), Vec2::LEFT, "Previous preset"),
            (rest.with_min_x(field.right()), Vec2::RIGHT, "Next preset"),
        ];
        for (place, direction, label) in arrows {
            if button::arrow_button(ui, place, direction, label).clicked() {
                wish = self.neighbour(present, direction == Vec2::RIGHT).map(Wish::Load);
            }
        }
        if button::icon_button(
            ui,
            save,
            ["Save preset", "Keeps this sound as a preset of your own."],
            true,
            icons::save,
        ) {
            (self.browser.is_open, self.saving) = (false, Some(Saving::after(present)));
        }

        paint::well(ui.painter(), field, 5.0);
        let (star, field) = field.split_left_right_at_x(field.left() + BUTTON_WIDTH);
        if present.is_some() && browser::star(ui, star, "Favourite", self.library.is_favourite(name), accent)
        {
            wish = Some(Wish::Star(name.into()));
        }
        let response = button::clickable(ui, field, Role::ComboBox, "Presets");
        let is_changed = present.is_some_and(|entry| self.mark.is_changed(&entry.preset, sound));
        let shown = if is_changed { format!("{name} *") } else { name.into() };
        ui.ctx().accesskit_node_builder(response.id, |node| node.set_value(shown.as_str()));
        let color = if response.hovered() || self.browser.is_open { accent } else { theme::TEXT };
        paint_name(ui, field, &shown, present.map_or("", |entry| &entry.preset.category), color);
        if response.clicked() {
            self.browser.is_open ^= true;
            self.library.refresh();
        }
        wish
    }

    /// The arrows go round the browser's list, or round all presets if that is empty.
    fn neighbour(&self, present: Option<&Entry>, is_next: bool) -> Option<String> {
        let mut entries = self.browser.matches(&self.library);
        if entries.is_empty() {
            entries.extend(&self.library.entries);
        }
        if !is_next {
            entries.reverse();
        }
        let here = entries.iter().position(|entry| present.is_some_and(|it| std::ptr::eq(it, *entry)));
        let next = here.and_then(|here| entries.get(here + 1)).or(entries.first());
        next.map(|entry| entry.preset.name.clone())
    }
}

/// The category gives way to a long name.
fn paint_name(ui: &Ui, field: Rect, name: &str, category: &str, color: Color32) {
    let (painter, room) = (ui.painter(), field.with_max_x(field.right() - 22.0));
    let name = paint::bounded_text(painter, room, Align2::LEFT_CENTER, name, theme::strong(13.0), color);
    if name.right() + 10.0 + paint::text_width(painter, category, 10.0) < room.right() {
        painter.text(room.right_center(), Align2::RIGHT_CENTER, category, theme::regular(10.0), theme::FAINT);
    }
    paint::chevron(painter, field.right_center() - vec2(12.0, 0.0), Vec2::DOWN, 3.5, theme::FAINT);
}
