//! The card of the chosen control's sheet: its curves in a list, and on a graph.

use egui::{Align2, Rect, Ui, vec2};
use imago_core::ParamKind;
use imago_score::edit::Edit;
use imago_score::{Point, Shape};

use super::{ACCENT, Session, hint, scrubber, tint_of};
use crate::layout::{self, split_off_left, well_in};
use crate::widgets::{Field, button, choosers};
use crate::{paint, theme};

const LIST_WIDTH: f32 = 252.0;
const SHAPES: [(Shape, &str); 3] =
    [(Shape::Line, "Line"), (Shape::Smooth, "Smooth"), (Shape::Steps, "Steps")];

impl Session<'_, '_> {
    pub(super) fn sheet(&mut self, ui: &mut Ui, rect: Rect) {
        let (mut bar, inside) = layout::plate(ui.painter(), rect, "Sheet", ACCENT);
        let Some(control) = self.piece.controls.get(self.control) else {
            return hint(
                ui,
                well_in(ui, inside),
                "Each control has a sheet, whose curves move the tracks' settings.",
            );
        };
        let all = &self.piece.curves;
        let curves: Vec<usize> = (0..all.len()).filter(|&curve| all[curve].control == self.control).collect();
        let chosen = curves
            .iter()
            .find(|&&curve| Some(all[curve].target) == self.view.target)
            .or(curves.first())
            .copied();
        if let Some(curve) = chosen {
            self.curve_tools(ui, &mut bar, curve);
        }
        paint::bounded_text(
            ui.painter(),
            bar,
            Align2::LEFT_CENTER,
            &control.name,
            theme::strong(11.5),
            theme::TEXT,
        );

        let (list, graph) = split_off_left(inside, LIST_WIDTH);
        self.curve_list(ui, list, &curves, chosen);
        self.graph(ui, well_in(ui, graph), &curves, chosen);
    }

    /// From the right: the curve's removal and shape, and the chosen point's numbers.
    fn curve_tools(&mut self, ui: &mut Ui, bar: &mut Rect, number: usize) {
        let curve = &self.piece.curves[number];
        let (control, param) = (&self.piece.controls[curve.control], self.piece.param(curve.target));
        let tint = tint_of(curve.target.section);
        if button::bar_button(ui, bar, "Remove", "Remove curve", "Takes the chosen curve off the sheet.") {
            self.edits.push(Edit::RemoveCurve(number));
        }
        if matches!(param.kind, ParamKind::Continuous | ParamKind::Integer) {
            let rect = button::take_from_bar(bar, 162.0).expand2(vec2(0.0, 1.0));
            let picked = choosers::strip(ui, rect, "Shape", &SHAPES, curve.shape, tint);
            self.edits.extend(picked.map(|shape| Edit::SetShape(number, shape)));
        }

        let index = self.view.graph.point.min(curve.points.len() - 1);
        let point = curve.points[index];
        let moved = |to| Edit::MovePoint { curve: number, index, to };
        bar.max.x -= 12.0;
        let mut field = |name, width| Field {
            name,
            rect: button::take_from_bar(bar, width),
            anchor: Align2::CENTER_CENTER,
            tint,
        };
        self.field(ui, &field("point's value", 92.0), &param.format(point.value), |text| {
            Ok(moved(Point {
                value: param.parse_displayed(text).map_err(|error| error.to_string())?,
                ..point
            }))
        });
        self.field(ui, &field("point's place", 60.0), &point.at.to_string(), |text| {
            Ok(moved(Point { at: scrubber::read(control, text)?, ..point }))
        });
        let label = paint::fitted_text(
            ui.painter(),
            bar.shrink2(vec2(3.0, 0.0)),
            Align2::RIGHT_CENTER,
            &format!("Point {}", index + 1),
            10.5,
            theme::FAINT,
        );
        bar.max.x = label.left() - 8.0;
    }
}
