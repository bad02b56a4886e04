//! The sheet that opens under the preset bar: a search, the categories, and the presets that are left.

use egui::{
    Align2, Area, Color32, Frame, Key, Order, Rect, Response, Role, Sense, Ui, Vec2, WidgetInfo, pos2, vec2,
};

use super::library::{Entry, Library};
use crate::widgets::{Field, Scroller, Typing, button};
use crate::{header, icons, paint, theme};

const SIZE: Vec2 = vec2(900.0, 420.0);
const SIDE_WIDTH: f32 = 150.0;
const ROW_HEIGHT: f32 = 22.0;
const COLUMNS: usize = 4;

#[derive(Clone, Default, PartialEq)]
enum Shelf {
    #[default]
    All,
    Favourites,
    Own,
    /// In lower case.
    Category(String),
}

#[derive(Clone, Copy)]
enum Cell<'a> {
    Blank,
    Heading(&'a str),
    Preset(&'a Entry),
}

/// What a click asked of the preset of this name.
pub(super) enum Wish {
    Load(String),
    Star(String),
}

#[derive(Default)]
pub(super) struct Browser {
    pub is_open: bool,
    search: String,
    shelf: Shelf,
    shelves: Scroller,
    list: Scroller,
}

impl Browser {
    /// The presets on the chosen shelf that have every word of the search.
    pub fn matches<'a>(&self, library: &'a Library) -> Vec<&'a Entry> {
        let search = self.search.to_lowercase();
        let has_words = |entry: &&Entry| {
            let text = || format!("{} {} {}", entry.preset.name, entry.heading(), entry.preset.description);
            search.split_whitespace().all(|word| text().to_lowercase().contains(word))
        };
        library.entries.iter().filter(|entry| self.shelf.holds(entry, library)).filter(has_words).collect()
    }

    /// It stays open while presets are tried, and while the header's keys are played.
    pub fn show(
        &mut self,
        ui: &Ui,
        window: Rect,
        (library, present): (&Library, Option<&Entry>),
        typing: &mut Typing,
        accent: Color32,
    ) -> Option<Wish> {
        let body = window.with_min_y(window.top() + header::HEIGHT - 4.0);
        let rect = Align2::CENTER_TOP.align_size_within_rect(SIZE.min(body.size() - Vec2::splat(12.0)), body);
        let rect = Rect::from_min_size(rect.min.round(), rect.size());
        let was_typing = typing.is_open();
        self.is_open = !ui.input(|input| {
            let press = input.pointer.interact_pos().filter(|_| input.pointer.any_pressed());
            press.is_some_and(|at| body.contains(at) && !rect.contains(at))
                || (input.key_pressed(Key::Escape) && !was_typing)
        });
        let area = Area::new(ui.make_persistent_id("browser")).order(Order::Middle).fade_in(false);
        let area = area.sense(Sense::hover()).fixed_pos(rect.min).constrain(false).show(ui.ctx(), |ui| {
            ui.allocate_rect(rect, Sense::hover());
            ui.painter().add(Frame::popup(ui.style()).paint(rect));
            let inside = rect.shrink(12.0);
            let (top, rest) = inside.split_top_bottom_at_y(inside.top() + 24.0);
            let (rest, footer) =
                rest.with_min_y(rest.top() + 8.0).split_top_bottom_at_y(rest.bottom() - 30.0);
            let (side, list) = rest.split_left_right_at_x(rest.left() + SIDE_WIDTH);
            self.show_search(ui, top, library, typing, accent);
            self.show_shelves(ui, side, library, accent);
            let (wish, hovered) = self.show_list(ui, list, library, present, accent);
            show_footer(ui, footer.with_min_y(footer.top() + 10.0), hovered.or(present));
            wish
        });
        area.inner
    }

    fn show_search(
        &mut self,
        ui: &mut Ui,
        mut bar: Rect,
        library: &Library,
        typing: &mut Typing,
        tint: Color32,
    ) {
        paint::title(ui.painter(), bar.left_center() + vec2(8.0, 0.0), "Presets", 12.0, tint);
        let rect = Rect::from_min_size(bar.min + vec2(SIDE_WIDTH, 0.0), vec2(260.0, bar.height()));
        let field = Field { name: "Search", rect, anchor: Align2::LEFT_CENTER, tint };
        typing.text_box(ui, &field, &mut self.search, "Search names and descriptions");
        self.is_open &=
            !button::bar_button(ui, &mut bar, "Close", "Close presets", "Goes back to the panel.");
        if !self.search.is_empty()
            && button::bar_button(ui, &mut bar, "Clear", "Clear search", "Empties the search.")
        {
            self.search.clear();
        }
        if let [first, rest @ ..] = &library.problems[..] {
            let text =
                if rest.is_empty() { first.clone() } else { format!("{} problems. {first}", rest.len() + 1) };
            let room = bar.with_min_x(rect.right()).shrink2(vec2(10.0, 0.0));
            paint::bounded_text(
                ui.painter(),
                room,
                Align2::LEFT_CENTER,
                &text,
                theme::regular(11.0),
                theme::ALERT,
            );
            let response = ui.interact(room, ui.make_persistent_id("problems"), Sense::hover());
            response
                .on_hover_ui(|ui| library.problems.iter().take(12).for_each(|problem| _ = ui.label(problem)));
        }
    }

    fn show_shelves(&mut self, ui: &Ui, rect: Rect, library: &Library, accent: Color32) {
        let mut shelves = vec![(Shelf::All, "All"), (Shelf::Favourites, "Favourites"), (Shelf::Own, "Yours")];
        let headings =
            library.entries.iter().filter(|entry| entry.is_own || !entry.preset.category.is_empty());
        shelves
            .extend(headings.map(|entry| (Shelf::Category(entry.heading().to_lowercase()), entry.heading())));
        shelves.dedup_by(|one, other| one.0 == other.0);
        let rows = self.shelves.show(ui, "Scroll categories", [rect; 2], ROW_HEIGHT, shelves.len());
        for place in rows.range.clone() {
            let ((shelf, name), rect) = (&shelves[place], rows.rect_of(place));
            let response = ui.interact(rect, ui.make_persistent_id(("shelf", place)), Sense::CLICK);
            let is_chosen = *shelf == self.shelf;
            response.widget_info(|| {
                WidgetInfo::selected(Role::RadioButton, true, is_chosen, format!("Show {name}"))
            });
            paint_row(ui, &response, name, is_chosen, accent);
            let count = library.entries.iter().filter(|entry| shelf.holds(entry, library)).count();
            let place = rect.right_center() - vec2(8.0, 0.0);
            ui.painter().text(place, Align2::RIGHT_CENTER, count, theme::regular(10.0), theme::LABEL);
            if response.clicked() {
                self.shelf = shelf.clone();
            }
        }
    }

    /// Also returns the preset under the pointer.
    fn show_list<'a>(
        &mut self,
        ui: &Ui,
        well: Rect,
        library: &'a Library,
        present: Option<&Entry>,
        accent: Color32,
    ) -> (Option<Wish>, Option<&'a Entry>) {
        paint::well(ui.painter(), well, 5.0);
        let rect = well.shrink(6.0).with_max_x(well.right());
        let (cells, height) = flow(&self.matches(library), (rect.height() / ROW_HEIGHT) as usize);
        if cells.is_empty() {
            let hint = match self.shelf {
                _ if !self.search.trim().is_empty() => "No preset here has those words",
                Shelf::Favourites => "Click a preset's star to keep it here",
                _ => "The presets that you save come here",
            };
            ui.painter().text(well.center(), Align2::CENTER_CENTER, hint, theme::regular(12.0), theme::FAINT);
        }
        let rows = self.list.show(ui, "Scroll presets", [rect, well], ROW_HEIGHT, height);
        let size = vec2((rows.rect.width() / COLUMNS as f32).floor(), ROW_HEIGHT);
        let (mut wish, mut hovered) = (None, None);
        for (place, cell) in
            cells.into_iter().enumerate().filter(|(place, _)| rows.range.contains(&(place % height)))
        {
            let corner = rows.rect_of(place % height).min + vec2((place / height) as f32 * size.x, 0.0);
            let rect = Rect::from_min_size(corner, size);
            match cell {
                Cell::Blank => {}
                Cell::Heading(text) => {
                    let painter = ui.painter().with_clip_rect(rect);
                    paint::title(&painter, pos2(rect.left() + 8.0, rect.center().y + 2.0), text, 9.5, accent);
                }
                Cell::Preset(entry) => {
                    let (name, is_present) =
                        (&entry.preset.name, present.is_some_and(|it| std::ptr::eq(it, entry)));
                    let row = ui.interact(rect, ui.make_persistent_id(("preset", name)), Sense::CLICK);
                    row.widget_info(|| WidgetInfo::selected(Role::MenuItem, true, is_present, name));
                    paint_row(ui, &row, name, is_present, accent);
                    let is_favourite = library.is_favourite(name);
                    hovered = hovered.or(row.contains_pointer().then_some(entry));
                    let place = rect.with_min_x(rect.right() - ROW_HEIGHT);
                    if (is_favourite || row.contains_pointer())
                        && star(ui, place, &format!("Favourite {name}"), is_favourite, accent)
                    {
                        wish = Some(Wish::Star(name.clone()));
                    } else if row.clicked() {
                        wish = Some(Wish::Load(name.clone()));
                    }
                }
            }
        }
        (wish, hovered)
    }
}

