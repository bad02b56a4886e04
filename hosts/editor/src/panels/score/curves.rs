//! The list of a sheet's curves, and the menus that add one.

use egui::{Align2, Rect, Role, Sense, Ui, WidgetInfo, vec2};
use imago_score::edit::Edit;
use imago_score::{Piece, Section, Target};

use super::{Session, hint, tint_of};
use crate::layout::{split_off_bottom, split_off_left, take_left, well_in};
use crate::widgets::{Scroller, button, choosers};
use crate::{paint, theme};

const ROW_HEIGHT: f32 = 21.5;

#[derive(Default)]
pub(super) struct State {
    scroller: Scroller,
    /// The curve that was last brought into sight.
    revealed: Option<usize>,
}

/// What people call a setting, such as "bass Cutoff".
pub(super) fn target_name(piece: &Piece, target: Target) -> String {
    format!("{} {}", piece.section_name(target.section), piece.param(target).name)
}

impl Session<'_, '_> {
    pub(super) fn curve_list(&mut self, ui: &Ui, rect: Rect, curves: &[usize], chosen: Option<usize>) {
        let (list, menus) = split_off_bottom(rect, 29.0);
        let list = well_in(ui, list.with_max_y(list.bottom() + 7.0)).shrink(3.0);
        if curves.is_empty() {
            hint(ui, list, "No curves yet.");
        }
        let state = &mut self.view.curves;
        let rows = state.scroller.show(ui, "Curve list", [list, list], ROW_HEIGHT, curves.len());
        if std::mem::replace(&mut state.revealed, chosen) != chosen
            && let Some(row) = curves.iter().position(|&curve| Some(curve) == chosen)
        {
            state.scroller.reveal(row, &rows);
        }
        let right = if rows.range.len() == curves.len() { list.right() } else { rows.rect.right() };
        for row in rows.range.clone() {
            let target = self.piece.curves[curves[row]].target;
            self.curve_row(ui, rows.rect_of(row).with_max_x(right), target, Some(curves[row]) == chosen);
        }
        self.curve_menus(ui, menus.with_max_y(menus.top() + 22.0).shrink2(vec2(1.0, 0.0)));
    }

    fn curve_row(&mut self, ui: &Ui, mut row: Rect, target: Target, is_chosen: bool) {
        let (painter, tint, name) = (ui.painter(), tint_of(target.section), target_name(self.piece, target));
        let response = ui.interact(row, ui.make_persistent_id(("curve", row.top() as i32)), Sense::CLICK);
        response.widget_info(|| {
            WidgetInfo::selected(Role::RadioButton, true, is_chosen, format!("Curve {name}"))
        });
        if response.clicked() {
            (self.view.target, self.view.graph.point) = (Some(target), 0);
        }
        if is_chosen || response.hovered() {
            painter.rect_filled(row, 4.0, if is_chosen { tint.gamma_multiply(0.14) } else { theme::GRID });
        }
        row = row.shrink2(vec2(6.0, 0.0));
        let (param, value) = (self.piece.param(target), self.piece.value_at(target, &self.positions));
        let reading = button::take_from_bar(&mut row, 58.0);
        paint::fitted_text(painter, reading, Align2::RIGHT_CENTER, &param.format(value), 10.5, theme::FAINT);
        let owner = self.piece.section_name(target.section);
        let owner = paint::bounded_text(
            painter,
            row.with_max_x(row.left() + 70.0),
            Align2::LEFT_CENTER,
            owner,
            theme::regular(11.0),
            tint,
        );
        take_left(&mut row, owner.width());
        paint::fitted_text(
            painter,
            row,
            Align2::LEFT_CENTER,
            param.name,
            11.0,
            if is_chosen { theme::TEXT } else { theme::LABEL },
        );
    }

    /// The first menu chooses a strip, as a click in the mixer does, and the second one of its settings.
    fn curve_menus(&mut self, ui: &Ui, rect: Rect) {
        let (piece, strip, control) = (self.piece, self.strip, self.control);
        let (owners, settings) = split_off_left(rect, rect.width() - 100.0);
        let field = choosers::dropdown(ui, owners, "Track or bus of a new curve", piece.section_name(strip));
        let picked = choosers::menu(&field, tint_of(strip), || {
            let strips = piece.sections().filter(|section| !matches!(section, Section::Instrument(_)));
            strips
                .map(|section| (section, piece.section_name(section).to_owned(), section == strip))
                .collect()
        });
        self.view.strip = picked.or(self.view.strip);

        let is_on_sheet =
            |target| piece.curves.iter().any(|curve| (curve.control, curve.target) == (control, target));
        let picked = choosers::menu(&button::button(ui, settings, "Add curve"), tint_of(strip), || {
            let instrument =
                if let Section::Mixer(track) = strip { Some(Section::Instrument(track)) } else { None };
            let targets = [strip].into_iter().chain(instrument).flat_map(|section| piece.targets(section));
            targets.map(|target| (target, piece.param(target).name.to_owned(), is_on_sheet(target))).collect()
        });
        match picked {
            Some(target) if is_on_sheet(target) => self.view.target = Some(target),
            Some(target) => self.edits.push(Edit::AddCurve { control, target }),
            None => {}
        }
    }
}
