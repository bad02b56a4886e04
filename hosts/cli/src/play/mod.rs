//! `imago play`: what `render` would write, live, under the keyboard and following its files.

mod deck;
mod display;
pub mod keys;
mod knobs;
mod session;
#[cfg(unix)]
pub mod terminal;
mod watch;

use std::path::PathBuf;
use std::time::Duration;

use anyhow::{Result, ensure};
use clap::Args;
use imago_core::Kind;
use imago_device::Device;

use crate::args::{RenderArgs, count, within};
use crate::limits::{MAX_LENGTH_S, RATES_HZ, TEMPOS_BPM};
use crate::subject::Subject;
use crate::{interrupt, render, tell};
use deck::Order;
use display::Display;
use keys::Key;
use session::Session;

/// Long enough for a thread of ordinary priority, and short enough to feel at once on a key.
const LATENCY: Duration = Duration::from_millis(60);
const FRAME: Duration = Duration::from_millis(25);
/// After a stop, a device that has not taken the fade within this many frames is left behind.
const PATIENCE_FRAMES: u32 = 80;

#[derive(Args)]
pub struct PlayArgs {
    /// An id from `imago list`, a preset or score file, or a .4ki or .4kp or their TOML form
    what: PathBuf,
    /// Start from a factory or user preset instead of the defaults
    #[arg(long, value_name = "NAME")]
    preset: Option<String>,
    /// Set a parameter or a score's control, such as cutoff=800 (repeatable)
    #[arg(long, value_name = "ID=VALUE")]
    set: Vec<String>,
    /// Move one along straight lines between points, T in seconds (repeatable)
    #[arg(long, value_name = "ID=T:V,T:V,...")]
    automate: Vec<String>,
    /// Play a MIDI file's notes, controllers and tempo map
    #[arg(long, value_name = "FILE")]
    midi: Option<PathBuf>,
    /// Your own audio for K88 to play in place of its bank
    #[arg(long, value_name = "FILE")]
    sample: Option<PathBuf>,
    /// Stop after this long [default: the MIDI file and its tail, else until you quit]
    #[arg(long, value_name = "S", value_parser = within(0.0..=MAX_LENGTH_S, "a number"))]
    seconds: Option<f64>,
    /// The sample rate [default: 48000 on Linux, else the device's]
    #[arg(long, value_name = "HZ", value_parser = within(RATES_HZ, "a whole number"))]
    rate: Option<u32>,
    /// The tempo, which replaces a MIDI file's [default: the file's, else 120]
    #[arg(long, value_parser = within(TEMPOS_BPM, "a number"))]
    bpm: Option<f64>,
    /// The seed of all chance; 0 differs on every run [default: a score's own, else 1]
    #[arg(long, value_name = "N", value_parser = count)]
    seed: Option<u64>,
    /// The sound device [default: the system's]
    #[arg(long, value_name = "NAME")]
    device: Option<String>,
}

pub fn run(args: PlayArgs) -> Result<()> {
    let PlayArgs { what, preset, set, automate, midi, sample, seconds, rate, bpm, seed, device } = args;
    let seconds = seconds.or(midi.is_none().then_some(MAX_LENGTH_S));
    let (block, rest) = (deck::BLOCK_FRAMES, RenderArgs::default());
    let mut args =
        RenderArgs { what, preset, set, automate, midi, sample, seconds, rate, bpm, seed, block, ..rest };
    let subject = find(&args)?;
    // A mistake in the command comes before one in the device.
    render::starting_values(&subject, &args)?;
    let device = Device::open(device.as_deref(), rate, LATENCY)?;
    args.rate = Some(device.rate_hz());
    let (mut session, deck) = Session::start(subject, args)?;

    interrupt::catch();
    #[cfg(unix)]
    let _restores_on_drop = terminal::KeyMode::enter();
    let keys = keys::listen();
    let mut display = Display::new(&session)?;
    let mut stream = device.play(deck)?;
    let mut frames_since_stop = None;
    while !session.remote.is_over() {
        stream.check()?;
        let mut wants_stop = interrupt::check().is_err();
        for key in keys.try_iter() {
            match key {
                Key::Letter('q') => wants_stop = true,
                Key::Letter('r') => display.reload(&mut session, &[]),
                key => session.press(key).into_iter().for_each(|news| display.log(&news)),
            }
        }
        let saved = session.watch.saved();
        if !saved.is_empty() {
            display.reload(&mut session, &saved);
        }
        match &mut frames_since_stop {
            Some(PATIENCE_FRAMES) => break,
            Some(frames) => *frames += 1,
            None if wants_stop => {
                session.remote.send(Order::Stop);
                frames_since_stop = Some(0);
            }
            None => {}
        }
        session.remote.exchange();
        session.monitor.update();
        display.draw(&session);
        std::thread::sleep(FRAME);
    }
    drop(display);
    if let Some(flags) = session.flags() {
        tell(format_args!("To come back to these settings, add: {flags}"));
    }
    if session.remote.is_over() { stream.finish() } else { Ok(()) }
}

fn find(args: &RenderArgs) -> Result<Subject> {
    let subject = Subject::find(&args.what, args.preset.as_deref())?;
    let instrument = subject.instrument();
    let name = instrument.name;
    ensure!(instrument.kind == Kind::Instrument, "{name} is an effect; `imago render` takes its --input");
    Ok(subject)
}
