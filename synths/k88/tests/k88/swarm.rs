use std::collections::{BTreeMap, HashSet};

use imago_core::Scale;
use imago_k88::K88;
use imago_testkit::{RATES_HZ, Rig, Spectrum, amplitude_at, cents, db, peak, rms};

use crate::{MIDDLE_C_HZ, RATE_HZ, bare_at, level, pitch_of, playing, sines, staircase};

const NOTE_FRAMES: usize = 1200;

/// The pitch and level of each of one voice's notes, rests left out.
fn notes(settings: &str, count: usize) -> Vec<(f32, f32)> {
    let audio = sines(&format!("octave=7 note_freq=40 {settings}")).render_frames(count * NOTE_FRAMES);
    audio
        .left
        .chunks(NOTE_FRAMES)
        .filter(|note| rms(note) > 1e-3)
        .map(|note| (pitch_of(note) - 36.0, rms(note)))
        .collect()
}

#[test]
fn notes_fall_only_on_the_scale_between_the_limits_and_equally_often() {
    for (number, scale) in (1..).zip(Scale::ALL) {
        for [min, max] in [[-14, 6], [13, 1]] {
            let allowed = (min.min(max)..=min.max(max))
                .filter(|pitch: &i32| scale.notes().contains(&pitch.rem_euclid(12)));
            let allowed: Vec<i32> = allowed.collect();
            let mut counts = BTreeMap::new();
            for (pitch, _) in notes(
                &format!("scale={number} pitch_min={min} pitch_max={max} semitone=5"),
                60 * allowed.len(),
            ) {
                assert!((pitch - pitch.round()).abs() < 0.02, "{scale:?}: {pitch}");
                *counts.entry(pitch.round() as i32 - 5).or_insert(0) += 1;
            }
            assert!(counts.keys().eq(&allowed), "{scale:?}: {counts:?}");
            assert!(counts.values().all(|count| (30..90).contains(count)), "{scale:?}: {counts:?}");
        }
    }
    assert_eq!(sines("scale=Prime pitch_min=1 pitch_max=11").render(1.0).peak(), 0.0);
}

#[test]
fn the_share_of_notes_played_follows_the_chance() {
    for chance in [0.0, 0.1, 0.5, 0.8, 1.0] {
        let audio =
            sines(&format!("octave=7 note_freq=40 note_chance={chance}")).render_frames(2000 * NOTE_FRAMES);
        let share = audio.left.chunks(NOTE_FRAMES).filter(|note| rms(note) > 1e-3).count() as f32 / 2000.0;
        println!("chance {chance}: {share} of the notes");
        // Three standard deviations.
        assert!((share - chance).abs() <= 3.0 * (chance * (1.0 - chance) / 2000.0_f32).sqrt(), "{share}");
    }
}

#[test]
fn no_chance_lets_the_last_note_ring_out() {
    let mut rig = sines("note_freq=1");
    rig.render(1.3);
    let audio = rig.set("note_chance=0").render(2.0);
    assert!(rms(audio.during(0.1..0.3)) > 0.1 && peak(audio.during(0.8..2.0)) < 1e-4);
}

#[test]
fn one_hann_window_shapes_each_loop_and_another_the_note() {
    let audio = sines("octave=6 grain_ms=400 overlap=0 note_freq=1").render(2.0);
    let hann = |phase: f32| (std::f32::consts::PI * phase).sin().powi(2);
    let top = peak(audio.during(1.499..1.501));
    for time_s in (1..100).map(|step| step as f32 / 100.0) {
        // Two octaves up, a grain of 400 ms lasts a tenth of a second.
        let expected = hann(time_s) * hann(10.0 * time_s + 0.5);
        let found = peak(audio.during(0.9997 + time_s..1.0003 + time_s)) / top;
        assert!((found - expected).abs() < 0.015, "{found} for {expected} at {time_s} s");
    }
}

#[test]
fn skew_moves_the_peak_and_jitter_keeps_the_mean_rate() {
    for (skew, expected_s) in [(-1.0, 1.01), (-0.5, 1.125), (0.0, 1.5), (0.5, 1.875), (1.0, 1.99)] {
        let audio = sines(&format!("octave=6 note_freq=1 note_skew={skew}")).render(2.0);
        let loudest = (48_000..96_000).max_by(|&a, &b| audio.left[a].total_cmp(&audio.left[b])).unwrap();
        assert!((loudest as f32 / RATE_HZ - expected_s).abs() < 0.02, "skew {skew}: frame {loudest}");
    }
    let audio = sines("octave=6 note_freq=10 note_jitter=1").render(100.0);
    let starts = imago_testkit::onsets(&audio.left, 0.05, 100);
    let gaps: Vec<usize> = starts.windows(2).map(|pair| pair[1] - pair[0]).collect();
    assert!((950..1050).contains(&starts.len()), "{} notes", starts.len());
    assert!(gaps.iter().any(|gap| *gap < 2500) && gaps.iter().any(|gap| *gap > 7000));
}

#[test]
fn high_notes_are_attenuated_by_the_octave() {
    let played = notes("octave=4 scale=Prime pitch_min=0 pitch_max=24 pitch_attenuation=0.5", 40);
    let level_at =
        |wanted: f32| played[1..].iter().find(|(pitch, _)| (pitch + 24.0 - wanted).abs() < 0.1).unwrap().1;
    assert!((db(level_at(0.0) / level_at(-12.0)) + 4.5).abs() < 0.1);
    assert!((db(level_at(12.0) / level_at(-12.0)) + 9.0).abs() < 0.1);
}

