//! `imago render`: checks everything that it can first, then streams the sound to its files.

mod input;
mod meter;
mod performance;
mod settings;
mod stems;
#[cfg(test)]
mod test_effect;
#[cfg(test)]
mod tests;

use std::io::{BufWriter, Write};
use std::path::PathBuf;

use anyhow::{Context, Result, anyhow, bail, ensure};
use imago_core::{Attachment, Descriptor, Instrument, Kind, Setup};
use imago_midi_file::{DEFAULT_BPM, Song};
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

use crate::args::RenderArgs;
use crate::limits::{MAX_LENGTH_S, MAX_TAIL_S, RATES_HZ};
use crate::output::{AudioWriter, Format, PendingFile, cannot_write, ensure_distinct, extension};
use crate::plot::Plot;
use crate::subject::Subject;
use crate::{interrupt, tell};
pub use input::Input;
pub use meter::Meter;
pub use performance::Performance;
use performance::Script;
pub use settings::{seeded_values, starting_values};
use stems::{Backlog, StemWriters};

pub const DEFAULT_RATE_HZ: u32 = 48_000;
const DEFAULT_LENGTH_S: f64 = 30.0;

pub fn run(subject: &Subject, args: &RenderArgs) -> Result<()> {
    let output_failure = || cannot_write(&args.output);
    let format = Format::choose(&args.output, args.bits)?;
    let stem_paths = stems::paths(subject, args)?;
    check_outputs(subject, args, &stem_paths)?;
    let mut performance = perform(subject, args)?;
    let (rate_hz, expected_frames) = (performance.script().rate_hz, performance.script().expected_frames());
    format.check_length(expected_frames, rate_hz).with_context(output_failure)?;
    performance.stems = vec![Backlog::new(performance.instrument().stems_latency_frames()); stem_paths.len()];

    interrupt::catch();
    let stem_files = stems::create(&stem_paths)?;
    let mut stem_writers = StemWriters::new(&stem_paths, &stem_files, format, rate_hz)?;
    let audio_file = PendingFile::create(&args.output)?;
    let plot_file = args.plot.as_deref().map(PendingFile::create).transpose()?;
    let mut writer = AudioWriter::new(audio_file.file(), format, rate_hz).with_context(output_failure)?;
    let mut plot = plot_file.as_ref().map(|_| Plot::new(rate_hz, expected_frames));
    let mut meter = Meter::new(rate_hz)?;
    let progress = progress_bar(subject.title(), expected_frames)?;
    while let Some([left, right]) = performance.next_block()? {
        interrupt::check()?;
        meter.push(left, right)?;
        writer.write(left, right).with_context(output_failure)?;
        if let Some(plot) = &mut plot {
            plot.push(left, right);
        }
        let frames = left.len();
        stem_writers.write(&mut performance.stems, frames)?;
        progress.inc(frames as u64);
    }
    drop(progress);

    let clipped_samples = writer.finish().with_context(output_failure)? + stem_writers.finish()?;
    let summary = meter.summary()?;
    if let Some(((plot, pending), path)) = plot.zip(plot_file.as_ref()).zip(args.plot.as_ref()) {
        let mut file = BufWriter::new(pending.file());
        let written = plot.write_png(&mut file, &subject.title(), &summary).and_then(|()| Ok(file.flush()?));
        written.with_context(|| cannot_write(path))?;
    }
    interrupt::check()?;
    // The sound goes last, so that no error can follow the replacing of an old one.
    plot_file.map(PendingFile::commit).transpose()?;
    stem_files.into_iter().try_for_each(PendingFile::commit)?;
    audio_file.commit()?;

    if performance.cut_the_tail() {
        tell(format_args!("warning: it still sounded {MAX_TAIL_S} s after the end; --seconds sets a length"));
    }
    if let Some(peak_db) = crate::check::overshoot_db(performance.instrument()) {
        tell(format_args!(
            "warning: it peaks at {peak_db:+.1} dBTP before the limiter; `imago check` tells where"
        ));
    }
    if clipped_samples > 0 {
        tell(format_args!(
            "warning: {clipped_samples} samples clipped; lower the level, or write a 32-bit WAV"
        ));
    }
    tell(format_args!("{}: {summary}", args.output.display()));
    Ok(())
}

