use std::collections::BTreeSet;

use imago_testkit::{cents, db, rms, roughness};

use crate::{free, note};

const NOISE: &str = "grain_freq=8000 grain_ms=2 base_freq=1000 spread=0.8 qlfo_strength=0";

#[test]
fn each_filter_travels_from_min_to_max_at_its_own_rate() {
    let audio = free(
        &format!(
            "{NOISE} min_freq=500 max_freq=2000 base_q=100 flfo_strength=1 flfo_left_freq=0.25 flfo_right_freq=0.5"
        ),
        16.0,
    );
    for (side, sweeps) in [(&audio.left, 8), (&audio.right, 16)] {
        let peaks: Vec<f32> =
            side.chunks(4800).map(|part| imago_testkit::Spectrum::new(part, 48_000.0).peak_hz()).collect();
        assert!(cents(peaks.iter().copied().fold(f32::MAX, f32::min), 500.0).abs() < 60.0);
        assert!(cents(peaks.iter().copied().fold(0.0, f32::max), 2000.0).abs() < 60.0);
        assert!(peaks.chunk_by(|a, b| (*a > 1000.0) == (*b > 1000.0)).count().abs_diff(sweeps) <= 1);
    }
}

#[test]
fn quantised_resonances_lie_on_the_scale() {
    // These grains are far too short to have a pitch, so the peaks are the filter's.
    let clicks = "grain_freq=5000 grain_ms=0.3 pitch_quantize=on base_q=400 qlfo_strength=0 glide=0";
    let audio =
        free(&format!("{clicks} min_freq=500 max_freq=2200 flfo_strength=1 flfo_left_freq=0.02"), 50.0);
    let notes: Vec<(i32, f32)> = (0..100)
        .map(|half| note(audio.spectrum(half as f32 / 2.0..half as f32 / 2.0 + 0.5).peak_hz()))
        .collect();
    assert_eq!(notes.iter().map(|note| note.0).collect::<BTreeSet<_>>(), [0, 3, 7, 10].into());
    let worst = notes.iter().map(|note| note.1.abs()).fold(0.0, f32::max);
    println!("furthest peak: {worst:.1} cents");
    assert!(worst < 15.0);
}

#[test]
fn steps_between_notes_do_not_click() {
    let audio = free(
        "pitch_quantize=on scale=Prime glide=0 base_q=30 base_freq=200 spread=0.5 grain_ms=200 min_freq=100 max_freq=600 flfo_strength=1 flfo_left_freq=2",
        5.0,
    );
    assert!(roughness(&audio.left) < 0.004 * audio.peak(), "{}", roughness(&audio.left) / audio.peak());
}

#[test]
fn loudness_holds_across_q() {
    for mode in ["low", "band", "high"] {
        let levels = [0.5, 3.0, 30.0, 500.0].map(|q| {
            db(rms(&free(
                &format!("{NOISE} flfo_strength=0 min_freq=1000 max_freq=1000 base_q={q} filter_mode={mode}"),
                10.0,
            )
            .left))
        });
        println!("{mode}: {levels:.1?}");
        assert!(levels.iter().all(|level| (level - levels[1]).abs() < 3.0));
    }
}

#[test]
fn the_highest_q_under_the_fastest_lfos_stays_bounded_without_the_ceiling() {
    let fastest = "base_q=500 min_freq=20 max_freq=20000 flfo_strength=1 qlfo_strength=1 \
        flfo_left_freq=100 flfo_right_freq=100 qlfo_left_freq=100 qlfo_right_freq=100";
    for mode in ["low", "band", "high"] {
        // A soft key leaves the ceiling 20 dB of room, so it cannot hide a filter that runs away.
        let mut rig =
            crate::weather(&format!("{fastest} grain_freq=20000 grain_ms=1 velocity=1 filter_mode={mode}"));
        let audio = rig
            .send(imago_core::Event::NoteOn { channel: 0, key: 60, velocity: 0.316, id: None })
            .render(10.0);
        println!("{mode}: a peak of {:.1} dB at full velocity", db(10.0 * audio.peak()));
        assert!(audio.peak() < 0.1);
        assert!(db(rms(audio.during(8.0..10.0)) / rms(audio.during(2.0..4.0))).abs() < 4.0);
    }
}

#[test]
fn gusts_raise_level_and_brightness_together() {
    let audio =
        free(&format!("{NOISE} flfo_strength=0 gust=1 gust_freq=0.3 min_freq=400 max_freq=2500"), 30.0);
    let mut seconds: Vec<(f32, f32)> = (0..30)
        .map(|second| second as f32..second as f32 + 1.0)
        .map(|second| (rms(audio.during(second.clone())), audio.spectrum(second).centroid_hz()))
        .collect();
    seconds.sort_by(|a, b| a.0.total_cmp(&b.0));
    let (lull, gust) = (seconds[0], seconds[29]);
    assert!(gust.0 > 2.5 * lull.0 && gust.1 > 1.5 * lull.1, "{lull:?} {gust:?}");
}
