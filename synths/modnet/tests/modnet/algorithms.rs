//! The ten meta-algorithms.

use imago_testkit::{Audio, db, rms};

use crate::{MIDDLE_C_HZ, colour, distance, modnet, modnet_at, play};

const ALGORITHMS: std::ops::RangeInclusive<usize> = 1..=10;

#[test]
fn every_two_differ_in_spectrum() {
    let colours: Vec<_> =
        ALGORITHMS.map(|number| colour(&play(&format!("a_algorithm={number}"), 4.0), 0.0..4.0)).collect();
    let pairs = (0..colours.len()).flat_map(|one| (0..one).map(move |other| (one, other)));
    let distances = pairs.map(|(one, other)| (distance(&colours[one], &colours[other]), other + 1, one + 1));
    let nearest = distances.min_by(|a, b| a.0.total_cmp(&b.0)).unwrap();
    println!("the nearest two algorithms: {nearest:.2?}");
    assert!(nearest.0 > 0.25);
}

/// How much the colour changes from one tenth of a second to the next.
fn restlessness(audio: &Audio) -> f32 {
    let colours: Vec<_> =
        (0..39).map(|tenth| colour(audio, tenth as f32 / 10.0..(tenth + 1) as f32 / 10.0)).collect();
    colours.windows(2).map(|pair| distance(&pair[0], &pair[1])).sum::<f32>() / 38.0
}

#[test]
fn both_parameters_of_each_change_its_spectrum_or_its_motion() {
    for (number, param) in ALGORITHMS.flat_map(|number| [(number, 0), (number, 1)]) {
        let [low, high] =
            [0.1, 0.9].map(|value| play(&format!("a_algorithm={number} a_param{param}={value}"), 4.0));
        let spectrum = distance(&colour(&low, 0.0..4.0), &colour(&high, 0.0..4.0));
        let motion = (restlessness(&low) / restlessness(&high)).log2().abs();
        println!("algorithm {number}, parameter {param}: spectrum {spectrum:.2}, motion {motion:.2}");
        assert!(spectrum > 0.2 || motion > 1.0, "algorithm {number}, parameter {param}");
    }
}

#[test]
fn loudness_holds_across_algorithms_parameters_operators_and_morph() {
    let mut levels = Vec::new();
    for number in ALGORITHMS {
        let halfway = format!("morph=0.5 b_algorithm={}", number % 10 + 1);
        for more in
            ["", "a_param0=0 a_param1=0", "a_param0=1 a_param1=1", "operators=1", "operators=5", &halfway]
        {
            let settings = format!("a_algorithm={number} width=0.8 {more}");
            levels.push((play(&settings, 8.0).loudness_lufs(), settings));
        }
    }
    levels.sort_by(|a, b| a.0.total_cmp(&b.0));
    let (lowest, highest) = (&levels[0], &levels[levels.len() - 1]);
    println!("loudness: from {lowest:.1?} to {highest:.1?}");
    assert!(highest.0 - lowest.0 < 6.0);
}

#[test]
fn noise_fills_the_spectrum_and_brass_keeps_to_its_harmonics() {
    let between_harmonics = |settings: &str| {
        let spectrum = play(settings, 2.0).spectrum(0.2..2.0);
        let gaps =
            (1..8).map(|n| spectrum.band_rms((n as f32 + 0.4) * MIDDLE_C_HZ..(n as f32 + 0.6) * MIDDLE_C_HZ));
        gaps.map(|gap| db(gap / spectrum.band_rms(20.0..20_000.0))).collect::<Vec<_>>()
    };
    assert!(between_harmonics("a_algorithm=Noise a_param0=1").iter().all(|&level_db| level_db > -25.0));
    assert!(between_harmonics("a_algorithm=Brass a_param0=1").iter().all(|&level_db| level_db < -70.0));
}

#[test]
fn high_keys_hardly_alias() {
    let mut worst = f32::MIN;
    for patch in ["a_algorithm=Brass", "a_algorithm=Tower a_param1=1", "a_algorithm=Tower a_param1=0"] {
        for key in [61, 73, 85, 97, 109, 121] {
            let audio = modnet(&format!("{patch} operators=2 a_param0=1")).press(key).render(0.5);
            let key_hz = imago_dsp::key_to_hz(key.into());
            let is_alias = |hz: f32| hz < 16_000.0 && ((hz / key_hz).round() * key_hz - hz).abs() > 20.0;
            let alias = audio
                .spectrum(0.2..0.5)
                .bins()
                .filter(|bin| is_alias(bin.0))
                .map(|bin| bin.1)
                .fold(0.0, f32::max);
            worst = worst.max(db(alias / rms(audio.during(0.2..0.5)) / 2_f32.sqrt()));
        }
    }
    println!("worst alias: {worst:.1} dB");
    assert!(worst < -60.0);
}

/// The network is the same at 192 kHz, where nothing folds: what lies above 32 kHz there folds below 16 kHz at 48.
#[test]
fn no_algorithm_reaches_far_beyond_hearing_on_any_key() {
    /// What the open low-pass takes from that band's lower edge, where its power lies.
    const LOW_PASS_DB: f32 = 10.0;
    let mut worst = (f32::MIN, 0, 0);
    for (number, key) in ALGORITHMS.flat_map(|number| [48, 66, 84, 96, 108].map(|key| (number, key))) {
        let mut rig = modnet_at(192_000.0, &format!("a_algorithm={number} a_param0=1 a_param1=1 bloom=1"));
        let spectrum = rig.press(key).render(0.2).spectrum(0.03..0.2);
        let beyond_db =
            db(spectrum.band_rms(32_000.0..96_000.0) / spectrum.band_rms(20.0..20_000.0)) + LOW_PASS_DB;
        worst = if beyond_db > worst.0 { (beyond_db, number, key) } else { worst };
    }
    println!("most power that would alias, with its algorithm and key: {worst:.1?}");
    assert!(worst.0 < -50.0);
}
