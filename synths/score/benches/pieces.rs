//! Times the shipped pieces with every control moving, and shows how a render scales with its length.
//! An argument picks pieces by name, or is the whole path of a score to time.

use std::hint::black_box;

use imago_catalog::{Catalogue, SCORE, factory_presets};
use imago_core::{Preset, Setup};
use imago_score::Score;
use imago_testkit::{Rig, cpu, heap};

#[global_allocator]
static ALLOCATOR: heap::Counting = heap::Counting;

const RATE_HZ: usize = 48_000;
const BLOCK_FRAMES: usize = 256;
const SECONDS: usize = 30;
const RUNS: usize = 5;
const BOSS: &str = "Boss Fight";
/// Times real time.
const BOSS_TARGET: f64 = 100.0;

fn score(preset: &Preset) -> &Score {
    preset.attachment.as_ref().and_then(|attachment| attachment.get()).expect("a piece has a score")
}

/// As a game would: every 30 s each control sweeps up and down, and those that return fire every 5 s.
fn render(preset: &Preset, seconds: usize) -> Rig {
    let mut rig = Rig::new(&SCORE, "trigger=free");
    rig.load(preset);
    let [mut left, mut right] = [[0.0; BLOCK_FRAMES]; 2];
    for frame in (0..seconds * RATE_HZ).step_by(BLOCK_FRAMES) {
        for (slot, control) in score(preset).piece().controls.iter().enumerate() {
            let phase = (frame as f64 / (SECONDS * RATE_HZ) as f64 + 0.3 * slot as f64).fract() as f32;
            match control.return_s {
                None => rig.instrument.set(slot, 1.0 - (2.0 * phase - 1.0).abs()),
                Some(_) if (frame + slot * RATE_HZ) % (5 * RATE_HZ) < BLOCK_FRAMES => {
                    rig.instrument.set(slot, 1.0)
                }
                Some(_) => {}
            }
        }
        rig.instrument.process(&mut left, &mut right);
        black_box((&left, &right));
    }
    rig
}

fn median_seconds<T>(work: impl Fn() -> T) -> f64 {
    let mut times = [(); RUNS].map(|()| {
        let start = cpu::own_seconds();
        black_box(work());
        cpu::own_seconds() - start
    });
    times.sort_by(f64::total_cmp);
    times[RUNS / 2]
}

fn main() {
    let filter = std::env::args().skip(1).find(|argument| !argument.starts_with('-')).unwrap_or_default();
    let named =
        factory_presets(&SCORE).into_iter().filter(|it| format!("score {}", it.name).contains(&filter));
    let from_file = Score::open::<Catalogue>(filter.as_ref()).map(|score| score.preset());
    for preset in &named.chain(from_file).collect::<Vec<_>>() {
        let seconds = median_seconds(|| render(preset, SECONDS));
        let speed = SECONDS as f64 / seconds;
        let edit_s = median_seconds(|| {
            let edited = score(preset).edited(score(preset).text()).expect("it was read before");
            SCORE.prepare(Some(edited.attachment("")), Setup::new(RATE_HZ as f32))
        });
        println!(
            "score, {}: {seconds:.3} s for {SECONDS} s, {speed:.0} times real time; an edit takes {:.1} ms",
            preset.name,
            1e3 * edit_s
        );
        if preset.name == BOSS {
            println!("    target {BOSS_TARGET}: {}", if speed >= BOSS_TARGET { "met" } else { "MISSED" });
            let ratio = median_seconds(|| render(preset, 10 * SECONDS)) / seconds;
            let [short, long] =
                [SECONDS, 10 * SECONDS].map(|seconds| heap::usage(|| render(preset, seconds)).0.bytes_kept);
            println!(
                "    ten times as long: {ratio:.1} times the time; {long} bytes of heap against {short}"
            );
        }
    }
}
