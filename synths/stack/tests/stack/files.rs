//! Reading and writing patches.

use std::fs;

use imago_core::Dice;
use imago_dsp::simd::Level;
use imago_stack::model::*;
use imago_stack::{Document, FileError, Machine, Patch};
use imago_testkit::peak;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::random::Maker;
use crate::{Cue, bank, play, program};

const FIXTURE: &str = include_str!("version-1.toml");

/// A `.4ki` with records at the spacing of its version.
fn instrument_file(tag: &str, name: &[u8], records: &[&[u8]]) -> Vec<u8> {
    let mut bytes = [tag.as_bytes(), name].concat();
    for (slot, record) in records.iter().enumerate() {
        bytes.resize(68 + slot * if tag == "4k14" { 16 } else { 32 }, 0);
        bytes.extend(*record);
    }
    bytes.resize(1092, 0);
    bytes
}

fn first_instrument(bytes: &[u8]) -> Instrument {
    Patch::from_4klang(bytes).unwrap().to_bank().instruments[0].clone()
}

fn to_toml(patch: &Patch) -> String {
    Document::new(patch.to_bank()).to_toml()
}

fn from_toml(text: &str) -> Result<Patch, FileError> {
    Document::from_toml(text).map(|document| {
        match document.is_lone() && document.bank.global == Bank::default().global {
            true => Patch::Instrument(Box::new(document.bank.instruments[0].clone())),
            false => Patch::Bank(Box::new(document.bank)),
        }
    })
}

/// Both forms give the patch back, whichever it passes first.
fn assert_survives(patch: &Patch) {
    assert_eq!(from_toml(&to_toml(patch)).unwrap().to_bank(), patch.to_bank());
    let bytes = patch.to_4klang().unwrap();
    let reread = Patch::from_4klang(&bytes).unwrap();
    assert_eq!(from_toml(&to_toml(&reread)).unwrap().to_bank(), reread.to_bank());
    assert_eq!(reread.to_4klang().unwrap(), bytes);
    // Saving fills in a store's `to_type`, and changes nothing else.
    let without_types = |patch: &Patch| {
        to_toml(patch).split(", ").filter(|field| !field.starts_with("to_type")).collect::<String>()
    };
    assert_eq!(without_types(&reread), without_types(patch));
}

#[test]
fn every_version_is_brought_to_the_same_units() {
    let expected = program(
        "oscillator transpose=1 detune=2 phase=3 gate_bits=85 colour=128 shape=5 gain=6; delay pregain=1 dry=2 feedback=3 damping=4 time=9 sync='note' reverb='left'",
    );
    let (old_oscillator, new_oscillator): (&[u8], &[u8]) =
        (&[2, 1, 2, 3, 4, 5, 6, 1], &[2, 1, 2, 3, 85, 4, 5, 6, 1]);
    let (old_delay, new_delay): (&[u8], &[u8]) =
        (&[5, 1, 2, 3, 4, 77, 77, 9, 2, 64, 1], &[5, 1, 2, 3, 4, 0, 0, 77, 77, 9, 2, 64, 3]);
    for (tag, records) in [
        ("4k10", [old_oscillator, old_delay]),
        ("4k11", [old_oscillator, new_delay]),
        ("4k12", [new_oscillator, new_delay]),
        ("4k13", [new_oscillator, new_delay]),
        ("4k14", [&[2, 1, 2, 3, 85, 128, 5, 6, 1], new_delay]),
    ] {
        assert_eq!(first_instrument(&instrument_file(tag, b"", &records)).program, expected, "{tag}");
    }
}

#[test]
fn names_are_windows_1252_up_to_the_first_zero() {
    assert_eq!(
        first_instrument(&instrument_file("4k14", b"Fl\xF6te \x80\x96\0old tail", &[])).name,
        "Flöte €–"
    );
    for start in [1, 65, 129, 192] {
        let file = instrument_file("4k14", &(start..=start + 63).collect::<Vec<u8>>(), &[]);
        let text = to_toml(&Patch::from_4klang(&file).unwrap());
        assert_eq!(from_toml(&text).unwrap().to_4klang().unwrap(), file);
    }
    for (name, cause) in [("低音", "'低'"), (&"x".repeat(65), "longer than the 64")] {
        let patch = Patch::Instrument(Box::new(Instrument { name: name.into(), ..Instrument::default() }));
        assert!(patch.to_4klang().unwrap_err().to_string().contains(cause));
    }
}

#[test]
fn the_first_toml_version_still_means_the_same_bytes() {
    let patch = from_toml(FIXTURE).unwrap();
    let bytes = patch.to_4klang().unwrap();
    assert_eq!(
        (&bytes[..8], &bytes[8 + 3 * 64..][..6], bytes.len()),
        (&b"4k14\x02\0\0\0"[..], &b"Every\0"[..], 18_440)
    );
    let records: [&[u8]; 12] = [
        &[1, 1, 2, 3, 4, 5],
        &[2, 6, 7, 8, 9, 10, 11, 12, 0x52],
        &[3, 13, 14, 0x13],
        &[4, 15, 16, 0x10],
        &[5, 17, 18, 19, 20, 21, 22, 0, 1, 23, 2, 0, 0],
        &[6, 2],
        &[7, 24, 0x50, 16, 1, 2, 5],
        &[12, 25, 26, 27, 28, 0, 29],
        &[8, 30],
        &[9, 31, 32],
        &[10, 8],
        &[11, 33],
    ];
    assert_eq!(bytes[1032 + 3 * 1024..][..1024], instrument_file("4k14", b"", &records)[68..]);
    assert_eq!(
        from_toml(&FIXTURE.to_uppercase().replace("TRUE", "true").replace("EVERY", "Every")),
        Ok(patch)
    );
}

