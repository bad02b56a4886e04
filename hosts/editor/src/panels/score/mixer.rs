//! The mixer's card: a strip for each track and vignette, and those of the buses and the master.

use egui::{Rect, Role, Stroke, Ui, Vec2, vec2};
use imago_score::edit::Edit;
use imago_score::limits::MOST_TRACKS;
use imago_score::{ScorePicture, Section};

use super::{ACCENT, Session};
use crate::layout::{self, split_off_left, well_in};
use crate::widgets::{button, choosers};
use crate::{paint, theme};

const STRIP_WIDTH: f32 = 84.0;
const SHARED: [Section; 3] = [Section::Reverb, Section::Delay, Section::Master];
pub(super) const FLOOR_DB: f32 = -60.0;
const FALL_DB_PER_S: f32 = 30.0;

#[derive(Default)]
pub(super) struct State {
    /// The leftmost track in sight.
    first: usize,
    /// The strip that was last brought into sight.
    revealed: Option<Section>,
    /// Left and right of each track, and then of the shared strips.
    levels_db: Vec<[f32; 2]>,
    updated_s: f64,
    /// Since it was last cleared.
    pub peak_before_limiter: f32,
}

#[derive(Clone, Copy)]
enum Newcomer {
    Instrument(&'static imago_core::Descriptor),
    Stem,
    Vignette,
}

impl Session<'_, '_> {
    pub(super) fn mixer(&mut self, ui: &mut Ui, rect: Rect) {
        self.update_levels(ui);
        let (mut bar, inside) = layout::plate(ui.painter(), rect, "Mixer", ACCENT);
        let add = button::button(ui, button::take_from_bar(&mut bar, 72.0), "Add track");
        self.add_menu(&add);
        if let Section::Mixer(track) = self.strip
            && button::bar_button(
                ui,
                &mut bar,
                "Remove",
                "Remove track",
                "Removes the chosen track and its curves.",
            )
        {
            self.edits.push(Edit::RemoveTrack(track));
        }

        let shared_width = SHARED.len() as f32 * STRIP_WIDTH + 5.0;
        let (tracks, shared) = split_off_left(inside, inside.width() - shared_width - layout::GAP);
        let [tracks, shared] = [tracks, shared].map(|rect| well_in(ui, rect).shrink(1.5));
        let (count, room) = (self.piece.tracks.len(), (tracks.width() / (STRIP_WIDTH - 2.0)) as usize);
        let first = self.page_through(ui, &mut bar, room);
        let cell = |rect: Rect, place: usize, places: usize| {
            let size = vec2(rect.width() / places as f32, rect.height());
            let cell = Rect::from_min_size(rect.min + vec2(place as f32 * size.x, 0.0), size).shrink(1.5);
            Rect::from_min_max(cell.min.round(), cell.max.round())
        };
        for (place, track) in (first..first + room).enumerate() {
            let rect = cell(tracks, place, room);
            if track < count {
                self.strip(ui, rect, Section::Mixer(track), self.view.mixer.levels_db[track]);
            } else {
                self.vacancy(ui, rect, track == count);
            }
        }
        for (place, section) in SHARED.into_iter().enumerate() {
            self.strip(
                ui,
                cell(shared, place, SHARED.len()),
                section,
                self.view.mixer.levels_db[MOST_TRACKS + place],
            );
        }
    }

    fn update_levels(&mut self, ui: &Ui) {
        let (state, now_s) = (&mut self.view.mixer, ui.input(|input| input.time));
        let fall_db =
            FALL_DB_PER_S * (now_s - std::mem::replace(&mut state.updated_s, now_s)).max(0.0) as f32;
        state.levels_db.resize(MOST_TRACKS + SHARED.len(), [FLOOR_DB; 2]);
        let mut peaks = Vec::new();
        if let Some(picture) = self.desk.engine::<ScorePicture>() {
            peaks = [&picture.tracks[..], &picture.buses[1..], &[self.desk.monitor.peaks()]].concat();
            state.peak_before_limiter = state.peak_before_limiter.max(picture.peak_before_limiter);
        }
        let peaks = peaks.as_flattened().iter().chain(std::iter::repeat(&0.0));
        for (level_db, peak) in state.levels_db.as_flattened_mut().iter_mut().zip(peaks) {
            *level_db = (20.0 * peak.log10()).max(*level_db - fall_db).clamp(FLOOR_DB, -FLOOR_DB);
        }
        if state.levels_db.as_flattened().iter().any(|&level_db| level_db > FLOOR_DB) {
            ui.ctx().request_repaint();
        }
    }

    /// Returns the first track in sight, and has arrows for the others if `room` strips are too few.
    fn page_through(&mut self, ui: &Ui, bar: &mut Rect, room: usize) -> usize {
        let (state, count) = (&mut self.view.mixer, self.piece.tracks.len());
        if state.revealed.replace(self.strip) != Some(self.strip)
            && let Section::Mixer(track) = self.strip
        {
            state.first = state.first.clamp((track + 1).saturating_sub(room), track);
        }
        if count > room {
            if button::arrow_button(ui, button::take_from_bar(bar, 24.0), Vec2::RIGHT, "Later tracks")
                .clicked()
            {
                state.first += room;
            }
            if button::arrow_button(ui, button::take_from_bar(bar, 24.0), Vec2::LEFT, "Earlier tracks")
                .clicked()
            {
                state.first = state.first.saturating_sub(room);
            }
        }
        state.first = state.first.min(count.saturating_sub(room));
        if count > room {
            let text = format!("{} to {} of {count}", state.first + 1, state.first + room);
            paint::fitted_text(ui.painter(), *bar, egui::Align2::RIGHT_CENTER, &text, 10.5, theme::FAINT);
        }
        state.first
    }

    /// The place of a track that is not there. The first one offers to add it.
    fn vacancy(&mut self, ui: &Ui, rect: Rect, is_first: bool) {
        ui.painter().rect_filled(rect, 4.0, theme::CARD.gamma_multiply(0.35));
        if is_first {
            let response = button::clickable(
                ui,
                Rect::from_center_size(rect.center(), Vec2::splat(44.0)),
                Role::Button,
                "New track",
            );
            let stroke = Stroke::new(1.4, if response.hovered() { ACCENT } else { theme::FAINT });
            ui.painter().circle_stroke(rect.center(), 14.0, Stroke::new(1.0, theme::TRACK));
            for arm in [vec2(5.5, 0.0), vec2(0.0, 5.5)] {
                ui.painter().line_segment([rect.center() - arm, rect.center() + arm], stroke);
            }
            self.add_menu(&response);
        }
    }

    fn add_menu(&mut self, response: &egui::Response) {
        let picked = choosers::menu(response, ACCENT, || {
            let instruments = self.score.instruments().into_iter();
            let mut rows: Vec<_> =
                instruments.map(|it| (Newcomer::Instrument(it), it.name.to_owned(), false)).collect();
            rows.push((Newcomer::Stem, "Looped stem…".into(), false));
            let control = self.piece.controls.get(self.control);
            rows.extend(
                control.map(|control| (Newcomer::Vignette, format!("Vignette on {}…", control.name), false)),
            );
            rows
        });
        match picked {
            Some(Newcomer::Instrument(instrument)) => self.edits.push(Edit::AddTrack(instrument)),
            Some(Newcomer::Stem) => self.add_stem(None),
            Some(Newcomer::Vignette) => self.add_stem(Some(self.control)),
            None => {}
        }
    }
}
