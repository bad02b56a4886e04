//! Songs for 4klang's player: exported, assembled and read back.

mod assemble;
mod decode;
mod problems;

use imago_core::Dice;
use imago_stack::export::{self, Export, Options};
use imago_stack::model::*;
use imago_stack::{Document, TapeNote};

use crate::random::Maker;
use crate::{bank, program};
use assemble::Assembled;
use decode::{BPM, essence};

const TONE: &str = "envelope; oscillator; arithmetic; panning; output";

/// From each note's channel, key, and first and last beat.
fn tape(notes: &[(u8, u8, f64, f64)]) -> Vec<TapeNote> {
    let events = |&(channel, key, on, off): &(u8, u8, f64, f64)| {
        [(on, true), (off, false)].map(|(beats, is_on)| TapeNote { beats, channel, key, is_on })
    };
    notes.iter().flat_map(events).collect()
}

/// One note on each of these channels.
fn touch(channels: impl IntoIterator<Item = u8>) -> Vec<TapeNote> {
    tape(&channels.into_iter().map(|channel| (channel, 60, 0.0, 1.0)).collect::<Vec<_>>())
}

fn attempt(bank: &Bank, notes: &[TapeNote], options: &Options) -> Result<Export, String> {
    export::song(&Document { bank: bank.clone(), ..Document::default() }, notes, BPM, options)
}

fn exported(bank: &Bank, notes: &[TapeNote]) -> (Assembled, Vec<String>) {
    let export = attempt(bank, notes, &Options::default()).unwrap();
    (Assembled::new(&export.include), export.problems)
}

#[test]
fn the_tables_give_back_the_bank_and_the_notes() {
    const LABELS: [&str; 5] = [
        "go4k_patterns",
        "go4k_pattern_lists",
        "go4k_synth_instructions",
        "go4k_synth_parameter_values",
        "_go4k_delay_times",
    ];
    for seed in 0..60 {
        let (bank, mut dice, mut notes) = (Maker::new(seed, false).bank(), Dice::new(seed, 7), Vec::new());
        for channel in 0..4 {
            let mut end = 0.0;
            for _ in 0..1 + dice.below(30) {
                let start = end + f64::from(dice.below(3)) / 4.0;
                end = start + f64::from(1 + dice.below(20)) / 4.0;
                notes.push((channel, 2 + dice.below(126) as u8, start, end));
            }
        }
        let (notes, mut options) = (tape(&notes), Options::default());
        options.pattern_ticks = Options::PATTERN_TICKS[seed as usize % 7];
        let export = attempt(&bank, &notes, &options).unwrap();
        let song = Assembled::new(&export.include);

        assert_eq!(decode::notes(&song), notes, "seed {seed}");
        let decoded = decode::bank(&song);
        assert_eq!(decoded.polyphony, bank.polyphony);
        for number in [0, 1, 2, 3, GLOBAL] {
            assert_eq!(essence(&decoded, number), essence(&bank, number), "seed {seed}, program {number}");
        }
        assert_eq!(export.tables.map(|(_, size)| size.raw), LABELS.map(|label| song.table(label).len()));
    }
}

#[test]
fn stores_follow_their_targets_when_gaps_close() {
    let mut bank = bank(&[]);
    bank.polyphony = Polyphony::Two;
    bank.instruments[3].program = program(
        "envelope; store to_program=9 to_slot=20 to_port=4; store to_program=16 to_slot=1 to_port=1 pop=true",
    );
    bank.instruments[9].program =
        program("envelope; store slot=7 to_slot=20 to_port=5 add=true; filter slot=20; panning; output");
    let (song, problems) = exported(&bank, &touch([3, 9]));
    let decoded = decode::bank(&song);
    assert_eq!(problems, [""; 0]);
    assert_eq!(
        decoded.program(0),
        &program(
            "envelope; store to_program=1 to_slot=2 to_port=4; store to_program=16 to_slot=1 to_port=1 pop=true"
        )
    );
    assert_eq!(
        decoded.program(1),
        &program("envelope; store to_slot=2 to_port=5 add=true; filter; panning; output")
    );
}

