//! Fills in the driven signals: what follows from the controls, and the voices' levels.

use imago_core::Glide;

use super::Machine;
use crate::graph::CONTROLS;

impl Machine {
    /// Call when any control has been given a new target.
    pub(crate) fn aim_controls(&mut self, controls: &[Glide; CONTROLS]) {
        let targets = controls.map(|control| control.value(u64::MAX) as f32);
        for (number, (new, old)) in targets.iter().zip(self.playing[0].controls).enumerate() {
            self.stale_controls |= u32::from(*new != old) << number;
        }
        for voice in 0..self.voices.len() {
            self.playing[voice].controls = targets;
            if self.has_stepped_controls {
                self.work_out_formulas(voice);
            }
        }
    }

    /// Call before each block of at most `frames`, which starts at `now`.
    pub(crate) fn drive_controls(&mut self, controls: &[Glide; CONTROLS], now: u64, frames: usize) {
        if self.stale_controls == 0 {
            return;
        }
        let gliding =
            (0..CONTROLS).map(|number| u32::from(!controls[number].has_arrived(now)) << number).sum();
        for (signal, drive) in &self.drives {
            let follows = |mask: u32| drive.terms.iter().any(|(number, _)| mask >> number & 1 == 1);
            let value =
                |frame: usize| drive.value(|number| controls[number].value(now + frame as u64) as f32);
            if follows(gliding) {
                self.memory.signals.drive(*signal, frames, value);
            } else if follows(self.stale_controls) {
                self.memory.signals.fill(*signal, value(0));
            }
        }
        self.stale_controls = gliding;
    }

    /// Call before a block in which a voice's level is not what it was in the last.
    pub(crate) fn drive_gain(&mut self, voice: usize, gain: &Glide, now: u64, frames: usize) {
        let value = |frame: usize| gain.value(now + frame as u64) as f32;
        match self.voices[voice].gain {
            Some(signal) if gain.has_arrived(now) => self.memory.signals.fill(signal, value(0)),
            Some(signal) => self.memory.signals.drive(signal, frames, value),
            None => {}
        }
    }
}
