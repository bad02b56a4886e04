//! Stack as hosts play it.

use imago_core::{Event, NoteMatch, Setup};
use imago_stack::model::Bank;
use imago_stack::{Document, RATE_HZ, STACK};
use imago_testkit::{Audio, RATES_HZ, Rig, amplitude_at, db, heap, rms};

use crate::random::Maker;
use crate::{Cue, bank, compiled};

#[global_allocator]
static ALLOCATOR: heap::Counting = heap::Counting;

const SAW: &str = "envelope attack=40 sustain=128 release=40; oscillator waveform='trisaw' colour=128 gain=40; arithmetic; \
    filter frequency=90; delay time=8; panning; output";

fn rig(bank: &Bank, rate_hz: f32) -> Rig {
    let mut rig = Rig::with_setup(&STACK, Setup::new(rate_hz), "mode=classic");
    rig.attach(Some(Document::new(bank.clone()).attachment("test")));
    rig
}

#[test]
fn at_its_own_rate_it_adds_no_gain_fade_or_latency() {
    let bank = bank(&[SAW]);
    let mut rig = rig(&bank, RATE_HZ);
    let audio = rig.locate(97.0, 3.0).press(60).render_frames(3000).then(rig.lift(61).render_frames(3000));
    assert_eq!(rig.instrument.latency_frames(), 0);
    assert!(
        [audio.left, audio.right].concat()
            == compiled(&bank, &[(0, Cue::Tempo(97.0)), (0, Cue::On(0, 60)), (3000, Cue::Off(0))], 6000)
    );
}

#[test]
fn every_rate_has_the_same_harmonics_at_the_same_times_once_the_latency_is_taken_off() {
    let perform = |rate_hz| {
        let mut rig = rig(&bank(&[SAW]), rate_hz);
        let audio = rig.render(0.1).then(rig.press(81).render(0.4)).then(rig.lift(81).render(0.5));
        Audio { left: audio.left[rig.instrument.latency_frames()..].to_vec(), ..audio }
    };
    let reference = perform(RATE_HZ);
    for audio in RATES_HZ.map(perform) {
        for hz in (1..=22).map(|harmonic| 440.0 * harmonic as f32) {
            let [ours, expected] =
                [&audio, &reference].map(|audio| amplitude_at(audio.during(0.2..0.5), hz, audio.rate_hz));
            assert!(db(ours / expected).abs() < 0.01, "{hz} Hz at {}", audio.rate_hz);
        }
        // In the attack, a shift of 20 µs would show.
        let [ours, expected] =
            [&audio, &reference].map(|audio| amplitude_at(audio.during(0.08..0.12), 440.0, audio.rate_hz));
        assert!(db(ours / expected).abs() < 0.02, "{}: {} dB", audio.rate_hz, db(ours / expected));
    }
}

#[test]
fn notes_follow_4klangs_rules() {
    let sounds = |event: Event| {
        let mut rig = rig(&bank(&[SAW, &SAW.replace("delay time=8;", "")]), RATE_HZ);
        rig.send(Event::NoteOn { channel: 1, key: 60, velocity: 0.01, id: None }).render(0.1);
        rms(rig.send(event).render(0.2).during(0.1..0.2)) > 0.01
    };
    let controller = |number| Event::Controller { channel: 1, number, value: 0 };
    assert!(sounds(Event::NoteOff(NoteMatch::key(0, 60))) && sounds(controller(124)));
    assert!(!sounds(controller(120)) && !sounds(controller(123)));
    assert!(!sounds(Event::NoteOff(NoteMatch::key(1, 99))) && !sounds(Event::NoteOff(NoteMatch::default())));
    assert!(
        !sounds(controller(126)) && !sounds(Event::NoteOn { channel: 1, key: 5, velocity: 0.0, id: None })
    );
}

#[test]
fn it_plays_by_itself_follows_its_volume_and_reports_the_end_after_the_last_echo() {
    let mut rig = rig(&bank(&[&SAW.replace("time=8", "time=52 feedback=0")]), 48_000.0);
    let loud = rms(rig.set("trigger=transport").locate(120.0, 0.0).render(0.2).during(0.1..0.2));
    assert!((rms(rig.set("volume=0.5").render(0.2).during(0.1..0.2)) / loud - 0.5).abs() < 0.01);
    rig.halt().render(0.55);
    assert!(!rig.instrument.is_silent() && rig.render(1.0).peak() > 0.005);
    rig.render(1.5);
    assert!(rig.instrument.is_silent());
}

#[test]
fn playing_never_touches_the_heap() {
    for seed in 0..30 {
        let mut rig = rig(&Maker::new(seed, true).bank(), [RATE_HZ, 48_000.0][seed as usize % 2]);
        let (mut left, mut right, mut picture) = ([0.0; 700], [0.0; 700], rig.picture());
        let (usage, ()) = heap::usage(|| {
            for step in 0..24 {
                let channel = step % 4;
                rig.locate(100.0 + 40.0 * f64::from(step), 0.0)
                    .send(Event::NoteOff(NoteMatch::key((channel + 2) % 4, 60)));
                rig.send(Event::NoteOn { channel, key: 40 + 3 * step, velocity: 1.0, id: None });
                rig.instrument.process(&mut left, &mut right);
            }
            rig.instrument.draw(picture.as_mut());
            rig.instrument.reset();
        });
        assert_eq!(usage.calls, 0, "bank {seed}");
    }
}

#[test]
fn delay_memory_is_there_only_for_units_that_exist() {
    let bytes = |units: &str| {
        let bank = bank(&[format!("envelope; {units}; panning; output").as_str(); 16]);
        heap::usage(|| imago_stack::Machine::new(&bank, Setup::new(RATE_HZ).level)).0.bytes_kept / 16
    };
    let without = bytes("filter");
    assert!(without < 20_000, "{without}");
    assert!((4 * 1600..20_000).contains(&(bytes("filter; delay sync='off' time=100") - without)));
    assert!((4 * 65_535..280_000).contains(&(bytes("filter; delay") - without)));
}
