//! What is refused, and how that is said.

use imago_catalog::{Catalogue, SCORE, factory_presets};
use imago_core::{Preset, text};
use imago_score::Score;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::{HEADER, Studio, play};

const PAD: &str = "[controls.form]\nmax = 10\n[tracks.pad]\ninstrument = \"bob\"\n";

#[test]
fn a_mistake_is_named_with_its_line_its_column_and_the_nearest_name() {
    let studio = Studio::new();
    studio.write("inner.toml", HEADER);
    studio.write("words.wav", "not audio");
    for (more, expected) in [
        ("levle = 3", "line 7, column 1: `levle` is unknown in `pad`; did you mean `level`?"),
        ("level = 99", "line 7, column 9: `level` takes -60 to 24 dB, not `99`"),
        ("level = 1\nLEVEL = 2", "line 8, column 1: `LEVEL` is given twice"),
        ("level = = 1", "line 7, column 9: not TOML"),
        ("cutoff = 3", "line 7, column 1: `cutoff` is the instrument's"),
        (
            "params = { cutof = 3 }",
            "line 7, column 12: `cutof` is unknown in `params`; did you mean `cutoff`?",
        ),
        ("params = { seed = 3 }", "`seed` is set by the score"),
        (
            "preset = \"Boss Bas\"",
            "column 10: preset `Boss Bas`: BOB has none of that name; did you mean `Boss Bass`?",
        ),
        ("preset = \"inner.toml\"", "it is for the instrument `score`"),
        ("sample = \"tone.wav\"", "`sample` does not go with BOB"),
        ("keys = [\"H2\"]", "column 9: `H2` is no key"),
        ("notes = [[0, 60]]", "column 10: `notes` takes notes of the form"),
        ("beats = 4\nnotes = [[4, 60, 1]]", "beat 4 lies beyond"),
        ("midi = \"tone.wav\"", "midi `tone.wav`: not a MIDI file"),
        (
            "[tracks.b]\ninstrument = \"k89\"",
            "line 8, column 14: there is no instrument `k89`; did you mean `k88`?",
        ),
        ("[tracks.b]\ninstrument = \"Score\"", "a score cannot contain a score"),
        ("[tracks.b]\nstem = \"gone.wav\"", "line 8, column 8: stem `gone.wav`: there is no file"),
        ("[tracks.b]\nstem = \"words.wav\"", "stem `words.wav`: "),
        ("[tracks.b]\nstem = \"tone.wav\"\nbeats = 4", "needs the score to have a `tempo`"),
        ("[tracks.b]", "`b` needs an `instrument` or a `stem`"),
        ("[tracks.\"../b\"]", "`../b` is no name"),
        ("[tracks.Reverb]", "`reverb` is taken"),
        ("[controls.volume]", "`volume` is taken"),
        ("[controls.b]\nmin = 1", "needs a `max` above its `min`"),
        ("[vignettes.v]\nstem = \"tone.wav\"\ncontrol = \"from\"", "did you mean `form`?"),
        ("[sheets.from]", "line 7, column 9: `from` is not a control; did you mean `form`?"),
        (
            "[sheets.form]\npda.level = [[0, 0]]",
            "line 8, column 1: `pda` is not a track or bus; did you mean `pad`?",
        ),
        (
            "[sheets.form]\npad.cutof = [[0, 0]]",
            "line 8, column 5: `cutof` is not a setting of `pad`; did you mean `cutoff`?",
        ),
        ("[sheets.form]\npad.pan = [[11, 0]]", "column 13: `form` runs from 0 to 10"),
        ("[sheets.form]\npad.pan = [[5, 0], [4, 1]]", "column 21: points go in order"),
        ("[sheets.form]\npad.pan = [[5, 0]]\n\"PAD.pan\" = [[5, 0]]", "on this sheet twice"),
        ("[sheets.form]\npad.arp_scale = [[0, \"Fith\"]]", "did you mean `Fifth`?"),
    ] {
        let error = studio.read(&format!("{PAD}{more}")).map(drop).expect_err(more).to_string();
        assert!(error.contains(expected), "{more}\n{error}");
    }
    let newer = Score::parse::<Catalogue>("version = 2\nnew = 1", None).unwrap_err();
    assert!(newer.to_string().contains("newer Imago"), "{newer}");
}

