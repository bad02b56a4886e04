//! One strip of the mixer.

use egui::{Align2, Color32, Painter, Rect, Role, Sense, Stroke, StrokeKind, Ui, WidgetInfo, vec2};
use imago_score::edit::Edit;
use imago_score::{Request, ScorePicture, Section, Source, Target};

use super::curves::target_name;
use super::mixer::FLOOR_DB;
use super::track::Page;
use super::{ACCENT, Session, tint_of};
use crate::layout::{split_off_bottom, split_off_left, take_top};
use crate::widgets::{Field, Typed, button, choosers};
use crate::{paint, theme};

const SEGMENT_HEIGHT: f32 = 4.0;

impl Session<'_, '_> {
    pub(super) fn strip(&mut self, ui: &mut Ui, rect: Rect, section: Section, levels_db: [f32; 2]) {
        let (name, tint) = (self.piece.section_name(section), tint_of(section));
        let is_chosen = self.strip == section || (self.strip, section) == (Section::Wobble, Section::Master);
        let response = ui.interact(rect, ui.make_persistent_id(("strip", name)), Sense::CLICK);
        response.widget_info(|| {
            WidgetInfo::selected(Role::RadioButton, true, is_chosen, format!("Strip {name}"))
        });
        let is_pressed = ui.input(|input| input.pointer.primary_pressed());
        if response.clicked() || is_pressed && ui.rect_contains_pointer(rect) {
            self.view.strip = Some(section);
        }
        let ground = theme::CARD.lerp_to_gamma(tint, if is_chosen { 0.04 } else { 0.0 });
        paint::shaded(ui.painter(), rect, 4.0, ground.lerp_to_gamma(tint, 0.05), ground);
        if is_chosen {
            ui.painter().rect_stroke(
                rect,
                4.0,
                Stroke::new(1.0, tint.gamma_multiply(0.45)),
                StrokeKind::Inside,
            );
        }

        let mut inside = rect.shrink(4.0);
        let title = take_top(&mut inside, 19.0);
        let source = take_top(&mut inside, 21.0).shrink2(vec2(1.0, 1.5));
        let (middle, foot) = split_off_bottom(inside.shrink2(vec2(1.0, 0.0)), 39.0);
        let (middle, value) = middle.split_top_bottom_at_y(middle.bottom() - 13.0);
        let (fader, meter) = middle.shrink2(vec2(8.0, 3.0)).split_left_right_at_fraction(0.58);
        paint_meter(
            ui.painter(),
            Rect::from_center_size(meter.center(), vec2(15.0, meter.height() - 4.0)),
            levels_db,
            tint,
        );
        self.with_control(section, "level", |control| {
            control.fader(ui, fader, value.translate(vec2(0.0, 2.0)).expand2(vec2(0.0, 2.0)))
        });

        if let Section::Mixer(track) = section {
            self.track_name(ui, title, track, is_chosen);
            self.source(ui, source, track);
            self.track_foot(ui, foot, track);
            return;
        }
        ui.painter().text(
            title.center(),
            Align2::CENTER_CENTER,
            name.to_uppercase(),
            theme::strong(9.5),
            tint,
        );
        if section == Section::Master {
            self.limiter(ui, source, foot);
        } else {
            paint::caption(ui.painter(), source.center(), Align2::CENTER_CENTER, "Return");
            let (id, label) =
                if section == Section::Reverb { ("decay", "Decay") } else { ("beats", "Beats") };
            let target = self.target(section, id);
            let text = self.piece.param(target).format(self.piece.value_at(target, &self.positions));
            paint_reading(ui.painter(), foot, label, &text, theme::LABEL);
        }
    }

    fn target(&self, section: Section, id: &str) -> Target {
        let index = self.piece.settings(section).table.iter().position(|param| param.id == id);
        Target { section, index: index.expect("a setting of that section") }
    }

    fn with_control(
        &mut self,
        section: Section,
        id: &str,
        show: impl FnOnce(crate::widgets::Control) -> Option<f32>,
    ) {
        self.show_setting(self.target(section, id), show);
    }

    /// Shows a setting as the sheets have it now, and writes what the user makes of it.
    pub(super) fn show_setting(
        &mut self,
        target: Target,
        show: impl FnOnce(crate::widgets::Control) -> Option<f32>,
    ) {
        let (name, value) = (target_name(self.piece, target), self.piece.value_at(target, &self.positions));
        let is_moved = self.mover(target).is_some();
        let control = self.desk.value(&name, *self.piece.param(target), value, tint_of(target.section));
        if let Some(value) = show(control.idle_if(is_moved)) {
            self.set(target, value);
        }
    }

    /// A click on a strip that is chosen already renames it.
    fn track_name(&mut self, ui: &mut Ui, rect: Rect, track: usize, is_chosen: bool) {
        let (name, tint, score) =
            (&self.piece.tracks[track].name, tint_of(Section::Mixer(track)), self.score);
        if is_chosen {
            let field = Field { name: "track name", rect, anchor: Align2::CENTER_CENTER, tint };
            let read =
                |text: &str| score.after(Edit::RenameTrack(track, text.into())).map(|_| text.to_owned());
            match self.desk.typing.show(ui, &field, name, read) {
                Typed::Closed(_) => {}
                Typed::Open => return,
                Typed::Entered(name) => self.edits.push(Edit::RenameTrack(track, name)),
            }
        }
        paint::fitted_text(ui.painter(), rect, Align2::CENTER_CENTER, name, 12.0, tint);
    }

