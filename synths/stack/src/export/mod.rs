//! A bank and its notes as the include file that 4klang's assembler player expects.
//!
//! `notes` and `programs` make the five tables, `features` chooses the player's switches, and `include` and
//! `header` write them down with the names in `interface`.

mod differences;
mod features;
mod header;
mod include;
mod interface;
mod macros;
mod notes;
mod programs;
mod size;
mod tables;

use std::iter::Sum;
use std::ops::RangeInclusive;

use crate::model::{Bank, GLOBAL, INSTRUMENTS, Instrument};
use crate::tuning::{FASTEST_BPM, SLOWEST_BPM};
use crate::{Document, MACROS, TapeNote};
use programs::Programs;
use tables::Tables;

/// The choices of an export. Start from the default.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Options {
    /// One of [`Self::PATTERN_TICKS`].
    pub pattern_ticks: usize,
    /// Within [`Self::TICKS_PER_BEAT`]. At 4 a tick is a sixteenth note.
    pub ticks_per_beat: usize,
    /// The song lasts at least this long, and until its last note has been released.
    pub least_beats: f64,
    /// Where the macros stand, from 0 to 1. That much of each is written into the bytes.
    pub macros: [f32; MACROS],
    /// The player renders 16-bit integers rather than floats.
    pub is_16_bit: bool,
    /// The player logs each voice's first envelope and its note, for visuals to follow.
    pub logs_voices: bool,
}

impl Options {
    pub const PATTERN_TICKS: [usize; 7] = [4, 8, 16, 32, 64, 128, 256];
    pub const TICKS_PER_BEAT: RangeInclusive<usize> = 1..=96;
}

impl Default for Options {
    fn default() -> Self {
        Self {
            pattern_ticks: 16,
            ticks_per_beat: 4,
            least_beats: 0.0,
            macros: [0.0; MACROS],
            is_16_bit: false,
            logs_voices: false,
        }
    }
}

/// The bytes that some data takes.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Size {
    pub raw: usize,
    /// An estimate of what a context-mixing packer such as Crinkler makes of it.
    pub compressed: usize,
}

impl Sum for Size {
    fn sum<I: Iterator<Item = Self>>(sizes: I) -> Self {
        sizes.fold(Self::default(), |a, b| Self {
            raw: a.raw + b.raw,
            compressed: a.compressed + b.compressed,
        })
    }
}

/// An exported song.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Export {
    /// The text of `4klang.inc`.
    pub include: String,
    /// The text of the C header that goes beside it.
    pub header: String,
    /// Each table's name and size.
    pub tables: [(&'static str, Size); 5],
    /// How long it plays.
    pub length_s: f64,
    /// A sentence on each thing that was left out or changed, or that the player will play differently.
    pub problems: Vec<String>,
}

/// Exports the instruments that `notes` play in classic mode, which is how the picture's tape holds them.
/// The error says why no song can be made at all.
pub fn song(document: &Document, notes: &[TapeNote], bpm: f64, options: &Options) -> Result<Export, String> {
    check(bpm, options)?;
    let mut problems = Vec::new();
    let mut tracks = notes::tracks(notes, bpm, options, &mut problems)?;
    if let Err(invalid) = document.bank.global.validate() {
        return Err(format!("the global program is invalid, so all would be silent: {invalid}"));
    }
    tracks.retain(|track| {
        let Err(invalid) = document.bank.program(track.instrument).validate() else { return true };
        problems.push(format!("instrument {} is invalid, and is left out: {invalid}", track.instrument));
        false
    });
    if tracks.is_empty() {
        let causes: String = problems.iter().map(|problem| format!("; {problem}")).collect();
        return Err(format!("there are no notes to export{causes}"));
    }

    let numbers: Vec<usize> = tracks.iter().map(|track| track.instrument).chain([GLOBAL]).collect();
    let bank = macros::freeze(document, &options.macros, &numbers, &mut problems);
    let programs = Programs::new(&bank, &numbers, bpm as f32, &mut problems);
    programs.check_limits()?;
    problems.extend(differences::find(&bank, &numbers, &tracks));
    let tables = Tables::new(&tracks, programs, bpm, options)?;
    Ok(Export {
        include: include::write(&tables, &bank, options),
        header: header::write(&tables, options),
        tables: tables.sizes(),
        length_s: tables.length_s(),
        problems,
    })
}

/// The commands, values and delay times of the global program and of each instrument that differs from a
/// fresh one. It takes a few milliseconds, so call it after an edit rather than in every frame.
pub fn bank_size(bank: &Bank) -> Size {
    let fresh = Instrument::default().program;
    let edited = (0..INSTRUMENTS).filter(|&number| *bank.program(number) != fresh);
    let mut numbers: Vec<usize> = edited.chain([GLOBAL]).collect();
    if numbers == [GLOBAL] {
        numbers.insert(0, 0);
    }
    let programs = Programs::new(bank, &numbers, 120.0, &mut Vec::new());
    size::estimate(programs.streams()).into_iter().sum()
}

fn check(bpm: f64, options: &Options) -> Result<(), String> {
    let Options { pattern_ticks, ticks_per_beat, .. } = options;
    if !(SLOWEST_BPM..=FASTEST_BPM).contains(&(bpm as f32)) {
        Err(format!("the tempo must be from {SLOWEST_BPM} to {FASTEST_BPM} BPM, not {bpm}"))
    } else if !Options::PATTERN_TICKS.contains(pattern_ticks) {
        Err(format!("a pattern's ticks must be one of {:?}, not {pattern_ticks}", Options::PATTERN_TICKS))
    } else if !Options::TICKS_PER_BEAT.contains(ticks_per_beat) {
        let (least, most) = Options::TICKS_PER_BEAT.into_inner();
        Err(format!("a beat must have from {least} to {most} ticks, not {ticks_per_beat}"))
    } else {
        Ok(())
    }
}
