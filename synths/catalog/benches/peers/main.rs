//! Times each workload beside its peer, in one run. An argument picks the workloads whose name contains it.

mod peer;
mod polyphony;
mod workloads;

use std::hint::black_box;
use std::sync::LazyLock;
use std::time::Instant;

use imago_core::{Dice, Instrument, Kind};
use imago_dsp::simd::levels;
use imago_testkit::cpu;
use workloads::{RATE_HZ, WORKLOADS, Workload};

const SECONDS: usize = 30;
const RUNS: usize = 5;

/// What an effect hears. Its length is a multiple of every block's.
static NOISE: LazyLock<Vec<f32>> = LazyLock::new(|| {
    let mut dice = Dice::new(1, 0);
    (0..1 << 14).map(|_| dice.bipolar()).collect()
});

fn feed(block: usize, left: &mut [f32], right: &mut [f32]) {
    left.copy_from_slice(&NOISE[block * left.len() % NOISE.len()..][..right.len()]);
    right.copy_from_slice(left);
}

fn median(mut values: Vec<f64>) -> Option<f64> {
    values.sort_by(f64::total_cmp);
    values.get(values.len() / 2).copied()
}

/// The CPU time of the workload, from creating the instance on, in blocks of 256 frames.
fn cpu_seconds(has_input: bool, create: impl FnOnce() -> Box<dyn Instrument>) -> f64 {
    let start = cpu::own_seconds();
    let mut instrument = create();
    let [mut left, mut right] = [[0.0; 256]; 2];
    for block in 0..SECONDS * RATE_HZ / left.len() {
        if has_input {
            feed(block, &mut left, &mut right);
        }
        instrument.process(&mut left, &mut right);
        black_box((&left, &right));
    }
    cpu::own_seconds() - start
}

/// The 99.9th percentile of a 64-frame block's time, over the mean. Every run plays the same sound, so a
/// block's quickest run shows its own cost without the system's interruptions.
fn spikiness(workload: &Workload) -> f64 {
    let [mut left, mut right] = [[0.0; 64]; 2];
    let mut times = vec![f64::INFINITY; SECONDS * RATE_HZ / left.len()];
    for _ in 0..3 {
        let mut instrument = workload.start(None);
        for (block, time) in times.iter_mut().enumerate() {
            feed(block, &mut left, &mut right);
            let start = Instant::now();
            instrument.process(&mut left, &mut right);
            *time = time.min(start.elapsed().as_secs_f64());
        }
    }
    times.sort_by(f64::total_cmp);
    times[times.len() * 999 / 1000] / (times.iter().sum::<f64>() / times.len() as f64)
}

fn report(workload: &Workload) {
    let peer = workload.peer.prepare();
    let (mut ours, mut theirs) = (Vec::new(), Vec::new());
    // In turns, so that both meet the same load on the machine.
    for _ in 0..RUNS {
        ours.push(cpu_seconds(workload.has_input(), || workload.start(None)));
        theirs.extend(peer.as_ref().ok().and_then(peer::Prepared::cpu_seconds));
    }
    let ours = median(ours).unwrap_or(f64::NAN);
    let comparison = match (median(theirs), peer) {
        (Some(theirs), _) => {
            let verdict = if theirs / ours >= workload.target { "met" } else { "MISSED" };
            format!(
                "peer {theirs:.3} s, {:.1} times as fast (target {}: {verdict})",
                theirs / ours,
                workload.target
            )
        }
        (None, Err(reason)) => format!("peer skipped: {reason}"),
        (None, Ok(_)) => "peer skipped: it failed".into(),
    };
    println!("{}: {ours:.4} s, {comparison}", workload.name);
    let by_level = levels().into_iter().map(|(name, level)| {
        format!("{name} {:.4} s", cpu_seconds(workload.has_input(), || workload.start(Some(level))))
    });
    println!("    {}", by_level.collect::<Vec<_>>().join(", "));
    println!("    99.9th percentile of a 64-frame block: {:.2} times the mean", spikiness(workload));
}

fn main() {
    let filter = std::env::args().skip(1).find(|argument| !argument.starts_with('-')).unwrap_or_default();
    println!("CPU time for {SECONDS} s at {RATE_HZ} Hz, the median of {RUNS} runs");
    WORKLOADS.iter().filter(|workload| workload.name.contains(&filter)).for_each(report);
    if "stack, polyphony".contains(&filter) {
        polyphony::report();
    }
    for descriptor in imago_catalog::ALL.iter().filter(|descriptor| descriptor.id.contains(&filter)) {
        let create = || descriptor.create(imago_core::Setup::new(RATE_HZ as f32));
        println!("{}, silent: {:.4} s", descriptor.id, cpu_seconds(false, create));
        if descriptor.kind == Kind::Effect {
            println!("{}, its defaults on noise: {:.4} s", descriptor.id, cpu_seconds(true, create));
        }
    }
}
