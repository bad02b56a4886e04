//! The row under the mixer: what the chosen strip has besides its fader.

use egui::{Rect, Ui};
use imago_score::{Section, Target};

use super::{PLAIN, Session, tint_of};
use crate::layout::{self, CARD_PADDING, GAP, take_left, well_in};
use crate::{pictures, widgets};

/// Spare room of this width or more goes to a scope.
const LEAST_SCOPE_WIDTH: f32 = 200.0;

impl Session<'_, '_> {
    pub(super) fn knobs(&mut self, ui: &mut Ui, mut rect: Rect) {
        let piece = self.piece;
        let sections = match self.strip {
            Section::Wobble | Section::Master => vec![Section::Wobble, Section::Master],
            section => vec![section],
        };
        let is_on_strip =
            |target: &Target| matches!(piece.param(*target).id, "level" | "pan" | "mute" | "bypass");
        let targets: Vec<_> =
            sections.into_iter().flat_map(|it| piece.targets(it)).filter(|it| !is_on_strip(it)).collect();
        let groups: Vec<_> =
            targets.chunk_by(|one, next| piece.param(*one).group == piece.param(*next).group).collect();
        let width_of = |targets: &[Target]| {
            targets.iter().map(|&it| widgets::control_width(piece.param(it))).sum::<f32>()
        };

        let room = rect.width() + GAP - groups.len() as f32 * (GAP + 2.0 * CARD_PADDING);
        let has_scope = room - 1.2 * width_of(&targets) >= LEAST_SCOPE_WIDTH;
        let stretch = if has_scope { 1.2 } else { room / width_of(&targets) };
        for group in groups {
            let (section, title) = (group[0].section, piece.param(group[0]).group);
            let title = if section == Section::Wobble && title == "Output" { "Wobble" } else { title };
            let card = take_left(&mut rect, stretch * width_of(group) + 2.0 * CARD_PADDING);
            let card = Rect::from_min_max(card.min.round(), card.max.round());
            let (_, mut row) = layout::plate(ui.painter(), card, title, tint_of(section));
            for &target in group {
                let cell = row.with_max_x(row.left() + stretch * width_of(&[target]));
                row.min.x = cell.right();
                self.show_setting(target, |control| control.show(ui, cell));
            }
        }
        if has_scope {
            let well = well_in(ui, layout::plate(ui.painter(), rect, "Scope", PLAIN).1);
            pictures::scope(&ui.painter().with_clip_rect(well), well, &self.desk.scene(PLAIN));
        }
    }
}
