//! Wobble's parameter table.

use imago_core::{Param, Taper, Unit, choices, params};

pub(crate) const MOST_CENTS: f32 = 100.0;
/// Of wow, flutter and drift. They set how long the delay line must be.
pub(crate) const SLOWEST_HZ: [f32; 3] = [0.1, 2.0, 0.05];

choices! {
    /// How the right channel moves against the left.
    pub enum Stereo {
        /// Alike, as on one tape.
        Linked = "linked",
        /// Flat while the left is sharp.
        Opposite = "opposite",
        /// By a chance of its own.
        Free = "free",
    }
}

const fn depth(name: &'static str, default: f32) -> Param {
    Param::number(name, 0.0, MOST_CENTS, default, Unit::Cents).taper(Taper::Root(2.5)).label("Depth")
}

params! {
    /// Wobble's settings.
    pub struct WobbleParams {
        "Wow" {
            /// The peak deviation of the slow, regular sway.
            wow_cents: f32 = depth("Wow Depth", 8.0),
            /// Sways a second. A record at 33 turns a minute has 0.555.
            wow_freq: f32 = Param::hertz("Wow Rate", SLOWEST_HZ[0], 10.0, 0.6).label("Rate"),
            /// Turns the even sway into one short dip a turn, as on a warped record.
            wow_warp: f32 = Param::amount("Wow Warp", 0.0).label("Warp"),
            /// Makes each sway differ in length and height.
            wow_random: f32 = Param::amount("Wow Random", 0.0).label("Random"),
        }
        "Flutter" {
            /// The peak deviation of the fast tremble.
            flutter_cents: f32 = depth("Flutter Depth", 3.0),
            /// Trembles a second.
            flutter_freq: f32 = Param::hertz("Flutter Rate", SLOWEST_HZ[1], 40.0, 9.0).label("Rate"),
            /// Makes each tremble differ in length and height.
            flutter_random: f32 = Param::amount("Flutter Random", 0.0).label("Random"),
        }
        "Drift" {
            /// The peak deviation of the wandering that never repeats.
            drift_cents: f32 = depth("Drift Depth", 4.0),
            /// About how often a second the pitch wanders down and up again.
            drift_freq: f32 = Param::hertz("Drift Rate", SLOWEST_HZ[2], 2.0, 0.2).label("Rate"),
        }
        "Output" {
            /// Whether the right channel moves with the left, against it, or freely.
            stereo: Stereo = Stereo::Linked.param("Stereo"),
            /// Below 100% the steady input is mixed in, which makes a chorus or a flanger.
            mix: f32 = Param::amount("Mix", 1.0),
            volume: f32 = Param::EFFECT_VOLUME,
        }
        "Host" {
            seed: usize = Param::SEED,
            bypass: bool = Param::BYPASS,
        }
    }
}