#[test]
fn random_banks_survive_both_forms() {
    for seed in 0..40 {
        let bank = Maker::new(seed, true).bank();
        assert_survives(&Patch::Instrument(Box::new(bank.instruments[0].clone())));
        assert_survives(&Patch::Bank(Box::new(bank)));
    }
}

#[test]
fn real_files_survive_both_forms() {
    let Some(folder) = crate::songs::shared() else { return };
    for entry in ["patches", "units"].into_iter().flat_map(|name| fs::read_dir(folder.join(name)).unwrap()) {
        assert_survives(&Patch::from_4klang(&fs::read(entry.unwrap().path()).unwrap()).unwrap());
    }
}

#[test]
fn a_bad_file_is_refused_with_its_place_and_cause() {
    let mut three_voices = Patch::Bank(Box::default()).to_4klang().unwrap();
    let mut bad_global = three_voices.clone();
    (three_voices[4], bad_global[17_416 + 32]) = (3, 13);
    for (bytes, cause) in [
        (&b"RIFF...."[..], "starts with `RIFF`"),
        (&instrument_file("4k15", b"", &[]), "4k10 to 4k14"),
        (&three_voices[..5000], "cut off or damaged: it has 5000 bytes"),
        (&three_voices, "polyphony is 3"),
        (&bad_global, "the global program, slot 2: there is no unit of type 13"),
        (&instrument_file("4k14", b"", &[&[1], &[6, 11]]), "slot 1: there is no arithmetic operation 11"),
        (&instrument_file("4k14", b"", &[&[2, 0, 0, 0, 0, 0, 0, 0, 3]]), "must choose one waveform"),
    ] {
        let error = Patch::from_4klang(bytes).unwrap_err().to_string();
        assert!(error.contains(cause), "{error}");
    }
    for (old, new, cause) in [
        ("version = 1", "version = 2", "needs a newer Imago"),
        ("polyphony", "polyfony", "did you mean `polyphony`?"),
        ("number = 3", "number = 16", "there is no instrument 16"),
        (
            "attack = 1,",
            "attack = 300,",
            "instrument 3, slot 0: envelope's `attack`: invalid value: integer `300`, expected 0 to 255",
        ),
        ("attack = 1,", "atack = 1,", "expected one of `attack`"),
        ("attack = 1,", "attack = ,", "line 9: "),
        ("slot = 1,", "slot = 0,", "slot 0 is given twice"),
        ("low+high", "notch", "not `notch`"),
    ] {
        let error = from_toml(&FIXTURE.replacen(old, new, 1)).unwrap_err().to_string();
        assert!(error.contains(cause), "{error}");
    }
}

#[test]
fn more_delays_than_4klang_holds_are_refused_before_any_is_allocated() {
    let delays = format!("load; {}; arithmetic operation='pop'", ["delay"; 60].join(";"));
    let error = Machine::new(&bank(&[delays.as_str(); 16]), Level::new()).err().unwrap();
    assert_eq!(error.to_string(), "it has 960 delays and glitches, and the limit is 100");
}

/// Whatever loads must also compile, or be refused, and play within bounds.
fn try_to_play(patch: Result<Patch, FileError>) -> bool {
    let Ok(mut machine) = patch.and_then(|patch| Machine::new(&patch.to_bank(), Level::new())) else {
        return false;
    };
    let song: Vec<_> =
        (0..4).map(|instrument| (instrument, Cue::On(instrument, 60))).chain([(200, Cue::Off(0))]).collect();
    assert!(peak(&play(&mut machine, &song, 400, || 150)) <= 1.0);
    true
}

#[test]
fn damaged_files_load_and_play_or_are_refused() {
    // `IMAGO_FUZZ_CASES` makes a longer run of it.
    let cases = std::env::var("IMAGO_FUZZ_CASES").map_or(1500, |cases| cases.parse().unwrap());
    let played = (0..cases).filter(|&seed| {
        let mut dice = Dice::new(seed, 7);
        let mut bytes = Patch::Bank(Box::new(Maker::new(seed, true).bank())).to_4klang().unwrap();
        for _ in 0..dice.below(30) {
            let program = [0, 1, 2, 3, 16][dice.below(5) as usize];
            let place = if dice.roll(0.01) { dice.below(8) } else { 1032 + 1024 * program + dice.below(400) };
            bytes[place as usize] = if dice.roll(0.5) { dice.below(13) } else { dice.bits() } as u8;
        }
        try_to_play(Patch::from_4klang(&bytes))
    });
    assert!((cases / 5..cases).contains(&(played.count() as u64)));
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 300, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

    #[test]
    fn any_bytes_load_or_are_refused(tag in "4k1[0-5]", length in prop_oneof![Just(1088), 0..1200_usize], bytes in prop::collection::vec(0..14_u8, 1200)) {
        let patch = Patch::from_4klang(&[tag.as_bytes(), &bytes[..length]].concat());
        prop_assert!(patch.is_err() || length == 1088);
        try_to_play(patch);
    }

    #[test]
    fn a_damaged_text_loads_or_is_refused(start in 0..FIXTURE.len(), cut in 0..9_usize, insert in r#"[-0-9,"={}\[\]\na-z]{0,4}|\PC"#) {
        let patch = from_toml(&format!("{}{insert}{}", &FIXTURE[..start], FIXTURE.get(start + cut..).unwrap_or("")));
        if let Ok(patch) = &patch {
            prop_assert_eq!(&from_toml(&to_toml(patch)).unwrap(), patch);
        }
        try_to_play(patch);
    }
}
