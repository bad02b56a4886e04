//! Memory: how much an instance takes, and that the audio thread asks for none.

use std::fs;

use crate::support::audio::RATE_HZ;
use crate::support::bundle::plugins;
use crate::support::clap::Instance;
use crate::support::heap::calls_during;
use crate::support::process::alone;
use crate::support::script::{Action, KEY_DOWN};

fn resident_bytes() -> usize {
    let status = fs::read_to_string("/proc/self/smaps_rollup").unwrap();
    let line = status.lines().find_map(|line| line.strip_prefix("Rss:")).unwrap();
    1024 * line.trim_end_matches("kB").trim().parse::<usize>().unwrap()
}

#[test]
fn a_playing_instance_is_small() {
    const INSTANCES: usize = 50;
    let Some(plugin) = alone::plugin() else { return alone::rerun(&[]) };
    let chord: Vec<_> = (48..64).map(|key| (0, Action::Midi([0x90, key, 100]))).collect();
    let start = || {
        let mut instance = Instance::new(plugin);
        let mut processor = instance.activate(RATE_HZ);
        processor.play(&chord, RATE_HZ);
        (instance, processor)
    };
    // The first brings in the library and whatever all instances share.
    let mut playing = vec![start()];
    let before = resident_bytes();
    playing.extend((0..INSTANCES).map(|_| start()));
    let bytes_each = (resident_bytes() - before) / INSTANCES;
    println!("{} kB an instance", bytes_each / 1000);
    // Stack holds a tempo delay of 256 KiB for each of its 36 voices.
    let limit = if plugin.descriptor.id == "stack" { 12_000_000 } else { 5_000_000 };
    assert!((1000..limit).contains(&bytes_each));
    for (mut instance, processor) in playing {
        instance.deactivate(processor);
    }
}

#[test]
fn the_audio_thread_leaves_the_heap_alone() {
    for plugin in plugins() {
        let mut instance = Instance::new(plugin);
        let (calls, _) = calls_during(|| instance.load(&[2, 0, 0, 0, 0, 0, 0, 0, b'{', b'}']));
        assert!(calls > 0, "the count does not see into the library");

        let mut processor = instance.activate(RATE_HZ);
        for (name, values) in plugin.presets() {
            assert!(instance.load(&Instance::with_values(plugin, &values).save()));
            // As many as Ardour sends at once.
            for count in 0..2080 {
                processor.queue(0, Action::Midi([0xB0 | (count % 16) as u8, (count / 16 % 128) as u8, 0]));
            }
            for (index, param) in plugin.descriptor.params.iter().enumerate() {
                processor.queue(index, Action::Midi([0x90, 30 + index as u8 % 60, 100]));
                processor.queue(index, Action::Set(index, param.denormalize(0.7)));
            }
            processor.queue(900, KEY_DOWN);
            let (calls, ()) = calls_during(|| {
                for _ in 0..20 {
                    processor.process(1000);
                }
                processor.clap.reset();
            });
            assert_eq!(calls, 0, "{name}");
        }
        instance.deactivate(processor);
    }
}
