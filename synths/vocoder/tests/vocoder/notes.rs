//! When notes start, how many, and that all of them end.

use imago_core::Dice;
use imago_testkit::Rig;
use imago_vocoder::VOCODER;

use crate::{RATE_HZ, chord, keys_on, noise, strikes, vocoder};

#[test]
fn notes_start_on_the_ticks_and_last_for_the_gate() {
    let mut rig = vocoder(chord(&[81], 0.5, RATE_HZ), "voices=1 note_chance=1 note_freq=7 gate=0.25");
    rig.render(10.1);
    assert_eq!(rig.sent.len(), 2 * 70);
    for (tick, pair) in (1..).zip(rig.sent.chunks(2)) {
        let frames = [0.0, 0.25].map(|part| ((f64::from(tick) + part) * 48_000.0 / 7.0).round() as usize);
        assert_eq!([pair[0].0, pair[1].0], frames);
    }
}

#[test]
fn chance_thins_the_notes_and_voices_limits_them() {
    for (settings, share) in [
        ("note_chance=1", 1.0),
        ("note_chance=0.3", 0.3),
        ("note_chance=0", 0.0),
        ("note_chance=1 voices=16", 0.25),
    ] {
        let mut rig = vocoder(noise(), "threshold=-80 monitor=off");
        rig.set(settings).render(0.51);
        rig.sent.clear();
        rig.render(2.0);
        let found = strikes(&rig).len() as f32 / (64.0 * 60.0);
        assert!((found - share).abs() <= 0.08 * share * (1.0 - share) + 1e-6, "{settings}: {found}");
    }
}

#[test]
fn legato_holds_a_steady_note_and_strikes_it_again_when_it_swells() {
    let mut rig = vocoder(chord(&[81], 0.05, RATE_HZ), "legato=on voices=1 note_chance=1 note_freq=10");
    rig.render(2.0);
    assert_eq!(rig.sent.len(), 1);
    rig.feed(chord(&[81], 0.5, RATE_HZ)).render(2.0);
    assert_eq!(Vec::from_iter(keys_on(&rig)), [81]);
    assert!(strikes(&rig).len() == 2 && strikes(&rig)[1].2 > 0.65, "{:?}", rig.sent);
}

/// Three bytes a message, in the fullest second wherever it starts.
fn most_bytes_in_a_second(rig: &Rig) -> usize {
    let after = |frame: usize| rig.sent.partition_point(|sent| sent.0 <= frame + RATE_HZ as usize);
    rig.sent.iter().enumerate().map(|(index, sent)| 3 * (after(sent.0) - index)).max().unwrap()
}

#[test]
fn no_second_holds_more_midi_than_the_budget() {
    for (settings, budget, least) in [
        ("note_freq=500", 40_000, 39_000),
        ("note_freq=500 midi_budget=100 gate=0.1", 100_000, 99_000),
        ("note_freq=30 midi_budget=3", 3000, 2600),
        ("note_freq=3 midi_budget=1", 1000, 600),
    ] {
        let mut rig = vocoder(noise(), "threshold=-80 note_chance=1 monitor=off");
        // Silence first, in which the allowance piles up.
        rig.set(settings).unplug().render(1.0);
        rig.feed(noise()).render(2.5);
        rig.locate(120.0, 0.0).render(0.4);
        rig.halt().render(0.4);
        let most = most_bytes_in_a_second(&rig);
        assert!((least..=budget).contains(&most), "{settings}: {most} bytes");
    }
}

#[test]
fn a_tight_budget_keeps_the_loudest_notes() {
    let mut rig = vocoder(chord(&[60, 64, 67], 0.25, RATE_HZ), "note_chance=1 midi_budget=1 note_freq=33");
    rig.render(0.5);
    rig.sent.clear();
    rig.render(1.0);
    assert!(strikes(&rig).len() > 80 && strikes(&rig).iter().all(|strike| [60, 64, 67].contains(&strike.1)));
}

#[test]
fn stop_bypass_and_a_change_of_scale_end_every_note_at_their_frame() {
    let changes =
        "stop start bypass=on scale=Fifth base_note=D map_4=-1 transpose=1 range=24 lowest_key=41 seed=2";
    for (change, mode) in
        changes.split(' ').flat_map(|change| [(change, "legato=on"), (change, "note_freq=2")])
    {
        let mut rig = vocoder(noise(), "note_chance=1 scale=custom map_1=0 lowest_note=50");
        rig.set(mode).locate(120.0, 0.0).render_frames(30_011);
        assert!(keys_on(&rig).len() > 20);
        match change {
            "stop" => rig.halt(),
            "start" => rig.halt().locate(120.0, 0.0),
            setting => rig.set(setting),
        };
        rig.render_frames(1);
        assert_eq!(keys_on(&rig).len(), 0, "{change}, {mode}");
        assert_eq!(rig.sent.last().unwrap().0, 30_011);
    }
}

#[test]
fn no_note_follows_a_stop_or_a_bypass() {
    let mut rig = vocoder(noise(), "smoothness=1 note_chance=1");
    rig.locate(120.0, 0.0).render(0.51);
    let before = strikes(&rig).len();
    rig.halt().unplug().render(0.5);
    rig.set("bypass=on").feed(noise()).render(0.5);
    assert_eq!(strikes(&rig).len(), before);
    rig.set("bypass=off").render(0.2);
    assert!(strikes(&rig).len() > before);
}

#[test]
fn whatever_is_changed_every_note_ends_once_and_silence_ends_the_last() {
    for seed in 0..12 {
        let (mut dice, mut rig) = (Dice::new(seed, 0), vocoder(noise(), ""));
        for _ in 0..200 {
            let index = dice.below(VOCODER.params.len() as u32) as usize;
            rig.instrument.set(index, VOCODER.params[index].denormalize(1.5 * dice.unit() - 0.25));
            match dice.below(10) {
                0 => rig.halt(),
                1 => rig.locate(120.0, 0.0),
                2 => rig.set("bypass=off seed=1 threshold=-60 note_freq=300"),
                _ => &mut rig,
            };
            rig.render_frames(dice.below(600) as usize);
        }
        rig.unplug();
        assert!((0..60).any(|_| rig.render(1.0).peak() == 0.0 && rig.instrument.is_silent()));
        assert!(keys_on(&rig).is_empty() && rig.sent.len() > 100, "seed {seed}");
    }
}

#[test]
fn a_fixed_seed_sends_the_same_notes_from_each_start() {
    let mut rig = vocoder(noise(), "");
    let [first, second, other] = ["seed=5", "seed=5", "seed=6"].map(|seed| {
        rig.set(seed).halt().render(0.0513);
        rig.sent.clear();
        let start = rig.frame;
        rig.feed(noise()).locate(120.0, 0.0).render(0.5);
        Vec::from_iter(
            strikes(&rig).into_iter().skip_while(|it| it.0 < start).map(|it| (it.0 - start, it.1, it.2)),
        )
    });
    assert!(first.len() > 100 && first == second && first != other);
}
