//! The recordings of 4klang's own engine in `../shared/4klang`.

use std::fs;
use std::path::Path;

use imago_audio_file::Decoder;
use imago_stack::Patch;
use imago_testkit::difference_db;

use crate::songs::{shared, song};
use crate::{compiled, interpreted};

fn recording(path: &Path) -> Vec<f32> {
    let (mut decoder, mut frames) = (Decoder::open(path).unwrap(), Vec::<[f32; 2]>::new());
    while let Some(chunk) = decoder.next_chunk().unwrap() {
        frames.extend(chunk);
    }
    [0, 1].into_iter().flat_map(|side| frames.iter().map(move |frame| frame[side])).collect()
}

#[test]
fn both_engines_null_against_the_original() {
    let Some(folder) = shared() else { return };
    let (mut findings, mut real_db, mut worst_db) = (Vec::new(), Vec::new(), f32::MIN);
    for line in fs::read_to_string(folder.join("cases.tsv")).unwrap().lines().skip(1) {
        let [patch, midi, bpm, frames, render, _, _, _, limit_db, tags] =
            line.split('\t').collect::<Vec<_>>()[..]
        else {
            panic!("{line}")
        };
        // The line shift is a flaw of the original that is left out on purpose.
        if tags.contains("line-shift") {
            continue;
        }
        let bank = Patch::from_4klang(&fs::read(folder.join(patch)).unwrap()).unwrap().to_bank();
        let (song, frames) =
            (song(&fs::read(folder.join(midi)).unwrap(), bpm.parse().unwrap()), frames.parse().unwrap());
        let original = recording(&folder.join(render));

        let as_recorded =
            |sample: &f32| (sample * 8_388_608.0).round_ties_even().min(8_388_607.0) / 8_388_608.0;
        let plain = interpreted(&bank, &song, frames);
        let wrong =
            plain.iter().map(as_recorded).zip(&original).filter(|(ours, theirs)| ours != *theirs).count();
        let null_db = difference_db(&compiled(&bank, &song, frames), &original);
        let finding = format!(
            "{render}: compiled {null_db:.1} dB; interpreted {:.1} dB, {wrong} samples differ",
            difference_db(&plain, &original)
        );
        println!("{finding}");
        if wrong > 0 || null_db.is_nan() || null_db > limit_db.parse().unwrap() {
            findings.push(finding);
        }
        worst_db = worst_db.max(null_db);
        real_db.extend(patch.starts_with("patches/").then_some(null_db));
    }
    real_db.sort_by(f32::total_cmp);
    let median_db = real_db[real_db.len() / 2];
    println!(
        "compiled: {worst_db:.1} dB at worst, and {median_db:.1} dB in the median of {} real cases",
        real_db.len()
    );
    assert!(findings.is_empty(), "\n{}", findings.join("\n"));
    assert!(worst_db <= -35.0 && median_db <= -90.0);
}
