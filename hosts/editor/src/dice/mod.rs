//! The dice, which varies the sound and keeps its loudness. Each variation is tried in silence first.

mod mutate;
#[cfg(test)]
mod tests;
mod trial;

use std::hash::{BuildHasher, RandomState};

use egui::{Color32, Context, Rect, Ui};
use imago_core::Dice;

use crate::edits::Edits;
use crate::errands::Errands;
use crate::sound::{Sound, is_same};
use crate::widgets::button;
use crate::{Host, icons, paint};

/// How far a variation's loudness may be from that of the sound before the first of a run of rolls.
const ALLOWED_DB: std::ops::RangeInclusive<f32> = -5.0..=1.5;
/// Each try is more timid than the last.
const STRENGTHS: [f32; 8] = [1.0, 1.0, 0.8, 0.6, 0.45, 0.3, 0.2, 0.1];

#[derive(Clone)]
struct Roll {
    before: Sound,
    after: Sound,
    /// The loudness that the run began with, so that many rolls do not add up.
    anchor_db: f32,
}

#[derive(Default)]
pub(crate) struct Roller {
    trials: Errands<Roll>,
    /// False once the window has closed on a roll.
    is_awaited: bool,
    last: Option<Roll>,
}

impl Roller {
    pub fn show(&mut self, ui: &Ui, rect: Rect, sound: &Sound, accent: Color32) {
        paint::card(ui.painter(), rect);
        let is_busy = self.trials.is_busy();
        let help = "Varies the sound, and keeps its tuning, tempo and loudness. Undo takes it back.";
        let die =
            |painter: &_, centre, color| icons::die(painter, centre, if is_busy { accent } else { color });
        if button::icon_button(ui, rect, ["Dice", help], true, die) && !is_busy {
            let last = self.last.take().filter(|last| {
                is_same(&last.after.attachment, &sound.attachment)
                    && last.after.differences(&sound.values).next().is_none()
            });
            let (sound, mut dice) = (sound.clone(), Dice::new(RandomState::new().hash_one(0), 0));
            self.trials.start(move || roll(sound, last.map(|last| last.anchor_db), &mut dice));
            self.is_awaited = true;
        }
    }

    /// Applies a finished roll, unless another preset or attachment has come in the meantime.
    pub fn update(&mut self, context: &Context, host: &dyn Host, edits: &mut Edits) {
        let Some(roll) = self.trials.collect(context).pop().filter(|_| self.is_awaited) else { return };
        let Roll { before, after, .. } = &roll;
        let is_unchanged =
            |index: usize| before.values[index] == before.descriptor.params[index].clamp(host.value(index));
        let is_current = before.preset_name == host.preset_name().unwrap_or_default()
            && is_same(&before.attachment, &host.attachment().current);
        if is_current {
            for index in after.differences(&before.values).filter(|&index| is_unchanged(index)) {
                edits.set(host, index, after.values[index]);
            }
            if !is_same(&before.attachment, &after.attachment) {
                host.set_attachment(after.attachment.clone());
            }
            self.last = Some(roll);
        }
    }

    pub fn close(&mut self) {
        self.is_awaited = false;
    }
}

/// If no variation is as loud as it should be, the sound stays as it is.
fn roll(before: Sound, anchor_db: Option<f32>, dice: &mut Dice) -> Roll {
    let anchor_db = anchor_db.unwrap_or_else(|| trial::loudness_db(&before));
    let factory = imago_catalog::factory_presets(before.descriptor);
    let mut tries = STRENGTHS.iter().map(|&strength| mutate::mutated(&before, &factory, strength, dice));
    let after = tries.find(|sound| ALLOWED_DB.contains(&(trial::loudness_db(sound) - anchor_db)));
    Roll { after: after.unwrap_or_else(|| before.clone()), before, anchor_db }
}
