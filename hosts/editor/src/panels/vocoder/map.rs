//! The scale map as a grid: a column for each note that is heard, and a row for each that can be sent.

use egui::{Align2, Color32, Rect, Role, Stroke, StrokeKind, Ui, pos2, vec2};
use imago_core::{Param, ParamSet};
use imago_vocoder::{BaseNote, MapScale, VocoderParams, VocoderPicture};

use super::{GOLD, IRIS, ORCHID};
use crate::desk::{Board, Desk};
use crate::widgets::button;
use crate::{layout, paint, pictures, theme};

const NOTES: usize = 12;
const NAMING: Param = BaseNote::C.param("Note");
const DROPPED: f32 = -1.0;
const NAMES_WIDTH: f32 = 26.0;
const NAMES_HEIGHT: f32 = 18.0;
const HELP: &str = "Click a row to send this note there, or the lit cell to drop the note.";

pub(super) struct MapBoard;

impl Board for MapBoard {
    fn show(&mut self, ui: &mut Ui, rect: Rect, desk: &mut Desk) {
        let (painter, params) = (ui.painter(), VocoderParams::from_values(desk.values));
        let (_, inside) = layout::plate(painter, rect, "Map", IRIS);
        let well = inside.with_max_y(inside.bottom() - layout::CARD_PADDING - 1.0).shrink2(vec2(1.0, 0.0));
        paint::well(painter, well, 5.0);
        let hint = if params.scale == MapScale::Custom { "" } else { "  ·  click to make your own" };
        pictures::status(painter, well, &format!("across: heard  ·  up: sent{hint}"));

        let grid = Rect::from_min_max(well.min + vec2(NAMES_WIDTH, 4.0), well.max - vec2(4.0, NAMES_HEIGHT));
        let size = grid.size() / NOTES as f32;
        let cell = |from: usize, to: usize| {
            Rect::from_min_size(grid.min + size * vec2(from as f32, (NOTES - 1 - to) as f32), size)
                .shrink(1.0)
        };
        let (map, first_index) = (params.map(), layout::group_indices(desk.descriptor, "Map").start);
        let [heard, sent] = desk.engine().map_or([[0.0; NOTES]; 2], |engine| activity(engine, &params));
        let tint = if params.scale == MapScale::Off || params.bypass { theme::FAINT } else { IRIS };
        for from in 0..NOTES {
            let name = NAMING.format(BaseNote::ALL[(params.base_note as usize + from) % NOTES].value());
            let is_used = map.contains(&Some(from as i32));
            let color = if is_used { theme::LABEL.lerp_to_gamma(GOLD, sent[from]) } else { theme::FAINT };
            let place = pos2(well.left() + 7.0, cell(0, from).center().y);
            painter.text(place, Align2::LEFT_CENTER, &name, theme::regular(9.5), color);
            let place = pos2(cell(from, 0).center().x, grid.bottom() + NAMES_HEIGHT / 2.0);
            let color = theme::LABEL.lerp_to_gamma(ORCHID, heard[from]);
            painter.text(place, Align2::CENTER_CENTER, name, theme::regular(10.5), color);

            for to in 0..NOTES {
                let ground = if map.contains(&Some(to as i32)) {
                    theme::CARD_TOP
                } else {
                    theme::CARD.gamma_multiply(0.6)
                };
                painter.rect_filled(cell(from, to), 2.0, ground);
                painter.rect_filled(cell(from, to), 2.0, ORCHID.gamma_multiply(0.1 * heard[from]));
            }
            if let Some(to) = map[from] {
                let lit = cell(from, to as usize);
                let color = if heard[from] > 0.3 && sent[to as usize] > 0.0 { GOLD } else { tint };
                paint::halo(painter, lit, 10.0, color.gamma_multiply(0.12 + 0.3 * heard[from]));
                paint::shaded(
                    painter,
                    lit,
                    2.5,
                    color.lerp_to_gamma(Color32::WHITE, 0.2),
                    color.gamma_multiply(0.85),
                );
            }
        }
        for from in 0..NOTES {
            let param = &desk.descriptor.params[first_index + from];
            let column = cell(from, 0).union(cell(from, NOTES - 1)).expand(1.0);
            let response = button::clickable(ui, column, Role::Slider, param.name);
            button::tooltip(&response, param.name, HELP, String::new);
            let Some(pointer) = response.interact_pointer_pos().or(response.hover_pos()) else { continue };
            let to = (((grid.bottom() - pointer.y) / size.y) as usize).min(NOTES - 1);
            painter.rect_stroke(cell(from, to), 2.0, Stroke::new(1.0, theme::TEXT), StrokeKind::Inside);
            if response.clicked() {
                let mut edited = map;
                edited[from] = Some(to as i32).filter(|&to| map[from] != Some(to));
                make_custom(desk, first_index, edited);
            }
        }
    }
}

fn make_custom(desk: &mut Desk, first_index: usize, map: [Option<i32>; NOTES]) {
    for (index, to) in (first_index..).zip(map) {
        desk.edits.set(desk.host, index, to.map_or(DROPPED, |to| to as f32));
    }
    if let Some(index) = desk.descriptor.index_of("scale") {
        desk.edits.set(desk.host, index, MapScale::Custom.value());
    }
}

/// How strongly each note of the octave is heard and is sent, against the strongest.
fn activity(engine: &VocoderPicture, params: &VocoderParams) -> [[f32; NOTES]; 2] {
    let by_note = |first_key: i32, strengths: &[f32], faintest: f32| {
        let mut notes = [0.0_f32; NOTES];
        for (key, &strength) in (first_key - params.base_note as i32..).zip(strengths) {
            let note = &mut notes[key.rem_euclid(12) as usize];
            *note = note.max(strength);
        }
        let strongest = notes.into_iter().fold(faintest, f32::max);
        notes.map(|note| note / strongest)
    };
    [by_note(params.lowest_key + params.transpose, &engine.levels, 0.01), by_note(0, &engine.velocities, 0.1)]
}
