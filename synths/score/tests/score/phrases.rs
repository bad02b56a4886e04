//! Keys, phrases and vignettes in time.

use imago_testkit::{Audio, cents, onsets, peak, roughness};

use crate::{SINE, Studio, assert_near, bobs, heard, seen};

/// At 60 BPM and 96 ticks a beat: key 69 for the first half beat on channel 1, and key 81 at beat 1 on channel 2.
pub const RIFF: &[u8] = b"MThd\0\0\0\x06\0\0\0\x01\0\x60MTrk\0\0\0\x1b\0\xff\x51\x03\x0f\x42\x40\
    \0\x90\x45\x7f\x30\x80\x45\0\x30\x91\x51\x7f\x30\x81\x51\0\0\xff\x2f\0";

#[track_caller]
fn assert_starts(audio: &Audio, expected_s: &[f32]) {
    let found: Vec<f32> =
        onsets(&audio.left, 1e-5, 500).iter().map(|&frame| frame as f32 / audio.rate_hz).collect();
    let is_right =
        found.len() == expected_s.len() && found.iter().zip(expected_s).all(|(a, b)| (a - b).abs() < 2e-4);
    assert!(is_right, "{found:?}");
}

#[track_caller]
fn assert_pitch(audio: &Audio, from_s: f32, hz: f32) {
    assert_near(cents(audio.spectrum(from_s..from_s + 0.06).peak_hz(), hz), 0.0, 5.0);
}

#[test]
fn notes_loop_at_the_scores_tempo_or_without_one_at_the_hosts() {
    let studio = Studio::new();
    let track = format!("[tracks.a]\n{SINE}beats = 2\nnotes = [[0, \"A4\", 0.5], [1.25, \"c#5\", 0.4]]");
    let audio = heard(studio.play(&format!("tempo = 240\n{track}")).locate(100.0, 0.0), 0.9);
    assert_starts(&audio, &[0.0, 0.3125, 0.5, 0.8125]);
    assert_pitch(&audio, 0.52, 440.0);
    assert_pitch(&audio, 0.33, 554.37);
    assert!(peak(audio.during(0.16..0.3)) < 1e-4);
    assert_starts(&heard(studio.play(&track).locate(200.0, 0.0), 0.7), &[0.0, 0.375, 0.6]);
}

#[test]
fn a_midi_file_keeps_its_beats_and_loops_at_the_bar() {
    let studio = Studio::new();
    studio.write("riff.mid", RIFF);
    let track = format!("tempo = 300\n[tracks.a]\n{SINE}midi = \"riff.mid\"\n");
    assert_starts(&heard(&mut studio.play(&track), 0.9), &[0.0, 0.2, 0.8]);
    let audio = heard(&mut studio.play(&format!("{track}channel = 2\nloop = false\ntranspose = -12")), 1.1);
    assert_starts(&audio, &[0.2]);
    assert_pitch(&audio, 0.22, 440.0);
}

#[test]
fn it_follows_the_hosts_jumps_without_a_click_or_a_hanging_note() {
    let studio = Studio::new();
    let mut rig = studio.play(&format!("[tracks.a]\n{SINE}beats = 8\nnotes = [[0, 69, 3], [6, 81, 0.5]]"));
    assert_pitch(&rig.locate(120.0, 1.0).render(0.2), 0.1, 440.0);
    let audio = rig.locate(120.0, 5.5).render(0.4);
    assert!(peak(audio.during(0.1..0.25)) < 1e-4);
    assert_pitch(&audio, 0.3, 880.0);

    let mut rig = studio.play("[tracks.a]\nstem = \"tone.wav\"");
    let audio = rig.locate(120.0, 0.0).render(0.1).then(rig.locate(120.0, 7.005).render(0.1));
    assert!(roughness(audio.during(0.05..0.2)) < 0.005);
    assert_near(audio.left[7200 + rig.instrument.latency_frames()], -0.25, 1e-4);
}

#[test]
fn a_key_gates_and_transposes_the_piece() {
    let mut rig = Studio::new().play(&format!("[tracks.a]\n{SINE}keys = [\"A4\"]"));
    assert_eq!(rig.set("trigger=midi").render(0.05).peak(), 0.0);
    assert_pitch(&rig.press(60).render(0.15), 0.05, 440.0);
    assert_pitch(&rig.press(72).render(0.15), 0.05, 880.0);
    assert_pitch(&rig.lift(72).render(0.15), 0.05, 440.0);
    rig.lift(60).render(1.5);
    assert!(rig.instrument.is_silent());
}

#[test]
fn a_vignette_plays_once_for_each_firing_and_can_wait_for_the_beat() {
    let studio = Studio::new();
    let vignette =
        "tempo = 120\n[controls.hit]\nreturn = 5\n[vignettes.v]\ncontrol = \"hit\"\nstem = \"click.wav\"\n";
    for (more, expected_s) in [("", [0.103, 0.703]), ("align = 1", [0.5, 1.0])] {
        let mut rig = studio.play(&format!("{vignette}{more}"));
        let mut audio = rig.render(0.103);
        for _ in 0..2 {
            audio = audio.then(rig.set("control_1=1").render(0.6));
        }
        audio.left.drain(..rig.instrument.latency_frames());
        assert_starts(&audio, &expected_s);
    }
}

#[test]
fn a_vignette_ducks_the_chance_of_instruments_and_phrases_until_it_has_recovered() {
    let mut rig = Studio::new().play(&format!(
        "[controls.place]\nmax = 100\n[tracks.a]\n{}beats = 0.25\nnotes = [[0, 69, 0.1]]\npan = -1\n\
         [vignettes.v]\ncontrol = \"place\"\nat = 70\nrecover = 0.4\n{SINE}notes = [[0, 81, 1]]\npan = 1",
        SINE.replace("saw_amp", "arp_chance = 0.8, saw_amp")
    ));
    let before = rig.set("control_1=0.69").render(0.3);
    assert!(peak(&before.left) > 0.05 && peak(&before.right) < 1e-6);
    let during = rig.set("control_1=0.7").render(0.5);
    assert!(peak(during.during(0.15..0.5)) < 1e-4 && peak(&during.right) > 0.05);
    assert_eq!(bobs(&mut rig, "arp_chance"), 0.8);
    let bobs_picture =
        |rig: &imago_testkit::Rig| seen(rig, |picture| format!("{:?}", picture.watched_picture().unwrap()));
    assert!(bobs_picture(&rig).starts_with("BobPicture"));
    rig.render(0.2);
    assert_near(seen(&rig, |picture| picture.chance_left), 0.5, 0.03);
    let after = rig.render(0.6);
    assert!(onsets(after.during(0.25..0.6), 1e-3, 500).len() >= 3 && peak(&after.right) < 1e-4);
}

#[test]
fn ducking_reaches_an_instruments_own_note_chance() {
    let arp = SINE.replace("saw_amp", "arp = true, saw_amp");
    let mut rig = Studio::new().play(&format!(
        "[controls.hit]\nreturn = 1\n[tracks.a]\n{arp}[vignettes.v]\ncontrol = \"hit\"\n{SINE}notes = [[0, 81, 1]]\nmute = true\nrecover = 0"
    ));
    assert!(rig.render(0.3).peak() > 0.05);
    assert!(peak(rig.set("control_1=1").render(0.5).during(0.15..0.5)) < 1e-4);
    assert!(rig.render(0.3).peak() > 0.05);
}
