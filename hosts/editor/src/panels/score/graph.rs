//! A sheet's curves over its control's range, with points to drag.

use egui::{
    Align2, CursorIcon, PointerButton, Pos2, Rect, Role, Sense, Stroke, Ui, Vec2, WidgetInfo, lerp, pos2,
    vec2,
};
use imago_core::Param;
use imago_score::edit::Edit;
use imago_score::{Control, Curve, Point};

use super::{ACCENT, Session, hint, scrubber, tint_of};
use crate::widgets::button;
use crate::{paint, theme};

const SCALE_WIDTH: f32 = 68.0;
const RULER_HEIGHT: f32 = 26.0;
const HANDLE: Vec2 = Vec2::splat(16.0);
const FINE: f32 = 0.1;
/// More would only be a haze, and would cost every frame.
const MOST_FAINT_CURVES: usize = 24;

#[derive(Default)]
pub(super) struct State {
    /// Of the chosen curve.
    pub point: usize,
    /// The dragged point as it was, and how far it has been taken.
    drag: Option<(Point, Vec2)>,
}

/// The mapping between one curve's points and the screen.
#[derive(Clone, Copy)]
struct Axes<'a> {
    rect: Rect,
    control: &'a Control,
    param: &'a Param,
}

impl Axes<'_> {
    fn place(self, point: Point) -> Pos2 {
        self.rect.lerp_inside(vec2(self.control.to_slot(point.at), 1.0 - self.param.normalize(point.value)))
    }

    /// With no more digits than the panel shows, since they go into the file.
    fn point(self, place: Pos2) -> Point {
        let Self { rect, control, param } = self;
        let part = (rect.clamp(place) - rect.min) / rect.size();
        let at = scrubber::rounded(control, control.from_slot(part.x), 1).clamp(control.min, control.max);
        let value = param.denormalize(1.0 - part.y);
        Point { at, value: param.parse_displayed(&param.format(value)).unwrap_or(value) }
    }

    fn line(self, curve: &Curve) -> Vec<Pos2> {
        let columns = (self.rect.width() / 4.0) as usize;
        let mut slots: Vec<f32> = (0..=columns).map(|column| column as f32 / columns as f32).collect();
        // Both sides of each point, so that corners and jumps stay sharp.
        let corners = curve.points.iter().map(|point| self.control.to_slot(point.at));
        slots.extend(corners.flat_map(|slot| [(slot - 4e-4).max(0.0), (slot + 4e-4).min(1.0)]));
        slots.sort_by(f32::total_cmp);
        slots.dedup_by(|next, last| *next - *last < 2e-4);
        let ats = slots.into_iter().map(|slot| self.control.from_slot(slot));
        ats.map(|at| self.place(Point { at, value: curve.value_at(self.param, at) })).collect()
    }
}

impl Session<'_, '_> {
    pub(super) fn graph(&mut self, ui: &Ui, well: Rect, curves: &[usize], chosen: Option<usize>) {
        let (piece, painter) = (self.piece, ui.painter().with_clip_rect(well));
        let (control, now) = (&piece.controls[self.control], self.positions[self.control]);
        let rect =
            Rect::from_min_max(well.min + vec2(SCALE_WIDTH, 14.0), well.max - vec2(22.0, RULER_HEIGHT + 8.0));
        let axes_of = |curve: &Curve| Axes { rect, control, param: piece.param(curve.target) };
        self.ruler(ui, well.with_min_y(well.bottom() - RULER_HEIGHT), rect);
        for quarter in 0..=4 {
            painter.hline(
                rect.x_range(),
                lerp(rect.y_range(), quarter as f32 / 4.0),
                Stroke::new(1.0, theme::GRID),
            );
        }
        let now_on = |curve: &Curve| {
            let axes = axes_of(curve);
            axes.place(Point { at: now, value: curve.value_at(axes.param, now) })
        };
        let others = curves.iter().filter(|&&number| Some(number) != chosen).take(MOST_FAINT_CURVES);
        for curve in others.map(|&number| &piece.curves[number]) {
            let tint = tint_of(curve.target.section);
            painter.line(axes_of(curve).line(curve), Stroke::new(1.0, tint.gamma_multiply(0.33)));
            painter.circle_filled(now_on(curve), 2.0, tint.gamma_multiply(0.8));
        }
        let playhead = lerp(rect.x_range(), control.to_slot(now));
        painter.vline(
            playhead,
            well.top()..=rect.bottom() + 8.0,
            Stroke::new(1.0, ACCENT.gamma_multiply(0.7)),
        );

        let Some(number) = chosen else {
            return hint(
                ui,
                rect.with_max_y(rect.center().y - 20.0),
                "Choose a track or bus, and add a curve.",
            );
        };
        let curve = &piece.curves[number];
        let (axes, tint) = (axes_of(curve), tint_of(curve.target.section));
        let mut marks: Vec<f32> =
            (0..=4).map(|quarter| axes.param.denormalize(quarter as f32 / 4.0)).collect();
        marks.dedup();
        for value in marks {
            let room = Rect::from_center_size(
                pos2(well.left() + 28.0, axes.place(Point { at: now, value }).y),
                vec2(52.0, 12.0),
            );
            paint::fitted_text(
                &painter,
                room,
                Align2::RIGHT_CENTER,
                &axes.param.format(value),
                9.5,
                theme::FAINT,
            );
        }
        let line = axes.line(curve);
        paint::fill_under(&painter, &line, rect.bottom(), rect.height(), tint.gamma_multiply(0.28));
        paint::glow_line(&painter, line, 1.8, tint);
        paint::spark(&painter, now_on(curve), tint);
        self.points(ui, axes, number);
    }

