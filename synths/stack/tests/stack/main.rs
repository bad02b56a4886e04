//! Stack against 4klang's own audio, against its interpreter, and against bad files.

mod agreement;
mod demo;
mod edits;
mod export;
mod factory;
mod files;
mod handover;
mod instrument;
mod macros;
mod original;
mod panel;
mod poly;
mod random;
mod songs;
mod units;

use imago_dsp::simd::Level;
use imago_stack::model::{Bank, Program};
use imago_stack::{Document, Interpreter, Machine};
use imago_testkit::Rig;
use songs::{Cue, Song, play};

fn compiled(bank: &Bank, song: &[(usize, Cue)], frames: usize) -> Vec<f32> {
    play(&mut Machine::new(bank, Level::new()).unwrap(), song, frames, || 4096)
}

fn interpreted(bank: &Bank, song: &[(usize, Cue)], frames: usize) -> Vec<f32> {
    play(&mut Interpreter::new(bank), song, frames, || 4096)
}

/// Units such as `envelope attack=0; output`, in the TOML form's words.
fn program(units: &str) -> Program {
    let table = |unit: &str| {
        let mut words = unit.split_whitespace();
        let kind = words.next().unwrap();
        format!("{{ unit = '{kind}', {} }},", words.map(|field| format!("{field}, ")).collect::<String>())
    };
    let text = format!(
        "version = 1\ninstrument = 'stack'\nunits = [{}]",
        units.split(';').map(table).collect::<String>()
    );
    Document::from_toml(&text).unwrap().bank.instruments[0].program.clone()
}

/// These programs on the first channels, and a global program that only passes them on.
fn bank(programs: &[&str]) -> Bank {
    let mut bank = Bank { global: program("accumulate; output gain=128"), ..Bank::default() };
    bank.instruments
        .iter_mut()
        .zip(programs)
        .for_each(|(instrument, units)| instrument.program = program(units));
    bank
}

/// A sine that starts and ends within two milliseconds.
const ORGAN: &str =
    "envelope attack=32 sustain=128 release=32; oscillator colour=128 gain=32; arithmetic; panning; output";

/// Stack at 4klang's own rate, where nothing is resampled.
fn playing(document: &Document, settings: &str) -> Rig {
    let mut rig =
        Rig::with_setup(&imago_stack::STACK, imago_core::Setup::new(imago_stack::RATE_HZ), settings);
    rig.attach(Some(document.clone().attachment("test")));
    rig
}

fn document(programs: &[&str]) -> Document {
    Document::new(bank(programs))
}