#[test]
fn limits_are_met_exactly() {
    let studio = Studio::new();
    let tracks =
        |count| (0..count).map(|n| format!("[tracks.t{n}]\nstem = \"tone.wav\"\n")).collect::<String>();
    let controls = |count| (0..count).map(|n| format!("[controls.c{n}]\n")).collect::<String>();
    let points = |count| format!("{PAD}[sheets.form]\npad.pan = [{}]", "[1, 0],".repeat(count));
    let bytes = |count: usize| "#".repeat(count - HEADER.len());
    type Body<'a> = &'a dyn Fn(usize) -> String;
    let cases: [(Body, usize, &str); 4] = [
        (&tracks, 32, "32 tracks"),
        (&controls, 16, "16 controls"),
        (&points, 256, "256 points"),
        (&bytes, 1 << 20, "1 MiB"),
    ];
    for (body, limit, expected) in cases {
        play(&studio.score(&body(limit))).render(0.01);
        let error = studio.read(&body(limit + 1)).unwrap_err().to_string();
        assert!(error.contains(expected), "{error}");
    }
}

fn boss_fight() -> Score {
    let preset = factory_presets(&SCORE).into_iter().find(|preset| preset.name == "Boss Fight").unwrap();
    preset.attachment.unwrap().get::<Score>().unwrap().clone()
}

#[test]
fn encoding_line_endings_and_letter_case_change_nothing() {
    let (studio, score) = (Studio::new(), boss_fight());
    let shouted = ["tracks", "sheets", "instrument", "level", "bob", "Boss Bass", "cutoff", "Minor", "steps"]
        .iter()
        .fold(score.text().replace('\n', "\r\n"), |text, word| text.replace(word, &word.to_uppercase()))
        .replace("cloud", "Cloud");
    studio.write(
        "piece.toml",
        format!("\u{FEFF}{shouted}").encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>(),
    );
    let opened = Score::open::<Catalogue>(&studio.0.path().join("piece.toml")).unwrap();
    assert!(play(&opened).render(0.5) == play(&score).render(0.5));
}

#[test]
fn saved_as_a_preset_it_takes_the_presets_name_and_keeps_the_rest() {
    let studio = Studio::new();
    let mut preset = studio.score(&format!("name = 'Old' # mine\n{PAD}")).preset();
    (preset.name, preset.category) = ("A \"new\"\\ one".into(), "x\ny = 1".into());
    let text = preset.to_toml().unwrap();
    let read = Preset::parse(&text, &[&SCORE]).unwrap();
    assert_eq!((read.name, read.category.as_str()), (preset.name, "x y = 1"));
    assert!(text.contains(" # mine\n") && text.ends_with(PAD));

    let error = studio.score("[tracks.a]\nstem = \"tone.wav\"").preset().to_toml().unwrap_err();
    assert!(error.to_string().contains("tone.wav"), "{error}");
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 200, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

    #[test]
    fn a_mangled_score_is_refused_at_a_place_in_it_or_plays(
        at in any::<prop::sample::Index>(),
        word in "|0|-1|1e30|nan|inf|1e-30|999|0\\.001|\"é\"|\\[\\]|\\{\\}|true|\\[\\[0, 0\\]\\]|1979-05-27",
    ) {
        let whole = include_str!("everything.toml");
        let words: Vec<_> = whole.split_inclusive([' ', '\n', ',', '[', ']']).collect();
        let chosen = at.index(words.len());
        let ending = &words[chosen][words[chosen].len() - 1..];
        let text = [&words[..chosen].concat(), &word, ending, &words[chosen + 1..].concat()].concat();
        match crate::stored::fixture().edited(&text) {
            Ok(score) => prop_assert!(play(&score).set("control_1=0.7 control_2=1").render(0.03).peak() <= 1.0),
            Err(error) => {
                let lines = text::decode(text.as_bytes()).unwrap().lines().count();
                prop_assert!(error.place.is_none_or(|(line, _)| line <= lines + 1) && !error.cause.is_empty());
            }
        }
    }
}
