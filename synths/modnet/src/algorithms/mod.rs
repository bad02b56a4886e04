//! The meta-algorithms, each of which makes a patch from two parameters.
//!
//! They share one plan, so that any two morph well: even operators are carriers, the first lies on the
//! key's pitch, each is followed by its modulator, and modulation flows towards the first. Slow operators,
//! which serve as LFOs, come last.

mod moving;
mod rough;
mod tonal;

use crate::patch::{OPERATORS, Patch};

imago_core::choices! {
    /// A way to make a patch from two parameters.
    pub enum Algorithm {
        /// A wide minor chord whose notes swell and brighten in turn.
        WavingChord = "Waving Chord",
        /// Inharmonic operators that all modulate each other.
        Noise = "Noise",
        /// A section of horns.
        Brass = "Brass",
        /// The partials of a church bell, in beating pairs.
        Bells = "Bells",
        /// An electric piano's round body and glassy tine.
        Tines = "Tines",
        /// Harmonics under the formants of a vowel.
        Choir = "Choir",
        /// Harmonics that throb at different rates.
        Pulsar = "Pulsar",
        /// A loop of operators over subharmonics, with a flutter.
        Growl = "Growl",
        /// Amplitude modulation alone.
        Ring = "Ring",
        /// Classic four-operator stacks.
        Tower = "Tower",
    }
}

impl Algorithm {
    /// What its two parameters do, in a word each.
    pub fn param_names(self) -> [&'static str; 2] {
        match self {
            Self::WavingChord => ["richness", "waves"],
            Self::Noise => ["density", "height"],
            Self::Brass => ["blare", "section"],
            Self::Bells => ["clang", "stretch"],
            Self::Tines => ["bark", "tine"],
            Self::Choir => ["vowel", "crowd"],
            Self::Pulsar => ["edge", "speed"],
            Self::Growl => ["snarl", "flutter"],
            Self::Ring => ["depth", "ratio"],
            Self::Tower => ["index", "ratio"],
        }
    }

    /// Its patch for so many operators, at any overall level.
    pub(crate) fn patch(self, operators: usize, params: [f32; 2]) -> Patch {
        let build = match self {
            Self::WavingChord => moving::waving_chord,
            Self::Noise => rough::noise,
            Self::Brass => tonal::brass,
            Self::Bells => tonal::bells,
            Self::Tines => tonal::tines,
            Self::Choir => moving::choir,
            Self::Pulsar => moving::pulsar,
            Self::Growl => rough::growl,
            Self::Ring => rough::ring,
            Self::Tower => tonal::tower,
        };
        let mut patch = Patch::default();
        build(&mut patch, operators, params);
        for spare in operators..OPERATORS {
            patch.levels[spare] = 0.0;
            for matrix in [&mut patch.fm, &mut patch.am] {
                matrix[spare].fill(0.0);
                matrix.iter_mut().for_each(|row| row[spare] = 0.0);
            }
        }
        patch
    }
}

/// Uneven, so that no two beats keep time. The first is in tune.
const DETUNES: [f32; 8] = [0.0, 0.71, -0.83, 0.37, -0.29, 1.0, -0.57, 0.19];

/// The ratio of a pair's detuning, where the widest is `cents`.
fn detuned(pair: usize, cents: f32) -> f32 {
    1.0 + DETUNES[pair] * cents * (std::f32::consts::LN_2 / 1200.0)
}

/// Rises from 0 at `from` to 1 at `to`.
fn rise(value: f32, from: f32, to: f32) -> f32 {
    ((value - from) / (to - from)).clamp(0.0, 1.0)
}

impl Patch {
    /// Sets up a carrier and its modulator, and returns their numbers.
    fn pair(&mut self, pair: usize, ratios: [f32; 2], index: f32, level: f32) -> (usize, usize) {
        let (carrier, modulator) = (2 * pair, 2 * pair + 1);
        [self.ratios[carrier], self.ratios[modulator]] = ratios;
        self.fm[carrier][modulator] = index;
        self.levels[carrier] = level;
        (carrier, modulator)
    }

    /// Makes an operator an LFO that nothing modulates.
    fn slow(&mut self, operator: usize, hz: f32) {
        (self.ratios[operator], self.offsets_hz[operator], self.levels[operator]) = (0.0, hz, 0.0);
        self.fm[operator].fill(0.0);
        self.fm.iter_mut().for_each(|row| row[operator] = 0.0);
    }
}
