//! The way from a track to the output.

use imago_catalog::SCORE;
use imago_core::{Kind, Setup};
use imago_score::Request;
use imago_testkit::{RATES_HZ, Rig, amplitude_at, db, difference_db, onsets, peak, rms, roughness};

use crate::{RATE_HZ, Studio, assert_near, heard, seen};

const TONE: &str = "[tracks.a]\nstem = \"tone.wav\"\n";

#[test]
fn a_stem_comes_out_as_it_went_in_after_the_reported_latency() {
    let audio = heard(&mut Studio::new().play("[tracks.a]\nstem = \"click.wav\""), 0.6);
    let clicks: Vec<_> =
        audio.right.iter().copied().enumerate().filter(|&(_, sample)| sample != 0.0).collect();
    assert_eq!(clicks, [(0, 0.5), (12_000, 0.5), (24_000, 0.5)]);
}

#[test]
fn a_stem_of_another_rate_is_on_time_in_tune_and_loops_without_a_seam() {
    let studio = Studio::new();
    studio.record("slow.wav", 32_000, 3200, |frame| {
        0.25 * (frame as f32 * std::f32::consts::TAU / 160.0).cos()
    });
    let [own, other] =
        [TONE, "[tracks.a]\nstem = \"slow.wav\""].map(|body| heard(&mut studio.play(body), 0.5));
    assert!(difference_db(&other.left[200..], &own.left[200..]) < -70.0);
}

#[test]
fn a_stem_that_is_longer_than_its_loop_rings_on_under_the_next_pass() {
    let studio = Studio::new();
    studio.record("long.wav", 48_000, 30_000, |_| 0.125);
    let audio = heard(&mut studio.play("tempo = 120\n[tracks.a]\nstem = \"long.wav\"\nbeats = 1"), 1.1);
    assert_eq!(
        [23_999, 24_000, 29_999, 30_000, 48_000].map(|at| audio.left[at]),
        [0.125, 0.25, 0.25, 0.125, 0.25]
    );
}

#[test]
fn every_instrument_is_heard_with_the_same_latency_at_every_rate() {
    let studio = Studio::new();
    for instrument in
        imago_catalog::ALL.iter().copied().filter(|it| it.kind == Kind::Instrument && it.id != "score")
    {
        let preset = if instrument.id == "stack" { "preset = \"Tine Piano\"" } else { "" };
        let score = studio.score(&format!("[tracks.a]\ninstrument = \"{}\"\n{preset}", instrument.id));
        for rate_hz in RATES_HZ {
            let mut within = Rig::with_setup(&SCORE, Setup::new(rate_hz), "trigger=free");
            let own_latency = instrument.create(Setup::new(rate_hz)).latency_frames();
            assert!(
                own_latency + 32 <= within.instrument.stems_latency_frames(),
                "{} at {rate_hz}",
                instrument.id
            );
            // Only these two begin in a way that no chance decides.
            if matches!(instrument.id, "bob" | "stack") {
                let track = &score.piece().tracks[0];
                let mut alone = Rig::with_setup(instrument, Setup::new(rate_hz), "");
                alone.instrument = instrument.create_with(track.attachment().cloned(), Setup::new(rate_hz));
                track
                    .params
                    .values
                    .iter()
                    .enumerate()
                    .for_each(|(index, &value)| alone.instrument.set(index, value));
                let onset = |rig: &mut Rig| {
                    onsets(&rig.render(0.04).left, 1e-4, 9999)[0] as f32
                        - rig.instrument.latency_frames() as f32
                };
                assert_near(onset(within.load(&score.preset())), onset(alone.press(60)), 0.0001 * rate_hz);
            }
        }
    }
}

#[test]
fn level_pan_eq_and_mute_do_what_they_say() {
    let studio = Studio::new();
    for (more, expected_db) in [
        ("level = -6", [-6.0, -6.0]),
        ("dry = 0.5\n[master]\nlevel = 3", [-3.0, -3.0]),
        ("pan = -1", [3.0, -99.0]),
        ("mute = true", [-99.0, -99.0]),
        ("low_cut = 800", [-24.1, -24.1]),
        ("high_cut = 200", [-3.0, -3.0]),
        ("mid_freq = 200\nmid_gain = 5", [5.0, 5.0]),
        ("low_freq = 2000\nlow_gain = -4\nhigh_freq = 200\nhigh_gain = 6", [-1.0, -1.0]),
    ] {
        let audio = studio.play(&format!("{TONE}{more}")).render(0.2);
        for (side, expected_db) in [audio.left, audio.right].iter().zip(expected_db) {
            assert_near(db(amplitude_at(&side[4800..], 200.0, RATE_HZ) / 0.25).max(-99.0), expected_db, 0.1);
        }
    }
}

#[test]
fn with_no_dry_send_a_track_is_heard_through_its_effects_alone() {
    let studio = Studio::new();
    let click = "tempo = 100\n[tracks.a]\nstem = \"click.wav\"\nloop = false\ndry = 0\n";
    let echoes = heard(&mut studio.play(&format!("{click}delay = 1\n[delay]\nbeats = 0.5\nreverb = 0")), 0.7);
    assert_eq!(onsets(&echoes.left, 1e-3, 1000), [14_400, 28_800]);
    let hall =
        heard(&mut studio.play(&format!("{click}reverb = 1\n[reverb]\npredelay = 0.1\ndecay = 1")), 1.0);
    assert_eq!(peak(hall.during(0.0..0.1)), 0.0);
    assert!((25.0..45.0).contains(&db(rms(hall.during(0.3..0.5)) / rms(hall.during(0.8..1.0)))));
}

#[test]
fn the_limiter_holds_the_ceiling_and_the_picture_tells_what_it_took() {
    let mut rig = Studio::new().play(&format!("{TONE}level = 18\n[master]\nceiling = -3"));
    assert_near(db(rig.render(0.3).true_peak()), -3.2, 0.2);
    rig.picture();
    rig.render(0.1);
    seen(&rig, |picture| {
        assert_near(db(picture.peak_before_limiter), 5.96, 0.05);
        assert_near(db(picture.tracks[0][1]), 5.96, 0.05);
        assert_near(picture.reduction_db, 9.06, 0.1);
        assert_eq!(picture.buses[1], [0.0; 2]);
    });
}

#[test]
fn wobble_bends_the_master_by_its_cents() {
    let audio = Studio::new().play(&format!("{TONE}[wobble]\nwow_cents = 40\nwow_freq = 1")).render(1.5);
    let cents = (4..28)
        .map(|at| at as f32 / 20.0)
        .map(|at| imago_testkit::cents(audio.spectrum(at..at + 0.08).peak_hz(), 200.0));
    assert_near(cents.map(f32::abs).fold(0.0, f32::max), 40.0, 4.0);
}

#[test]
fn a_solo_silences_the_others_smoothly() {
    let mut rig = Studio::new().play(&format!("{TONE}pan = -1\n[tracks.b]\nstem = \"tone.wav\"\npan = 1"));
    let audio = rig.render(0.1).then(rig.send(Request::Solo(Some(1)).event()).render(0.3));
    assert!(peak(audio.during(0.3..0.4)) == 0.0 && peak(&audio.right[14_400..]) > 0.3);
    assert!(roughness(audio.during(0.05..0.4)) < 0.002);
}
