//! The editor's actions: what follows a unit, what lets go, and what is refused.

use imago_stack::edit::{Edit, Place};
use imago_stack::model::*;
use imago_stack::{Assignment, Document};
use imago_testkit::{amplitude_at, peak};
use proptest::prelude::*;

use crate::random::Maker;
use crate::{Cue, bank, interpreted};

const WAH: &str = "envelope; oscillator; oscillator lfo=true; store amount=80 pop=true to_slot=4 to_port=4; \
                   filter; arithmetic; panning; output";
const CONTROL: &str = "envelope; store pop=true to_program=0 to_slot=4 to_port=5 to_type=3";
const FILTER: Place = at(0, 4);

const fn at(program: usize, slot: usize) -> Place {
    Place { program, slot }
}

fn sweep(place: Place, setting: Setting) -> Assignment {
    Assignment { program: place.program, slot: place.slot, setting, from: 0.0, to: 40.0 }
}

/// A filter with a store from its own program, one from another, and a macro.
fn wah() -> Document {
    let edits = [Edit::Assign(2, sweep(FILTER, Setting::Frequency)), Edit::NameMacro(2, "Open".into())];
    edited(&Document::new(bank(&[WAH, CONTROL])), edits)
}

fn edited(document: &Document, edits: impl IntoIterator<Item = Edit>) -> Document {
    edits.into_iter().fold(document.clone(), |document, edit| document.edited(edit).unwrap())
}

fn targets(document: &Document) -> Vec<Place> {
    let held = document.macros.iter().flat_map(|each| &each.assignments).map(Assignment::place);
    document.wires().map(|wire| wire.1).chain(held).collect()
}

#[test]
fn stores_and_macros_follow_a_unit_that_moves_or_is_pushed_aside() {
    assert_eq!(targets(&edited(&wah(), [Edit::Move(FILTER, 20)])), [at(0, 20); 3]);
    assert_eq!(targets(&edited(&wah(), [Edit::Move(at(0, 0), 6)])), [at(0, 3); 3]);
    assert_eq!(targets(&edited(&wah(), [Edit::Move(at(1, 0), 6)])), [FILTER; 3]);
    let roomy = edited(&wah(), [Edit::MakeRoom(at(0, 2))]);
    assert_eq!((roomy.unit(at(0, 2)), targets(&roomy)), (None, vec![at(0, 5); 3]));
}

#[test]
fn they_stay_with_a_unit_of_the_same_kind_and_let_go_of_any_other() {
    let filter = Unit::Filter(Filter { frequency: 9, ..Filter::default() });
    assert_eq!(targets(&edited(&wah(), [Edit::Set(FILTER, filter)])), [FILTER; 3]);
    for edit in [Edit::Clear(FILTER), Edit::Set(FILTER, Unit::Delay(Delay::default())), Edit::Reset(0)] {
        let document = edited(&wah(), [edit]);
        assert_eq!(targets(&document), []);
        assert_eq!(document.unit(at(1, 1)), Some(Unit::Store(Store { pop: true, ..Store::default() })));
    }
}

#[test]
fn an_instrument_keeps_its_own_stores_and_macros_on_another_channel() {
    let mut source = wah();
    // As 4klang may write it: by its own number rather than by -1.
    let Some(Unit::Store(store)) = &mut source.bank.instruments[0].program.slots[3] else { panic!() };
    store.to_program = 0;
    let loaded = edited(&Document::new(Bank::default()), [Edit::Load(9, Box::new(source))]);
    assert_eq!((targets(&loaded), loaded.macros[2].name.as_str()), (vec![at(9, 4); 2], "Open"));

    assert_eq!(loaded.bank.program(9), &crate::program(WAH));
    let global = edited(&Document::new(Bank::default()), [Edit::Load(GLOBAL, Box::new(wah().alone(GLOBAL)))]);
    assert_eq!(global.bank.global, wah().bank.global);
}

#[test]
fn what_cannot_be_played_or_saved_is_refused_with_its_cause() {
    let refusal = |document: &Document, edit| document.edited(edit).unwrap_err().to_string();
    let delay = Unit::Delay(Delay::default());
    // A fresh bank has sixteen already.
    let full =
        edited(&Document::new(Bank::default()), (0..84).map(|it| Edit::Set(at(it % 2, 10 + it / 2), delay)));
    assert!(refusal(&full, Edit::Set(at(5, 63), delay)).contains("101 delays"));
    assert!(refusal(&full, Edit::Set(at(GLOBAL, 1), delay)).contains("101 delays"));

    let crowded = edited(&wah(), [Edit::Move(FILTER, 63)]);
    for (edit, cause) in [
        (Edit::MakeRoom(at(0, 63)), "no empty slot"),
        (Edit::Move(FILTER, 64), "no slot 64"),
        (Edit::Clear(at(17, 0)), "no program 17"),
        (Edit::Choose(GLOBAL), "no instrument 16"),
        (Edit::NameMacro(16, String::new()), "no macro 16"),
        (Edit::Rename(0, "ベース".into()), "Windows-1252"),
        (Edit::Assign(0, sweep(at(0, 0), Setting::Frequency)), "no frequency"),
        (Edit::Assign(0, Assignment { to: f32::NAN, ..sweep(at(0, 0), Setting::Gain) }), "range"),
    ] {
        assert!(refusal(&crowded, edit).contains(cause), "{cause}");
    }
}

