//! Poly mode.

use imago_core::{Dice, Event, NoteMatch, Setup};
use imago_stack::{Document, RATE_HZ, STACK, StackPicture};
use imago_testkit::{Audio, RATES_HZ, Rig, amplitude_at, cents, db, difference_db, peak, roughness};

use crate::random::Maker;
use crate::{ORGAN, document, playing, program};

fn level(audio: &Audio, key: u8) -> f32 {
    amplitude_at(&audio.left, 440.0 * ((f32::from(key) - 69.0) / 12.0).exp2(), audio.rate_hz)
}

fn sounding(rig: &mut Rig) -> Vec<u8> {
    rig.render(0.05);
    let audio = rig.render(0.5);
    (48..100).filter(|&key| level(&audio, key) > 0.01).collect()
}

fn note(channel: u8, key: u8, velocity: f32) -> Event {
    Event::NoteOn { channel, key, velocity, id: None }
}

#[test]
fn key_69_of_the_default_patch_is_440_hz_at_any_rate() {
    for rate_hz in RATES_HZ {
        let audio = Rig::with_setup(&STACK, Setup::new(rate_hz), "").press(69).render(0.45);
        assert!(cents(audio.spectrum(0.2..0.45).peak_hz(), 440.0).abs() < 1.0, "{rate_hz}");
    }
}

#[test]
fn a_note_is_classic_modes_an_octave_up() {
    let patch = "envelope attack=40; store amount=100 to_slot=3 to_port=4; oscillator waveform='trisaw' gain=64; filter; \
        arithmetic; delay sync='note'; delay time=8; panning; output";
    let [poly, classic] = [("mode=poly", 50), ("mode=classic", 62)]
        .map(|(mode, key)| playing(&document(&[patch]), mode).press(key).render(0.5));
    assert!(poly.peak() > 0.01 && difference_db(&poly.left, &classic.left) < -120.0);
}

#[test]
fn the_chosen_instrument_plays_from_any_channel_and_each_key_ends_its_own_note() {
    let mut document = document(&["load; panning; output", ORGAN]);
    document.chosen = 1;
    let mut rig = playing(&document, "");
    let keys: Vec<u8> = (0..16).map(|channel| 60 + channel).collect();
    keys.iter().for_each(|&key| _ = rig.set("volume=0.5").send(note(key - 60, key, 1.0)));
    assert_eq!(sounding(&mut rig), keys);
    rig.send(Event::NoteOff(NoteMatch::key(3, 63))).send(Event::NoteOff(NoteMatch::key(4, 65)));
    assert_eq!(sounding(&mut rig), [&keys[..3], &keys[4..]].concat());
}

#[test]
fn velocity_bend_and_sustain_act() {
    let organ = document(&[ORGAN]);
    let loudness =
        |settings, velocity| level(&playing(&organ, settings).send(note(0, 69, velocity)).render(0.3), 69);
    assert!((db(loudness("", 0.5) / loudness("", 1.0)) + 12.04).abs() < 0.01);
    assert_eq!(loudness("velocity=0", 0.5), loudness("", 1.0));

    let mut rig = playing(&organ, "bend_range=5");
    let before = rig.send(note(2, 69, 1.0)).send(note(3, 60, 1.0)).render(0.1);
    let bent = before.then(rig.send(Event::Bend { channel: 2, value: 1.0 }).render(0.1));
    assert!(roughness(bent.during(0.05..0.2)) < 0.002 * bent.peak());
    assert_eq!(sounding(&mut rig), [60, 74]);
    assert_eq!(sounding(rig.control(64, 127).press(80).lift(80)), [60, 74, 80]);
    assert_eq!(sounding(rig.control(64, 0)), [60, 74]);
}

#[test]
fn the_oldest_voice_gives_way_without_a_click_however_many_notes_come() {
    for voices in [1, 4, 16] {
        // Sixteen sharp attacks would be rough in themselves.
        let soft = document(&[&ORGAN.replace("attack=32", "attack=44")]);
        let mut rig = playing(&soft, &format!("voices={voices} volume=0.5"));
        let before = (48..64).fold(&mut rig, Rig::press).render(0.1);
        let audio = before.then((64..84).fold(&mut rig, Rig::press).render(0.1));
        // A cut of one voice would give up to 0.06.
        assert!(
            roughness(audio.during(0.05..0.2)) < 0.003,
            "{voices}: {}",
            roughness(audio.during(0.05..0.2))
        );
        assert!(sounding(&mut rig).into_iter().eq(84 - voices..84), "{voices}");
    }
}

