use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::*;

const ON: [u8; 3] = [0x90, 60, 100];
const OFF: [u8; 3] = [0x80, 60, 0];
const END: [u8; 4] = [0, 0xff, 0x2f, 0];
/// Middle C for the second beat, at 96 ticks a beat.
const NOTE: [u8; 12] = [96, 0x90, 60, 100, 96, 0x80, 60, 0, 0, 0xff, 0x2f, 0];
const TEMPO_60: [u8; 6] = [0xff, 0x51, 3, 0x0f, 0x42, 0x40];

fn chunk(name: &[u8; 4], body: &[u8]) -> Vec<u8> {
    [name.as_slice(), &(body.len() as u32).to_be_bytes(), body].concat()
}

fn file(format: u8, division: [u8; 2], tracks: &[&[u8]]) -> Vec<u8> {
    let header = chunk(b"MThd", &[0, format, 0, tracks.len() as u8, division[0], division[1]]);
    header.into_iter().chain(tracks.iter().flat_map(|track| chunk(b"MTrk", track))).collect()
}

fn song(format: u8, tracks: &[&[u8]]) -> Song {
    Song::parse(&file(format, [0, 96], tracks), None).unwrap()
}

fn error(bytes: &[u8]) -> String {
    format!("{:#}", Song::parse(bytes, None).unwrap_err())
}

#[test]
fn a_tempo_in_one_track_moves_the_notes_of_another() {
    let song = song(1, &[&[&[96][..], &TEMPO_60, &END].concat(), &NOTE]);
    assert_eq!(song.messages, [(0.5, ON), (1.5, OFF)]);
    assert_eq!(song.tempos[1], Tempo { time_s: 0.5, beats: 1.0, bpm: 60.0 });
}

#[test]
fn a_given_tempo_replaces_the_map_and_notes_keep_their_beats() {
    let bytes = file(1, [0, 96], &[&[&[96][..], &TEMPO_60, &END].concat(), &NOTE]);
    let song = Song::parse(&bytes, Some(240.0)).unwrap();
    assert_eq!(song.messages, [(0.25, ON), (0.5, OFF)]);
    assert_eq!((song.tempos, song.length_s), (Song::empty(240.0).tempos, 0.5));
}

#[test]
fn type_2_tracks_follow_one_another_each_at_its_own_tempo() {
    let song = song(2, &[&[&[0][..], &TEMPO_60, &NOTE].concat(), &NOTE]);
    assert_eq!(song.messages, [(1.0, ON), (2.0, OFF), (2.5, ON), (3.0, OFF)]);
    assert_eq!(song.tempos[1], Tempo { time_s: 2.0, beats: 2.0, bpm: 120.0 });
}

#[test]
fn smpte_ticks_are_clock_time_whatever_the_tempo() {
    for (rate, frame_s) in [(24_u8, 1.0 / 24.0), (25, 0.04), (29, 1.001 / 30.0), (30, 1.0 / 30.0)] {
        let bytes = file(0, [rate.wrapping_neg(), 4], &[&[&[0][..], &TEMPO_60, &NOTE].concat()]);
        let song = Song::parse(&bytes, None).unwrap();
        assert!((song.messages[0].0 - 24.0 * frame_s).abs() < 1e-12, "{rate}: {song:?}");
        assert_eq!(song.tempos[0].bpm, 60.0);
    }
}

#[test]
fn running_status_outlasts_meta_and_system_exclusive_events() {
    let track =
        [0, 0x90, 60, 100, 0, 0xff, 1, 1, b'x', 96, 60, 0, 0, 0xf0, 2, 1, 0xf7, 0, 60, 100, 96, 60, 0];
    let off = [0x90, 60, 0];
    assert_eq!(song(0, &[&track]).messages, [(0.0, ON), (0.5, off), (0.5, ON), (1.0, off)]);
}

#[test]
fn wrapping_padding_and_unknown_chunks_change_nothing() {
    let plain = file(0, [0, 96], &[&NOTE]);
    let size = (plain.len() as u32).to_le_bytes();
    let variants = [
        [&plain[..14], &chunk(b"XFIH", b"MTrk?"), &plain[14..]].concat(),
        [&plain[..], &[0; 101]].concat(),
        [&plain[..], &[0x1a; 3]].concat(),
        [&b"RIFF\0\0\0\0RMIDDISP\x03\0\0\0abc\0data"[..], &size, &plain, b"LIST\0\0\0\0"].concat(),
        [chunk(b"MThd", &[0, 0, 0, 1, 0, 96, 7, 7]), chunk(b"MTrk", &[&NOTE[..], &[0; 3]].concat())].concat(),
        [chunk(b"MThd", &[0, 0, 0, 0, 0, 96]), chunk(b"MTrk", &NOTE)].concat(),
    ];
    for bytes in variants {
        assert_eq!(Song::parse(&bytes, None).unwrap().messages, [(0.5, ON), (1.0, OFF)], "{bytes:?}");
    }
}

