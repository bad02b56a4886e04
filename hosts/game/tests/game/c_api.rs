//! The C API from C, and the size of what a game ships.

use std::env::consts::DLL_SUFFIX;
use std::fs;
use std::path::PathBuf;

use crate::support::*;

const MOST_BYTES: u64 = 5_000_000;

fn shared() -> PathBuf {
    BUNDLED.join(format!("libimago_game{DLL_SUFFIX}"))
}

fn with_shared(source: &str, name: &str) -> PathBuf {
    let search_path = format!("-Wl,-rpath,{}", BUNDLED.display());
    compile(source, name, &[shared().as_ref(), search_path.as_ref()])
}

#[test]
fn the_example_equals_a_render_with_either_library() {
    let (studio, archive) = (Studio::new(), BUNDLED.join("libimago_game.a"));
    let untouched = studio.render("score --preset \"Boss Fight\" --seed 7 --frames 96000");
    let (before, after) = untouched.split_at(2 * 48_000);
    let source = "examples/boss.c";
    for program in [with_shared(source, "boss-shared"), compile(source, "boss-static", &[archive.as_ref()])] {
        let printed = text(&run(studio.command(&program).arg("boss.raw")).stdout);
        assert!(printed.starts_with("intensity: 0 to 1\n"), "{printed}");
        let got = floats(&fs::read(studio.path("boss.raw")).unwrap());
        assert_same(&got[..before.len()], before, "the second before the hit");
        assert!(got.len() == untouched.len() && got[before.len()..] != *after, "the hit is not heard");
    }
}

#[test]
fn every_function_works_and_refuses_what_is_wrong() {
    let printed = run(&mut Studio::new().command(&with_shared("tests/hosts/api.c", "api"))).stdout;
    let listed = offered().map(|it| {
        format!("{} {} {}\n", it.id, u8::from(is_effect(it)), imago_catalog::factory_presets(it).len())
    });
    assert_eq!(text(&printed), format!("{}\n{}", env!("CARGO_PKG_VERSION"), listed.collect::<String>()));
}

#[test]
fn each_library_is_under_5_mb() {
    for library in [shared(), FMOD.library(), UNITY.library()] {
        let bytes = fs::metadata(&library).unwrap().len();
        println!("{}: {bytes} bytes", library.display());
        assert!(bytes < MOST_BYTES, "{} has {bytes} bytes", library.display());
    }
}
