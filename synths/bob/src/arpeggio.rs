//! Which note each step of the arpeggio has.

use imago_core::Dice;

use crate::BobParams;

/// The arpeggio's playing range, C0 to C8. Notes beyond it fold back by octaves.
const LOWEST_PITCH: i32 = 12;
const HIGHEST_PITCH: i32 = 108;

imago_core::choices! {
    /// A figure of scale degrees.
    pub enum Pattern {
        /// 0, 1, 2, 3, ...
        Up = "up",
        /// 0, -1, -2, -3, ...
        Down = "down",
        /// 0, 2, 5, 7, 10, ...
        Spread = "spread",
        /// 0, 2, 1, 3, 2, 4, ...
        Zigzag = "zigzag",
        /// 0, 1, 0, 2, 0, 3, ...
        Anchor = "anchor",
        /// 0, 1, -1, 2, -2, ...
        Fan = "fan",
        /// 0, -1, -2, 1, 0, -1, 2, ...
        Cascade = "cascade",
        /// 0, 0, 1, 1, 2, 2, ...
        Stutter = "stutter",
        /// A riff that keeps returning to the root, as a 1970s step sequencer might play it.
        Berlin = "berlin",
    }
}

impl Pattern {
    fn degree(self, index: i32) -> i32 {
        const BERLIN: [i32; 16] = [0, 0, 4, 0, 2, 4, 0, 3, 0, 0, 4, 5, 0, 3, 2, -1];
        let is_odd = index % 2 == 1;
        match self {
            Self::Up => index,
            Self::Down => -index,
            Self::Spread => index * 5 / 2,
            Self::Zigzag => index / 2 + 2 * (index % 2),
            Self::Anchor => (index + 1) / 2 * (index % 2),
            Self::Fan if is_odd => (index + 1) / 2,
            Self::Fan => -index / 2,
            Self::Cascade => index / 3 - index % 3,
            Self::Stutter => index / 2,
            Self::Berlin => BERLIN[index as usize % BERLIN.len()],
        }
    }
}

/// One step of the arpeggio.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct ArpStep {
    /// Its place in the loop.
    pub place: i32,
    /// As a MIDI key.
    pub pitch: i32,
    /// False if note chance skips it.
    pub sounds: bool,
}

impl ArpStep {
    /// Step number `step` over `key`. Each step has dice of its own, so that turning one knob does not
    /// reshuffle what the others decide, and so that the panel can look ahead.
    pub(crate) fn new(params: &BobParams, key: u8, step: i64, mut dice: Dice) -> Self {
        let sounds = dice.roll(params.arp_chance);
        let last = i64::from(params.arp_loop - 1);
        let place = if params.arp_random {
            dice.below(params.arp_loop as u32) as i32
        } else if params.arp_ping_pong && last > 0 {
            (last - (step.rem_euclid(2 * last) - last).abs()) as i32
        } else {
            step.rem_euclid(last + 1) as i32
        };
        let degree = params.arp_pattern.degree(place % params.arp_length) * params.arp_multiply
            + place / params.arp_length * params.arp_jump;
        Self { place, pitch: fold(params.root_pitch(key) + params.arp_scale.degree(degree)), sounds }
    }
}

fn fold(pitch: i32) -> i32 {
    if pitch > HIGHEST_PITCH {
        HIGHEST_PITCH - (HIGHEST_PITCH - pitch).rem_euclid(12)
    } else if pitch < LOWEST_PITCH {
        LOWEST_PITCH + (pitch - LOWEST_PITCH).rem_euclid(12)
    } else {
        pitch
    }
}
