//! What every factory preset owes its user.

use std::collections::HashSet;
use std::fs;
use std::path::Path;

use imago_catalog::{ALL, factory_presets};
use imago_core::{Kind, Preset};
use imago_testkit::db;

use crate::{assert_none, generators, instruments, playing, usual};

#[test]
fn every_file_is_a_preset_with_a_name_a_category_and_a_description() {
    for descriptor in instruments() {
        let is_score = descriptor.id == "score";
        let folder = if is_score { "scores".into() } else { format!("presets/{}", descriptor.id) };
        let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../assets").join(folder);
        let mut names = HashSet::new();
        for path in fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
            let preset = Preset::parse(&fs::read_to_string(&path).unwrap(), ALL)
                .unwrap_or_else(|error| panic!("{}: {error}", path.display()));
            assert_eq!(preset.instrument.id, descriptor.id);
            assert!(!preset.category.is_empty() && !preset.description.is_empty(), "{}", path.display());
            assert!(
                !preset.name.is_empty() && names.insert(preset.name.to_lowercase()),
                "{}",
                path.display()
            );
        }
        assert_eq!(factory_presets(descriptor).len(), names.len());
        let least = match descriptor.kind {
            _ if is_score => 4,
            Kind::Effect => 12,
            Kind::Instrument => 24,
        };
        assert!(names.len() >= least, "{} has {} presets", descriptor.id, names.len());
    }
}

#[test]
fn presets_lie_between_minus_30_and_minus_14_lufs_and_below_full_scale() {
    let mut findings = Vec::new();
    for descriptor in instruments() {
        // An effect's input is steady, so less of it tells as much.
        let seconds = if descriptor.kind == Kind::Effect { 3.0 } else { 30.0 };
        for preset in factory_presets(descriptor) {
            for seed in 1..=3 {
                let audio = playing(&preset, usual()).set(&format!("seed={seed}")).render(seconds);
                let (lufs, peak_db) = (audio.loudness_lufs(), db(audio.peak()));
                let line = format!(
                    "{}: {}, seed {seed}: {lufs:.1} LUFS, peak {peak_db:.1} dB",
                    descriptor.id, preset.name
                );
                println!("{line}");
                if !((-30.0..=-14.0).contains(&lufs) && peak_db < 0.0) {
                    findings.push(line);
                }
            }
        }
    }
    assert_none(&findings);
}

#[test]
fn a_hard_four_note_chord_stays_below_full_scale() {
    let mut findings = Vec::new();
    for descriptor in generators() {
        for preset in factory_presets(descriptor) {
            let mut rig = playing(&preset, usual());
            let peak = rig.set("trigger=midi").press(48).press(55).press(60).press(63).render(8.0).peak();
            if peak >= 1.0 {
                findings.push(format!("{}: {} peaks at {:.1} dB", descriptor.id, preset.name, db(peak)));
            }
        }
    }
    assert_none(&findings);
}
