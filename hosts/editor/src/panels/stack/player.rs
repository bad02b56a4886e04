//! Stack without its editor, for a track of a score: the patch's file, its macros and how it is played.

use egui::{Rect, Ui, vec2};
use imago_core::Attachment;
use imago_stack::{Document, STACK};

use super::{ACCENT, KNOBS_HEIGHT, MACRO, PLAIN, idle, words};
use crate::desk::{Board, Desk};
use crate::layout::{self, Tile, group_indices};
use crate::panels::Panel;
use crate::pictures;

pub(in crate::panels) fn player_panel() -> Panel {
    let tiles = Tile::Column(vec![
        Tile::picture("Patch", vec2(1200.0, 300.0), ACCENT, pictures::scope).with_file_bar(),
        Tile::Board(Box::<Macros>::default(), vec2(1200.0, KNOBS_HEIGHT)),
        Tile::Row(vec![
            Tile::group(&STACK, "Playing", ACCENT),
            Tile::group(&STACK, "Trigger Behavior", PLAIN),
        ]),
    ]);
    Panel { accent: ACCENT, tiles, idle }
}

#[derive(Default)]
struct Macros {
    built_in: Document,
}

impl Board for Macros {
    fn show(&mut self, ui: &mut Ui, rect: Rect, desk: &mut Desk) {
        let document = desk.status.current.as_ref().and_then(Attachment::get).unwrap_or(&self.built_in);
        let (_, mut row) = layout::plate(ui.painter(), rect, "Macros", MACRO);
        let width = row.width() / document.macros.len() as f32;
        for (number, index) in group_indices(&STACK, "Macros").enumerate() {
            let name = words::macro_name(document, number);
            let control = desk.param(index, MACRO).labelled(&name);
            let is_idle = control.is_idle || document.macros[number].assignments.is_empty();
            control.idle_if(is_idle).show(ui, row.with_max_x(row.left() + width));
            row.min.x += width;
        }
    }
}
