//! Renders through an effect whose output is known to the bit.

use std::f32::consts::TAU;
use std::fs;

use clap::Parser;
use imago_audio_file::Decoder;
use imago_core::Preset;
use tempfile::TempDir;

use super::test_effect::{ECHO, ECHO_FRAMES};
use super::*;
use crate::args::Command;

fn tone(rate_hz: u32, frame: usize) -> [f32; 2] {
    let sample = (TAU * (1000.0 * frame as f64 / f64::from(rate_hz)).fract() as f32).sin();
    [0.5 * sample, -0.25 * sample]
}

/// A folder with a quarter of a second of the tone in `in.wav`.
fn folder_with_input(rate_hz: u32) -> TempDir {
    let folder = TempDir::new().unwrap();
    let file = fs::File::create(folder.path().join("in.wav")).unwrap();
    let mut writer = AudioWriter::new(&file, Format::FloatWav, rate_hz).unwrap();
    for [left, right] in (0..rate_hz as usize / 4).map(|frame| tone(rate_hz, frame)) {
        writer.write(&[left], &[right]).unwrap();
    }
    writer.finish().unwrap();
    folder
}

fn render(folder: &TempDir, output: &str, flags: &str) -> Result<(u32, Vec<[f32; 2]>)> {
    let words = ["imago", "render", "echo", "-o", output].into_iter().chain(flags.split_whitespace());
    let Command::Render(mut args) = Command::try_parse_from(words)? else { unreachable!() };
    args.output = folder.path().join(output);
    args.input = args.input.map(|name| folder.path().join(name));
    run(&Subject { preset: Preset::new(&ECHO, ""), file: None }, &args)?;
    let mut decoder = Decoder::open(&args.output)?;
    let mut frames = Vec::new();
    while let Some(chunk) = decoder.next_chunk()? {
        frames.extend(chunk);
    }
    Ok((decoder.rate_hz(), frames))
}

#[test]
fn an_effect_hears_the_input_at_its_rate_and_rings_on_at_every_block_size() {
    let folder = folder_with_input(24_000);
    for block in [7, 256, 6_000] {
        let flags = format!("--input in.wav --set dry=0 --set wet=1 --block {block}");
        let (rate_hz, frames) = render(&folder, "out.wav", &flags).unwrap();
        let mut expected = vec![[0.0; 2]; 6_000 + 30 * 24_000];
        (0..6_000).for_each(|frame| expected[ECHO_FRAMES + frame] = tone(24_000, frame));
        assert!(rate_hz == 24_000 && frames == expected, "block {block}");
    }
}

#[test]
fn an_input_at_another_rate_keeps_its_pitch_and_its_time() {
    for (from_hz, to_hz) in [(44_100, 48_000), (48_000, 44_100), (8_000, 96_000)] {
        let flags = format!("--input in.wav --rate {to_hz} --seconds 0.5");
        let (_, frames) = render(&folder_with_input(from_hz), "out.wav", &flags).unwrap();
        let end = to_hz as usize / 4;
        let error = |frame: usize| (frames[frame][0] - tone(to_hz, frame)[0]).abs();
        let worst = (end / 10..end * 9 / 10).map(error).fold(0.0, f32::max);
        assert!(worst < 1e-4, "{from_hz} to {to_hz} Hz is off by {worst}");
        assert_eq!(frames.iter().rposition(|frame| frame[0] != 0.0), Some(end - 1));
    }
}

#[test]
fn an_effect_needs_a_whole_input_that_is_not_its_output() {
    let folder = folder_with_input(48_000);
    let whole = fs::read(folder.path().join("in.wav")).unwrap();
    fs::write(folder.path().join("cut.wav"), &whole[..50_000]).unwrap();
    for (flags, cause) in [
        ("", "give it audio with --input"),
        ("--input ./in.wav", "is also an input"),
        ("--input cut.wav", "cut.wav: the file is cut off"),
    ] {
        let error = format!("{:#}", render(&folder, "in.wav", flags).unwrap_err());
        assert!(error.contains(cause), "{error}");
        assert_eq!(fs::read(folder.path().join("in.wav")).unwrap(), whole);
        assert_eq!(fs::read_dir(&folder).unwrap().count(), 2);
    }
}
