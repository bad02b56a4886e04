//! The top of the stack after the chosen slot: a wave held still, or the last seconds of a slow signal.

use egui::{Align2, Pos2, Rect, Stroke, Ui, pos2, vec2};
use imago_stack::edit::Place;
use imago_stack::{Request, SCOPE_POINTS, StackPicture};

use super::{PLAIN, Session, flow, well_in, words};
use crate::{layout, paint, pictures, theme};

/// A scope that spans more than this shows an envelope or an LFO.
const SLOW_S: f32 = 0.5;
/// The engine forgets what to watch when the host makes a new one, as it does for another sample rate.
const REMINDER_S: f64 = 1.0;
const QUIETEST_FULL_HEIGHT: f32 = 0.05;

#[derive(Default)]
pub(super) struct State {
    watched: Option<Place>,
    asked_s: f64,
}

impl Session<'_, '_> {
    pub(super) fn scope(&mut self, ui: &Ui, rect: Rect) {
        let (now_s, Place { program, slot }) = (ui.input(|input| input.time), self.place);
        let state = &mut self.view.scope;
        let has_moved = state.watched.replace(self.place) != Some(self.place);
        if has_moved || (self.desk.activity.is_running() && now_s > state.asked_s + REMINDER_S) {
            self.desk.monitor.send(Request::Watch { program, slot }.event());
            state.asked_s = now_s;
        }

        let tint = self.document.unit(self.place).as_ref().map_or(PLAIN, words::color);
        let well = well_in(ui, layout::plate(ui.painter(), rect, "Scope", tint).1);
        let painter = &ui.painter().with_clip_rect(well);
        painter.hline(well.x_range(), well.center().y, Stroke::new(1.0, theme::GRID));
        let stacks = flow::stacks(self.document.bank.program(program));
        let is_empty = stacks[slot + 1].is_empty();
        let Some(picture) = self.desk.engine::<StackPicture>().filter(|_| !is_empty) else {
            let text = if is_empty { "The stack is empty here" } else { "The host is not playing" };
            paint::caption(painter, well.center() - vec2(0.0, 3.0), Align2::CENTER_BOTTOM, text);
            return;
        };

        let (is_slow, half) = (picture.scope_s > SLOW_S, SCOPE_POINTS / 2);
        let shown = match is_slow {
            true => &picture.scope[..],
            false => &picture.scope[pictures::trigger(&picture.scope[..half])..][..half],
        };
        let peak = shown.iter().fold(0.0, |peak: f32, value| peak.max(value.abs()));
        let (reach, full) =
            (well.height() / 2.0 - 6.0, peak.max(if is_slow { 1.0 } else { QUIETEST_FULL_HEIGHT }));
        let step = well.width() / (shown.len() - 1) as f32;
        let place = |(point, value): (usize, &f32)| {
            pos2(well.left() + step * point as f32, well.center().y - reach * value / full)
        };
        let trace: Vec<Pos2> = shown.iter().enumerate().step_by(2).map(place).collect();
        paint::fill_under(painter, &trace, well.center().y, reach, tint.gamma_multiply(0.28));
        paint::glow_line(painter, trace, 1.4, tint);
        let span = if is_slow {
            format!("{:.1} s", picture.scope_s)
        } else {
            format!("{:.0} ms", 500.0 * picture.scope_s)
        };
        pictures::status(painter, well, &format!("{span} · peak {:.2}", peak.min(999.0)));
        if peak > 0.0 {
            ui.ctx().request_repaint();
        }
    }
}