/// The sound that the flags describe, ready to play. It takes no notice of those that name outputs.
pub fn perform(subject: &Subject, args: &RenderArgs) -> Result<Performance> {
    perform_through(subject, args, |instrument| instrument)
}

/// The same, by whatever `wrap` makes of the new instrument.
pub fn perform_through(
    subject: &Subject,
    args: &RenderArgs,
    wrap: impl FnOnce(Box<dyn Instrument>) -> Box<dyn Instrument>,
) -> Result<Performance> {
    let values = starting_values(subject, args)?;
    let script = script(subject, args)?;
    let attachment = sample(subject.instrument(), args)?.or(subject.preset.attachment.clone());
    let mut instrument =
        wrap(subject.instrument().create_with(attachment, Setup::new(script.rate_hz as f32)));
    values.into_iter().enumerate().for_each(|(index, value)| instrument.set(index, value));
    Ok(Performance::new(instrument, script, args.block))
}

/// The nearest frame.
fn frame_at(time_s: f64, rate_hz: u32) -> u64 {
    (time_s * f64::from(rate_hz)).round() as u64
}

fn check_outputs(subject: &Subject, args: &RenderArgs, stem_paths: &[PathBuf]) -> Result<()> {
    if let Some(plot) = &args.plot {
        ensure!(extension(plot) == "png", "{}: the plot's name must end in .png", plot.display());
    }
    let sources: Vec<_> =
        subject.preset.attachment.iter().flat_map(|it| it.content().source_files()).collect();
    for output in [&args.output].into_iter().chain(&args.plot).chain(stem_paths) {
        for input in
            [&subject.file, &args.midi, &args.input, &args.sample].into_iter().flatten().chain(&sources)
        {
            ensure_distinct(output, input)?;
        }
    }
    Ok(())
}

fn sample(instrument: &Descriptor, args: &RenderArgs) -> Result<Option<Attachment>> {
    let Some(path) = &args.sample else { return Ok(None) };
    let kind = instrument
        .attachment
        .filter(|kind| kind.presets.is_none())
        .with_context(|| format!("{} does not take --sample", instrument.name))?;
    Attachment::import(&kind, path).map(Some).map_err(|cause| anyhow!("{}: {cause}", path.display()))
}

fn script(subject: &Subject, args: &RenderArgs) -> Result<Script> {
    let instrument = subject.instrument();
    let mut input = match (instrument.kind, &args.input) {
        (Kind::Effect, Some(path)) => Some(Input::open(path)?),
        (Kind::Effect, None) => bail!("{} is an effect; give it audio with --input", instrument.name),
        (_, Some(_)) => bail!("--input is for effects, and {} is an instrument", instrument.name),
        (_, None) => None,
    };
    let inputs_rate_hz =
        input.as_ref().map(|input| input.rate_hz().clamp(*RATES_HZ.start(), *RATES_HZ.end()));
    let rate_hz = args.rate.or(inputs_rate_hz).unwrap_or(DEFAULT_RATE_HZ);
    if let Some(input) = &mut input {
        input.convert_to(rate_hz)?;
    }
    let song = match &args.midi {
        Some(path) => Song::load(path, args.bpm)?,
        None => Song::empty(args.bpm.unwrap_or(DEFAULT_BPM)),
    };
    let length_s = args.seconds.or((args.midi.is_none() && input.is_none()).then_some(DEFAULT_LENGTH_S));
    let exact_frames = args.frames.or(length_s.map(|length_s| frame_at(length_s, rate_hz)));
    ensure!(exact_frames != Some(0), "the length must be at least one frame");

    let automations = settings::automations(subject, &args.automate, rate_hz)?;
    let script = Script { rate_hz, song, automations, input, exact_frames };
    let is_within_limit = script.expected_frames() <= frame_at(MAX_LENGTH_S, rate_hz);
    ensure!(is_within_limit, "the length is over the limit of {} hours", MAX_LENGTH_S / 3600.0);
    Ok(script)
}

/// It is drawn only on a terminal, and wiped when dropped.
pub fn progress_bar(title: String, frames: u64) -> Result<ProgressBar> {
    let style = ProgressStyle::with_template("{msg} {wide_bar} {percent:>3}%, {eta} left ")?;
    Ok(ProgressBar::new(frames).with_style(style).with_message(title).with_finish(ProgressFinish::AndClear))
}