impl Shelf {
    fn holds(&self, entry: &Entry, library: &Library) -> bool {
        match self {
            Self::All => true,
            Self::Favourites => library.is_favourite(&entry.preset.name),
            Self::Own => entry.is_own,
            Self::Category(name) => entry.heading().to_lowercase() == *name,
        }
    }
}

/// Presets under their headings, down one column after another, and the columns' height.
fn flow<'a>(entries: &[&'a Entry], least_height: usize) -> (Vec<Cell<'a>>, usize) {
    let groups =
        || entries.chunk_by(|one, next| one.heading().to_lowercase() == next.heading().to_lowercase());
    let height = (entries.len() + groups().count() + COLUMNS - 1).div_ceil(COLUMNS).max(least_height);
    let mut cells = Vec::new();
    for group in groups() {
        cells.extend((cells.len() % height == height - 1).then_some(Cell::Blank));
        cells.push(Cell::Heading(group[0].heading()));
        cells.extend(group.iter().map(|entry| Cell::Preset(entry)));
    }
    (cells, height)
}

fn paint_row(ui: &Ui, row: &Response, text: &str, is_chosen: bool, accent: Color32) {
    if is_chosen {
        ui.painter().rect_filled(row.rect, 4.0, accent.gamma_multiply(0.14));
    } else if row.contains_pointer() {
        ui.painter().rect_filled(row.rect, 4.0, theme::RAISED);
    }
    let room = row.rect.with_min_x(row.rect.left() + 8.0).with_max_x(row.rect.right() - ROW_HEIGHT);
    paint::fitted_text(
        ui.painter(),
        room,
        Align2::LEFT_CENTER,
        text,
        12.0,
        if is_chosen { accent } else { theme::TEXT },
    );
}

/// Returns whether it was clicked.
pub(super) fn star(ui: &Ui, rect: Rect, name: &str, is_lit: bool, accent: Color32) -> bool {
    let response = ui.interact(rect, ui.make_persistent_id(name), Sense::CLICK);
    response.widget_info(|| WidgetInfo::selected(Role::CheckBox, true, is_lit, name));
    let unlit = if response.hovered() { theme::TEXT } else { theme::FAINT };
    icons::star(ui.painter(), rect.center(), if is_lit { accent } else { unlit }, is_lit);
    response.clicked()
}

fn show_footer(ui: &Ui, rect: Rect, entry: Option<&Entry>) {
    let Some(Entry { preset, .. }) = entry else { return };
    let text = preset.description.replace(char::is_control, " ");
    paint::fitted_text(
        ui.painter(),
        rect.shrink2(vec2(8.0, 0.0)),
        Align2::LEFT_CENTER,
        &text,
        11.5,
        theme::LABEL,
    );
}
