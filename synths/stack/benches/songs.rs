//! Times both engines on three real songs, in turns. An argument picks those whose name contains it.

#[path = "../tests/stack/songs.rs"]
mod songs;

use std::fs;
use std::hint::black_box;

use imago_dsp::simd::{Level, levels};
use imago_stack::{Classic, Interpreter, Machine, Patch, RATE_HZ};
use imago_testkit::cpu;

const SECONDS: f64 = 30.0;
const RUNS: usize = 5;
const SONGS: [(&str, f32); 3] = [("baghdad", 200.0), ("kevinspacy", 125.0), ("punqtured-sundowner", 125.0)];

/// CPU time from creating the engine on, in blocks of 256 frames.
fn seconds<E: Classic>(song: &songs::Song, create: impl Fn() -> E) -> f64 {
    let start = cpu::own_seconds();
    black_box(songs::play(&mut create(), song, (SECONDS * f64::from(RATE_HZ)) as usize, || 256));
    cpu::own_seconds() - start
}

fn median(mut values: [f64; RUNS]) -> f64 {
    values.sort_by(f64::total_cmp);
    values[RUNS / 2]
}

fn main() {
    let Some(folder) = songs::shared() else { return };
    let filter = std::env::args().skip(1).find(|argument| !argument.starts_with('-')).unwrap_or_default();
    for (name, bpm) in SONGS.into_iter().filter(|(name, _)| format!("stack, {name}").contains(&filter)) {
        let read = |path: String| fs::read(folder.join(path)).expect("a shared file");
        let bank = Patch::from_4klang(&read(format!("patches/{name}.4kp"))).expect("a bank").to_bank();
        let song = songs::song(&read(format!("midi/song_{name}.mid")), bpm);
        let compiled =
            |level| seconds(&song, || Machine::new(&bank, level).expect("a bank within the limits"));

        let runs = [(); RUNS].map(|()| (compiled(Level::new()), seconds(&song, || Interpreter::new(&bank))));
        let (ours, plain) = (median(runs.map(|run| run.0)), median(runs.map(|run| run.1)));
        println!(
            "stack, {name}: {ours:.3} s, {:.0} times real time (target 100); interpreter {plain:.3} s, {:.1} times as fast (target 4)",
            SECONDS / ours,
            plain / ours
        );
        let by_level = levels().into_iter().map(|(name, level)| format!("{name} {:.3} s", compiled(level)));
        println!("    {}", by_level.collect::<Vec<_>>().join(", "));
    }
}
