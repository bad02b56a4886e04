//! Macros: what they add to the running unit's settings.

use super::Frame;
use crate::graph::{Drive, Graph, Playing, Signal};
use crate::model::{GLOBAL, Setting};

impl Frame<'_> {
    /// What the macros add to a setting, in bytes times `scale`. The sum stays between 0 and `highest`.
    fn drive(&self, setting: Setting, scale: f32, highest: u8) -> Option<Drive> {
        let here = (self.program, self.slot, setting);
        let assignments = self.assignments.iter().filter(|(_, it)| (it.program, it.slot, it.setting) == here);
        let byte = self.cast.document.byte(assignments.clone().next()?.1)?;
        Some(Drive {
            base: assignments.clone().map(|(_, it)| scale * it.from).sum(),
            terms: assignments.map(|&(number, it)| (number, scale * (it.to - it.from))).collect(),
            bounds: [-scale * f32::from(byte), scale * f32::from(highest.saturating_sub(byte))],
        })
    }

    /// What the macros add to a setting, in the units of its port.
    pub(super) fn travel(&mut self, setting: Setting) -> Signal {
        let is_centred = matches!(setting, Setting::Detune | Setting::Amount | Setting::Value);
        let drive = self.drive(setting, if is_centred { 1.0 / 64.0 } else { 1.0 / 128.0 }, 128);
        match drive {
            Some(drive) if self.cast.is_poly && self.program != GLOBAL => {
                self.graph.driven_for(self.voice, drive)
            }
            Some(drive) => self.graph.driven(drive),
            None => Graph::ZERO,
        }
    }

    pub(super) fn is_assigned(&self, setting: Setting) -> bool {
        self.drive(setting, 1.0, 0).is_some()
    }

    /// For a formula, the byte of a setting that has no values between: a time or a gate's steps.
    pub(super) fn stepped(&mut self, setting: Setting, byte: u8) -> impl Fn(&Playing) -> u8 + use<> {
        let drive = self.drive(setting, 1.0, if setting == Setting::Time { 128 } else { u8::MAX });
        self.graph.has_stepped_controls |= drive.is_some();
        move |playing| {
            let travel = drive.as_ref().map_or(0.0, |drive| drive.value(|number| playing.controls[number]));
            (f32::from(byte) + travel).round() as u8
        }
    }
}