#[test]
fn pitch_is_true_at_any_rate_and_grain_size() {
    let mut worst: f32 = 0.0;
    for rate_hz in RATES_HZ {
        for (key, grain_ms) in [(24, 200), (60, 5), (60, 33), (69, 12), (108, 2000)] {
            let settings = format!("sampler_on=off grain_ms={grain_ms} note_freq=0.1 detune=-0.26");
            let found_hz = bare_at(rate_hz, &settings).press(key).render(2.0).spectrum(0.0..2.0).peak_hz();
            worst = worst.max((cents(found_hz, MIDDLE_C_HZ) - 100.0 * (f32::from(key) - 60.26)).abs());
        }
    }
    println!("pitch within {worst:.3} cents");
    assert!(worst < 0.2);
}

#[test]
fn key_60_plays_every_region_as_middle_c() {
    for region in 0..16 {
        let settings = format!("offset={} note_freq=0.1", (region as f32 + 0.2) / 16.0);
        let spectrum = bare_at(44_100.0, &settings).press(60).render(1.0).spectrum(0.0..1.0);
        let band = |semitones: f32| [-0.3, 0.3].map(|edge| MIDDLE_C_HZ * ((semitones + edge) / 12.0).exp2());
        let [at_c, below, above] = [0.0, -1.0, 1.0].map(band).map(|[low, high]| spectrum.band_rms(low..high));
        assert!(at_c > 0.02 && at_c > 4.0 * below.max(above), "region {region}");
    }
}

#[test]
fn each_voice_has_a_vibrato_of_its_own_within_the_stated_depth() {
    let audio = sines("voices=2 width=1 octave=6 vibrato=0.5 note_freq=0.01").render(40.0);
    let course = |side: &[f32]| -> Vec<f32> {
        side[20 * 48_000..22 * 48_000].chunks(960).map(|x| pitch_of(x) - 24.0).collect()
    };
    let (left, right) = (course(&audio.left), course(&audio.right));
    assert!([&left, &right].iter().all(|course| (0.23..0.51).contains(&peak(course))));
    assert!(left.iter().zip(&right).any(|(left, right)| (left - right).abs() > 0.3));
}

#[test]
fn the_grain_is_at_the_offset_or_scattered_after_it() {
    let sample = staircase();
    for (settings, expected) in [
        ("offset=0.3", [0, 1, 0, 0]),
        ("offset=0.3 fine_offset=-2", [0, 0, 0, 1]),
        ("offset=0.3 scatter=1.5", [0, 1, 1, 0]),
    ] {
        let audio = playing(&sample, RATE_HZ, &format!("note_freq=4 {settings}")).render(6.0);
        let heard = [300.0, 400.0, 500.0, 600.0]
            .map(|hz| audio.spectrum(0.0..6.0).band_rms(hz - 30.0..hz + 30.0) > 0.01);
        assert_eq!(heard.map(i32::from), expected, "{settings}");
    }
}

/// A click would spread over the whole spectrum.
#[test]
fn no_grain_or_note_clicks() {
    for settings in [
        "grain_ms=5 overlap=0",
        "grain_ms=37 note_freq=9 voices=32 vibrato=0.6 note_chance=0.5 pitch_min=-12 pitch_max=7",
        "note_freq=50 note_jitter=1",
        "note_freq=12 note_jitter=1",
        "note_freq=6 note_skew=-1",
        "mode=orchestra grain_ms=5 overlap=0 note_chance=0.5",
        "mode=orchestra voices=32 grain_ms=23 offset_mod_amount=1 offset_mod_freq=50 offset_mod_smoothness=0",
    ] {
        let audio = sines(settings).render(3.0);
        let stretches = audio.left[4800..].windows(1024).step_by(512);
        let worst =
            stretches.map(|x| Spectrum::new(x, RATE_HZ).band_rms(4000.0..24_000.0)).fold(0.0, f32::max);
        let worst_db = db(worst / rms(&audio.left));
        println!("{settings}: {worst_db:.1} dB above 4 kHz");
        assert!(worst_db < -60.0, "{settings}");
    }
}

#[test]
fn the_level_holds_from_1_voice_to_32() {
    for settings in
        ["", "sampler_on=off", "mode=orchestra", "mode=orchestra sampler_on=off", "pitch_min=0 pitch_max=0"]
    {
        let level_db = |voices| {
            db(level(&Rig::new(&K88, &format!("trigger=free voices={voices} {settings}")).render(15.0)))
        };
        let levels = [1, 2, 3, 8, 32].map(level_db);
        let span = levels.into_iter().fold(f32::MIN, f32::max) - levels.into_iter().fold(f32::MAX, f32::min);
        println!("{settings:?}: within {span:.2} dB");
        assert!(span < 3.0, "{settings}: {levels:?}");
    }
}

#[test]
fn ten_minutes_never_repeat() {
    let text = include_str!("../../../../assets/presets/k88/mellow-larva.toml");
    let mut rig = Rig::new(&K88, "trigger=free");
    rig.load(&imago_core::Preset::parse(text, &[&K88]).unwrap());
    // The strongest note in each quarter of a second: a repeated tune shows even if its waveform differs.
    let notes = [-26.0, -24.0, -21.0, -17.0, -14.0, -12.0, -9.0]
        .map(|pitch: f32| MIDDLE_C_HZ * ((pitch - 0.26) / 12.0).exp2());
    let strongest = |_| {
        let thinned: Vec<f32> = rig.render(0.25).left.into_iter().step_by(16).collect();
        let levels = notes.map(|hz| amplitude_at(&thinned, hz, RATE_HZ / 16.0));
        (0..notes.len()).max_by(|&a, &b| levels[a].total_cmp(&levels[b])).unwrap()
    };
    let tune: Vec<usize> = (0..2400).map(strongest).collect();
    assert_eq!(tune.windows(20).collect::<HashSet<_>>().len(), tune.len() - 19, "five seconds came again");
}
