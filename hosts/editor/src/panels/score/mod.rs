//! Score's panel: the controls at the left, the chosen control's sheet above the mixer, and behind each track
//! its instrument's own panel. Every change is an [`Edit`] of the attached [`Score`]'s text.

mod controls;
mod curves;
mod files;
mod graph;
mod knobs;
mod mixer;
mod scrubber;
mod sheet;
mod strip;
mod track;

use egui::{Align2, Color32, Rect, Role, Ui, Vec2, vec2};
use imago_catalog::{Catalogue, SCORE};
use imago_core::{Attachment, Monitor};
use imago_score::edit::Edit;
use imago_score::{Piece, Request, Score, ScorePicture, Section, Target};

use super::Panel;
use crate::desk::{Board, Desk};
use crate::latest::Latest;
use crate::layout::{
    self, CONTROLS_HEIGHT, TITLE_HEIGHT, Tile, group_indices, split_off_bottom, split_off_left,
};
use crate::widgets::{Field, Scroller, Typed, button};
use crate::{paint, theme};

/// The gold of brass and old paper.
const ACCENT: Color32 = Color32::from_rgb(240, 212, 130);
const PLAIN: Color32 = Color32::from_rgb(176, 190, 216);
const TRACK_COLORS: [Color32; 6] = [
    Color32::from_rgb(255, 150, 116),
    Color32::from_rgb(96, 214, 200),
    Color32::from_rgb(188, 156, 255),
    Color32::from_rgb(178, 228, 104),
    Color32::from_rgb(255, 142, 190),
    Color32::from_rgb(112, 190, 255),
];

const SIZE: Vec2 = vec2(1264.0, 658.0);
const SIDE_WIDTH: f32 = 310.0;
const PIECE_HEIGHT: f32 = 58.0;
const MIXER_HEIGHT: f32 = 250.0;
const KNOBS_HEIGHT: f32 = TITLE_HEIGHT + CONTROLS_HEIGHT;

pub(super) fn panel() -> Panel {
    Panel { accent: ACCENT, tiles: Tile::Board(Box::<ScoreBoard>::default(), SIZE), idle: |_| Vec::new() }
}

#[derive(Default)]
struct ScoreBoard {
    /// What plays while nothing is attached.
    starter: Option<Score>,
    view: View,
}

/// What the panel remembers. None of it is saved or undone.
#[derive(Default)]
struct View {
    control: usize,
    /// What the chosen curve of that control's sheet moves.
    target: Option<Target>,
    /// The chosen strip, or else the first.
    strip: Option<Section>,
    /// The instrument that is shown in place of everything else.
    page: Option<track::Page>,
    is_pinned: bool,
    /// Why the last action was refused.
    refusal: Option<String>,
    /// The host's error, once it has been clicked away.
    dismissed: Option<String>,
    controls: Scroller,
    curves: curves::State,
    graph: graph::State,
    mixer: mixer::State,
    latest: Latest,
    /// A score that has been opened, until its controls have been put at their defaults.
    opened: Latest,
}

/// One frame, in which the score stands still.
struct Session<'a, 'b> {
    desk: &'a mut Desk<'b>,
    view: &'a mut View,
    score: &'a Score,
    piece: &'a Piece,
    /// As it was when the frame began, so that a value entered by a click on another goes to its own.
    control: usize,
    strip: Section,
    /// Where each control is now, in its own range.
    positions: Vec<f32>,
    edits: Vec<Edit>,
}