    /// The control's range under the graph. It scrubs, too.
    fn ruler(&mut self, ui: &Ui, rect: Rect, graph: Rect) {
        let (painter, control) = (ui.painter(), &self.piece.controls[self.control]);
        self.scrub(ui, rect, graph.x_range(), self.control, "Sheet ruler");
        painter.rect_filled(rect.shrink(2.0), 4.0, theme::CARD);
        for tenth in 0..=10 {
            let (slot, stroke) = (tenth as f32 / 10.0, Stroke::new(1.0, theme::GRID));
            let x = lerp(graph.x_range(), slot);
            painter.vline(x, graph.y_range(), stroke);
            if tenth % 2 == 0 {
                let room = Rect::from_center_size(pos2(x, rect.center().y + 2.0), vec2(80.0, 12.0))
                    .intersect(rect.shrink(2.0));
                let text = scrubber::shown(control, control.from_slot(slot));
                let width = paint::text_width(painter, &text, 9.5).min(room.width());
                let centre = x.min(room.right() - width / 2.0);
                paint::caption(painter, pos2(centre, room.center().y), Align2::CENTER_CENTER, &text);
            }
        }
        let tip = pos2(lerp(graph.x_range(), self.desk.values[self.control]), rect.top() - 1.0);
        let corners = vec![tip, tip + vec2(5.0, 7.0), tip + vec2(-5.0, 7.0)];
        painter.add(egui::Shape::convex_polygon(corners, ACCENT, Stroke::NONE));
    }

    fn points(&mut self, ui: &Ui, axes: Axes, number: usize) {
        let curve = &self.piece.curves[number];
        let tint = tint_of(curve.target.section);
        let ground = ui.interact(axes.rect.expand(8.0), ui.make_persistent_id("graph"), Sense::CLICK);
        ground.widget_info(|| WidgetInfo::labeled(Role::Canvas, true, "Curve graph"));
        let help = "Double-click to add a point. Drag a point to move it, and double-click it to remove it.";
        button::tooltip(&ground, &super::curves::target_name(self.piece, curve.target), help, || {
            "Hold Shift for fine steps.".into()
        });
        if let Some(place) = ground.interact_pointer_pos().filter(|_| ground.double_clicked()) {
            let point = axes.point(place);
            self.view.graph.point = curve.points.partition_point(|other| other.at <= point.at);
            self.edits.push(Edit::AddPoint { curve: number, point });
        }

        for (index, &point) in curve.points.iter().enumerate() {
            let (place, state) = (axes.place(point), &mut self.view.graph);
            let response =
                ui.interact(Rect::from_center_size(place, HANDLE), ground.id.with(index), Sense::DRAG);
            response
                .widget_info(|| WidgetInfo::slider(true, point.value.into(), format!("Point {}", index + 1)));
            if response.drag_started() {
                *state = State { point: index, drag: Some((point, Vec2::ZERO)) };
            } else if response.dragged_by(PointerButton::Primary)
                && response.drag_delta() != Vec2::ZERO
                && let Some((first, moved)) = &mut state.drag
            {
                *moved +=
                    response.drag_delta() * if ui.input(|input| input.modifiers.shift) { FINE } else { 1.0 };
                let to = axes.point(axes.place(*first) + *moved);
                let at = if moved.x == 0.0 { first.at } else { to.at };
                let value = if moved.y == 0.0 { first.value } else { to.value };
                self.edits.push(Edit::MovePoint { curve: number, index, to: Point { at, value } });
            }
            if crate::widgets::is_double_clicked(ui, &response) && response.hovered() {
                self.edits.push(Edit::RemovePoint { curve: number, index });
            }

            let is_chosen = index == state.point.min(curve.points.len() - 1);
            let radius = if response.hovered() || response.dragged() { 5.5 } else { 4.5 };
            ui.painter().circle(
                place,
                radius,
                if is_chosen { tint } else { theme::WELL },
                Stroke::new(1.6, tint),
            );
            response.on_hover_and_drag_cursor(CursorIcon::Grab);
        }
    }
}
