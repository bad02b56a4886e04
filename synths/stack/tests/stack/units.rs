//! Behaviour with a known answer, in both engines. These need no recordings.

use std::f32::consts::TAU;

use imago_dsp::simd::Level;
use imago_stack::Machine;
use imago_stack::model::{Bank, Fault, Polyphony};
use imago_testkit::{Spectrum, cents, difference_db, peak};

use crate::{Cue, bank, compiled, interpreted, program};

const KEY: &[(usize, Cue)] = &[(0, Cue::On(0, 69))];
/// Sends the top of the stack to the left channel as it is.
const HEARD: &str = "panning position=0; output gain=128";
const GATE: &str = "envelope attack=0 sustain=128 release=0";

/// The left channel from each engine, once they are known to agree.
fn both(bank: &Bank, song: &[(usize, Cue)], frames: usize) -> [Vec<f32>; 2] {
    let outputs = [interpreted(bank, song, frames), compiled(bank, song, frames)];
    assert!(difference_db(&outputs[1], &outputs[0]) < -90.0, "{}", difference_db(&outputs[1], &outputs[0]));
    outputs.map(|output| output[..frames].to_vec())
}

fn heard(units: &str, song: &[(usize, Cue)], frames: usize) -> [Vec<f32>; 2] {
    both(&bank(&[&format!("{units}; {HEARD}")]), song, frames)
}

fn echoes(output: &[f32]) -> Vec<usize> {
    (0..output.len()).filter(|&frame| output[frame] > 0.02).collect()
}

#[test]
fn an_envelope_is_straight_lines_of_4096_frames_at_64() {
    for output in heard("envelope", &[KEY[0], (8000, Cue::Off(0))], 12_000) {
        assert_eq!(
            [0, 4095, 5119, 7999, 9023, 10_047].map(|frame| output[frame]),
            [1.0 / 4096.0, 1.0, 0.75, 0.5, 0.25, 0.0]
        );
    }
}

#[test]
fn key_69_is_220_hz_and_an_lfo_makes_a_cycle_a_beat() {
    for output in heard(&format!("{GATE}; oscillator colour=128; arithmetic"), KEY, 44_100) {
        assert!(cents(Spectrum::new(&output, 44_100.0).peak_hz(), 220.0).abs() < 0.1);
    }
    let song = [(0, Cue::Tempo(300.0)), KEY[0]];
    for output in heard(&format!("{GATE}; oscillator lfo=true colour=128; arithmetic"), &song, 9000) {
        assert!(
            (0..9000).all(|frame| (output[frame] - (TAU * (frame + 1) as f32 / 8820.0).sin()).abs() < 0.002)
        );
    }
}

#[test]
fn noise_is_one_sequence_and_an_unheard_oscillator_draws_from_it_too() {
    let noise = "oscillator waveform='noise'";
    for output in heard(&format!("{GATE}; {noise}; arithmetic"), KEY, 3) {
        assert!(
            output
                .iter()
                .zip([-7.4538e-6, -0.119_314, 0.146_877])
                .all(|(ours, known)| (ours - known).abs() < 1e-6)
        );
    }
    for output in heard(&format!("{GATE}; {noise}; arithmetic operation='pop'; {noise}; arithmetic"), KEY, 3)
    {
        assert!((output[0] + 0.119_314).abs() < 1e-6);
    }
}

#[test]
fn a_delays_length_follows_its_mode() {
    let click = "envelope attack=0 decay=0 sustain=0";
    for (settings, frames) in
        [("sync='off' time=3", 48), ("sync='off' time=100", 1600), ("time=16", 5512), ("sync='note'", 200)]
    {
        for output in heard(&format!("{click}; delay {settings} pregain=128 feedback=0"), KEY, 12_000) {
            assert_eq!(echoes(&output), [0, frames], "{settings}");
        }
    }
    for output in heard(&format!("{click}; delay reverb='right' dry=0 feedback=0"), KEY, 4000) {
        assert_eq!(echoes(&output), [1140, 1212, 1300, 1380, 1446, 1516, 1580, 1642]);
    }
}

#[test]
fn a_comb_that_shrinks_comes_down_through_its_old_memory() {
    let song = [KEY[0], (20_000, Cue::Tempo(1000.0))];
    for output in heard(
        &format!("{GATE}; oscillator colour=128; arithmetic; delay dry=0 pregain=128 feedback=0"),
        &song,
        21_000,
    ) {
        // Seven steps of 2,645 frames bring it below its new length, each through another part of the wave.
        let jumps = output[19_000..].windows(2).filter(|pair| (pair[1] - pair[0]).abs() > 0.05).count();
        assert!((6..=8).contains(&jumps), "{jumps}");
    }
}

#[test]
fn a_store_acts_at_once_forwards_and_a_frame_later_backwards() {
    let ramp = "envelope attack=16";
    for output in heard(&format!("{ramp}; store amount=128 pop=true to_slot=2 to_port=0; load"), KEY, 3) {
        assert_eq!(output, [0.125, 0.25, 0.375]);
    }
    for output in
        heard(&format!("load slot=1; {ramp}; store amount=128 pop=true to_slot=1 to_port=0"), KEY, 3)
    {
        assert_eq!(output, [0.0, 0.125, 0.25]);
    }
    for output in
        heard(&format!("{ramp}; store amount=96 add=true pop=true to_slot=2 to_port=0; load"), KEY, 3)
    {
        assert_eq!(output, [0.0625, 0.1875, 0.375]);
    }
    for output in heard(&format!("{ramp}; store amount=128 to_slot=0 to_port=2"), KEY, 2) {
        assert_eq!(output, [0.125, 0.28125]);
    }
}

