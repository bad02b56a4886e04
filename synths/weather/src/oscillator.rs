//! The waves of a grain, as sums of sines. Leaving out those above half the sample rate prevents aliasing.

imago_core::choices! {
    /// The wave in a grain.
    pub enum Oscillator {
        Sine = "sine",
        Triangle = "triangle",
        Square = "square",
        Saw = "saw",
        /// The modes of a free bar, of which the higher die sooner.
        Chime = "chime",
        /// A tone under a short spray of random higher ones.
        Splash = "splash",
    }
}

/// One sine of a grain. Each field is a multiple of the grain's own.
pub(crate) struct Partial {
    pub ratio: f32,
    pub level: f32,
    pub length: f32,
}

const fn partial(ratio: f32, level: f32, length: f32) -> Partial {
    Partial { ratio, level, length }
}

const fn harmonic(number: f32) -> Partial {
    partial(number, 1.0 / number, 1.0)
}

const TRIANGLE: &[Partial] = &[partial(3.0, -1.0 / 9.0, 1.0), partial(5.0, 1.0 / 25.0, 1.0)];
const SQUARE: &[Partial] = &[harmonic(3.0), harmonic(5.0), harmonic(7.0)];
const SAW: &[Partial] = &[harmonic(2.0), harmonic(3.0), harmonic(4.0), harmonic(5.0), harmonic(6.0)];
const CHIME: &[Partial] = &[partial(2.756, 0.45, 0.55), partial(5.404, 0.22, 0.25), partial(8.933, 0.1, 0.1)];
const SPLASH: &[Partial] = &[partial(1.7, 0.6, 0.4), partial(3.0, 0.5, 0.2), partial(5.2, 0.4, 0.1)];

impl Oscillator {
    /// The sines above the first.
    pub(crate) fn overtones(self) -> &'static [Partial] {
        match self {
            Self::Sine => &[],
            Self::Triangle => TRIANGLE,
            Self::Square => SQUARE,
            Self::Saw => SAW,
            Self::Chime => CHIME,
            Self::Splash => SPLASH,
        }
    }

    /// The part by which an overtone's ratio varies from grain to grain.
    pub(crate) fn disorder(self) -> f32 {
        if self == Self::Splash { 0.3 } else { 0.0 }
    }

    /// A grain's energy, as a multiple of that of its first sine.
    pub(crate) fn energy(self) -> f32 {
        1.0 + self.overtones().iter().map(|partial| partial.level.powi(2) * partial.length).sum::<f32>()
    }
}
