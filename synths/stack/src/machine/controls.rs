//! Fills in the driven signals: what follows from the controls, and the voices' levels and expression.

use imago_core::Glide;

use super::Machine;
use crate::graph::CONTROLS;

/// What a voice has of its own: its left and right gain, its tone, and then an offset for each control.
pub(crate) type Touch = [f32; 3 + CONTROLS];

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

    /// Tells whether a voice has a touch. If so, [`drive_touch`](Self::drive_touch) must come before each block.
    pub(crate) fn set_touched(&mut self, voice: usize, is_touched: bool) {
        self.status.has_changed |=
            std::mem::replace(&mut self.status.touched[voice], is_touched) != is_touched;
    }

    /// `touch` gives one of its values at a frame. That is the same at all frames unless it `is_moving`.
    pub(crate) fn drive_touch(
        &mut self,
        voice: usize,
        (touch, is_moving): (impl Fn(usize, u64) -> f32, bool),
        controls: &[Glide; CONTROLS],
        now: u64,
        frames: usize,
    ) {
        let is_moving = is_moving || controls.iter().any(|control| !control.has_arrived(now));
        let (voice, signals) = (&self.voices[voice], &mut self.memory.signals);
        let mut fill = |signal, value: &dyn Fn(u64) -> f32| match is_moving {
            true => signals.drive(signal, frames, |frame| value(now + frame as u64)),
            false => signals.fill(signal, value(now)),
        };
        for (index, &signal) in voice.touch.iter().flatten().enumerate() {
            fill(signal, &|frame| touch(index, frame));
        }
        let control = |number: usize, frame| {
            (controls[number].value(frame) as f32 + touch(3 + number, frame)).clamp(0.0, 1.0)
        };
        for (signal, drive) in &voice.drives {
            fill(*signal, &|frame| drive.value(|number| control(number, frame)));
        }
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
