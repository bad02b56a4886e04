//! A parameter, declared once for the engine, the host, the panel, presets and the command line.

mod common;
mod display;
mod table;
mod taper;

pub use common::{Trigger, root_pitch};
pub use display::{Unit, ValueError};
pub use table::{FromValue, ParamSet};
pub use taper::Taper;

/// Which values a parameter takes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum ParamKind {
    Continuous,
    Integer,
    /// 0 is off and 1 is on.
    Switch,
    /// One of these names, counted from 1.
    Choice(&'static [&'static str]),
}

/// One row of an instrument's parameter table. Values are `f32`, in the parameter's unit.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Param {
    /// What scripts, presets and projects call it. It never changes.
    pub id: &'static str,
    /// A name that makes sense in a host's flat list.
    pub name: &'static str,
    /// A short name that makes sense under the group's title.
    pub label: &'static str,
    pub group: &'static str,
    pub help: &'static str,
    pub kind: ParamKind,
    pub min: f32,
    pub max: f32,
    pub default: f32,
    pub taper: Taper,
    pub unit: Unit,
    /// How long a lone change takes. Zero for all but continuous parameters.
    pub smoothing_s: f32,
    /// False for what belongs to the project rather than the sound.
    pub in_presets: bool,
    /// Whether a host can modulate it for each note by itself.
    pub is_per_note: bool,
}

impl Param {
    /// A continuous parameter with a linear taper.
    pub const fn number(name: &'static str, min: f32, max: f32, default: f32, unit: Unit) -> Self {
        assert!(min <= default && default <= max, "the default must lie in the range");
        Self {
            id: "",
            name,
            label: name,
            group: "",
            help: "",
            kind: ParamKind::Continuous,
            min,
            max,
            default,
            taper: Taper::Linear,
            unit,
            smoothing_s: 0.02,
            in_presets: true,
            is_per_note: false,
        }
    }

    /// From 0 to 1, shown as percent.
    pub const fn amount(name: &'static str, default: f32) -> Self {
        Self::number(name, 0.0, 1.0, default, Unit::Percent)
    }

    /// A frequency, with equal travel for each octave.
    pub const fn hertz(name: &'static str, min: f32, max: f32, default: f32) -> Self {
        Self::number(name, min, max, default, Unit::Hertz).taper(Taper::Log)
    }

    /// A time, with equal travel for each doubling.
    pub const fn seconds(name: &'static str, min: f32, max: f32, default: f32) -> Self {
        Self::number(name, min, max, default, Unit::Seconds).taper(Taper::Log)
    }

    /// A whole number.
    pub const fn integer(name: &'static str, min: i32, max: i32, default: i32) -> Self {
        let number = Self::number(name, min as f32, max as f32, default as f32, Unit::None);
        Self { kind: ParamKind::Integer, smoothing_s: 0.0, ..number }
    }

    /// On or off.
    pub const fn switch(name: &'static str, default: bool) -> Self {
        Self { kind: ParamKind::Switch, ..Self::integer(name, 0, 1, default as i32) }
    }

    /// One of `names`. [`choices!`](crate::choices) calls this for an enum.
    pub const fn choice(name: &'static str, names: &'static [&'static str], default: i32) -> Self {
        Self { kind: ParamKind::Choice(names), ..Self::integer(name, 1, names.len() as i32, default) }
    }

    /// With a shorter name for the panel.
    pub const fn label(self, label: &'static str) -> Self {
        Self { label, ..self }
    }

    /// With another taper.
    pub const fn taper(self, taper: Taper) -> Self {
        assert!(!matches!(taper, Taper::Log) || self.min > 0.0, "a logarithmic range must be positive");
        Self { taper, ..self }
    }

    /// With another unit.
    pub const fn unit(self, unit: Unit) -> Self {
        Self { unit, ..self }
    }

    /// With another smoothing time.
    pub const fn smoothing(self, smoothing_s: f32) -> Self {
        Self { smoothing_s, ..self }
    }

    /// For a parameter that the engine reads through [`Now::note_params`](crate::Now::note_params).
    pub const fn per_note(self) -> Self {
        assert!(
            matches!(self.kind, ParamKind::Continuous),
            "only a continuous parameter can glide for a note"
        );
        Self { is_per_note: true, ..self }
    }

    /// The value that lies `offset`, a part of the whole control, from `value`.
    pub(crate) fn shifted(&self, value: f32, offset: f32) -> f32 {
        let [low, high, place] = [self.min, self.max, value].map(|x| self.taper.warp(x.into()));
        self.clamp(self.taper.unwarp(place + f64::from(offset) * (high - low)) as f32)
    }

    /// The nearest value that the parameter can take. NaN gives the default.
    pub fn clamp(&self, value: f32) -> f32 {
        if value.is_nan() {
            return self.default;
        }
        let value = if self.kind == ParamKind::Continuous { value } else { value.round() };
        // Adding zero turns -0 into 0.
        value.clamp(self.min, self.max) + 0.0
    }

    /// A value's place on its control, from 0 to 1.
    pub fn normalize(&self, value: f32) -> f32 {
        let [low, high, value] = [self.min, self.max, self.clamp(value)].map(|x| self.taper.warp(x.into()));
        if high > low { ((value - low) / (high - low)) as f32 } else { 0.0 }
    }

    /// The value at a place on the control. It is rounded to five significant digits, so that a typed
    /// value survives the trip through a host's single-precision 0 to 1.
    pub fn denormalize(&self, place: f32) -> f32 {
        let [low, high] = [self.min, self.max].map(|x| self.taper.warp(x.into()));
        let value_at = |place: f64| self.taper.unwarp(low + (high - low) * place);
        let value = value_at(place.into());
        if self.kind != ParamKind::Continuous {
            return self.clamp(value.round() as f32);
        }
        let resolution = (value_at(f64::from(place) + f64::from(f32::EPSILON)) - value).abs();
        let last_digit = (value.abs().log10().floor() - 4.0).max(resolution.log10().ceil()).max(-9.0);
        let quantum = 10_f64.powf(last_digit);
        self.clamp(((value / quantum).round() * quantum) as f32)
    }
}
