//! Two octaves to audition with. One note sounds at a time, for as long as the mouse holds it.

use egui::{Color32, CursorIcon, Rect, Role, Sense, Ui, Vec2, WidgetInfo, pos2, remap_clamp, vec2};
use imago_core::{Event, Monitor, NoteMatch};

use crate::pictures::note_name;
use crate::widgets::button;
use crate::{paint, theme};

const KEY_WIDTH: f32 = 12.0;
const ARROW_WIDTH: f32 = 18.0;
pub(crate) const WIDTH: f32 = 15.0 * KEY_WIDTH + 2.0 * ARROW_WIDTH;
/// The middle of each key of an octave, in widths of a white key. The black ones lie on whole numbers.
const MIDDLES: [f32; 12] = [0.5, 1.0, 1.5, 2.0, 2.5, 3.5, 4.0, 4.5, 5.0, 5.5, 6.0, 6.5];
const IVORY: Color32 = Color32::from_rgb(196, 202, 214);
const MIDDLE_C: u8 = 60;
/// So that letting go spares a note of the same key that the DAW holds.
const NOTE_ID: i32 = i32::MAX;

pub(crate) struct Keys {
    lowest: u8,
    held: Option<NoteMatch>,
}

impl Default for Keys {
    fn default() -> Self {
        Self { lowest: MIDDLE_C - 12, held: None }
    }
}

impl Keys {
    pub fn show(&mut self, ui: &Ui, rect: Rect, monitor: &mut Monitor, channel: u8, accent: Color32) {
        paint::card(ui.painter(), rect);
        let bed = rect.shrink2(vec2(ARROW_WIDTH, 4.0));
        if button::arrow_button(ui, rect.with_max_x(bed.left()), Vec2::LEFT, "Octave down").clicked() {
            self.lowest = self.lowest.saturating_sub(12);
        }
        if button::arrow_button(ui, rect.with_min_x(bed.right()), Vec2::RIGHT, "Octave up").clicked() {
            self.lowest = (self.lowest + 12).min(96);
        }

        let range = format!("{} to {}", note_name(self.lowest.into()), note_name((self.lowest + 24).into()));
        let response = ui.interact(bed, ui.make_persistent_id("Keyboard"), Sense::DRAG);
        response.widget_info(|| WidgetInfo::labeled(Role::Keyboard, true, "Keyboard"));
        ui.ctx().accesskit_node_builder(response.id, |node| node.set_value(range.as_str()));
        let help = "Plays while Trigger is midi. A key is louder towards its front.";
        button::tooltip(&response, "Keyboard", help, || range);

        let mut keys: Vec<(u8, Rect)> =
            (0..=24).map(|step| (self.lowest + step, key_rect(bed, step))).collect();
        keys.sort_by_key(|&(key, _)| is_black(key));
        // A tap on a trackpad comes down and goes up within one frame.
        let (is_tapped, is_down, pointer) = ui.input(|input| {
            let is_down =
                input.pointer.primary_down() && !input.events.contains(&egui::Event::WindowFocused(false));
            (input.pointer.primary_pressed(), is_down, input.pointer.hover_pos())
        });
        let is_played = (is_tapped && response.contains_pointer()) || (is_down && self.held.is_some());
        let under = |pointer| {
            keys.iter().rfind(|(_, rect)| rect.contains(pointer)).map(|&(key, rect)| (key, rect, pointer))
        };
        let pressed =
            pointer.filter(|_| is_played).map(|pointer| bed.shrink(0.1).clamp(pointer)).and_then(under);
        if pressed.map(|(key, ..)| key) != self.held.and_then(|held| held.key) {
            self.release(monitor);
            if let Some((key, rect, pointer)) = pressed {
                let velocity = remap_clamp(pointer.y, rect.y_range(), 0.4..=1.0);
                monitor.send(Event::NoteOn { channel, key, velocity, id: Some(NOTE_ID) });
                self.held = Some(NoteMatch { id: Some(NOTE_ID), ..NoteMatch::key(channel, key) });
            }
        }

        for (key, rect) in keys {
            let is_held = self.held.is_some_and(|held| held.key == Some(key));
            let color = if is_held {
                accent
            } else if is_black(key) {
                theme::WELL
            } else {
                IVORY
            };
            let corners = egui::CornerRadius { nw: 0, ne: 0, sw: 2, se: 2 };
            ui.painter().rect_filled(rect.with_max_x(rect.right() - 1.0), corners, color);
            if key == MIDDLE_C {
                ui.painter().circle_filled(rect.center_bottom() - vec2(0.5, 5.0), 1.8, theme::TRACK);
            }
        }
        response.on_hover_cursor(CursorIcon::PointingHand);
    }

    pub fn release(&mut self, monitor: &mut Monitor) {
        if let Some(held) = self.held.take() {
            monitor.send(Event::NoteOff(held));
        }
    }
}

fn is_black(key: u8) -> bool {
    MIDDLES[usize::from(key % 12)].fract() == 0.0
}

fn key_rect(bed: Rect, step: u8) -> Rect {
    let middle = bed.left() + KEY_WIDTH * (f32::from(step / 12 * 7) + MIDDLES[usize::from(step % 12)]);
    let size =
        if is_black(step) { vec2(8.0, (0.6 * bed.height()).round()) } else { vec2(KEY_WIDTH, bed.height()) };
    Rect::from_min_size(pos2(middle - size.x / 2.0, bed.top()), size)
}
