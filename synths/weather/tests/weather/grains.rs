use std::collections::HashSet;

use imago_core::Setup;
use imago_testkit::{RATES_HZ, Rig, db, onsets, rms};
use imago_weather::{WEATHER, WeatherPicture};

use crate::{chroma, correlation, free, weather};

const TICKS: &str = "filter_mode=off spread=0 base_freq=8000 grain_ms=0.2";

#[test]
fn grains_that_can_be_counted_come_at_the_set_rate() {
    for (rate, scatter, seconds) in
        [(0.1, 1.0, 100.0), (4.0, 1.0, 50.0), (100.0, 0.9, 10.0), (2000.0, 0.3, 2.0)]
    {
        let audio = free(&format!("{TICKS} grain_freq={rate} scatter={scatter}"), seconds);
        for side in [&audio.left, &audio.right] {
            let count = onsets(side, 0.0, 2).len() as f32;
            assert!((count - rate * seconds).abs() <= 1.0, "{count} grains in {seconds} s at {rate}");
        }
    }
}

/// A sum of n overlapping grains has an excess kurtosis that falls as 1 / n, whatever their level.
#[test]
fn grains_too_dense_to_count_overlap_as_the_set_rate_predicts() {
    let audio = free("filter_mode=off spread=0 base_freq=16000 grain_ms=0.25 grain_freq=20000", 20.0);
    let moment = |power: i32| {
        audio.left.iter().map(|&x| f64::from(x).powi(power)).sum::<f64>() / audio.left.len() as f64
    };
    let excess = moment(4) / moment(2).powi(2) - 3.0;
    // With one grain a turn, the sum of squared windows hardly varies: a sine's own excess of -1.5 remains.
    let grains = 20_000.0 * 0.000_25;
    let (square, fourth) = (0.375, 35.0 / 128.0);
    let regular = -1.5 * fourth / (grains * square * square);
    // Scatter adds the variance of that sum: a twelfth of a turn squared times the mean square of its slope.
    let slope = 5.0 / 8.0 * std::f64::consts::PI.powi(2) / (grains * grains);
    let predicted = regular + 3.0 * slope / 12.0 / (grains * square * square);
    println!("excess kurtosis {excess:.3}, predicted {predicted:.3}");
    assert!((excess / predicted - 1.0).abs() < 0.05);
}

#[test]
fn a_dense_cloud_is_no_tone_even_like_clockwork() {
    for rate in [7000, 12_000, 20_000] {
        let audio = free(
            &format!("filter_mode=off spread=0 scatter=0 base_freq=6000 grain_ms=0.3 grain_freq={rate}"),
            2.0,
        );
        let spectrum = audio.spectrum(0.0..2.0);
        let strongest = spectrum.bins().map(|(_, amplitude)| amplitude).fold(0.0, f32::max);
        assert!(db(strongest / rms(&audio.left)) < -20.0, "{rate}");
    }
}

#[test]
fn one_seed_gives_the_same_wave_at_every_rate_so_grains_start_between_frames() {
    let at = |rate_hz: f32| {
        let settings = "trigger=free filter_mode=off grain_freq=20000 grain_ms=2 base_freq=1500 spread=0.5";
        let audio = Rig::with_setup(&WEATHER, Setup::new(rate_hz), settings).render(4.0);
        // These moments fall on a frame at every rate.
        audio.left.into_iter().step_by(rate_hz as usize / 150).skip(1).collect::<Vec<f32>>()
    };
    let reference = at(48_000.0);
    for rate_hz in RATES_HZ {
        assert!(imago_testkit::difference_db(&at(rate_hz), &reference) < -60.0, "{rate_hz}");
    }
}

#[test]
fn the_channels_are_uncorrelated_until_width_mixes_them() {
    for settings in ["", "grain_freq=20000 grain_ms=2", "grain_freq=30 spread=0 scatter=0 flfo_strength=0"] {
        let audio = free(settings, 30.0);
        let found = correlation(&audio.left, &audio.right);
        println!("correlation {found:.4} with `{settings}`");
        assert!(found.abs() < 0.05);
    }
    let mono = free("width=0", 1.0);
    assert!(correlation(&mono.left, &mono.right) > 0.9999);
}