#[test]
fn readings_are_in_real_units() {
    for (unit, setting, reading) in [
        ("envelope attack=64", Setting::Attack, "92.9 ms"),
        ("envelope sustain=64", Setting::Sustain, "-6 dB"),
        ("oscillator transpose=76", Setting::Transpose, "+12 st"),
        ("oscillator transpose=88 lfo=true", Setting::Transpose, "1/4 beat · 8 Hz"),
        ("oscillator detune=48", Setting::Detune, "-25 ct"),
        ("filter frequency=64", Setting::Frequency, "1.76 kHz"),
        ("filter resonance=32", Setting::Resonance, "Q 4"),
        ("distortion hold_rate=64", Setting::HoldRate, "11 kHz"),
        ("delay time=32", Setting::Time, "3/4 beat · 375 ms"),
        ("delay time=100 sync='off'", Setting::Time, "36.3 ms"),
        ("glitch time=40", Setting::Time, "1/4 beat · 125 ms"),
        ("panning position=32", Setting::Position, "50% left"),
        ("output gain=0", Setting::Gain, "-∞ dB"),
    ] {
        assert_eq!(crate::program(unit).slots[0].unwrap().reading(setting, 120.0), reading, "{unit}");
    }
    for mut unit in Unit::all_new() {
        for (&setting, byte) in unit.settings().iter().flat_map(|it| (0..=255).map(move |byte| (it, byte))) {
            *unit.byte_mut(setting).unwrap() = byte;
            let reading = unit.reading(setting, 120.0);
            assert!(
                !reading.is_empty() && reading.len() < 28 && !reading.contains("NaN"),
                "{unit:?}: {reading}"
            );
        }
    }
}

#[test]
fn the_curves_are_what_the_engine_does() {
    let left = |unit: &str| -> (Option<Unit>, Vec<f32>) {
        let bank = bank(&[&format!(
            "envelope; oscillator colour=128 gain=16; {unit}; panning position=0; output gain=128; arithmetic operation='pop'"
        )]);
        let audio = interpreted(&bank, &[(0, Cue::On(0, 93))], 8820);
        (bank.instruments[0].program.slots[2], audio[4410..8820].to_vec())
    };
    for mode in ["low", "high", "band", "low+high", "low+high+band", "peak"] {
        let (Some(Unit::Filter(filter)), audio) =
            left(&format!("filter frequency=50 resonance=40 mode='{mode}'"))
        else {
            panic!()
        };
        assert!(
            (8.0 * amplitude_at(&audio, 880.0, 44_100.0) / filter.gain_at(880.0) - 1.0).abs() < 0.01,
            "{mode}"
        );
    }
    let (Some(Unit::Distortion(distortion)), audio) = left("distortion drive=100") else { panic!() };
    assert!((peak(&audio) - distortion.shaped(0.125)).abs() < 0.001);
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 48, rng_seed: proptest::test_runner::RngSeed::Fixed(5), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn moves_keep_every_wire_on_its_units_and_can_be_taken_back(
        seed: u64,
        moves in prop::collection::vec((prop::sample::select(vec![0, 1, 2, GLOBAL]), 0..24_usize, 0..SLOTS), 1..6),
    ) {
        let before = Document::new(Maker::new(seed, true).bank());
        let mut after = before.clone();
        // Where each of the first slots has gone, worked out apart from the code under test.
        let mut orders: Vec<Vec<usize>> = vec![(0..SLOTS).collect(); GLOBAL + 1];
        for &(program, from, to) in &moves {
            after = edited(&after, [Edit::Move(at(program, from), to)]);
            let moved = orders[program].remove(from);
            orders[program].insert(to, moved);
        }
        let origin = |place: Place| at(place.program, orders[place.program][place.slot]);
        let traced: std::collections::HashSet<_> = after.wires().map(|(from, to)| (origin(from), origin(to))).collect();
        prop_assert_eq!(traced, before.wires().collect());

        let back = edited(&after, moves.iter().rev().map(|&(program, from, to)| Edit::Move(at(program, to), from)));
        prop_assert_eq!(back.bank, before.bank);
    }
}
