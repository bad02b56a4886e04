//! `imago export`: a bank and a MIDI file as the source of a 4klang song.

use std::io::Write;
use std::path::PathBuf;

use anyhow::{Context, Error, Result, ensure};
use clap::Args;
use imago_core::Attachment;
use imago_midi_file::Song;
use imago_stack::export::{self, Export, Options, Size};
use imago_stack::{Document, STACK, TapeNote};

use crate::args::within;
use crate::convert::read_patch;
use crate::limits::TEMPOS_BPM;
use crate::output::{PendingFile, cannot_write, ensure_distinct, extension};
use crate::{interrupt, print, tell};

/// 4klang takes this controller for a note-off.
const MONO_ON: u8 = 126;
/// How far 4klang is below concert pitch.
const OCTAVE: u8 = 12;

#[derive(Args)]
pub struct ExportArgs {
    /// A .4kp or .4ki, or their TOML form
    bank: PathBuf,
    /// The song: channel 1 plays instrument 0, and so on
    #[arg(long, value_name = "FILE")]
    midi: PathBuf,
    /// The include file to write; the C header goes beside it, ending in .h
    #[arg(short, long, value_name = "OUT")]
    output: PathBuf,
    /// The tempo, which replaces the MIDI file's [default: the file's at its first note]
    #[arg(long, value_parser = within(TEMPOS_BPM, "a number"))]
    bpm: Option<f64>,
    /// The grid; at 4 a tick is a sixteenth note
    #[arg(long, value_name = "N", default_value_t = Options::default().ticks_per_beat)]
    ticks_per_beat: usize,
    /// The ticks of a pattern: a power of two from 4 to 256
    #[arg(long, value_name = "N", default_value_t = Options::default().pattern_ticks)]
    pattern_size: usize,
    /// What the player renders: 16-bit integers or 32-bit floats
    #[arg(long, default_value = "32", value_parser = ["16", "32"])]
    bits: String,
    /// Take the notes as poly mode does: all for the chosen instrument, an octave up
    #[arg(long)]
    poly: bool,
    /// Have the player log each voice's envelope and note, for visuals
    #[arg(long)]
    log_voices: bool,
}

pub fn run(args: &ExportArgs) -> Result<()> {
    let paths = [args.output.clone(), args.output.with_extension("h")];
    ensure!(
        extension(&args.output) != "h",
        "the header takes the name {}; end -o in .inc",
        paths[1].display()
    );
    for path in &paths {
        ensure_distinct(path, &args.bank)?;
        ensure_distinct(path, &args.midi)?;
    }
    let preset = read_patch(&args.bank)?;
    let document: &Document =
        preset.attachment.as_ref().and_then(Attachment::get).context("it holds no bank")?;
    let value = |id: &str| STACK.index_of(id).map_or(0.0, |index| preset.values[index]);
    let song = Song::load(&args.midi, args.bpm)?;
    let mut problems = Vec::new();
    let mut notes = tape(&song, &mut problems);
    if args.poly {
        for note in &mut notes {
            (note.channel, note.key) = (document.chosen as u8, note.key.saturating_add(OCTAVE));
        }
    } else if STACK.index_of("mode").is_some_and(|mode| preset.values[mode] == STACK.defaults()[mode]) {
        problems.push(
            "the bank is in poly mode, and the player is an octave lower; --poly makes up for it".into(),
        );
    }
    let bpm = args.bpm.unwrap_or_else(|| tempo(&song, &notes, &mut problems));

    let mut options = Options::default();
    options.pattern_ticks = args.pattern_size;
    options.ticks_per_beat = args.ticks_per_beat;
    options.least_beats = song.beats_at(song.length_s);
    options.macros = std::array::from_fn(|index| value(&format!("macro_{}", index + 1)));
    options.is_16_bit = args.bits == "16";
    options.logs_voices = args.log_voices;
    let export = export::song(document, &notes, bpm, &options).map_err(Error::msg)?;

    // Both are whole before either takes its name.
    interrupt::catch();
    let files = [PendingFile::create(&paths[0])?, PendingFile::create(&paths[1])?];
    for ((pending, path), text) in files.iter().zip(&paths).zip([&export.include, &export.header]) {
        pending.file().write_all(text.as_bytes()).with_context(|| cannot_write(path))?;
    }
    interrupt::check()?;
    files.into_iter().try_for_each(PendingFile::commit)?;

    problems.iter().chain(&export.problems).for_each(|problem| tell(format_args!("warning: {problem}")));
    print(&report(&export, bpm))
}

fn tape(song: &Song, problems: &mut Vec<String>) -> Vec<TapeNote> {
    let (mut notes, mut others) = (Vec::new(), Vec::new());
    for &(time_s, [status, key, value]) in &song.messages {
        let (beats, channel) = (song.beats_at(time_s), status & 0x0f);
        match (status & 0xf0, key) {
            (0x80 | 0x90, _) => {
                notes.push(TapeNote { beats, channel, key, is_on: status >= 0x90 && value > 0 })
            }
            // No note has this key, so it releases whatever the channel plays.
            (0xb0, MONO_ON) => notes.push(TapeNote { beats, channel, key: u8::MAX, is_on: false }),
            _ => others.push(beats),
        }
    }
    if let Some(beats) = others.first() {
        let count = others.len();
        problems
            .push(format!("bends, pedals and other messages are left out ({count}, from beat {beats:.2})"));
    }
    notes
}

/// The tempo of the first note.
fn tempo(song: &Song, notes: &[TapeNote], problems: &mut Vec<String>) -> f64 {
    let first_beats = notes.iter().find(|note| note.is_on).map_or(0.0, |note| note.beats);
    let written = song.tempos.iter().rfind(|tempo| tempo.beats <= first_beats).unwrap_or(&song.tempos[0]).bpm;
    // A file holds whole microseconds a beat, so 140 comes back as 140.00014, which would shorten every tick.
    let typed = (written * 100.0).round() / 100.0;
    let bpm = if (60e6 / typed - 60e6 / written).abs() < 1.0 { typed } else { written };
    if let Some(other) = song.tempos.iter().find(|tempo| tempo.bpm != written) {
        problems.push(format!(
            "the player has no tempo changes, so all is at {bpm:.2} BPM (the file has {:.2} from beat {:.2})",
            other.bpm, other.beats
        ));
    }
    bpm
}

fn report(export: &Export, bpm: f64) -> String {
    let total = ("total", export.tables.iter().map(|&(_, size)| size).sum());
    let row = |(name, Size { raw, compressed })| format!("{name:14}{raw:>6}{compressed:>12}\n");
    let rows: String = export.tables.into_iter().chain([total]).map(row).collect();
    format!(
        "{:.1} s at {bpm:.2} BPM\n{:14}{:>6}{:>12}\n{rows}",
        export.length_s, "bytes", "raw", "compressed"
    )
}
