//! What only Unity has: mute, pause, edit mode, and a group's own sound.

use crate::support::*;

/// Samples in the 5 ms that a change takes.
const FADE: usize = 2 * 240;
const PART: usize = 2 * 3000;

/// What K88 plays after a part of playing and a part under these flags, and what it plays when left alone.
fn interrupted(flags: u32) -> (Vec<f32>, Vec<f32>) {
    let studio = Studio::new();
    let words = format!("set seed 1 render 3000 state {flags} 0 render 3000 state 1 0 render 3000");
    let (got, plain) = (UNITY.play(&studio, "K88", &words), studio.make_input());
    assert_same(&got[..PART], &plain[..PART], "the first part");
    for index in 0..FADE {
        let gain = 1.0 - (index / 2 + 1) as f32 / 240.0;
        assert!((got[PART + index] - gain * plain[PART + index]).abs() < 1e-6, "the fade at {index}");
    }
    assert!(got[PART + FADE..2 * PART].iter().all(|&sample| sample == 0.0));
    (got[2 * PART..].into(), plain)
}

#[test]
fn time_goes_on_under_mute() {
    let (after, plain) = interrupted(1 | 4);
    assert_same(&after[FADE..], &plain[2 * PART + FADE..3 * PART], "after mute");
}

#[test]
fn time_stands_still_in_a_pause() {
    let (after, plain) = interrupted(1 | 2);
    assert_same(&after[FADE..], &plain[PART + 2 * FADE..2 * PART + FADE], "after the pause");
}

#[test]
fn play_mode_starts_from_the_beginning() {
    let (after, plain) = interrupted(0);
    assert_same(&after, &plain[..PART], "the second run");
}

#[test]
fn the_groups_own_sound_passes_through() {
    let studio = Studio::new();
    let input = &studio.make_input()[..PART];
    for in_place in [0, 1] {
        let play = |name, flags, layout| {
            let words = format!("set seed 1 input input.raw state {flags} {in_place} channels {layout}");
            UNITY.play(&studio, name, &format!("{words} render 3000"))
        };
        let doubled: Vec<_> = input.iter().map(|sample| 2.0 * sample).collect();
        assert_same(&play("K88", 1, "2 2"), &doubled, "an instrument on its own sound");
        assert_same(&play("Wobble", 1 | 4, "2 2"), input, "a muted effect");
        let widened: Vec<_> = input[..PART / 2].iter().flat_map(|&sample| [sample; 2]).collect();
        assert_same(&play("K88", 0, "1 2"), &widened, "mono in edit mode");
    }
}

#[test]
fn a_file_may_come_before_the_plugin_picks_it() {
    let studio = Studio::new();
    studio.write("own.toml", "version = 1\ninstrument = \"bob\"\n[params]\ncutoff = 300\n");
    let got = UNITY.play(&studio, "BOB", "file own.toml set file 0 set file 5 set seed 1 render 3000");
    assert_same(&got, &studio.render("own.toml --frames 3000"), "the file");
}

#[test]
fn a_slider_between_whole_numbers_takes_the_nearest() {
    assert_eq!(text(&UNITY.run(&Studio::new(), "\"Imago BOB\" set seed 2.6 show seed").stdout), "3\n");
}
