//! The VST3 bundle in a real DAW.

use std::collections::BTreeSet;
use std::f32::consts::TAU;

use midly::{MidiMessage, Smf, TrackEventKind};
use serde_json::json;

use crate::support::ardour::Ardour;
use crate::support::audio::{RATE_HZ, peak};
use crate::support::bundle::plugins;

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
