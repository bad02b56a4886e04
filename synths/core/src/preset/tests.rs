use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::*;
use crate::{Engine, NoteEvent, Now, Setup};

/// As it was first written. It must always open, so it is never edited.
const VERSION_1: &str = include_str!("version-1.toml");
static BEEP: Descriptor = Descriptor::new::<Mute>("beep", "Beep", "");

crate::params! {
    struct BeepParams {
        "All" {
            /// A number with a unit.
            pitch: f32 = Param::hertz("Pitch", 20.0, 2000.0, 440.0),
            /// An amount.
            level: f32 = Param::amount("Level", 0.5),
            /// A whole number.
            voices: i32 = Param::integer("Voices", 1, 8, 1),
            /// A choice.
            wave: i32 = Param::choice("Wave", &["sine", "saw"], 1),
            /// A switch.
            glide: bool = Param::switch("Glide", false),
            seed: i32 = Param::SEED,
        }
    }
}

struct Mute;

impl Engine for Mute {
    type Params = BeepParams;
    type Picture = ();

    fn new(_: &Setup) -> Self {
        Self
    }
    fn reset(&mut self, _: u64) {}
    fn advance(&mut self, _: &Now<BeepParams>, _: usize) {}
    fn note(&mut self, _: &Now<BeepParams>, _: NoteEvent) {}
    fn plan(&mut self, now: &Now<BeepParams>) -> usize {
        now.ahead
    }
    fn render(&mut self, _: &mut [f32], _: &mut [f32]) {}
    fn is_silent(&self) -> bool {
        true
    }
    fn draw(&self, _: &Now<BeepParams>, (): &mut ()) {}
}

fn parse(text: &str) -> Result<Preset, PresetError> {
    Preset::parse(text, &[&BEEP])
}

#[test]
fn version_1_is_read_and_written_as_it_always_was() {
    let preset = parse(VERSION_1).unwrap();
    assert_eq!((preset.name.as_str(), preset.category.as_str()), ("Bjørk's \"Beep\"", "Lead"));
    assert_eq!(preset.values, [1500.0, 0.25, 3.0, 2.0, 1.0, 0.0]);
    assert_eq!(parse(&preset.to_toml().unwrap()).unwrap().to_toml().unwrap(), preset.to_toml().unwrap());
    assert!(preset.to_toml().unwrap().lines().skip(3).eq(VERSION_1.lines().skip(3)));
}

#[test]
fn other_spellings_give_the_same_sound() {
    let expected = parse(VERSION_1).unwrap().values;
    for (old, new) in [
        ("version = 1", "Version = \"1.0\""),
        ("\"beep\"", "'BEEP'"),
        ("[params]", "[PARAMS] # the sound"),
        ("pitch = 1500", "Pitch = \"1.5 kHz\""),
        ("1500", "1_500.0"),
        ("0.25", "\"25%\""),
        ("= 3", "= 0x3"),
        ("\"saw\"", "\"SAW\""),
        ("\"saw\"", "2"),
        ("\"on\"", "true"),
    ] {
        assert_eq!(parse(&VERSION_1.replace(old, new)).unwrap().values, expected, "{new}");
    }
    assert_eq!(parse("version = 1\ninstrument = 'beep'").unwrap().values, BEEP.defaults());
}

#[test]
fn nothing_is_skipped_in_silence() {
    for (old, new, message) in [
        ("version = 1", "", "not a preset: it has no `version`"),
        ("version = 1", "version = 2\nlayers = 4", "line 1: version `2` is from a newer Imago"),
        ("\"beep\"", "\"bep\"", "line 2: it is for the instrument `bep`; did you mean `beep`?"),
        ("\"Lead\"", "[1]", "line 4: `category` takes a number or a text"),
        ("category", "NAME", "line 4: `NAME` is given twice"),
        ("[params]", "[parms]", "line 7: `parms` is unknown; did you mean `params`?"),
        ("[params]", "", "line 8: `pitch` is unknown"),
        ("[params]", "[[params]]", "line 7: expected [params]"),
        ("pitch", "pich", "line 8: Beep has no parameter `pich`; did you mean `pitch`?"),
        ("1500", "nan", "line 8: `pitch` takes 20 to 2000 Hz"),
        ("0.25", "25", "line 9: `level` takes 0 to 1"),
        ("0.25", "0,25", "line 9: `level = 0,25` is not TOML"),
        ("voices ", "voices\u{A0}", "line 10: `voices = 3` is not TOML: type a plain space"),
        ("voices = 3", "LEVEL = 1", "line 10: `level` is given twice"),
        ("voices", "seed", "line 10: `seed` belongs to a project"),
    ] {
        let error = parse(&VERSION_1.replacen(old, new, 1)).unwrap_err().to_string();
        assert!(error.starts_with(message), "{error}");
    }
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

    #[test]
    fn any_sound_and_any_words_survive_a_file(
        places in prop::array::uniform5(0.0..=1.0_f32),
        words in "(.|[\n\r\"'\\\\\\x00]){0,30}",
    ) {
        let mut preset = Preset::new(&BEEP, &words);
        preset.description = words.clone();
        for ((value, param), place) in preset.values.iter_mut().zip(BEEP.params).zip(places) {
            *value = param.clamp(param.min + place * (param.max - param.min));
        }
        let read = parse(&crate::text::decode(preset.to_toml().unwrap().as_bytes()).unwrap()).unwrap();
        prop_assert!(!read.name.contains(char::is_control));
        prop_assert_eq!((read.values, read.name, read.description), (preset.values, read::one_line(&words), words));
    }

    #[test]
    fn a_damaged_file_is_refused_or_stays_in_range(
        damage in prop::collection::vec((0..VERSION_1.len(), any::<u8>()), 1..3),
    ) {
        let mut bytes = VERSION_1.as_bytes().to_vec();
        damage.into_iter().for_each(|(place, byte)| bytes[place] = byte);
        if let Ok(Ok(preset)) = crate::text::decode(&bytes).as_deref().map(parse) {
            prop_assert!(BEEP.params.iter().zip(preset.values).all(|(param, value)| param.clamp(value) == value));
        }
    }
}
