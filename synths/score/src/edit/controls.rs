//! Edits of controls.

use super::draft::quoted;
use super::{Change, Outcome, check_name, free_name, numbered};
use crate::{Control, Point, Track};

/// One number of a [`Control`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Dial {
    Min,
    Max,
    Default,
    Seek,
    /// At 0 it does not return.
    Return,
    /// At 0 it has no LFO.
    LfoFreq,
    LfoDepth,
}

/// Of an LFO that is given a depth first.
const FIRST_LFO_HZ: &str = "0.1";

impl Dial {
    pub fn of(self, control: &Control) -> f32 {
        match self {
            Self::Min => control.min,
            Self::Max => control.max,
            Self::Default => control.default,
            Self::Seek => control.seek_s,
            Self::Return => control.return_s.unwrap_or(0.0),
            Self::LfoFreq => control.lfo.map_or(0.0, |lfo| lfo.freq_hz),
            Self::LfoDepth => control.lfo.map_or(0.0, |lfo| lfo.depth),
        }
    }
}

impl<'a> Change<'a> {
    pub(super) fn control(&self, number: usize) -> Result<&'a Control, String> {
        numbered(&self.piece.controls, number, "control")
    }

    fn control_names(&self) -> Vec<&'a str> {
        self.piece.controls.iter().map(|control| control.name.as_str()).collect()
    }

    fn vignettes_of(&self, control: usize) -> impl Iterator<Item = &'a Track> + use<'a> {
        self.piece.tracks.iter().filter(move |track| track.cue.is_some_and(|cue| cue.control == control))
    }

    pub(super) fn add_control(&mut self) {
        let name = free_name("form", &self.control_names());
        self.draft.set(&["controls", &name, "default"], 2, "0");
    }

    pub(super) fn remove_control(&mut self, number: usize) -> Outcome {
        let name = &self.control(number)?.name;
        if let Some(vignette) = self.vignettes_of(number).next() {
            return Err(format!("`{name}` starts the vignette `{}`; remove that first", vignette.name));
        }
        self.draft.remove(&["sheets", name]);
        self.draft.remove(&["controls", name]);
        Ok(())
    }

    pub(super) fn rename_control(&mut self, number: usize, name: &str) -> Outcome {
        let old = &self.control(number)?.name;
        check_name(name, old, &self.control_names())?;
        for vignette in self.vignettes_of(number) {
            self.set_on_track(vignette, "control", Some(&quoted(name)));
        }
        self.draft.rename(&["sheets", old], name);
        self.draft.rename(&["controls", old], name);
        Ok(())
    }

    pub(super) fn set_dial(&mut self, number: usize, dial: Dial, value: f32) -> Outcome {
        let control = self.control(number)?;
        let key: &[&str] = match dial {
            Dial::Min => &["min"],
            Dial::Max => &["max"],
            Dial::Default => &["default"],
            Dial::Seek => &["seek"],
            Dial::Return => &["return"],
            Dial::LfoFreq => &["lfo", "freq"],
            Dial::LfoDepth => &["lfo", "depth"],
        };
        let table = ["controls", &control.name];
        match dial {
            Dial::Return | Dial::LfoFreq if value == 0.0 => {
                let unwanted = [&table, &key[..1]].concat();
                // Without a header of its own, that may be all that declares the control.
                if self.draft.entries.iter().all(|entry| !entry.is_under(&table) || entry.is_under(&unwanted))
                {
                    self.draft.set(&["controls", &control.name, "default"], 2, &control.default.to_string());
                }
                self.draft.remove(&unwanted);
                return Ok(());
            }
            Dial::LfoFreq | Dial::LfoDepth if control.lfo.is_none() => {
                self.draft.set(&[&table, &key[..1]].concat(), 2, &format!("{{ freq = {FIRST_LFO_HZ} }}"));
            }
            Dial::Min => self.stretch(number, &Control { min: value, ..control.clone() })?,
            Dial::Max => self.stretch(number, &Control { max: value, ..control.clone() })?,
            _ => {}
        }
        self.draft.set(&[&table, key].concat(), 2, &value.to_string());
        Ok(())
    }

    /// Keeps all that is placed along a control at its part of the range.
    fn stretch(&mut self, number: usize, new: &Control) -> Outcome {
        let (piece, old) = (self.piece, self.control(number)?);
        if !(new.min < new.max && (new.max - new.min).is_finite()) {
            return Err(format!("`{}` needs a maximum above its minimum", old.name));
        }
        let moved = |at: f32| tidy(new.from_slot(old.to_slot(at)), new).clamp(new.min, new.max);
        let mut changes = Vec::new();
        for curve in piece.curves.iter().filter(|curve| curve.control == number) {
            for (index, &point) in curve.points.iter().enumerate() {
                changes.extend(self.rewritten(curve, index, Point { at: moved(point.at), ..point })?);
            }
        }
        self.draft.splice(changes);
        let default = ["controls", &old.name, "default"];
        if self.draft.has(&default) || moved(old.default) != 0.0_f32.clamp(new.min, new.max) {
            self.draft.set(&default, 2, &moved(old.default).to_string());
        }
        let depth = ["controls", &old.name, "lfo", "depth"];
        if let Some(lfo) = old.lfo.filter(|_| self.draft.has(&depth)) {
            let width = new.max - new.min;
            self.draft.set(
                &depth,
                2,
                &tidy(lfo.depth / (old.max - old.min) * width, new).min(width).to_string(),
            );
        }
        for vignette in self.vignettes_of(number) {
            let [kind, name] = vignette.table();
            if let Some(cue) = vignette.cue.filter(|_| self.draft.has(&[kind, name, "at"])) {
                self.set_on_track(vignette, "at", Some(&moved(cue.at).to_string()));
            }
        }
        Ok(())
    }
}

/// Without the digits that only rounding has added.
pub(super) fn tidy(value: f32, control: &Control) -> f32 {
    let steps = 10_f64.powf(5.0 - f64::from(control.max - control.min).log10().ceil());
    ((f64::from(value) * steps).round() / steps) as f32 + 0.0
}
