//! What cannot be exported is named.

use imago_stack::{Assignment, Macro};

use super::*;

#[track_caller]
fn assert_names(problems: &[String], wanted: &[&str]) {
    let is_named =
        problems.len() == wanted.len() && problems.iter().zip(wanted).all(|(it, part)| it.contains(part));
    assert!(is_named, "{problems:#?}");
}

#[test]
fn notes_that_do_not_fit_are_mended_and_named() {
    type Notes<'a> = &'a [(u8, u8, f64, f64)];
    let cases: [(Notes, Notes, &[&str]); 7] = [
        (
            &[(0, 60, 1.0, 2.0), (0, 64, 1.0, 1.5), (0, 67, 1.0, 3.0)],
            &[(0, 60, 1.0, 2.0)],
            &["chord on one channel keeps only its first note (2 notes, the first at beat 1)"],
        ),
        (&[(0, 60, 0.0, 1.5), (0, 62, 1.0, 2.0)], &[(0, 60, 0.0, 1.0), (0, 62, 1.0, 2.0)], &["overlapping"]),
        (&[(0, 60, 0.7, 1.0)], &[(0, 60, 0.75, 1.0)], &["start off the grid"]),
        (
            &[(0, 60, 0.0, 0.01), (0, 60, 1.0, 1.9)],
            &[(0, 60, 0.0, 0.25), (0, 60, 1.0, 2.0)],
            &["end off the grid"],
        ),
        (&[(0, 0, 0.0, 1.0), (0, 1, 1.0, 2.0), (0, 2, 2.0, 3.0)], &[(0, 2, 2.0, 3.0)], &["1 means hold"]),
        (&[(0, 60, 0.9999, 2.0001)], &[(0, 60, 1.0, 2.0)], &[]),
        // The second note's start comes before the first one's end in the file.
        (&[(0, 60, 1.0, 2.0), (0, 60, 0.0, 1.0)], &[(0, 60, 0.0, 1.0), (0, 60, 1.0, 2.0)], &[]),
    ];
    for (played, kept, named) in cases {
        let (song, problems) = exported(&bank(&[TONE]), &tape(played));
        assert_eq!(decode::notes(&song), tape(kept));
        assert_names(&problems, named);
    }
}

#[test]
fn a_macro_is_fixed_where_it_stands() {
    let mut document = Document { bank: bank(&[TONE]), ..Document::default() };
    let setting = Unit::Panning(Panning::default()).settings()[0];
    let assignments = vec![Assignment { program: 0, slot: 3, setting, from: -10.0, to: 30.0 }];
    document.macros[2] = Macro { name: "Side".into(), assignments };
    let mut options = Options::default();
    options.macros[2] = 0.75;
    let export = export::song(&document, &touch([0]), BPM, &options).unwrap();
    let decoded = decode::bank(&Assembled::new(&export.include));
    assert_eq!(decoded.program(0).slots[3], Some(Unit::Panning(Panning { position: 84 })));
    assert_names(&export.problems, &["macro 3 (\"Side\")"]);
}

#[test]
fn programs_that_the_player_cannot_follow_are_named() {
    let cases = [
        ("envelope; store pop=true", "slot 1: the store does nothing, as it has no target"),
        ("envelope; store pop=true to_program=5 to_slot=0 to_port=2", "instrument 5 is not in the song"),
        ("envelope; store pop=true to_slot=9 to_port=2", "slot 9 of instrument 1 is empty"),
        ("envelope; output", "instrument 1 is invalid, and is left out: slot 1 (output) underflows"),
        ("envelope slot=1; panning; output", "ends the voice"),
        ("accumulate; output", "sums the instruments"),
        (
            "load; load; load; load; load; envelope; arithmetic; arithmetic; output; output",
            "slot 5: the stack is too deep",
        ),
    ];
    for (units, named) in cases {
        let (song, problems) = exported(&bank(&[TONE, units]), &touch([0, 1]));
        assert_names(&problems, &[named]);
        assert!(decode::bank(&song).programs().all(|program| program.validate().is_ok()));
    }
}

#[test]
fn a_store_that_would_act_too_early_in_the_player_is_named() {
    let control = "envelope; store to_program=0 to_slot=1 to_port=2 pop=true";
    let problems = |played: &str, control: &str, start: f64| {
        exported(&bank(&[played, control]), &tape(&[(0, 60, 0.0, 1.0), (1, 60, start, 5.0)])).1
    };
    let vibrato = "envelope; oscillator; store to_slot=1 to_port=2; arithmetic; panning; output";
    assert_names(&problems(vibrato, control, 4.0), &["before the instrument's first note"]);
    assert_names(&problems(TONE, &control.replace("envelope", "load"), 4.0), &["before the instrument's"]);
    assert_names(&problems(vibrato, control, 0.0), &[]);
    assert_names(&problems(TONE, control, 4.0), &[]);
}

#[test]
fn a_store_past_14_bits_is_named_and_harms_nothing() {
    let mut bank = bank(&[TONE; 9]);
    bank.polyphony = Polyphony::Two;
    let stores = |last: &str| {
        program(&format!("envelope; store to_program=7 to_slot=1 to_port=7; store pop=true {last}"))
    };
    bank.instruments[0].program = stores("to_program=8 to_slot=1 to_port=7");
    let (song, problems) = exported(&bank, &touch(0..9));
    assert_names(
        &problems,
        &["slot 2: the store does nothing, as its address in instrument 8, 16505, is past"],
    );
    assert_eq!(decode::bank(&song).program(0), &stores("to_slot=2 to_port=0"));
}

#[test]
fn what_makes_no_song_is_refused() {
    let refuses = |bank: &Bank, notes: &[TapeNote], cause: &str| {
        let error = attempt(bank, notes, &Options::default()).unwrap_err();
        assert!(error.contains(cause), "{error}");
    };
    let tone = bank(&[TONE]);
    refuses(&tone, &[], "no notes");
    refuses(&bank(&["output"]), &touch([0]), "instrument 0 is invalid");
    refuses(
        &Bank { global: program("accumulate"), ..tone.clone() },
        &touch([0]),
        "global program is invalid",
    );
    refuses(&tone, &tape(&[(0, 60, 0.0, 1e12)]), "60 minutes");
    refuses(&tone, &tape(&[(0, 60, 0.0, f64::NAN)]), "no time");
    let bar = |bar: u16| (0, 2 + (bar % 100) as u8, f64::from(4 * bar), f64::from(4 * bar + 1 + bar / 100));
    let bars: Vec<_> = (0..256).map(bar).collect();
    assert!(attempt(&tone, &tape(&bars[..255]), &Options::default()).is_ok());
    refuses(&tone, &tape(&bars), "over 256 different patterns");
    let halls = format!("envelope; {}panning; output", "delay reverb='left'; ".repeat(43));
    refuses(&bank(&[halls.as_str(); 3]), &touch(0..3), "1032 lines");
}
