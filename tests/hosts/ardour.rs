//! The VST3 bundle in a real DAW.

use std::collections::BTreeSet;
use std::f32::consts::TAU;

use midly::{MidiMessage, Smf, TrackEventKind};
use serde_json::json;

use crate::support::ardour::Ardour;
use crate::support::audio::{RATE_HZ, null_db, peak};
use crate::support::bundle::{Plugin, plugins};

const VOCODER: &str = "seed=1 monitor=off peaks=on note_freq=10 note_chance=1 threshold=-30 transpose=12";
const SINES: &str = "arp=off voices=8 square_amp=0 saw_amp=0 sine_amp=1 sine_pitch=0 vibrato=0 cutoff=20000 \
    aenv_attack=5ms aenv_sustain=1 aenv_release=10ms";

/// The mean amplitude at a key's pitch, over pieces short enough that a new note's phase does not matter.
fn level(audio: &[[f32; 2]], key: u8) -> f32 {
    const PIECE: usize = RATE_HZ / 20;
    let step = TAU * 440.0 * ((f32::from(key) - 69.0) / 12.0).exp2() / RATE_HZ as f32;
    let amplitude = |piece: &[[f32; 2]]| {
        let sum =
            |wave: fn(f32) -> f32| (0..PIECE).map(|at| piece[at][0] * wave(step * at as f32)).sum::<f32>();
        2.0 * sum(f32::sin).hypot(sum(f32::cos)) / PIECE as f32
    };
    audio.chunks_exact(PIECE).map(amplitude).sum::<f32>() / (audio.len() / PIECE) as f32
}

#[test]
fn the_vocoder_plays_bob_on_another_track() {
    let Some(ardour) = Ardour::start() else { return };
    let sound = |id, settings| Ardour::sound(plugins().find(|it| it.descriptor.id == id).unwrap(), settings);
    ardour.run("vocoder", json!({ "vocoder": sound("vocoder", VOCODER), "instrument": sound("bob", SINES) }));

    let (file, mut struck, mut on) = (ardour.recorded_midi("vocoder", "notes"), Vec::new(), BTreeSet::new());
    for event in Smf::parse(&file).unwrap().tracks.concat() {
        match event.kind {
            TrackEventKind::Midi { message: MidiMessage::NoteOn { key, .. }, .. } => {
                assert!(on.insert(key), "key {key} started twice");
                struck.push(key.as_int());
            }
            TrackEventKind::Midi { message: MidiMessage::NoteOff { key, .. }, .. } => _ = on.remove(&key),
            _ => {}
        }
    }
    println!("{} notes", struck.len());
    assert_eq!(Vec::from_iter(BTreeSet::from_iter(struck.clone())), [72, 76, 79]);
    assert!((24..=33).contains(&struck.len()) && on.is_empty(), "{struck:?}");

    let audio = ardour.recorded_audio("vocoder", "sound");
    let chord = &audio[RATE_HZ * 3 / 10..RATE_HZ * 9 / 10];
    let mut keys: Vec<u8> = (55..90).collect();
    keys.sort_by(|&a, &b| level(chord, b).total_cmp(&level(chord, a)));
    keys[..3].sort();
    assert!(keys[..3] == [72, 76, 79] && peak(chord) > 0.05, "{keys:?}");
    assert!(peak(&audio[2 * RATE_HZ..]) < 1e-5, "a note was left on");
}

#[test]
fn a_session_with_every_plugin_sounds_the_same_after_saving_and_reopening() {
    let Some(ardour) = Ardour::start() else { return };
    let sound = |plugin: Plugin| {
        let (_, values) = plugin.presets().swap_remove(1);
        let settings = plugin
            .descriptor
            .params
            .iter()
            .zip(values)
            .map(|(param, value)| format!("{}={value} ", param.id));
        let mut sound = Ardour::sound(plugin, &settings.collect::<String>());
        (sound["id"], sound["is_effect"]) = (json!(plugin.descriptor.id), json!(plugin.is_effect()));
        sound
    };
    let volume = [[0.0, 0.7], [0.5, 0.7], [0.55, 0.0], [0.75, 0.0], [0.8, 0.9]];
    ardour.run("session", json!({ "sounds": plugins().map(sound).collect::<Vec<_>>(), "volume": volume }));

    for id in plugins().map(|plugin| plugin.descriptor.id) {
        let [first, second] =
            ["first", "second"].map(|take| ardour.recorded_audio("session", &format!("{take} {id}")));
        let (gap, after) =
            (peak(&first[RATE_HZ * 65 / 100..RATE_HZ * 70 / 100]), peak(&first[RATE_HZ * 8 / 10..]));
        // Ardour starts a take up to a block early or late, as its latency figures happen to stand.
        let [first, second] = [&first, &second].map(|take| {
            &take[take.iter().position(|frame| frame[0].abs() > 1e-4).unwrap()..][..RATE_HZ * 17 / 10]
        });
        println!(
            "peak {after:.3}, {gap:e} while the volume is down, null at {:.0} dB",
            null_db(second, first)
        );
        assert!(after > 1e-3 && gap < 1e-6 && null_db(second, first) < -120.0);
    }
}
