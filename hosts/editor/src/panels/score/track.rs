//! A track's instrument on its own panel. To that panel, the track is the host.

use std::cell::RefCell;

use egui::{Align2, Rect, Ui, UiBuilder, vec2};
use imago_core::{Attachment, Descriptor, Preset};
use imago_score::edit::Edit;
use imago_score::{Request, ScorePicture, Section, Source, Target, Track};

use super::{ACCENT, Session, tint_of};
use crate::desk::Desk;
use crate::edits::Edits;
use crate::layout::{GAP, Tile, take_left, take_top};
use crate::panels::{Panel, stack};
use crate::pictures::note_name;
use crate::widgets::{Field, button, choosers};
use crate::{AttachmentStatus, FileRequest, Host, editor, paint, theme};

const BAR_HEIGHT: f32 = 34.0;
const NO_PRESET: &str = "Init";

pub(super) struct Page {
    track: usize,
    descriptor: &'static Descriptor,
    panel: Panel,
    edits: Edits,
    presets: Vec<Preset>,
}

impl Page {
    pub fn new(track: usize, descriptor: &'static Descriptor) -> Self {
        // A score's text can name a patch but not hold one, so Stack's editor would have nowhere to write.
        let panel = if descriptor.id == imago_stack::STACK.id {
            stack::player_panel()
        } else {
            Panel::of(descriptor)
        };
        Self {
            track,
            descriptor,
            panel,
            edits: Edits::default(),
            presets: imago_catalog::factory_presets(descriptor),
        }
    }
}

enum Wish {
    Set(usize, f32),
    ClearFile,
    ChooseFile(FileRequest),
}

/// Collects what the panel asks for in one frame.
struct TrackHost<'a> {
    values: &'a [f32],
    status: &'a AttachmentStatus,
    wishes: RefCell<Vec<Wish>>,
}

impl Host for TrackHost<'_> {
    fn value(&self, index: usize) -> f32 {
        self.values[index]
    }

    fn begin_gesture(&self, _: usize) {}

    fn set(&self, index: usize, value: f32) {
        self.wishes.borrow_mut().push(Wish::Set(index, value));
    }

    fn end_gesture(&self, _: usize) {}

    fn preset_name(&self) -> Option<String> {
        None
    }

    fn set_preset_name(&self, _: &str) {}

    fn attachment(&self) -> AttachmentStatus {
        self.status.clone()
    }

    fn set_attachment(&self, _: Option<Attachment>) {
        self.wishes.borrow_mut().push(Wish::ClearFile);
    }

    fn choose_file(&self, request: FileRequest) {
        self.wishes.borrow_mut().push(Wish::ChooseFile(request));
    }
}

/// The score decides these for all its tracks.
fn is_the_scores_own(id: &str) -> bool {
    matches!(id, "trigger" | "seed")
}

impl Session<'_, '_> {
    /// Shows the page if one is open, and tells whether it is.
    pub(super) fn track_page(&mut self, ui: &mut Ui, mut rect: Rect) -> bool {
        let Some(mut page) = self.view.page.take() else { return false };
        // An undo or a preset may have taken the track away.
        let Some(track @ Track { source: Source::Instrument { descriptor, preset }, .. }) =
            self.piece.tracks.get(page.track)
        else {
            return false;
        };
        if descriptor.id != page.descriptor.id {
            return false;
        }
        if self.desk.engine::<ScorePicture>().is_some_and(|picture| picture.watched != Some(page.track)) {
            self.desk.monitor.send(Request::Watch(Some(page.track)).event());
        }
        let stays_open = self.track_bar(ui, take_top(&mut rect, BAR_HEIGHT), &page, preset.as_deref());
        self.instrument(ui, rect.with_min_y(rect.top() + GAP), &mut page, track);
        if stays_open {
            self.view.page = Some(page);
        } else {
            self.desk.monitor.send(Request::Watch(None).event());
        }
        true
    }

