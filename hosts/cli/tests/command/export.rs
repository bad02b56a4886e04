//! Songs for 4klang's player, through `export`.

use crate::studio::{Studio, midi_file};

const BANK: &str = include_str!("../../../../assets/demo/night-flight.toml");
const SONG: &[u8] = include_bytes!("../../../../assets/demo/night-flight.mid");
const END: [u8; 4] = [0, 0xFF, 0x2F, 0];

fn studio() -> Studio {
    let studio = Studio::new();
    studio.write("bank.toml", BANK);
    studio.write("song.mid", SONG);
    studio
}

fn text(studio: &Studio, name: &str) -> String {
    String::from_utf8(studio.read(name)).unwrap()
}

#[test]
fn the_demo_exports_without_a_warning_from_either_form() {
    let studio = studio();
    let (report, warnings) = studio.run("export bank.toml --midi song.mid -o 4klang.inc");
    assert_eq!(warnings, "");
    for table in ["patterns", "pattern lists", "commands", "values", "delay times", "total"] {
        assert!(report.lines().any(|line| line.starts_with(table)), "{report}");
    }
    assert!(text(&studio, "4klang.h").contains("#define MAX_INSTRUMENTS 13\n"));
    studio.run("convert bank.toml -o bank.4kp");
    studio.run("export bank.4kp --midi song.mid -o other.inc");
    assert_eq!(text(&studio, "other.inc"), text(&studio, "4klang.inc"));
}

#[test]
fn flags_reach_the_song_and_what_is_lost_is_named() {
    let studio = studio();
    // 140 BPM, a note with a bend, and then 60 BPM.
    let events = [
        &[0, 0xFF, 0x51, 3, 0x06, 0x8A, 0x1B][..],
        &[0, 0x90, 60, 100, 0, 0xE0, 0, 70, 96, 0x90, 60, 0],
        &[0, 0xFF, 0x51, 3, 0x0F, 0x42, 0x40],
        &END,
    ];
    studio.write("song.mid", midi_file([0, 96], &events.concat()));
    let flags = "--ticks-per-beat 3 --pattern-size 4 --bits 16 --poly --log-voices";
    let (_, warnings) = studio.run(&format!("export bank.toml --midi song.mid -o song.inc {flags}"));
    assert!(warnings.contains("bends") && warnings.contains("60.00 from beat 1.00"), "{warnings}");
    let include = text(&studio, "song.inc");
    for part in ["SAMPLES_PER_TICK 6300", "db 72, HLD, HLD, 0\n", "; instrument 10 Lead"] {
        assert!(include.contains(part), "{part}");
    }
    assert!(include.contains("%define GO4K_USE_16BIT_OUTPUT") && include.contains("USE_NOTE_RECORDINGS"));
    assert!(text(&studio, "song.h").contains("SAMPLE_TYPE short"));
}

#[test]
fn an_error_leaves_old_files_alone() {
    let studio = studio();
    studio.write("empty.mid", midi_file([0, 96], &END));
    studio.write("old.inc", "mine");
    studio.write("old.h/in-the-way", "");
    studio.write("bank.h", BANK);
    let before = studio.files();
    for (words, cause) in [
        ("bank.toml --midi song.mid -o old.inc", "old.h: it is a folder"),
        ("bank.toml --midi empty.mid -o old.inc", "no notes"),
        ("bank.toml --midi song.mid -o old.inc --pattern-size 12", "not 12"),
        ("bank.toml --midi song.mid -o old.inc --ticks-per-beat 0", "not 0"),
        ("song.mid --midi song.mid -o old.inc", "song.mid"),
        ("bank.toml --midi song.mid -o song.mid", "also an input"),
        ("bank.h --midi song.mid -o bank.inc", "also an input"),
        ("bank.toml --midi song.mid -o song.H", "the header takes the name"),
    ] {
        studio.assert_refuses(&format!("export {words}"), cause);
    }
    assert_eq!((studio.files(), text(&studio, "old.inc")), (before, "mine".into()));
}
