//! Two sounds to switch between, each with a history of its own.

use egui::{Color32, Rect, Ui};

use crate::edits::Edits;
use crate::history::History;
use crate::sound::Sound;
use crate::widgets::{button, choosers};
use crate::{Host, icons, paint};

#[derive(Default)]
pub(crate) struct Compare {
    is_on_b: bool,
    /// The side that is not heard. It begins as a copy.
    other: Option<(Sound, History)>,
}

impl Compare {
    pub fn show(
        &mut self,
        ui: &Ui,
        rect: Rect,
        (present, host): (&Sound, &dyn Host),
        (history, edits): (&mut History, &mut Edits),
        accent: Color32,
    ) {
        paint::card(ui.painter(), rect);
        let (sides, copy) = rect.split_left_right_at_x(rect.right() - 28.0);
        let sides = sides.shrink(4.0).with_max_x(sides.right());
        let picked =
            choosers::strip(ui, sides, "Compare", &[(false, "A"), (true, "B")], self.is_on_b, accent);
        let name = if self.is_on_b { "Copy B to A" } else { "Copy A to B" };
        let help = "A and B are two sounds to compare. The project saves the one that is lit.";
        if button::icon_button(ui, copy, [name, help], true, icons::copy)
            && let Some((other, its_history)) = &mut self.other
        {
            its_history.note(other, present);
            *other = present.clone();
        }
        if let Some(is_on_b) = picked {
            edits.finish(host);
            history.record(host, edits);
            let fresh = || (present.clone(), History::new(present.descriptor));
            let (other, its_history) = self.other.take().unwrap_or_else(fresh);
            self.other = Some((present.clone(), std::mem::replace(history, its_history)));
            other.apply(host, edits);
            history.pass_over(host, edits);
            self.is_on_b = is_on_b;
        }
    }
}
