//! `imago vocode`: streams an audio file through the MIDI Vocoder, and its notes to a MIDI file.

use std::io::BufWriter;
use std::path::Path;

use anyhow::{Context, Result, ensure};
use imago_core::{Instrument, SentNote, Setup, Transport};

use crate::args::VocodeArgs;
use crate::limits::{MAX_LENGTH_S, RATES_HZ};
use crate::note_writer::NoteWriter;
use crate::output::{PendingFile, cannot_write, ensure_distinct, extension};
use crate::render::{Input, progress_bar, seeded_values};
use crate::subject::Subject;
use crate::{interrupt, tell};

const BLOCK_FRAMES: usize = 4096;

pub fn run(args: &VocodeArgs) -> Result<()> {
    let (output, output_failure) = (&args.output, || cannot_write(&args.output));
    let is_midi = matches!(extension(output).as_str(), "mid" | "midi");
    ensure!(is_midi, "{}: the name must end in .mid; `imago render vocoder` writes sound", output.display());
    ensure_distinct(output, &args.input)?;
    let subject = Subject::find(Path::new("vocoder"), args.preset.as_deref())?;
    let mut input = Input::open(&args.input)?;
    let rate_hz = input.rate_hz().clamp(*RATES_HZ.start(), *RATES_HZ.end());
    input.convert_to(rate_hz)?;
    let mut vocoder = start(&subject, args, rate_hz)?;

    interrupt::catch();
    let file = PendingFile::create(output)?;
    let mut writer = NoteWriter::new(BufWriter::new(file.file())).with_context(output_failure)?;
    let seconds = |frame: usize| frame as f64 / f64::from(rate_hz);
    let progress =
        progress_bar(subject.title(), (input.stated_length_s().unwrap_or(0.0) * f64::from(rate_hz)) as u64)?;
    let (mut left, mut right) = (vec![0.0; BLOCK_FRAMES], vec![0.0; BLOCK_FRAMES]);
    let (mut done, mut note_count, mut notes) = (0, 0, Vec::<(usize, SentNote)>::new());
    loop {
        interrupt::check()?;
        ensure!(
            seconds(done) <= MAX_LENGTH_S,
            "the input is longer than the limit of {} hours",
            MAX_LENGTH_S / 3600.0
        );
        let frames = input.read(&mut left, &mut right)?;
        if frames == 0 {
            // Stopping ends every note, at the next frame.
            vocoder.set_transport(Transport::default());
        }
        let piece = ..frames.max(1);
        vocoder.process_sending(&mut left[piece], &mut right[piece], &mut |frame, note| {
            notes.push((frame, note))
        });
        for (frame, note) in notes.drain(..) {
            note_count += usize::from(note.velocity > 0.0);
            writer.write(seconds(done + frame), note).with_context(output_failure)?;
        }
        if frames == 0 {
            break;
        }
        done += frames;
        progress.inc(frames as u64);
    }
    drop(progress);
    writer.finish(seconds(done)).with_context(output_failure)?;
    file.commit()?;
    if note_count == 0 {
        tell("warning: no note was sent; raise `gain` or `note_chance`, or lower `threshold`");
    }
    tell(format_args!("{}: {:.2} s, {note_count} notes", output.display(), seconds(done)));
    Ok(())
}

fn start(subject: &Subject, args: &VocodeArgs, rate_hz: u32) -> Result<Box<dyn Instrument>> {
    let mut vocoder = subject.instrument().create(Setup::new(rate_hz as f32));
    // Nobody hears the sines, and they change no note.
    let settings = [&args.set[..], &["monitor=off".into()]].concat();
    let values = seeded_values(subject, subject.preset.values.clone(), args.seed, &settings)?;
    values.into_iter().enumerate().for_each(|(index, value)| vocoder.set(index, value));
    vocoder.set_transport(Transport { playing: true, ..Transport::default() });
    Ok(vocoder)
}
