//! The scale map, from the keys that are sent.

use std::collections::BTreeSet;

use crate::{RATE_HZ, chord, keys_on, noise, vocoder};

fn key_for(key: u8, settings: &str) -> Option<u8> {
    let mut rig = vocoder(chord(&[key], 0.25, RATE_HZ), "peaks=on note_chance=1 threshold=-30 monitor=off");
    rig.set(settings).render(0.3);
    let keys = keys_on(&rig);
    assert!(keys.len() <= 1);
    keys.first().copied()
}

fn keys_of_noise(settings: &str) -> BTreeSet<u8> {
    let mut rig = vocoder(noise(), "note_chance=1 threshold=-80 monitor=off");
    rig.set(settings).render(0.3);
    keys_on(&rig)
}

#[test]
fn with_the_map_off_the_bands_are_64_keys_from_the_lowest() {
    assert_eq!(keys_of_noise("base_note=F map_0=-1"), (40..104).collect());
    assert_eq!(keys_of_noise("lowest_key=64"), (64..128).collect());
    assert_eq!(keys_of_noise("lowest_key=64 transpose=36"), (100..128).collect());
}

#[test]
fn each_ready_made_scale_sends_its_own_notes_on_the_base_note() {
    let added = [0, 7, 3, 10, 2, 5, 9];
    let incremental = (1..=7).map(|count| ((count + 1).to_string(), &added[..count]));
    for (scale, notes) in incremental.chain([("Ambigorian".into(), &[0, 2, 3, 5, 7, 10][..])]) {
        let keys = keys_of_noise(&format!("scale={scale} base_note=B"));
        let found: BTreeSet<u8> = keys.iter().map(|key| (key + 1) % 12).collect();
        assert_eq!(found, notes.iter().copied().collect(), "scale {scale}");
    }
}

#[test]
fn a_key_is_transposed_then_mapped_then_folded() {
    for (key, settings, expected) in [
        (64, "scale=Minor", Some(63)),
        (71, "scale=Minor", Some(72)),
        (65, "scale=Minor", Some(63)),
        (60, "scale=Minor transpose=6", Some(67)),
        (64, "scale=custom map_4=9", Some(69)),
        (64, "scale=custom map_4=11", Some(59)),
        (66, "scale=custom base_note=D map_4=-1", None),
        (64, "lowest_note=65", None),
        (64, "lowest_note=65 fold=on", Some(76)),
        (72, "lowest_note=48 range=24", None),
        (71, "lowest_note=48 range=24", Some(71)),
        (96, "lowest_note=48 range=24 fold=on", Some(60)),
        (100, "transpose=36 fold=on", Some(124)),
    ] {
        assert_eq!(key_for(key, settings), expected, "{key}, {settings}");
    }
    assert_eq!(keys_of_noise("lowest_note=116 fold=on"), (116..128).collect());
}
