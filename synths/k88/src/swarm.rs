//! One voice's note clock in the swarm: which notes it plays, and the window over each.

use imago_core::Dice;
use imago_dsp::hann;

use crate::K88Params;
use crate::params::FASTEST_NOTES_HZ;

const MOST_JITTER: f32 = 0.75;
const ATTENUATION_DB_AN_OCTAVE: f32 = 9.0;
/// A skewed window's steep side is no quicker than this.
const SHORTEST_EDGE_S: f32 = 0.008;

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct SwarmNote {
    /// From 0 to 1 over the note.
    phase: f64,
    /// Its length, in the clock's mean periods.
    length: f64,
    /// One over that, to spare a division at every stop.
    speed: f64,
    /// A key's first note skips its rise, so that the key sounds at once.
    is_first: bool,
    /// Above the root.
    pub(crate) semitones: i32,
    /// Zero for a rest.
    pub(crate) level: f32,
    /// Where it takes its grain within the scatter, from 0 to 1.
    pub(crate) scatter: f64,
}

impl SwarmNote {
    /// A note that began `periods` of the clock ago. It rolls the same dice whatever the settings.
    pub(crate) fn roll(params: &K88Params, dice: &mut Dice, periods: f64, is_first: bool) -> Self {
        let degrees = params.degrees();
        let sounds = dice.roll(params.note_chance) && !degrees.is_empty();
        let semitones = params.scale.degree(degrees.start + dice.below(degrees.len() as u32) as i32);
        let octaves = (semitones - params.scale.degree(degrees.start)) as f32 / 12.0;
        let level = 10_f32.powf(-params.pitch_attenuation * ATTENUATION_DB_AN_OCTAVE * octaves / 20.0);
        // No note is shorter than those of the highest rate.
        let jitter = (MOST_JITTER * params.note_jitter).min(1.0 - params.note_freq / FASTEST_NOTES_HZ);
        let length = f64::from(1.0 + jitter * dice.bipolar());
        let (level, scatter) = (if sounds { level } else { 0.0 }, dice.unit().into());
        Self {
            phase: (periods / length).fract(),
            length,
            speed: length.recip(),
            is_first,
            semitones,
            level,
            scatter,
        }
    }

    /// How many periods of the clock ago it ended, if it has.
    #[inline]
    pub(crate) fn overrun(&self) -> Option<f64> {
        (self.phase >= 1.0).then_some((self.phase - 1.0) * self.length)
    }

    #[inline]
    pub(crate) fn advance(&mut self, params: &K88Params, seconds: f64) {
        self.phase += seconds * f64::from(params.note_freq) * self.speed;
    }

    /// The time since it began.
    pub(crate) fn age_s(&self, params: &K88Params) -> f64 {
        self.phase * self.length / f64::from(params.note_freq)
    }

    /// The time from its start to its loudest moment.
    pub(crate) fn peak_s(&self, params: &K88Params) -> f64 {
        let edge = f64::from(steep_edge(params));
        let peak = if params.note_skew > 0.0 { 1.0 - edge } else { edge };
        if self.is_first { 0.0 } else { peak * self.length / f64::from(params.note_freq) }
    }

    /// Its window, which is Hann's unless skewed.
    #[inline(always)]
    pub(crate) fn window(&self, params: &K88Params) -> f32 {
        let (phase, skew) = (self.phase.min(1.0) as f32, params.note_skew);
        if skew == 0.0 {
            return if self.is_first && phase < 0.5 { 1.0 } else { hann(phase) };
        }
        let (from_steep_end, edge) = (if skew > 0.0 { 1.0 - phase } else { phase }, steep_edge(params));
        if self.is_first && (from_steep_end < edge) == (skew < 0.0) {
            1.0
        } else if from_steep_end < edge {
            hann(0.5 * from_steep_end / edge)
        } else {
            let gone = (from_steep_end - edge) / (1.0 - edge);
            let sag = 1.0 - skew.abs() * gone;
            hann(0.5 + 0.5 * gone) * sag * sag
        }
    }
}

/// The part of a note that its window's steeper side takes.
#[inline]
fn steep_edge(params: &K88Params) -> f32 {
    let lean = 1.0 - params.note_skew.abs();
    (0.5 * lean * lean).max(SHORTEST_EDGE_S * params.note_freq).min(0.5)
}
