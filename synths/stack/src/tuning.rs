//! 4klang's constants, and the steps and lengths that follow from bytes, note and tempo. Each is rounded
//! where the original rounds it, since the pitch and the echoes depend on that.

use crate::model::{Delay, Glitch, Reverb, Sync};

/// The only rate at which 4klang is in tune.
pub const RATE_HZ: f32 = 44_100.0;
/// Octaves in a semitone: a little less than a twelfth.
pub(crate) const SEMITONE: f64 = f32::from_bits(0x3DAA_AAAA) as f64;
/// The cycles a frame of key 0.
const LOWEST_STEP: f64 = 0.000_092_696_138_f64 as f32 as f64;
/// The pole of a delay's DC blocker and of a gate's smoother.
pub(crate) const SMOOTHING: f64 = 255.0 / 256.0;
/// How an instrument's activity decays, and the level at which it falls asleep.
pub(crate) const ACTIVITY_DECAY: f32 = 0.999_977_324_f64 as f32;
pub(crate) const ASLEEP: f32 = 0.000_01;
pub(crate) const NOISE_MULTIPLIER: u32 = 16_007;
/// The frames that the longest line holds.
pub(crate) const LINE_FRAMES: usize = 65_536;
/// The range of tempos that is followed.
pub(crate) const SLOWEST_BPM: f32 = 1.0;
pub(crate) const FASTEST_BPM: f32 = 1000.0;
/// Beyond this a signal has run away, and is treated as zero where it would be kept or heard.
pub(crate) const RUNAWAY: f32 = 1e18;

const LEFT_REVERB: [usize; 8] = [1116, 1188, 1276, 1356, 1422, 1492, 1556, 1618];
const RIGHT_REVERB_EXTRA: usize = 24;
#[rustfmt::skip]
const BEATS: [(u8, u8); 33] = [
    (1, 12), (1, 8), (3, 16), (1, 6), (1, 4), (3, 8), (1, 3), (1, 2), (3, 4), (2, 3), (1, 1), (3, 2),
    (4, 3), (2, 1), (3, 1), (8, 3), (4, 1), (6, 1), (16, 3), (8, 1), (12, 1), (3, 2), (5, 2), (7, 2),
    (9, 2), (11, 2), (13, 2), (15, 2), (3, 1), (5, 1), (7, 1), (6, 1), (6, 1),
];

/// A byte as a fraction: 128 is 1.
#[inline]
pub(crate) fn fraction(byte: u8) -> f64 {
    f64::from(byte) / 128.0
}

/// A byte around 64: 0 is -1 and 128 is 1.
#[inline]
pub(crate) fn centred(byte: u8) -> f64 {
    (f64::from(byte) - 64.0) / 64.0
}

/// What an envelope moves in a frame.
#[inline]
pub(crate) fn envelope_step(time: f64) -> f64 {
    (-24.0 * time).exp2()
}

/// The cycles a frame of an oscillator that is `semitones` away from its note, or from one cycle a beat.
#[inline]
pub(crate) fn phase_step(is_lfo: bool, semitones: f64, note: impl Into<f64>, bpm: f32) -> f64 {
    if is_lfo {
        f64::from((f64::from(bpm) / 2_646_000.0) as f32) * (SEMITONE * semitones).exp2()
    } else {
        LOWEST_STEP * (SEMITONE * (semitones + note.into())).exp2()
    }
}

/// A synced time's beats, as numerator and denominator.
pub(crate) fn synced_beats(time: u8) -> (u8, u8) {
    BEATS[usize::from(time / 4).min(BEATS.len() - 1)]
}

/// The frames of a synced time. Every operation is in 32 bits on purpose.
fn synced_frames(time: u8, bpm: f32) -> f32 {
    let (numerator, denominator) = synced_beats(time);
    RATE_HZ * (60.0 / bpm * (f32::from(numerator) / f32::from(denominator)))
}

impl Delay {
    pub(crate) fn combs(&self) -> usize {
        if self.reverb == Reverb::Off { 1 } else { LEFT_REVERB.len() }
    }

    /// The length of one of its combs.
    #[inline]
    pub(crate) fn frames(&self, comb: usize, note: impl Into<f64>, bpm: f32) -> usize {
        match (self.reverb, self.sync) {
            (Reverb::Left, _) => LEFT_REVERB[comb],
            (Reverb::Right, _) => LEFT_REVERB[comb] + RIGHT_REVERB_EXTRA,
            (Reverb::Off, Sync::Note) => (1.0 / phase_step(false, 0.0, note, bpm)).round_ties_even() as usize,
            (Reverb::Off, Sync::Tempo) => (synced_frames(self.time, bpm) as usize).min(LINE_FRAMES - 1),
            (Reverb::Off, Sync::Off) => (16 * usize::from(self.time)).max(1),
        }
    }

    pub(crate) fn most_frames(&self, comb: usize) -> usize {
        self.frames(comb, 0, SLOWEST_BPM)
    }

    pub(crate) fn fewest_frames(&self, comb: usize) -> usize {
        self.frames(comb, 127, FASTEST_BPM)
    }
}

impl Glitch {
    /// The length of its first slice.
    pub(crate) fn slice_frames(&self, bpm: f32) -> f32 {
        (synced_frames(self.time, bpm) / 4.0).trunc().min((LINE_FRAMES - 1) as f32)
    }
}