#[test]
fn a_note_and_a_pedal_left_down_are_lifted_at_the_end_of_the_track() {
    let song = song(0, &[&[0, 0xb3, 64, 127, 0, 0x90, 60, 100, 96, 0xff, 0x2f, 0]]);
    assert_eq!(song.messages[2..], [(0.5, OFF), (0.5, [0xb3, 64, 0])]);
}

#[test]
fn errors_name_the_place_and_the_cause() {
    let whole = file(1, [0, 96], &[&NOTE, &NOTE]);
    assert_eq!(error(&whole[..50]), "in track 2 of 2: cut off at byte 50");
    assert_eq!(error(b""), "the file is empty");
    assert!(error(b"RIFF\0\0\0\0WAVEfmt ").starts_with("not a MIDI file"));
    assert!(error(&file(0, [0, 0], &[&NOTE])).ends_with("the division is zero ticks"));
    assert!(error(&file(3, [0, 96], &[&NOTE])).contains("type 3"));
    assert!(error(&file(0, [0, 96], &[&[0, 60, 100]])).ends_with("the event at byte 23 has no status"));
    assert!(error(&file(0, [0, 96], &[&[0, 0xff, 0x51, 3, 0, 0, 0]])).contains("tempo at byte 23"));
    let years = file(0, [0, 1], &[&[0xff, 0xff, 0xff, 0x7f, 0xff, 0x2f, 0]]);
    assert!(error(&years).ends_with("over the limit of 24 hours"));
}

#[test]
fn a_file_cut_off_anywhere_is_refused() {
    let whole = file(1, [0, 96], &[&NOTE, &NOTE]);
    for length in 4..whole.len() {
        assert!(error(&whole[..length]).contains("cut off"), "at {length}");
    }
}

fn variable_length(value: u32) -> Vec<u8> {
    [21, 14, 7, 0]
        .into_iter()
        .filter(|&shift| shift == 0 || value >> shift != 0)
        .map(|shift| (value >> shift) as u8 & 0x7f | u8::from(shift != 0) << 7)
        .collect()
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

    #[test]
    fn notes_come_back_at_their_times_under_any_tempo_map(
        steps in prop::collection::vec((0..40_000_u32, 100_000..2_000_000_u32, 0..128_u8), 1..30),
        ticks_per_beat in 48..960_u16,
    ) {
        let (mut track, mut expected, mut time_s) = (Vec::new(), Vec::new(), 0.0);
        for (ticks, beat_us, key) in steps {
            track.extend([0, 0xff, 0x51, 3].iter().chain(&beat_us.to_be_bytes()[1..]));
            track.extend(variable_length(ticks).into_iter().chain([0x80, key, 0]));
            time_s += f64::from(ticks) / f64::from(ticks_per_beat) * f64::from(beat_us) / 1e6;
            expected.push((time_s, key));
        }
        let song = Song::parse(&file(0, ticks_per_beat.to_be_bytes(), &[&track]), None).unwrap();
        prop_assert_eq!(song.messages.len(), expected.len());
        for ((time_s, message), (expected_s, key)) in song.messages.into_iter().zip(expected) {
            prop_assert!((time_s - expected_s).abs() < 1e-7 && message[1] == key);
        }
    }

    #[test]
    fn a_damaged_file_is_refused_or_plays_in_order(
        damage in prop::collection::vec((any::<prop::sample::Index>(), any::<u8>()), 1..4),
        format in 0..3_u8,
        bpm in prop::option::of(1.0..1000.0),
    ) {
        let mut bytes = file(format, [0, 96], &[&[&[9][..], &TEMPO_60, &NOTE].concat(), &NOTE]);
        damage.into_iter().for_each(|(place, byte)| *place.get_mut(&mut bytes) = byte);
        if let Ok(song) = Song::parse(&bytes, bpm) {
            let times_s = song.messages.iter().map(|(time_s, _)| *time_s);
            prop_assert!([0.0].into_iter().chain(times_s).chain([song.length_s, MAX_LENGTH_S]).is_sorted());
            prop_assert!(song.tempos[0].time_s == 0.0 && song.tempos.is_sorted_by_key(|tempo| tempo.time_s));
        }
    }
}