#[test]
fn loudness_stays_usable_from_one_grain_a_second_to_twenty_thousand() {
    for rate in [1, 10, 100, 1000, 20_000] {
        let lufs = free(&format!("grain_freq={rate}"), 20.0).loudness_lufs();
        println!("{rate} grains a second: {lufs:.1} LUFS");
        assert!((-32.0..-17.0).contains(&lufs));
    }
}

#[test]
fn quantised_grains_hit_every_note_of_the_scale_and_no_other() {
    let audio =
        free("filter_mode=off pitch_quantize=on base_freq=1500 spread=0.5 grain_ms=500 grain_freq=100", 10.0);
    let chroma = chroma(&audio, 0.0..10.0);
    let on_scale = [0, 3, 7, 10].map(|class| chroma[class]);
    assert!(on_scale.iter().sum::<f32>() > 0.999 && on_scale.iter().all(|&share| share > 0.15), "{chroma:?}");
}

#[test]
fn a_cloud_past_the_limit_keeps_the_level_and_spectrum_of_one_within_it() {
    let cloud = "trigger=free filter_mode=off base_freq=2000 spread=0.5 grain_ms=1000";
    let [within, past] = [190, 20_000].map(|rate| {
        let mut rig = weather(&format!("{cloud} grain_freq={rate}"));
        let spectrum = rig.render(21.0).spectrum(1.0..21.0);
        let mut picture = WeatherPicture::default();
        rig.instrument.draw(&mut picture);
        assert!(picture.rendered_grains_per_s * picture.rendered_grain_ms / 1000.0 < 192.1);
        [1000.0..1400.0, 1400.0..2800.0, 2800.0..4000.0, 20.0..20_000.0]
            .map(|band| db(spectrum.band_rms(band)))
    });
    assert!(within.iter().zip(past).all(|(within, past)| (within - past).abs() < 1.0), "{within:?} {past:?}");
}

#[test]
fn a_drip_rises_and_dies_away_and_a_chirp_has_its_pulses() {
    let one = "filter_mode=off spread=0 grain_freq=0.1 base_freq=1000 grain_ms=200";
    let drip = free(&format!("{one} strike=1 chirp=12"), 0.2);
    assert!((drip.spectrum(0.095..0.105).peak_hz() - 1500.0).abs() < 10.0);
    assert!(rms(drip.during(0.0..0.02)) > 8.0 * rms(drip.during(0.1..0.12)));
    let chirp = free(&format!("{one} pulse=1 pulse_freq=30"), 0.2);
    assert_eq!(onsets(&chirp.left, 0.005, 100).len(), 6);
}

#[test]
fn overtones_above_half_the_rate_are_left_out() {
    let audio = free("filter_mode=off oscillator=saw spread=0 base_freq=10000 grain_ms=100", 1.0);
    let spectrum = audio.spectrum(0.0..1.0);
    let level = |hz: f32| db(spectrum.band_rms(hz - 200.0..hz + 200.0) / rms(&audio.left));
    assert!(level(20_000.0) > -12.0 && [18_000.0, 8000.0, 2000.0].into_iter().all(|hz| level(hz) < -90.0));
}

#[test]
fn ten_minutes_of_rain_never_repeat() {
    let settings = "trigger=free grain_freq=20 grain_ms=80 gust=0.5 wander=1";
    let audio = Rig::with_setup(&WEATHER, Setup::new(8000.0), settings).render(600.0);
    let seconds: Vec<&[f32]> = audio.left.chunks(8000).collect();
    assert!(seconds[1..].iter().all(|second| correlation(second, seconds[0]).abs() < 0.7));
    // A repeat at any lag would bring back the same runs of samples.
    let mut seen = HashSet::new();
    let crests = audio.left.windows(5).filter(|run| run[2] > 0.05 && run[2] > run[1].max(run[3]));
    assert!(crests.into_iter().all(|run| seen.insert([0, 1, 2, 3, 4].map(|frame| run[frame].to_bits()))));
    assert!(seen.len() > 10_000);
}
