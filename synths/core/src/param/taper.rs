//! How a range is laid out along a control.

/// A scale along which equal distances sound like equal changes. Controls and smoothing move along it.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Taper {
    Linear,
    /// Equal ratios take equal travel.
    Log,
    /// Linear in this root of the value, for fine control around zero, on either side of it.
    Root(f32),
}

impl Taper {
    /// A value's place on the scale.
    pub fn warp(self, value: f64) -> f64 {
        match self {
            Self::Linear => value,
            Self::Log => value.ln(),
            Self::Root(2.0) => value.abs().sqrt().copysign(value),
            Self::Root(degree) => value.abs().powf(1.0 / f64::from(degree)).copysign(value),
        }
    }

    /// The value at a place on the scale.
    pub fn unwarp(self, place: f64) -> f64 {
        match self {
            Self::Linear => place,
            Self::Log => place.exp(),
            // A moving parameter comes here every 32 frames, so the usual degrees are spared a general power.
            Self::Root(1.5) => place * place.abs().sqrt(),
            Self::Root(2.0) => place * place.abs(),
            Self::Root(3.0) => place * place * place,
            Self::Root(degree) => place.abs().powf(degree.into()).copysign(place),
        }
    }
}
