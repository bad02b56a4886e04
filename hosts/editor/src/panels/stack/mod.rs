//! Stack's panel, which is an editor: the bank, one program and one unit from left to right, and the macros
//! above. Every change is an [`Edit`] of the attached [`Document`].

mod assignments;
mod bank;
mod export;
mod files;
mod flow;
mod macros;
mod options;
mod player;
mod program;
mod record;
mod route;
mod scope;
mod settings;
mod shapes;
mod slots;
mod target;
mod unit;
mod wires;
mod words;

use egui::{Color32, Rect, Ui, Vec2, vec2};
use imago_core::{Attachment, Monitor};
use imago_stack::edit::{Edit, Place};
use imago_stack::model::{GLOBAL, Unit};
use imago_stack::{Document, Request, STACK, StackPicture};

pub(super) use player::player_panel;

use super::Panel;
use crate::desk::{Board, Desk};
use crate::latest::Latest;
use crate::layout::{
    CONTROLS_HEIGHT, GAP, TITLE_HEIGHT, Tile, split_off_bottom, split_off_left, take_left, take_top, well_in,
};

/// The green of a phosphor screen.
const ACCENT: Color32 = Color32::from_rgb(88, 230, 160);
const MACRO: Color32 = Color32::from_rgb(255, 214, 102);
const PLAIN: Color32 = Color32::from_rgb(176, 190, 216);

const SIZE: Vec2 = vec2(1264.0, 658.0);
const BANK_WIDTH: f32 = 228.0;
const PROGRAM_WIDTH: f32 = 464.0;
const KNOBS_HEIGHT: f32 = TITLE_HEIGHT + CONTROLS_HEIGHT;
const SCOPE_SIZE: Vec2 = vec2(200.0, 124.0);

pub(super) fn panel() -> Panel {
    Panel { accent: ACCENT, tiles: Tile::Board(Box::<StackBoard>::default(), SIZE), idle }
}

fn idle(values: &[f32]) -> Vec<&'static str> {
    if is_classic(values) { vec!["voices", "velocity", "bend_range", "mpe"] } else { Vec::new() }
}

fn is_classic(values: &[f32]) -> bool {
    STACK.index_of("mode").is_some_and(|index| STACK.params[index].format(values[index]) == "classic")
}

#[derive(Default)]
struct StackBoard {
    /// What plays while nothing is attached.
    built_in: Document,
    view: View,
}

/// What the panel remembers. None of it is saved or undone.
#[derive(Default)]
struct View {
    is_global: bool,
    slot: usize,
    macro_number: usize,
    clipboard: Option<Unit>,
    arrival: files::Arrival,
    /// Why the last action was refused.
    refusal: Option<String>,
    /// The host's error, once it has been clicked away.
    dismissed: Option<String>,
    slots: slots::State,
    assignments: crate::widgets::Scroller,
    scope: scope::State,
    size: bank::Estimate,
    record: record::State,
    latest: Latest,
}

/// One frame. The document and the chosen place stand still in it, so that a value that is entered by a
/// click on another slot still goes to its own unit.
struct Session<'a, 'b> {
    desk: &'a mut Desk<'b>,
    view: &'a mut View,
    document: &'a Document,
    place: Place,
    edits: Vec<Edit>,
}

impl Board for StackBoard {
    fn show(&mut self, ui: &mut Ui, rect: Rect, desk: &mut Desk) {
        let attachment = desk.status.current.as_ref();
        let document = attachment.and_then(Attachment::get).unwrap_or(&self.built_in);
        let program = if self.view.is_global { GLOBAL } else { document.chosen };
        let place = Place { program, slot: self.view.slot };
        self.view.latest.follow(attachment);
        let mut session = Session { desk, view: &mut self.view, document, place, edits: Vec::new() };

        let (left, right) = split_off_left(rect, BANK_WIDTH);
        let (bank, record) = split_off_bottom(left, KNOBS_HEIGHT);
        let (macros, rest) = split_off_bottom(right, right.height() - KNOBS_HEIGHT - GAP);
        let (program, rest) = split_off_left(rest, PROGRAM_WIDTH);
        let (rest, playing) = split_off_bottom(rest, KNOBS_HEIGHT);
        let (unit, watching) = split_off_bottom(rest, SCOPE_SIZE.y);
        let (scope, assignments) = split_off_left(watching, SCOPE_SIZE.x);
        session.take_arrival();
        session.bank(ui, bank);
        session.record(ui, record);
        session.macros(ui, macros);
        session.program(ui, program);
        session.unit(ui, unit);
        session.scope(ui, scope);
        session.assignments(ui, assignments);
        session.playing(ui, playing);
        session.export_dialog(ui);
        session.commit(ui);
    }

    fn close(&mut self, monitor: &mut Monitor) {
        // A project does not save a solo, and nothing would show that one is on.
        monitor.send(Request::Solo(None).event());
        self.view.scope = scope::State::default();
        self.view.slots = slots::State::default();
        self.view.record.dialog = None;
    }
}

impl Session<'_, '_> {
    /// The engine's last word, however old.
    fn picture(&self) -> Option<&StackPicture> {
        self.desk.monitor.picture().get()
    }

    fn bpm(&self) -> f32 {
        self.picture().map_or(120.0, |picture| picture.bpm)
    }

    /// Shows a slot of any program.
    fn go_to(&mut self, place: Place) {
        self.view.is_global = place.program == GLOBAL;
        self.view.slot = place.slot;
        if !self.view.is_global && place.program != self.document.chosen {
            self.edits.push(Edit::Choose(place.program));
        }
    }

    fn commit(self, ui: &Ui) {
        if self.edits.is_empty() {
            return;
        }
        let edited = self.edits.into_iter().try_fold(self.document.clone(), |it, edit| it.edited(edit));
        self.view.refusal = edited.as_ref().err().map(ToString::to_string);
        if let Ok(document) = edited {
            let attachment = files::successor(self.desk.status.current.as_ref(), document);
            self.view.latest.follow(Some(&attachment));
            self.desk.host.set_attachment(Some(attachment));
        }
        ui.ctx().request_repaint();
    }
}