impl Board for ScoreBoard {
    fn show(&mut self, ui: &mut Ui, rect: Rect, desk: &mut Desk) {
        let (attachment, view) = (desk.status.current.as_ref(), &mut self.view);
        let attached = attachment.and_then(Attachment::get);
        let score = attached.unwrap_or_else(|| self.starter.get_or_insert_with(Score::starter::<Catalogue>));
        let piece = score.piece();
        view.latest.follow(attachment);
        view.control = view.control.min(piece.controls.len().saturating_sub(1));
        let strip = view.strip.filter(|strip| piece.sections().any(|section| section == *strip));
        let strip =
            strip.unwrap_or(if piece.tracks.is_empty() { Section::Master } else { Section::Mixer(0) });
        let (control, positions) = (view.control, positions(piece, desk));
        let mut session = Session { desk, view, score, piece, control, strip, positions, edits: Vec::new() };

        session.take_up_opened();
        if !session.track_page(ui, rect) {
            session.overview(ui, rect);
        }
        session.complaint(ui, rect);
        session.commit(ui);
    }

    fn close(&mut self, monitor: &mut Monitor) {
        // A project saves none of these, and nothing would show that one is on.
        for request in [Request::Solo(None), Request::Pin(false), Request::Watch(None)] {
            monitor.send(request.event());
        }
        (self.view.is_pinned, self.view.mixer) = Default::default();
    }
}

/// While the engine plays, seeks and LFOs take the controls away from their slots.
fn positions(piece: &Piece, desk: &Desk) -> Vec<f32> {
    let playing = desk.engine::<ScorePicture>().filter(|picture| picture.running.contains(&true));
    let controls = piece.controls.iter().enumerate();
    let position = |(index, control): (usize, &imago_score::Control)| match playing {
        Some(picture) => picture.controls[index].max(control.min).min(control.max),
        None => control.from_slot(desk.values[index]),
    };
    controls.map(position).collect()
}

fn tint_of(section: Section) -> Color32 {
    match section {
        Section::Mixer(track) | Section::Instrument(track) => TRACK_COLORS[track % TRACK_COLORS.len()],
        Section::Reverb | Section::Delay => PLAIN,
        Section::Wobble | Section::Master => ACCENT,
    }
}

/// A sentence in the middle of a place that has nothing to show yet.
fn hint(ui: &Ui, rect: Rect, text: &str) {
    paint::fitted_text(ui.painter(), rect.shrink(6.0), Align2::CENTER_CENTER, text, 11.5, theme::FAINT);
}

impl Session<'_, '_> {
    fn overview(&mut self, ui: &mut Ui, rect: Rect) {
        let (side, main) = split_off_left(rect, SIDE_WIDTH);
        let (side, playing) = split_off_bottom(side, KNOBS_HEIGHT);
        let (piece, controls) = split_off_bottom(side, side.height() - PIECE_HEIGHT - layout::GAP);
        let (main, knobs) = split_off_bottom(main, KNOBS_HEIGHT);
        let (sheet, mixer) = split_off_bottom(main, MIXER_HEIGHT);
        self.piece_card(ui, piece);
        self.controls(ui, controls);
        let (output, trigger) = split_off_left(playing, 140.0);
        for (rect, title) in [(output, "Output"), (trigger, "Trigger Behavior")] {
            let (_, row) = layout::plate(ui.painter(), rect, title, PLAIN);
            self.desk.params(ui, row, group_indices(&SCORE, title), PLAIN);
        }
        self.sheet(ui, sheet);
        self.mixer(ui, mixer);
        self.knobs(ui, knobs);
    }

    /// A text that a click opens for typing. An edit that cannot be made shows its reason at the field.
    fn field(
        &mut self,
        ui: &mut Ui,
        field: &Field,
        shown: &str,
        read: impl FnOnce(&str) -> Result<Edit, String>,
    ) {
        let score = self.score;
        paint::well(ui.painter(), field.rect, 4.0);
        let tried = |text: &str| read(text).and_then(|edit| score.after(edit.clone()).map(|_| edit));
        match self.desk.typing.show(ui, field, shown, tried) {
            Typed::Closed(_) => {
                let room = field
                    .rect
                    .shrink2(vec2(if field.anchor == Align2::LEFT_CENTER { 8.0 } else { 3.0 }, 0.0));
                paint::fitted_text(ui.painter(), room, field.anchor, shown, 11.0, theme::TEXT);
            }
            Typed::Open => {}
            Typed::Entered(edit) => self.edits.push(edit),
        }
    }

