//! A project holds the score, and all that it names.

use std::sync::LazyLock;

use imago_catalog::{Catalogue, SCORE};
use imago_core::Content;
use imago_score::Score;
use imago_testkit::{difference_db, heap};

use crate::phrases::RIFF;
use crate::{HEADER, Studio, play};

const TEXT: &str = include_str!("everything.toml");

fn restore(bytes: &[u8]) -> Result<Score, String> {
    let content = (SCORE.attachment.unwrap().restore)(bytes)?;
    Ok(imago_core::Attachment::new("", content).get::<Score>().unwrap().clone())
}

/// `everything.toml`, as version 1 saved it.
pub fn fixture() -> &'static Score {
    static SCORE: LazyLock<Score> = LazyLock::new(|| restore(include_bytes!("version-1.imsc")).unwrap());
    &SCORE
}

#[test]
fn a_saved_score_sounds_the_same_with_its_files_gone_and_version_1_still_does() {
    let studio = Studio::new();
    studio.record("short.wav", 22_050, 500, |frame| 0.2 * (0.11 * frame as f32).sin());
    studio.write("riff.mid", RIFF);
    studio.write("mine.toml", "version = 1\ninstrument = \"bob\"\n[params]\nresonance = 0.7\n");
    let units = r#"{ unit = "envelope" }, { unit = "oscillator" }, { unit = "arithmetic" }, { unit = "panning" }, { unit = "output" }"#;
    studio.write("beep.toml", format!("version = 1\ninstrument = \"stack\"\nunits = [{units}]"));
    let score = Score::parse::<Catalogue>(TEXT, Some(studio.0.path())).unwrap();
    drop(studio);

    let restored = restore(&score.to_bytes()).unwrap();
    assert_eq!((restored.text(), restored.to_bytes()), (TEXT, score.to_bytes()));
    let sound = |score: &Score| {
        let mut rig = play(score);
        rig.render(0.3).then(rig.set("control_2=1").render(0.2)).left
    };
    assert!(sound(&restored) == sound(&score));
    assert!(difference_db(&sound(fixture()), &sound(&score)) < -80.0);
    let mut rig = play(fixture());
    rig.render(0.3);
    rig.set("control_2=1").render(0.2);
    let peaks = crate::seen(&rig, |picture| picture.tracks);
    assert!(peaks[..5].iter().all(|peaks| peaks[0].max(peaks[1]) > 0.01), "{peaks:?}");
}

#[test]
fn damaged_state_is_refused() {
    let bytes = fixture().to_bytes();
    for length in (0..bytes.len()).step_by(97) {
        assert!(restore(&bytes[..length]).is_err(), "{length}");
    }
    let mut dice = imago_core::Dice::new(1, 0);
    for _ in 0..60 {
        let mut bent = bytes.clone();
        bent[dice.below(bytes.len() as u32) as usize] ^= 1 << dice.below(8);
        assert!(
            restore(&bent).is_err()
                || restore(&bent).is_ok_and(|score| play(&score).render(0.02).peak() <= 1.0)
        );
    }
    let newer = [b"IMSC\x02\0\0\0", &bytes[8..]].concat();
    assert!(restore(&newer).unwrap_err().contains("newer Imago"));
}

#[test]
fn an_edit_or_a_reload_shares_the_audio_that_has_not_changed() {
    let studio = Studio::new();
    studio.record("long.wav", 48_000, 200_000, |_| 0.25);
    let (text, path) =
        (format!("{HEADER}[tracks.a]\nstem = \"long.wav\"\n"), studio.0.path().join("piece.toml"));
    studio.write("piece.toml", &text);
    let (first, score) = heap::usage(|| Score::open::<Catalogue>(&path).unwrap());
    let (edit, _edited) = heap::usage(|| score.edited(&format!("{text}pan = 1")).unwrap());
    let (reload, _reloaded) = heap::usage(|| score.reloaded(&path).unwrap());
    assert!(first.bytes_kept > 2_000_000 && edit.bytes_kept < 20_000 && reload.bytes_kept < 20_000);

    studio.record("long.wav", 48_000, 200_000, |_| 0.125);
    let level = |score: Score| play(&score).render(0.1).left[4000];
    assert_eq!([level(score.edited(&text).unwrap()), level(score.reloaded(&path).unwrap())], [0.25, 0.125]);
}