    /// Returns whether the page is to stay open.
    fn track_bar(&mut self, ui: &mut Ui, rect: Rect, page: &Page, preset: Option<&str>) -> bool {
        let (number, track, painter) = (page.track, &self.piece.tracks[page.track], ui.painter().clone());
        let tint = tint_of(Section::Mixer(number));
        paint::card(&painter, rect);
        let mut row = rect.shrink2(vec2(7.0, 6.0));
        let stays_open = !button::button(ui, take_left(&mut row, 96.0), "Back to mixer").clicked();
        let room = take_left(&mut row, 230.0).shrink2(vec2(8.0, 0.0));
        let name = paint::bounded_text(
            &painter,
            room.with_max_x(room.right() - 64.0),
            Align2::LEFT_CENTER,
            &track.name,
            theme::strong(13.0),
            tint,
        );
        paint::title(
            &painter,
            name.right_center() + vec2(10.0, 0.5),
            page.descriptor.name,
            9.5,
            theme::FAINT,
        );

        let label = |row: &mut Rect, text: &str, width| {
            paint::fitted_text(
                &painter,
                take_left(row, width),
                Align2::RIGHT_CENTER,
                text,
                11.0,
                theme::LABEL,
            );
        };
        label(&mut row, "Preset", 40.0);
        let field =
            choosers::dropdown(ui, take_left(&mut row, 200.0), "Track preset", preset.unwrap_or(NO_PRESET));
        let picked = choosers::menu(&field, tint, || {
            let names = [None].into_iter().chain(page.presets.iter().map(|it| Some(it.name.as_str())));
            names.map(|name| (name, name.unwrap_or(NO_PRESET).to_owned(), name == preset)).collect()
        });
        self.edits.extend(picked.map(|name| Edit::SetPreset(number, name.map(String::from))));
        if let Some(keys) = track.keys() {
            label(&mut row, "Keys", 44.0);
            let shown = keys.iter().map(|&key| note_name(key.into())).collect::<Vec<_>>().join(" ");
            let field =
                Field { name: "keys", rect: take_left(&mut row, 150.0), anchor: Align2::LEFT_CENTER, tint };
            self.field(ui, &field, &shown, |text| Ok(Edit::SetKeys(number, text.into())));
        }

        let Some(control) = self.piece.controls.get(self.control) else { return stays_open };
        row.min.x = row.right() - 420.0;
        let field = choosers::dropdown(ui, take_left(&mut row, 130.0), "Control to scrub", &control.name);
        let picked = choosers::menu(&field, ACCENT, || {
            let controls = self.piece.controls.iter().enumerate();
            controls.map(|(number, control)| (number, control.name.clone(), number == self.control)).collect()
        });
        self.view.control = picked.unwrap_or(self.view.control);
        self.control_value(ui, button::take_from_bar(&mut row, 52.0), self.control);
        self.scrubber(ui, row, self.control);
        stays_open
    }

    fn instrument(&mut self, ui: &mut Ui, rect: Rect, page: &mut Page, track: &Track) {
        let Page { descriptor, panel, edits, track: number, .. } = page;
        let target = |index| Target { section: Section::Instrument(*number), index };
        let rows = || descriptor.params.iter().enumerate();
        let values =
            &rows().map(|(index, _)| self.piece.value_at(target(index), &self.positions)).collect::<Vec<_>>();
        let mut idle = (panel.idle)(values);
        let is_taken = |(index, param): &(usize, &imago_core::Param)| {
            is_the_scores_own(param.id) || self.mover(target(*index)).is_some()
        };
        idle.extend(rows().filter(is_taken).map(|(_, param)| param.id));
        let status = &AttachmentStatus {
            current: track.attachment().cloned(),
            is_busy: self.desk.status.is_busy,
            error: None,
        };
        let host = TrackHost { values, status, wishes: RefCell::default() };

        let (monitor, typing, activity) =
            (&mut *self.desk.monitor, &mut *self.desk.typing, self.desk.activity);
        let mut desk =
            Desk { descriptor, host: &host, values, monitor, status, activity, idle: &idle, edits, typing };
        let ui = &mut ui.new_child(UiBuilder::new().id_salt(("track", *number)).max_rect(rect));
        squeeze(&mut panel.tiles, rect, &mut |tile, rect| editor::show_tiles(ui, tile, rect, &mut desk));
        ui.input(|input| edits.release(&host, input.pointer.primary_down(), input.time));
        // The history sees the score's text change, and needs nothing else.
        edits.take_changes();

        for wish in host.wishes.into_inner() {
            match wish {
                Wish::Set(index, _) if is_the_scores_own(descriptor.params[index].id) => {
                    self.view.refusal =
                        Some(format!("The score sets {} for all its tracks.", descriptor.params[index].name));
                }
                Wish::Set(index, value) => self.set(target(index), value),
                Wish::ClearFile => self.edits.push(Edit::SetFile(*number, None)),
                Wish::ChooseFile(request) => {
                    let name = track.name.clone();
                    self.choose(&request.title, request.extensions, None, move |path, score| {
                        let track = score.piece().tracks.iter().position(|track| track.name == name);
                        score.after(Edit::SetFile(track.ok_or("its track has gone")?, Some(path.into())))
                    });
                }
            }
        }
    }
}

/// The track's bar takes its room from the top row, which is pictures, so that no knob is cramped.
fn squeeze(tiles: &mut Tile, mut rect: Rect, show: &mut dyn FnMut(&mut Tile, Rect)) {
    let mut spare = rect.height() - tiles.size().y;
    let Tile::Column(rows) = tiles else { return show(tiles, rect) };
    for row in rows {
        let height = row.size().y + std::mem::take(&mut spare);
        show(row, take_top(&mut rect, height));
        rect.min.y += GAP;
    }
}
