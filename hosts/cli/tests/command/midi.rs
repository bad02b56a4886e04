//! MIDI files, judged by the pitch, timing and level of what they make BOB play.

use std::fs;
use std::path::Path;

use crate::sound::Sound;
use crate::studio::{SINE, Studio, midi_file};

const SCALE: [u8; 8] = [60, 62, 64, 65, 67, 69, 71, 72];
const BEAT_S: f64 = 0.5;

fn play(bytes: &[u8], flags: &str) -> Sound {
    let studio = Studio::new();
    studio.write("song.mid", bytes);
    studio.render(&format!("bob {SINE} --midi song.mid {flags}"))
}

/// Checks the keys that sound in both halves of each beat, and that the file ends soon after the last.
fn assert_beats(sound: &Sound, beats: &[Vec<u8>]) {
    for (beat, keys) in beats.iter().enumerate() {
        for start_s in [0.02, 0.27].map(|offset_s| beat as f64 * BEAT_S + offset_s) {
            assert_eq!(&sound.keys(start_s..start_s + 0.22), keys, "at {start_s} s");
        }
    }
    let rests = beats.iter().take_while(|keys| keys.is_empty()).count();
    assert_onset(sound, rests as f64 * BEAT_S);
    let tail_s = sound.length_s() - beats.len() as f64 * BEAT_S;
    assert!((0.0..0.5).contains(&tail_s), "a tail of {tail_s} s");
}

fn assert_onset(sound: &Sound, expected_s: f64) {
    let late_s = sound.onset() as f64 / sound.rate_hz - expected_s;
    assert!((0.0..0.001).contains(&late_s), "{late_s} s late");
}

fn assert_pitch(sound: &Sound, span_s: std::ops::Range<f64>, key: f64) {
    let pitch = sound.pitch(span_s.clone());
    assert!((pitch - key).abs() < 0.02, "key {pitch} instead of {key} in {span_s:?}");
}

fn melody(keys: impl IntoIterator<Item = u8>) -> Vec<Vec<u8>> {
    keys.into_iter().map(|key| vec![key]).collect()
}

fn rests(beats: usize) -> Vec<Vec<u8>> {
    vec![Vec::new(); beats]
}

fn assert_conforms(name: &str, sound: &Sound) {
    match name {
        "c-major-scale" | "non-midi-track" | "running-status-metaevent" | "vlq-3-byte" => {
            assert_beats(sound, &melody(SCALE));
        }
        "2-tracks-type-1" => {
            assert_beats(sound, &[rests(1), SCALE.map(|key| vec![key, key + 1]).into()].concat())
        }
        "2-tracks-type-2" => {
            assert_beats(
                sound,
                &[rests(1), melody(SCALE), rests(1), melody(SCALE.map(|key| key + 1))].concat(),
            );
        }
        "multichannel-chords-0" | "multichannel-chords-1" => {
            let degree = |step: usize| SCALE[step % 7] + 12 * (step / 7) as u8;
            let triad = |root: usize| vec![degree(root), degree(root + 2), degree(root + 4)];
            assert_beats(sound, &(0..8).map(triad).collect::<Vec<_>>());
        }
        "control-40-damper" => {
            let chord = [60, 64, 67, 72];
            let held = [1, 2, 3, 4, 4, 4].map(|notes| chord[..notes].to_vec());
            assert_beats(sound, &[melody(chord), rests(5), held.into(), rests(1)].concat());
        }
        "note-on-velocity" => {
            let beats = (0..9).map(|beat| f64::from(beat) * BEAT_S).map(|at_s| at_s + 0.2..at_s + 0.45);
            beats.clone().for_each(|span_s| assert_pitch(sound, span_s, 60.0));
            let levels: Vec<_> = beats.map(|span_s| sound.level(60, span_s)).collect();
            assert!(levels.is_sorted_by(|soft, loud| soft * 1.03 < *loud), "{levels:?}");
        }
        "rpn-00-00-pitch-bend-range" => {
            // The text calls the second range half a semitone. Its data says 64 cents.
            for (part, range) in [2.0, 0.64, 12.0, 24.0, 36.0].into_iter().enumerate() {
                for (offset_s, bend) in [(0.2, 0.0), (1.56, -range), (3.81, range), (5.2, 0.0)] {
                    let start_s = part as f64 * 6.0 + offset_s;
                    assert_pitch(sound, start_s..start_s + 0.18, 60.0 + bend);
                }
            }
        }
        "track-length" => assert_beats(sound, &[melody([60]), rests(2)].concat()),
        "silence-end-of-track" => assert_eq!((sound.length_s(), sound.peak()), (5.0, 0.0)),
        "empty" => assert_eq!((sound.frames.len(), sound.peak()), (256, 0.0)),
        _ => panic!("nothing is known of what {name} should play"),
    }
}

