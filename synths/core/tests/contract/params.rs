use imago_core::{Param, ParamKind, Scale};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::recorder::RECORDER;

fn param(id: &str) -> &'static Param {
    &RECORDER.params[RECORDER.index_of(id).unwrap()]
}

#[test]
fn values_are_shown_in_their_unit() {
    for (id, value, text) in [
        ("level", 0.215, "21.5%"),
        ("pitch", 999.7, "1 kHz"),
        ("cutoff", -3400.0, "-3.4 kHz"),
        ("cutoff", -0.000_01, "0 Hz"),
        ("decay", 0.82, "820 ms"),
        ("detune", 7.0, "+7 st"),
        ("sync", 1.0, "on"),
        ("scale", 5.0, "Minor 9"),
        ("seed", 999_999.0, "999999"),
    ] {
        assert_eq!(param(id).format(value), text);
    }
}

#[test]
fn values_are_read_as_people_write_them() {
    for (id, text, value) in [
        ("level", "0.5", 0.5),
        ("level", " 50 % ", 0.5),
        ("level", "0,125", 0.125),
        ("cutoff", "−3.4kHz", -3400.0),
        ("cutoff", "1e3", 1000.0),
        ("decay", "20 MS", 0.02),
        ("sync", "ON", 1.0),
        ("scale", "minor_9", 5.0),
        ("scale", "5", 5.0),
    ] {
        assert_eq!(param(id).parse(text), Ok(value), "{id}={text}");
    }
    assert_eq!(param("level").parse_displayed("50"), Ok(0.5));
    assert_eq!(
        ["5", "500", "500 s"].map(|text| param("decay").parse_displayed(text).unwrap()),
        [5.0, 0.5, 30.0]
    );
    assert_eq!(param("pitch").parse_displayed("1e6"), Ok(20_000.0));
}

#[test]
fn a_bad_value_is_refused_with_what_would_do() {
    for (id, text, part) in [
        ("level", "50", "0 to 1 (or 0% to 100%)"),
        ("level", "nan", "not `nan`"),
        ("cutoff", "1,500", "-10000 to 20000 Hz"),
        ("cutoff", "3 ms", "not `3 ms`"),
        ("seed", "1.5", "a whole number"),
        ("scale", "fith", "did you mean `Fifth`?"),
        ("sync", "2", "on or off"),
    ] {
        let error = param(id).parse(text).unwrap_err().to_string();
        assert!(error.contains(part) && error.contains(id), "{error}");
    }
    assert!(RECORDER.find_param("cutof").unwrap_err().to_string().contains("did you mean `cutoff`?"));
}

#[test]
fn each_scale_adds_its_note_and_counts_both_ways() {
    let mut notes = Vec::new();
    for (scale, added) in Scale::ALL.iter().zip([0, 7, 3, 10, 2, 5, 9]) {
        notes.push(added);
        notes.sort();
        assert_eq!(scale.notes(), notes);
    }
    assert_eq!([-4, -1, 0, 2, 3, 7].map(|degree| Scale::Minor.degree(degree)), [-17, -5, 0, 7, 12, 27]);
}

#[test]
fn quantising_gives_every_note_an_equal_share_also_below_the_root() {
    for scale in Scale::ALL {
        let mut shares = std::collections::BTreeMap::new();
        for step in -840..840 {
            *shares.entry(scale.quantize((step as f32 + 0.5) / 35.0)).or_insert(0) += 1;
        }
        let notes = (-2..2).flat_map(|octave| scale.notes().iter().map(move |note| 12 * octave + note));
        assert!(shares.into_iter().eq(notes.map(|note| (note, 420 / scale.notes().len()))), "{scale:?}");
    }
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 2000, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

    #[test]
    fn any_text_gives_a_legal_value_or_an_error(text in r"[-+−]?[0-9.,e]{0,8} ?(%|k|ms|Hz|é)?|\PC{0,12}") {
        for param in RECORDER.params {
            for value in [param.parse(&text), param.parse_displayed(&text)].into_iter().flatten() {
                prop_assert_eq!(param.clamp(value), value);
            }
        }
    }

    #[test]
    fn shown_text_and_typed_values_survive_a_host(place in 0.0_f32..=1.0) {
        for param in RECORDER.params {
            let value = param.denormalize(place);
            let text = param.format(value);
            let typed = param.parse_displayed(&text).unwrap();
            prop_assert_eq!(&param.format(typed), &text);
            prop_assert_eq!(param.denormalize(param.normalize(typed)), typed, "{}", param.id);
            if param.kind == ParamKind::Continuous {
                prop_assert!((param.normalize(value) - place).abs() < 0.01, "{}", param.id);
            }
        }
    }
}