    /// The name of a control whose sheet moves a setting.
    fn mover(&self, target: Target) -> Option<&str> {
        let curve = self.piece.curves.iter().find(|curve| curve.target == target)?;
        Some(&self.piece.controls[curve.control].name)
    }

    /// Writes a setting, unless a curve would overrule it unseen.
    fn set(&mut self, target: Target, value: f32) {
        match self.mover(target) {
            Some(control) => {
                let name = self.piece.param(target).name;
                self.view.refusal =
                    Some(format!("{name} follows `{control}`. Change its curve on that sheet."));
            }
            None => self.edits.push(Edit::Set(target, value)),
        }
    }

    /// The last refusal or error, over the top of the panel until it is clicked.
    fn complaint(&mut self, ui: &Ui, rect: Rect) {
        let error =
            self.desk.status.error.as_ref().filter(|error| Some(*error) != self.view.dismissed.as_ref());
        let Some(text) = self.view.refusal.as_ref().or(error) else { return };
        let galley = ui.painter().layout(text.clone(), theme::regular(12.0), theme::ALERT, 560.0);
        let plate = Align2::CENTER_TOP
            .anchor_size(rect.center_top() + vec2(0.0, 46.0), galley.size() + vec2(28.0, 20.0));
        paint::halo(ui.painter(), plate.expand(6.0), 24.0, Color32::from_black_alpha(170));
        paint::card(ui.painter(), plate);
        ui.painter().rect_stroke(
            plate,
            7.0,
            (1.0, theme::ALERT.gamma_multiply(0.6)),
            egui::StrokeKind::Inside,
        );
        ui.painter().galley(plate.min + vec2(14.0, 10.0), galley, theme::ALERT);
        let response = button::clickable(ui, plate, Role::Button, "Dismiss the message");
        ui.ctx().accesskit_node_builder(response.id, |node| node.set_value(text.as_str()));
        if response.clicked() {
            (self.view.refusal, self.view.dismissed) = (None, self.desk.status.error.clone());
        }
    }

    fn commit(mut self, ui: &Ui) {
        let mut score = self.score.clone();
        for edit in std::mem::take(&mut self.edits) {
            ui.ctx().request_repaint();
            match score.after(edit.clone()) {
                Ok(edited) if edited.text() == score.text() => {}
                Ok(edited) => {
                    score = edited;
                    let attachment = score.attachment(&score.piece().name);
                    self.view.latest.follow(Some(&attachment));
                    self.desk.host.set_attachment(Some(attachment));
                    self.view.refusal = None;
                    self.follow(&edit, score.piece());
                }
                Err(cause) => self.view.refusal = Some(cause),
            }
        }
    }

    /// Keeps the slots, the choice and the engine's requests in step with an edit that has made `piece`.
    fn follow(&mut self, edit: &Edit, piece: &Piece) {
        match *edit {
            Edit::Clear => self.begin(piece),
            Edit::SetName(_) => self.desk.host.set_preset_name(&piece.name),
            Edit::AddControl => {
                self.view.control = piece.controls.len() - 1;
                self.view.controls.scroll(piece.controls.len() as f32);
                self.desk.edits.set(self.desk.host, self.view.control, 0.0);
            }
            Edit::RemoveControl(removed) => {
                for slot in removed..piece.controls.len() {
                    self.desk.edits.set(self.desk.host, slot, self.desk.values[slot + 1]);
                }
            }
            Edit::AddTrack(_) | Edit::RemoveTrack(_) => {
                let is_new =
                    |track: &imago_score::Track| self.piece.tracks.iter().all(|old| old.name != track.name);
                self.view.strip = piece.tracks.iter().position(is_new).map(Section::Mixer);
                self.desk.monitor.send(Request::Solo(None).event());
            }
            Edit::AddCurve { target, .. } => self.view.target = Some(target),
            _ => {}
        }
    }
}