#[test]
fn the_conformance_files_play_as_their_text_says() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../../shared/midi");
    let Ok(entries) = fs::read_dir(&folder) else {
        return println!("skipped: there is no {}", folder.display());
    };
    let mut played = 0;
    for path in entries.map(|entry| entry.unwrap().path()) {
        if let Some(name) = path.file_name().unwrap().to_str().unwrap().strip_suffix(".mid") {
            println!("{name}");
            assert_conforms(
                name.trim_start_matches("test-"),
                &play(&fs::read(&path).unwrap(), "--rate 24000"),
            );
            played += 1;
        }
    }
    assert!(played >= 14, "only {played} files");
}

#[test]
fn a_tempo_map_is_followed_unless_bpm_replaces_it() {
    let tempo_60 = [0, 0xff, 0x51, 3, 0x0f, 0x42, 0x40];
    let track = [&[96, 0x90, 60, 100, 96, 60, 0][..], &tempo_60, &[0, 67, 100, 96, 67, 0]].concat();
    let bytes = midi_file([0, 96], &track);
    assert_beats(&play(&bytes, ""), &[rests(1), melody([60, 67, 67])].concat());
    assert_beats(&play(&bytes, "--bpm 60"), &[rests(2), melody([60, 60, 67, 67])].concat());
}

#[test]
fn an_event_lands_on_its_nearest_frame() {
    let onset = |division, ticks| play(&midi_file(division, &[ticks, 0x90, 60, 100, 100, 60, 0]), "").onset();
    let delay = onset([0, 7], 0);
    assert_eq!([onset([0, 7], 1), onset([0, 7], 2)], [3_429 + delay, 6_857 + delay]);
    assert_eq!(onset([29_u8.wrapping_neg(), 1], 30), 48_048 + delay);
}

#[test]
fn notes_and_a_pedal_left_down_end_with_the_track() {
    let track = [0, 0xb0, 64, 127, 0, 0x90, 60, 100, 96, 60, 0, 0, 0x91, 64, 100, 96, 0xff, 0x2f, 0];
    assert_beats(&play(&midi_file([0, 96], &track), ""), &[vec![60], vec![60, 64]]);
}

#[test]
fn velocity_and_a_bend_with_its_range_reach_the_instrument() {
    let octave_down = [0, 0xb0, 101, 0, 0, 100, 0, 0, 6, 12, 0, 0xe0, 0, 0];
    let track = [&[0, 0x90, 72, 30, 96, 72, 0][..], &octave_down, &[0, 0x90, 72, 127, 96, 72, 0]].concat();
    let sound = play(&midi_file([0, 96], &track), "");
    assert_pitch(&sound, 0.1..0.4, 72.0);
    assert_pitch(&sound, 0.6..0.9, 60.0);
    assert!(sound.level(60, 0.6..0.9) > 2.0 * sound.level(72, 0.1..0.4));
}

#[test]
fn mpe_is_played_when_the_file_or_the_switch_says_so() {
    let zone = [0, 0xb0, 101, 0, 0, 100, 6, 0, 6, 15];
    let notes = [0, 0x91, 60, 100, 0, 0x92, 79, 100, 96, 0xe2, 0, 0x30, 96, 0xd2, 127, 96, 0xff, 0x2f, 0];
    for (zone, flags) in [(&zone[..], ""), (&[], "--set mpe=on")] {
        let sound = play(&midi_file([0, 96], &[zone, &notes].concat()), flags);
        assert_eq!([sound.keys(0.1..0.4), sound.keys(0.6..0.9)], [[60, 79], [60, 67]]);
        let swell = |key| sound.level(key, 1.1..1.4) / sound.level(key, 0.6..0.9);
        assert!((swell(60) - 1.0).abs() < 0.02 && swell(67) > 1.4, "{} and {}", swell(60), swell(67));
    }
}

#[test]
fn a_synced_arpeggio_follows_the_tempo_map() {
    let flags =
        "--set arp=on --set arp_sync=on --set arp_subdivision=1 --set arp_gate=0.25 --set arp_chance=1";
    let track = [0, 0x90, 60, 100, 2, 0xff, 0x51, 3, 0x0f, 0x42, 0x40, 2, 0x80, 60, 0];
    let sound = play(&midi_file([0, 1], &track), flags);
    let is_loud =
        |tenth: &usize| sound.frames[tenth * 4_800..][..480].iter().any(|frame| frame[0].abs() > 0.01);
    assert_eq!((0..30).filter(is_loud).collect::<Vec<_>>(), [0, 1, 5, 6, 10, 11, 12, 20, 21, 22]);
}

#[test]
fn a_tail_that_never_ends_is_capped() {
    let studio = Studio::new();
    studio.write("song.mid", midi_file([0, 96], &[96, 0xff, 0x2f, 0]));
    let (_, report) = studio.run("render bob --midi song.mid --set trigger=free --rate 22050 -o out.wav");
    assert!(report.contains("warning: it still sounded 30 s") && report.contains("30.500 s"), "{report}");
}
