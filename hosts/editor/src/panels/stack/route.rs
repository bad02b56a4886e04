//! Where the chosen unit's signal comes from and where it goes, as buttons that lead there.

use egui::{Align2, Rect, Stroke, Ui, Vec2, pos2, vec2};
use imago_stack::edit::Place;
use imago_stack::model::{GLOBAL, Unit};

use super::unit::tile;
use super::{Session, flow, words};
use crate::{paint, theme};

const BOX: Vec2 = vec2(150.0, 42.0);

impl Session<'_, '_> {
    pub(super) fn route(&mut self, ui: &Ui, room: Rect, unit: &Unit) {
        let (document, here, tint) = (self.document, self.place, words::color(unit));
        let program = document.bank.program(here.program);
        let (stacks, (needs, leaves)) = (flow::stacks(program), unit.stack_effect());
        let source =
            stacks[here.slot].last().filter(|_| needs > 0).map(|top| Place { slot: top.slot, ..here });
        let depth = stacks[here.slot + 1].len();
        let takes_it = |&(slot, unit): &(usize, Unit)| {
            slot > here.slot && stacks[slot].len() < depth + unit.stack_effect().0
        };
        let next =
            program.units().find(takes_it).filter(|_| leaves > 0).map(|(slot, _)| Place { slot, ..here });
        let (destination, small_print) = match unit {
            Unit::Store(store) => {
                let place = store.place(here.program);
                let is_late = place.is_some_and(|it| (it.program, it.slot) < (here.program, here.slot));
                (place, if is_late { "its target, a frame later" } else { "its target" })
            }
            Unit::Output(_) if here.program != GLOBAL => {
                let mixer = document
                    .bank
                    .global
                    .units()
                    .find(|(_, unit)| matches!(unit, Unit::Accumulate(it) if !it.aux));
                (mixer.map(|(slot, _)| Place { program: GLOBAL, slot }), "mixes it")
            }
            _ => (next, "takes it next"),
        };

        let middle = room.center();
        let ends = [
            (source, "feeds it", "Show the source", -1.0),
            (destination, small_print, "Show the destination", 1.0),
        ];
        for (place, small_print, name, side) in ends {
            let Some(place) = place else { continue };
            let cell = Rect::from_center_size(middle + vec2(side * (room.width() - BOX.x) / 2.0, 0.0), BOX);
            let color = document.unit(place).as_ref().map_or(theme::FAINT, words::color);
            let edge = cell.center().x - side * (BOX.x / 2.0 + 6.0);
            let [from, to] = if side < 0.0 { [edge, middle.x - 14.0] } else { [middle.x + 14.0, edge] };
            let line = if side < 0.0 { color } else { tint }.gamma_multiply(0.7);
            ui.painter().hline(from..=to, middle.y, Stroke::new(1.4, line));
            paint::chevron(ui.painter(), pos2(to - 2.0, middle.y), Vec2::RIGHT, 4.0, line);
            if tile(
                ui,
                cell,
                name,
                [&words::place_name(document, place, here.program), small_print],
                color,
                false,
            )
            .clicked()
            {
                self.go_to(place);
            }
        }
        paint::halo(
            ui.painter(),
            Rect::from_center_size(middle, Vec2::splat(20.0)),
            12.0,
            tint.gamma_multiply(0.3),
        );
        ui.painter().circle(middle, 6.5, theme::WELL, Stroke::new(2.0, tint));
        paint::caption(ui.painter(), middle + vec2(0.0, 14.0), Align2::CENTER_TOP, &words::effect(unit));
    }
}