#[test]
fn with_two_voices_a_control_instruments_first_note_is_overwritten_by_its_dead_voice() {
    let control = format!("{GATE}; store amount=96 pop=true to_program=1 to_slot=1 to_port=0");
    let mut bank = bank(&[&control, &format!("load slot=1; {HEARD}")]);
    let song = [(0, Cue::On(1, 60)), (10, Cue::On(0, 60)), (20, Cue::On(0, 60)), (30, Cue::Off(0))];
    for (polyphony, expected) in
        [(Polyphony::One, [0.0, 0.5, 0.5, 0.0]), (Polyphony::Two, [0.0, 0.0, 1.0, 0.0])]
    {
        bank.polyphony = polyphony;
        for output in both(&bank, &song, 40) {
            assert_eq!([5, 15, 25, 35].map(|frame| output[frame]), expected);
        }
    }
}

#[test]
fn a_voice_dies_on_its_frame_also_when_its_release_is_modulated() {
    // The load goes on sounding, and shows the frame from which the filter no longer runs.
    for modulation in ["store", "store amount=70 to_slot=0 to_port=6"] {
        let units = format!(
            "envelope attack=0 release=50; {modulation}; arithmetic operation='pop'; load value=96; filter mode='high'; delay sync='note' pregain=90"
        );
        for output in heard(&units, &[KEY[0], (333, Cue::Off(0))], 3000) {
            assert_eq!(output[300..].windows(2).filter(|pair| pair[1] - pair[0] > 0.4).count(), 1);
        }
    }
}

#[test]
fn a_silent_instrument_falls_asleep_and_leaves_its_last_store() {
    let sleeper = format!(
        "{GATE}; oscillator lfo=true waveform='trisaw' colour=128 transpose=0; store amount=128 to_program=1 to_slot=0 to_port=0; arithmetic; panning; output gain=0"
    );
    let bank = bank(&[&sleeper, &format!("load; {HEARD}")]);
    let song = [KEY[0], (400_000, Cue::On(1, 60))];
    let last_moves = both(&bank, &song, 520_000)
        .map(|output| output.windows(2).rposition(|pair| pair[0] != pair[1]).unwrap());
    assert!(
        last_moves[0] == last_moves[1] && (11.4..11.6).contains(&(last_moves[0] as f32 / 44_100.0)),
        "{last_moves:?}"
    );
}

#[test]
fn nan_never_reaches_the_output_or_stays_in_a_delay() {
    // The first note's filter is unstable and runs to NaN. The second, lower one's is not.
    let unstable = format!(
        "{GATE}; arithmetic operation='load_note'; store amount=128 pop=true to_slot=5 to_port=4; oscillator; arithmetic; filter frequency=40 resonance=128; delay sync='off' time=9 feedback=20; delay sync='note' feedback=20; {HEARD}"
    );
    let bank = bank(&[&unstable]);
    let song = [(0, Cue::On(0, 127)), (5000, Cue::On(0, 50))];
    for output in [interpreted(&bank, &song, 60_000), compiled(&bank, &song, 60_000)] {
        assert_eq!(peak(&output[..5000]), 1.0);
        let tail = &output[50_000..60_000];
        assert!(
            peak(tail) > 0.1 && tail.iter().filter(|sample| sample.abs() == 1.0).count() < 5000,
            "{}",
            peak(tail)
        );
    }
}

#[test]
fn an_invalid_program_names_its_slot_and_is_silent() {
    for (units, slot, fault, words) in [
        (
            "envelope; arithmetic slot=7",
            7,
            Fault::Underflow { needs: 2, finds: 1 },
            "slot 7 (arithmetic) underflows",
        ),
        (
            &["oscillator stereo=true"; 5].join(";"),
            4,
            Fault::Overflow { depth: 10 },
            "slot 4 (oscillator) overflows",
        ),
        (
            "load value=128; load; load; output",
            3,
            Fault::Leftover { depth: 1 },
            "at a depth of 1 instead of empty",
        ),
    ] {
        let invalid = program(units).validate().unwrap_err();
        assert_eq!((invalid.slot, invalid.fault), (slot, fault));
        assert!(invalid.to_string().contains(words), "{invalid}");
        assert_eq!(
            [peak(&compiled(&bank(&[units]), KEY, 100)), peak(&interpreted(&bank(&[units]), KEY, 100))],
            [0.0; 2]
        );
    }
}

#[test]
fn only_true_loops_run_frame_by_frame_and_dead_units_not_at_all() {
    let counts = |programs: &[&str]| Machine::new(&bank(programs), Level::new()).unwrap().node_counts();
    let voice = |units: &str| format!("envelope; {units}; arithmetic; {HEARD}");
    let plain = counts(&[&voice("oscillator")]);
    assert_eq!(plain[2], 0);
    assert_eq!(counts(&[&voice("oscillator; oscillator; filter; delay; arithmetic operation='pop'")]), plain);
    assert_eq!(counts(&[&voice("store amount=90 to_slot=0 to_port=2; oscillator")])[2], 0);
    assert_eq!(
        counts(&[&voice("oscillator; oscillator; store amount=90 pop=true to_slot=1 to_port=4")])[2],
        0
    );
    assert_eq!(
        counts(&[
            &voice("oscillator"),
            "envelope; store amount=90 pop=true to_program=0 to_slot=1 to_port=1"
        ])[2],
        0
    );
    assert!(counts(&[&voice("oscillator; store amount=90 to_slot=1 to_port=4")])[2] > 0);
}
