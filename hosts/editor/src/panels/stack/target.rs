//! Picks a store's target by name: the program, the unit, and its port.

use egui::{Align2, Rect, Ui, vec2};
use imago_stack::edit::Place;
use imago_stack::model::{GLOBAL, Store, Unit};

use super::words::{self, WIRE};
use super::{Session, take_left, take_top};
use crate::theme;
use crate::widgets::choosers::{dropdown, menu};

/// The words that 4klang's editor offers. Those that are not ports hold a unit's state.
const OFFERED_WORDS: usize = 8;

impl Session<'_, '_> {
    /// A target that makes no sense is shown as it is, and stays until another is picked.
    pub(super) fn target(&self, ui: &Ui, room: &mut Rect, store: &mut Store) {
        let (document, own) = (self.document, self.place.program);
        let mut row = take_top(room, 54.0);
        let mut field = |width: f32, name: &str, text: &str| {
            let cell = take_left(&mut row, width);
            ui.painter().text(
                cell.min + vec2(0.0, 9.0),
                Align2::LEFT_CENTER,
                name,
                theme::regular(11.0),
                theme::LABEL,
            );
            dropdown(ui, Rect::from_min_size(cell.min + vec2(0.0, 20.0), vec2(width, 24.0)), name, text)
        };
        let program_text = |program: usize| match program {
            _ if program == own => "This voice".into(),
            GLOBAL => "Global".into(),
            _ => format!("{} {}", program + 1, words::program_name(document, program)),
        };
        let program = Store { to_slot: 0, ..*store }.place(own).map(|place| place.program);
        let (place, word) = (store.place(own), store.target(own).map(|target| target.word));
        let unit = place.and_then(|place| document.unit(place));
        let raw = |number: i8| if number == -1 { "None".into() } else { format!("Out of range ({number})") };

        let text = program.map_or_else(|| raw(store.to_program), program_text);
        let programs = || (0..=GLOBAL).map(|it| (it, program_text(it), Some(it) == program)).collect();
        if let Some(picked) =
            menu(&field(190.0, "Target program", &text), WIRE, programs).filter(|&it| Some(it) != program)
        {
            *store =
                Store { to_program: if picked == own { -1 } else { picked as i8 }, ..store.aimed(own, None) };
        }

        let text = place.map_or_else(|| raw(store.to_slot), |place| words::slot_name(document, place));
        let units = || {
            let program = program.unwrap_or(own);
            let rows = document.bank.program(program).units().filter_map(|(slot, unit)| {
                let each = Place { program, slot };
                Some((
                    Some((each, first_port(&unit)?)),
                    words::slot_name(document, each),
                    Some(each) == place,
                ))
            });
            [(None, "None".into(), place.is_none())].into_iter().chain(rows).collect()
        };
        let picked = menu(&field(170.0, "Target unit", &text), WIRE, units);
        if let Some(picked) = picked.filter(|picked| picked.map(|(place, _)| place) != place) {
            *store = store.aimed(own, picked);
        }

        let text = word.map_or_else(
            || raw(if place.is_some() { store.to_port } else { -1 }),
            |word| words::port_name(unit, word),
        );
        let response = field(164.0, "Target port", &text);
        let ports = || {
            let mut offered: Vec<usize> = (0..OFFERED_WORDS).collect();
            offered.sort_by_key(|&word| unit.and_then(|unit| unit.port_name(word)).is_none());
            offered.into_iter().map(|it| (it, words::port_name(unit, it), Some(it) == word)).collect()
        };
        if let Some(place) = place
            && let Some(picked) = menu(&response, WIRE, ports)
        {
            *store = store.aimed(own, Some((place, picked)));
        }
    }
}

fn first_port(unit: &Unit) -> Option<usize> {
    (0..OFFERED_WORDS).find(|&word| unit.port_name(word).is_some())
}