#[test]
fn patterns_are_shared_and_the_header_agrees() {
    let bars = [0.0, 4.0, 12.0].map(|beats| [(0, 60, beats, beats + 0.75), (1, 60, beats, beats + 0.75)]);
    let export = attempt(&bank(&[TONE, TONE]), &tape(bars.as_flattened()), &Options::default()).unwrap();
    let song = Assembled::new(&export.include);
    assert_eq!(song.table("go4k_patterns"), [&[0; 16][..], &[60, 1, 1], &[0; 13]].concat());
    assert_eq!(song.table("go4k_pattern_lists"), [1, 1, 0, 1, 1, 1, 0, 1]);
    for (name, value) in [("SAMPLES_PER_TICK", 5292), ("MAX_TICKS", 64), ("MAX_SAMPLES", 64 * 5292)] {
        assert_eq!(song.number(name), value);
        assert!(export.header.contains(&format!("#define {name} {value}\n")));
    }
}

#[test]
fn a_feature_is_on_only_when_it_is_used() {
    let cases = [
        ("distortion", "DST"),
        ("distortion hold_rate=9", "DST DST_SH"),
        ("distortion; store to_slot=1 to_port=3", "DST DST_SH DST_MOD_SH"),
        ("filter mode='band'; store to_slot=1 to_port=4", "VCF_BAND VCF_MOD_FM"),
        ("delay damping=0 lfo_rate=9", "DLL"),
        ("delay sync='note' lfo_depth=9", "DLL DLL_DAMP DLL_CHORUS DLL_NOTE_SYNC"),
        ("oscillator waveform='gate'; arithmetic", "VCO_GATE VCO_SHAPE"),
        ("store to_slot=2 to_port=0", "PAN PAN_MOD"),
        ("store to_program=16 to_slot=1 to_port=1", "FSTG OUT_MOD_GM"),
        ("glitch; load; arithmetic", "GLITCH FLD"),
    ];
    let switches = |units: &str| {
        let export =
            attempt(&bank(&[units, "envelope; delay; store pop=true"]), &touch([0]), &Options::default());
        let lines: Vec<String> = export.unwrap().include.lines().map(String::from).collect();
        lines
            .iter()
            .filter_map(|line| Some(line.strip_prefix("%define GO4K_USE_")?.to_owned()))
            .collect::<Vec<_>>()
    };
    let plain = switches(TONE);
    for (units, wanted) in cases {
        let mut added = switches(&format!("envelope; {units}; panning; output"));
        added.retain(|name| !plain.contains(name));
        let mut wanted: Vec<_> = wanted.split(' ').collect();
        wanted.sort();
        assert_eq!(added, wanted, "{units}");
    }
}

#[test]
fn a_name_stays_a_comment() {
    let mut bank = bank(&[TONE]);
    let (plain, _) = exported(&bank, &touch([0]));
    for name in ["a\n db 7", "a\r db 7", "tail\\", "tail\\ ", "\u{1a}%error Flöte"] {
        bank.instruments[0].name = name.into();
        let export = attempt(&bank, &touch([0]), &Options::default()).unwrap();
        assert!(!export.include.contains(['\\', '\r', '\u{1a}']));
        assert_eq!(
            Assembled::new(&export.include).table("go4k_pattern_lists"),
            plain.table("go4k_pattern_lists")
        );
    }
}

#[test]
fn the_estimate_sees_repetition_and_cannot_shrink_chance() {
    let mut dice = Dice::new(1, 1);
    let mut noisy = || {
        let mut byte = || dice.bits() as u8;
        let envelope =
            |_| Envelope { attack: byte(), decay: byte(), sustain: byte(), release: byte(), gain: byte() };
        Program::new((0..20).map(envelope).map(Unit::Envelope))
    };
    let (mut alike, mut different) = (Bank::default(), Bank::default());
    different.instruments.iter_mut().for_each(|instrument| instrument.program = noisy());
    alike.instruments.fill(different.instruments[0].clone());
    let [fresh, alike, different] = [Bank::default(), alike, different].map(|bank| export::bank_size(&bank));
    assert_eq!(alike.raw, different.raw);
    assert!(different.compressed > 16 * 20 * 5, "{different:?}");
    assert!(alike.compressed < different.compressed / 4, "{alike:?}");
    assert!(fresh.compressed > 0 && fresh.raw < 128, "{fresh:?}");
}
