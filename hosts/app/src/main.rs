//! The standalone app: every instrument in one window, between MIDI keyboards and the sound card.

#![windows_subsystem = "windows"]

mod rack;
mod settings;
mod window;

use std::time::Duration;

use anyhow::{Result, anyhow};
use clap::Parser;
use clap::builder::PossibleValuesParser;
use imago_core::{Descriptor, Kind, Setup};
use imago_device::{Device, Keyboards};
use nice_plug_egui::RepaintNotifier;
use parking_lot::Mutex;
use rtrb::RingBuffer;

use crate::rack::{Rack, Unit};
use crate::window::{Page, Studio};

const MOST_WAITING_EVENTS: usize = 4096;
/// With no sound card, presets can still be edited and saved.
const SILENT_RATE_HZ: u32 = 48_000;

/// Imago's instruments with no DAW, played from a MIDI keyboard
#[derive(Parser)]
#[command(name = "imago-app", version)]
struct Args {
    /// The instrument to start with
    #[arg(value_parser = PossibleValuesParser::new(instruments().map(|instrument| instrument.id)))]
    instrument: Option<String>,
    /// The sound device [default: the system's]
    #[arg(long, value_name = "NAME")]
    device: Option<String>,
    /// Listen only to keyboards with this in their name, or on Linux to a device's path [default: all]
    #[arg(long, value_name = "NAME")]
    midi: Option<String>,
    /// The sound device's buffer on Linux; raise it if the sound crackles
    #[arg(long, value_name = "MS", default_value_t = 20, value_parser = clap::value_parser!(u64).range(6..=500))]
    latency: u64,
}

fn instruments() -> impl Iterator<Item = &'static Descriptor> {
    imago_catalog::ALL.iter().copied().filter(|descriptor| descriptor.kind == Kind::Instrument)
}

fn main() -> Result<()> {
    let args = Args::parse();
    let first = instruments().position(|it| Some(it.id) == args.instrument.as_deref()).unwrap_or(0);
    let device = Device::open(args.device.as_deref(), None, Duration::from_millis(args.latency));
    let setup = Setup::new(device.as_ref().map_or(SILENT_RATE_HZ, Device::rate_hz) as f32);
    let (units, pages) = instruments()
        .map(|descriptor| {
            let (unit, settings, monitor) = Unit::new(descriptor, setup);
            (unit, Page::new(settings, monitor))
        })
        .unzip();

    let (waker, (sender, events)) = (RepaintNotifier::new(), RingBuffer::new(MOST_WAITING_EVENTS));
    let (sender, keyboards_waker) = (Mutex::new(sender), waker.clone());
    let send = move |event| _ = sender.lock().push(event);
    let keyboards = Keyboards::listen(args.midi, send, move || keyboards_waker.request_repaint());
    let rack = Rack::new(units, first, events, waker.clone());
    let choice = rack.choice();
    // It stays on this thread, which some systems insist on.
    let stream = device.and_then(|device| device.play(rack));
    let trouble = stream.as_ref().err().map(|error| format!("No sound: {error:#}"));
    trouble.iter().for_each(|trouble| eprintln!("{trouble}"));
    let studio = Studio { pages, choice, keyboards, trouble, zoom_percent: 100 };
    window::run(studio, waker).map_err(|cause| anyhow!("cannot open the window: {cause}"))
}