#[test]
fn an_echo_keeps_its_level_when_a_softer_note_takes_its_voice() {
    let echoing =
        document(&[&ORGAN.replace("panning", "delay time=28 pregain=128 feedback=0 damping=0; panning")]);
    let echo = |velocity| {
        let mut rig = playing(&echoing, "");
        rig.press(69).render(0.1);
        rig.lift(69).render(0.1);
        rig.send(note(0, 50, velocity)).render(0.06);
        level(&rig.render(0.08), 69)
    };
    assert!(echo(1.0) > 0.05 && db(echo(0.1) / echo(1.0)).abs() < 0.01);
}

#[test]
fn a_voice_with_no_envelope_ends_with_its_key() {
    let mut rig = playing(&document(&["oscillator colour=128; panning; output"]), "");
    let audio = rig.press(57).render(0.1).then(rig.lift(57).render(0.1));
    assert!(peak(audio.during(0.05..0.1)) > 0.2 && peak(audio.during(0.11..0.2)) == 0.0);
    assert!(roughness(audio.during(0.05..0.2)) < 0.005);
}

#[test]
fn the_newest_voice_stores_into_the_global_program() {
    let mut document = document(&[
        "envelope; arithmetic operation='load_note'; store amount=128 pop=true to_program=16 to_slot=0 to_port=0; panning; output gain=0",
    ]);
    document.bank.global = program("load; panning position=0; output gain=128");
    let mut rig = playing(&document, "");
    for key in [52, 20, 84, 36] {
        assert_eq!(rig.press(key).render(0.01).left[400], f32::from(key + 12) / 128.0);
    }
}

#[test]
fn a_loud_chord_is_bent_below_full_scale() {
    let audio = (40..56)
        .fold(&mut playing(&document(&[&ORGAN.replace("gain=32", "gain=128")]), ""), Rig::press)
        .render(0.5);
    assert!((0.95..1.0).contains(&audio.peak()));
}

#[test]
fn random_banks_play_the_same_in_any_blocks_and_all_their_notes_end() {
    let mut heard = 0;
    for seed in 0..24 {
        let document = Document { chosen: seed as usize % 3, ..Document::new(Maker::new(seed, true).bank()) };
        let [whole, pieces] = [400, 37].map(|block| {
            let (mut rig, mut dice, mut sound) =
                (playing(&document, "voices=3"), Dice::new(seed, 0), Vec::new());
            for _ in 0..16 {
                let key = 50 + dice.below(6) as u8;
                rig.send(match dice.below(5) {
                    0 => Event::Bend { channel: 0, value: dice.bipolar() },
                    1 => Event::NoteOff(NoteMatch::key(0, key)),
                    _ => note(0, key, dice.unit()),
                });
                (0..400)
                    .step_by(block)
                    .for_each(|start| sound.extend(rig.render_frames(block.min(400 - start)).left));
            }
            rig.send(Event::Choke(NoteMatch::default())).render(0.02);
            assert_eq!(rig.picture().get::<StackPicture>().unwrap().voices, 0, "bank {seed}");
            sound
        });
        assert!(whole == pieces && peak(&whole) <= 1.0, "bank {seed}");
        heard += usize::from(peak(&whole) > 0.001);
    }
    assert!(heard > 12, "{heard}");
}

#[test]
fn the_seed_sets_the_noise_of_poly_mode_only() {
    let hiss = document(&[&ORGAN.replace("colour=128", "waveform='noise'")]);
    let sound = |settings| playing(&hiss, settings).press(60).render_frames(RATE_HZ as usize / 100);
    assert!(
        sound("seed=0") != sound("seed=0")
            && sound("seed=5") == sound("seed=5")
            && sound("seed=5") != sound("seed=6")
    );
    assert!(sound("seed=0 mode=classic") == sound("seed=5 mode=classic"));
}
