//! The audio thread never allocates, frees, locks, waits or does I/O.

use std::fs;
use std::path::{Path, PathBuf};

use imago_core::monitor;
use imago_testkit::heap;

use crate::performance::Performance;
use crate::{assert_none, instruments, usual};

#[global_allocator]
static ALLOCATOR: heap::Counting = heap::Counting;

#[test]
fn playing_never_touches_the_heap() {
    assert_eq!(heap::usage(|| drop(std::hint::black_box(Box::new(1)))).0.calls, 2, "the count works");
    for descriptor in instruments() {
        let (mut probe, mut monitor) = monitor(descriptor);
        let mut instrument = descriptor.create(usual());
        for seed in 0..12 {
            let performance = Performance::new(descriptor, seed, 96_000);
            let (mut left, mut right) = (vec![0.0; performance.frames], vec![0.0; performance.frames]);
            let mut parcels = performance.parcels(instrument.as_ref());
            monitor.update();
            let (usage, ()) = heap::usage(|| {
                performance.play(instrument.as_mut(), &mut parcels, &mut left, &mut right, || 256);
                probe.observe(instrument.as_ref(), &left, &right);
                instrument.reset();
            });
            assert_eq!(usage.calls, 0, "{}, performance {seed}", descriptor.id);
        }
    }
}

fn sources(folder: &Path) -> Vec<PathBuf> {
    let entries = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    entries.flat_map(|path| if path.is_dir() { sources(&path) } else { vec![path] }).collect()
}

/// A lock that nobody contends leaves no trace at run time, so this reads the source.
#[test]
fn no_engine_has_the_means_to_lock_wait_or_do_io() {
    const MEANS: [&str; 12] = [
        "Mutex",
        "RwLock",
        "Condvar",
        "mpsc",
        "std::thread",
        "std::time",
        "std::fs",
        "std::net",
        "std::process",
        "println!",
        "print!",
        "dbg!",
    ];
    let synths = Path::new(env!("CARGO_MANIFEST_DIR")).join("..");
    let mut findings = Vec::new();
    for folder in instruments().map(|descriptor| descriptor.id).chain(["core", "../dsp"]) {
        for file in sources(&synths.join(folder).join("src")) {
            // Hosts read and write files through these, on their own threads.
            if ["core/src/file.rs", "score/src/edit/save.rs"].iter().any(|name| file.ends_with(name)) {
                continue;
            }
            let text = fs::read_to_string(&file).unwrap();
            let found = MEANS.iter().filter(|word| text.contains(*word));
            findings.extend(found.map(|word| format!("{} uses {word}", file.display())));
        }
    }
    assert_none(&findings);
}

#[test]
fn an_instance_is_small() {
    for descriptor in instruments() {
        // The first instance may set up what all of them share.
        let _first = descriptor.create(usual());
        let (usage, _second) = heap::usage(|| descriptor.create(usual()));
        // Stack holds a tempo delay of 256 KiB for each of its 36 voices.
        let limit = if descriptor.id == "stack" { 12_000_000 } else { 5_000_000 };
        println!("{}: {} KB", descriptor.id, usage.bytes_kept / 1000);
        assert!((1..limit).contains(&usage.bytes_kept), "{}", descriptor.id);
    }
}
