use imago_k88::K88Picture;
use imago_testkit::{RATES_HZ, Spectrum, amplitude_at, onsets, rms};

use crate::{RATE_HZ, import, pitch_of, playing, sines, staircase, tone, wav};

#[test]
fn playheads_stand_a_spread_apart_at_any_rate_and_wrap() {
    let sample = staircase();
    for rate_hz in RATES_HZ {
        for (settings, expected) in [
            ("offset=0.1 voices=3 voice_spread=1", [1, 1, 1, 0]),
            ("offset=0.85 voices=2 voice_spread=2", [0, 1, 0, 1]),
        ] {
            let spectrum = playing(&sample, rate_hz, &format!("mode=orchestra width=0 {settings}"))
                .render(1.0)
                .spectrum(0.0..1.0);
            let heard = [300.0, 400.0, 500.0, 600.0].map(|hz| spectrum.band_rms(hz - 30.0..hz + 30.0) > 0.01);
            assert_eq!(heard.map(i32::from), expected, "{settings} at {rate_hz} Hz");
        }
    }
}

#[test]
fn the_modulation_covers_its_amount_and_slides_no_faster_than_its_smoothness() {
    // The pitch tells the place: 1000 Hz and 100 Hz more for each of ten seconds.
    let sweep = import(&wav(32_000, 1, 10.0, |time_s, _| tone(1000.0 + 50.0 * time_s, time_s))).unwrap();
    let places = |smoothness: f32| -> Vec<f32> {
        let settings = format!(
            "mode=orchestra grain_ms=50 overlap=0 random_offset=0 offset=0.2 offset_mod_amount=0.5 offset_mod_freq=1 \
             offset_mod_smoothness={smoothness}"
        );
        let audio = playing(&sweep, RATE_HZ, &settings).render(60.0);
        audio.left[1200..]
            .chunks_exact(2400)
            .map(|x| (Spectrum::new(x, RATE_HZ).peak_hz() - 1002.5) / 1000.0)
            .collect()
    };
    let jumping = places(0.0);
    assert!(jumping.iter().all(|place| (0.198..0.702).contains(place)));
    assert!(jumping.iter().any(|place| *place < 0.25) && jumping.iter().any(|place| *place > 0.65));
    let jumps = jumping.windows(2).filter(|pair| (pair[1] - pair[0]).abs() > 0.001).count();
    assert!((57..=61).contains(&jumps), "{jumps} jumps in a minute");
    let fastest = places(1.0).windows(11).map(|half| 2.0 * (half[10] - half[0]).abs()).fold(0.0, f32::max);
    assert!((fastest - 0.5 * 0.1).abs() < 0.002, "{fastest} of the sample in a second");
}

#[test]
fn the_random_offset_breaks_up_the_buzz() {
    let line_share = |random_offset: f32| {
        let audio =
            sines(&format!("mode=orchestra grain_ms=20 overlap=0 random_offset={random_offset}")).render(4.0);
        amplitude_at(&audio.left, 250.0, RATE_HZ) / rms(&audio.left)
    };
    assert!(line_share(0.0) > 1.0 && line_share(0.014) < 0.3);
}

#[test]
fn the_share_of_grains_played_follows_the_chance() {
    for (chance, expected) in [(0.0, 0..=0), (0.3, 255..=345), (1.0, 1000..=1001)] {
        let audio = sines(&format!("mode=orchestra octave=7 grain_ms=400 overlap=0 note_chance={chance}"))
            .render(50.0);
        let grains = onsets(&audio.left, 0.05, 100).len();
        assert!(expected.contains(&grains), "{grains} grains at a chance of {chance}");
    }
}

#[test]
fn a_cluster_fans_the_voices_out_and_the_picture_agrees() {
    let mut rig = sines("mode=orchestra voices=2 width=1 cluster=12 grain_ms=2000 overlap=0");
    let audio = rig.render(0.5);
    let picture = rig.picture();
    let grains = &picture.get::<K88Picture>().unwrap().grains;
    let heard = [pitch_of(&audio.left), pitch_of(&audio.right)];
    assert!(heard[0].abs() < 0.02 && (1.0..=6.0).contains(&heard[1].abs()), "{heard:?}");
    assert_eq!(grains.len(), 2);
    assert!(grains.iter().all(|grain| (grain.pitch - 60.0 - heard[grain.voice]).abs() < 0.02));
}