    fn source(&mut self, ui: &Ui, rect: Rect, number: usize) {
        let track = &self.piece.tracks[number];
        let cue = || {
            track.cue.map_or_else(String::new, |cue| {
                format!("A vignette, started by {}.", self.piece.controls[cue.control].name)
            })
        };
        match &track.source {
            Source::Instrument { descriptor, preset } => {
                let response =
                    button::named_button(ui, rect, descriptor.name, &format!("Open {}", track.name));
                button::tooltip(
                    &response,
                    preset.as_deref().unwrap_or(descriptor.name),
                    "Opens the instrument's panel.",
                    cue,
                );
                if response.clicked() {
                    self.view.page = Some(Page::new(number, descriptor));
                }
            }
            Source::Stem { file } => {
                paint::caption(ui.painter(), rect.center(), Align2::CENTER_CENTER, "Stem");
                let response = ui.interact(rect, ui.make_persistent_id(("stem", number)), Sense::hover());
                button::tooltip(&response, "Stem", file, cue);
            }
            _ => {}
        }
        if track.cue.is_some() {
            let (painter, lamp) = (ui.painter(), rect.right_bottom() + vec2(-3.0, 10.0));
            match self.desk.engine::<ScorePicture>().is_some_and(|picture| picture.running[number]) {
                true => paint::spark(painter, lamp, ACCENT),
                false => _ = painter.circle_stroke(lamp, 2.5, Stroke::new(1.0, ACCENT.gamma_multiply(0.7))),
            }
        }
    }

    fn track_foot(&mut self, ui: &Ui, mut rect: Rect, track: usize) {
        let (section, name) = (Section::Mixer(track), &self.piece.tracks[track].name);
        let pan = take_top(&mut rect, 20.0).with_max_y(rect.top() - 4.0);
        self.with_control(section, "pan", |control| control.bar(ui, pan, side));
        let (mute, solo) = split_off_left(rect, (rect.width() - crate::layout::GAP) / 2.0);
        let target = self.target(section, "mute");
        let is_muted = self.piece.value_at(target, &self.positions) > 0.0;
        if choosers::toggle(ui, mute, [&format!("Mute {name}"), "M"], is_muted, theme::ALERT).clicked() {
            self.set(target, f32::from(!is_muted));
        }
        let is_solo =
            self.desk.monitor.picture().get::<ScorePicture>().is_some_and(|it| it.solo == Some(track));
        let response = choosers::toggle(ui, solo, [&format!("Solo {name}"), "S"], is_solo, ACCENT);
        button::tooltip(
            &response,
            "Solo",
            "Mutes the others until you click it again or close the window.",
            String::new,
        );
        if response.clicked() {
            self.desk.monitor.send(Request::Solo((!is_solo).then_some(track)).event());
        }
    }

    fn limiter(&mut self, ui: &Ui, above: Rect, foot: Rect) {
        let reduction_db = self.desk.engine::<ScorePicture>().map_or(0.0, |picture| picture.reduction_db);
        let text =
            if reduction_db < 0.05 { "Limiter idle".into() } else { format!("Limiter -{reduction_db:.1}") };
        paint::caption(ui.painter(), above.center(), Align2::CENTER_CENTER, &text);

        let peak_db = 20.0 * self.view.mixer.peak_before_limiter.log10();
        let text = if peak_db > FLOOR_DB { format!("{peak_db:+.1} dB") } else { "-∞ dB".into() };
        paint_reading(
            ui.painter(),
            foot,
            "Pre-limiter",
            &text,
            if peak_db > 0.0 { theme::ALERT } else { theme::TEXT },
        );
        let response = button::clickable(ui, foot, Role::Button, "Peak before the limiter");
        ui.ctx().accesskit_node_builder(response.id, |node| node.set_value(text));
        button::tooltip(&response, "Peak before the limiter", "Above 0 dB, `imago check` fails.", || {
            "Click to clear it.".into()
        });
        if response.clicked() {
            self.view.mixer.peak_before_limiter = 0.0;
        }
    }
}

fn side(pan: f32) -> String {
    match (100.0 * pan).round() {
        0.0 => "C".into(),
        percent => format!("{} {}", if pan < 0.0 { "L" } else { "R" }, percent.abs()),
    }
}

fn paint_reading(painter: &Painter, mut rect: Rect, label: &str, text: &str, color: Color32) {
    paint::caption(painter, take_top(&mut rect, 20.0).center(), Align2::CENTER_CENTER, label);
    paint::well(painter, rect, 4.0);
    paint::fitted_text(painter, rect, Align2::CENTER_CENTER, text, 11.0, color);
}

fn paint_meter(painter: &Painter, rect: Rect, levels_db: [f32; 2], tint: Color32) {
    paint::well(painter, rect, 3.0);
    let segments = ((rect.height() - 3.0) / SEGMENT_HEIGHT) as usize;
    for (side, level_db) in levels_db.into_iter().enumerate() {
        let lit = ((1.0 - level_db / FLOOR_DB) * segments as f32).ceil() as usize;
        for segment in 1..=segments {
            let height = segment as f32 / segments as f32;
            let color = match segment {
                _ if segment > lit => theme::GRID,
                _ if segment == segments => theme::ALERT,
                _ => tint.gamma_multiply(0.45 + 0.55 * height),
            };
            let corner = rect.left_bottom().round()
                + vec2(2.0 + 6.0 * side as f32, -1.0 - SEGMENT_HEIGHT * segment as f32);
            painter.rect_filled(Rect::from_min_size(corner, vec2(5.0, SEGMENT_HEIGHT - 1.0)), 0.0, color);
        }
    }
}
