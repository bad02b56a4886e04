//! The whole song as numbers: tracks cut into shared patterns, with the programs that play them.

use super::notes::{OFF, Track};
use super::programs::Programs;
use super::{Options, Size, size};
use crate::tuning::RATE_HZ;

/// A byte names a pattern.
const MOST_PATTERNS: usize = 256;

pub(super) struct Tables {
    /// Each different pattern once. The first is silent.
    pub patterns: Vec<Vec<u8>>,
    /// For each instrument, the patterns that it plays. All are equally long.
    pub lists: Vec<Vec<u8>>,
    pub programs: Programs,
    pub bpm: f64,
    tick_frames: usize,
}

impl Tables {
    pub fn new(tracks: &[Track], programs: Programs, bpm: f64, options: &Options) -> Result<Self, String> {
        let (pattern_ticks, per_beat) = (options.pattern_ticks, options.ticks_per_beat as f64);
        let least_ticks = (options.least_beats * per_beat).round() as usize;
        let ticks = tracks.iter().map(|track| track.ticks.len()).fold(least_ticks, usize::max);

        let mut patterns = vec![vec![OFF; pattern_ticks]];
        let mut lists = Vec::new();
        for track in tracks {
            let mut row = track.ticks.clone();
            row.resize(ticks.next_multiple_of(pattern_ticks), OFF);
            lists.push(
                row.chunks(pattern_ticks)
                    .map(|pattern| share(&mut patterns, pattern))
                    .collect::<Result<_, _>>()?,
            );
        }
        let tick_frames = (60.0 * f64::from(RATE_HZ) / (bpm * per_beat)) as usize;
        Ok(Self { patterns, lists, programs, bpm, tick_frames })
    }

    /// What the include file and the header both define.
    pub fn constants(&self) -> [(&'static str, String); 9] {
        [
            ("SAMPLE_RATE", RATE_HZ.to_string()),
            ("BPM", format!("{:.6}", self.bpm)),
            ("MAX_INSTRUMENTS", self.lists.len().to_string()),
            ("MAX_PATTERNS", self.lists[0].len().to_string()),
            ("PATTERN_SIZE_SHIFT", self.patterns[0].len().ilog2().to_string()),
            ("PATTERN_SIZE", self.patterns[0].len().to_string()),
            ("MAX_TICKS", self.ticks().to_string()),
            ("SAMPLES_PER_TICK", self.tick_frames.to_string()),
            ("MAX_SAMPLES", (self.ticks() * self.tick_frames).to_string()),
        ]
    }

    fn ticks(&self) -> usize {
        self.lists[0].len() * self.patterns[0].len()
    }

    pub fn length_s(&self) -> f64 {
        (self.ticks() * self.tick_frames) as f64 / f64::from(RATE_HZ)
    }

    pub fn sizes(&self) -> [(&'static str, Size); 5] {
        const NAMES: [&str; 5] = ["patterns", "pattern lists", "commands", "values", "delay times"];
        let [commands, values, times] = self.programs.streams();
        let sizes = size::estimate([self.patterns.concat(), self.lists.concat(), commands, values, times]);
        std::array::from_fn(|index| (NAMES[index], sizes[index]))
    }
}

/// The number of a pattern, which is added if it is new.
fn share(patterns: &mut Vec<Vec<u8>>, pattern: &[u8]) -> Result<u8, String> {
    let number = patterns.iter().position(|known| known == pattern).unwrap_or_else(|| {
        patterns.push(pattern.to_vec());
        patterns.len() - 1
    });
    u8::try_from(number).map_err(|_| {
        format!(
            "the song has over {MOST_PATTERNS} different patterns; try another pattern size, or repeat more"
        )
    })
}
