//! What only FMOD has: a clock, queries, texts and a log.

use std::fs::OpenOptions;
use std::io::{self, Write};
use std::{env, iter};

use imago_testkit::difference_db;

use crate::support::*;

#[test]
fn an_event_starts_and_ends_on_its_frame() {
    let studio = Studio::new();
    // Score has latency, which must not delay the start.
    for (id, name) in [("bob", "BOB"), ("score", "Score")] {
        let sound = studio.render(&format!("{id} --seed 7 --frames 4477"));
        let silence = |frames: usize| iter::repeat_n(0.0, 2 * frames);
        let wanted: Vec<f32> = silence(623).chain(sound).chain(silence(400)).collect();
        let start = "set seed 7 state 500 0 render 500 state 123 377 render 500";
        let got =
            FMOD.play(&studio, name, &format!("{start} state 0 500 render 4000 state 0 100 render 500"));
        assert_same(&got, &wanted, name);
    }
}

#[test]
fn an_effect_rings_out_before_it_sleeps() {
    let studio = Studio::new();
    let input = studio.make_input();
    let words = "\"Imago Wobble\" set seed 7 input input.raw render 72000";
    let [fmod, unity] = [&FMOD, &UNITY].map(|engine| engine.run(&studio, words));
    assert!(floats(&fmod.stdout)[input.len()..].iter().any(|&sample| sample != 0.0));
    assert_same(&floats(&fmod.stdout), &floats(&unity.stdout), "the tail");
    assert!(text(&fmod.stderr).contains("asleep"));
}

#[test]
fn values_come_back_with_their_text_and_errors_reach_the_log() {
    let studio = Studio::new();
    studio.write("wrong.toml", "version = 1\ninstrument = \"bob\"\n[params]\ncutof = 1\n");
    let words = "set cutoff 1500 show cutoff show trigger set arp_sync 1 show arp_sync show preset";
    let output =
        FMOD.run(&studio, &format!("\"Imago BOB\" {words} refused file wrong.toml refused set file 1"));
    assert_eq!(text(&output.stdout), "1500 1.5 kHz\n3 free\n1 on\n0 none\n");
    let log = text(&output.stderr);
    assert!(
        ["did you mean `cutoff`?", "file gave 19", "set gave 31"].iter().all(|it| log.contains(it)),
        "{log}"
    );
}

/// FMOD fades a channel in, may delay it, and writes 16 bits, so this cannot ask for the same bits.
#[test]
fn real_fmod_plays_what_a_render_does() {
    let (studio, host) = (Studio::new(), compile("tests/hosts/real_fmod.c", "real-fmod", &[]));
    let Some(fmod) = env::var_os("FMOD_LIBRARY") else {
        let line = b"SKIPPED fmod::real_fmod_plays_what_a_render_does: FMOD_LIBRARY is not set\n";
        io::stderr().write_all(line).unwrap();
        if let Some(log) = env::var_os("IMAGO_SKIP_LOG") {
            OpenOptions::new().append(true).open(log).unwrap().write_all(line).unwrap();
        }
        return;
    };
    for (number, descriptor) in offered().enumerate().filter(|(_, descriptor)| !is_effect(descriptor)) {
        let seed_index = 3 + descriptor.index_of("seed").unwrap();
        let numbers = [number, seed_index].map(|number| number.to_string());
        run(studio.command(&host).arg(&fmod).arg(FMOD.library()).args(numbers).arg("fmod.wav"));
        let preset = &imago_catalog::factory_presets(descriptor)[0].name;
        let wanted =
            studio.render(&format!("{} --preset \"{preset}\" --seed 7 --frames 40000", descriptor.id));
        let (got, wanted) = (studio.read("fmod.wav"), &wanted[2 * 2048..]);
        let at_lag = |lag: usize| difference_db(&got[2 * (2048 + lag)..][..wanted.len()], wanted);
        let best_db = (0..=4096).map(at_lag).fold(0.0, f32::min);
        assert!(best_db < -40.0, "{preset} differs by {best_db} dB");
    }
}
