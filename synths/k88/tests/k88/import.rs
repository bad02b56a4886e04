use imago_core::Attachment;
use imago_k88::{K88, Sample};
use imago_testkit::{cents, db, rms, roughness};
use proptest::prelude::*;

use crate::stored::seeded;
use crate::{RATE_HZ, bare, import, level, playing, staircase, tone, wav};

/// One long grain, which is the sample as it is.
const PLAIN: &str = "grain_ms=2000 overlap=0 note_freq=0.01";

fn sample(attachment: &Attachment) -> &Sample {
    attachment.get().unwrap()
}

#[track_caller]
fn assert_plays(attachment: &Attachment, hz: f32) {
    let audio = playing(attachment, RATE_HZ, PLAIN).render(0.3);
    let sine = bare(&format!("sampler_on=off {PLAIN}")).press(60).render(0.3);
    assert!(cents(audio.spectrum(0.0..0.3).peak_hz(), hz).abs() < 1.0);
    assert!(db(level(&audio) / level(&sine)).abs() < 1.0);
}

#[test]
fn any_rate_channel_count_and_level_plays_at_its_pitch_and_the_banks_level() {
    for (rate_hz, channels, amplitude) in [
        (1000, 1, 0.5),
        (8000, 2, 1.0),
        (22_050, 1, 0.001),
        (44_100, 6, 0.2),
        (50_001, 1, 1e9),
        (96_000, 2, 0.3),
        (768_000, 1, 0.7),
    ] {
        let attachment =
            import(&wav(rate_hz, channels, 2.0, |time_s, _| amplitude * (0.3 + tone(330.0, time_s))))
                .unwrap();
        assert_plays(&attachment, 330.0);
        assert!((sample(&attachment).seconds() - 2.0).abs() < 1e-4, "{rate_hz} Hz");
        assert!(attachment.to_bytes().len() <= 200_024, "five minutes at {rate_hz} Hz would pass 30 MB");
    }
}

#[test]
fn every_format_is_read() {
    for extension in ["aiff", "flac", "mp3", "ogg"] {
        let path =
            format!("{}/../audio-file/tests/decoding/tones/tone.{extension}", env!("CARGO_MANIFEST_DIR"));
        let attachment = Attachment::import(&K88.attachment.unwrap(), path.as_ref()).unwrap();
        assert!(K88.attachment.unwrap().extensions.contains(&extension));
        assert!(level(&playing(&attachment, RATE_HZ, "").render(0.5)) > 0.05, "{extension}");
    }
}

#[test]
fn an_out_of_phase_or_one_sided_pair_is_not_lost() {
    for gains in [[1.0, -1.0], [1.0, -0.9], [0.0, 1.0], [1.0, 0.0]] {
        let bytes = wav(48_000, 2, 2.0, |time_s, channel| {
            0.5 * gains[channel as usize] * tone(440.0, time_s) + 0.04 * tone(100.0, time_s)
        });
        assert_plays(&import(&bytes).unwrap(), 440.0);
    }
}

#[test]
fn converting_the_rate_keeps_the_band_and_adds_nothing() {
    for (rate_hz, kept_hz, removed_hz) in
        [(96_000, 18_000.0, 25_000.0), (192_000, 18_000.0, 90_000.0), (8000, 3000.0, 0.0)]
    {
        let mix = |time_s, _| 0.3 * (tone(500.0, time_s) + tone(kept_hz, time_s) + tone(removed_hz, time_s));
        let attachment = import(&wav(rate_hz, 1, 2.0, mix)).unwrap();
        let frames = attachment.to_bytes()[24..]
            .as_chunks()
            .0
            .iter()
            .map(|&pair| f32::from(i16::from_le_bytes(pair)))
            .collect::<Vec<_>>();
        let spectrum = imago_testkit::Spectrum::new(&frames, sample(&attachment).rate_hz() as f32);
        let [low, high] = [500.0, kept_hz as f32].map(|hz| spectrum.band_rms(hz - 20.0..hz + 20.0));
        let rest = spectrum
            .band_rms(520.0..kept_hz as f32 - 20.0)
            .hypot(spectrum.band_rms(kept_hz as f32 + 20.0..30_000.0));
        assert!(db(high / low).abs() < 0.05 && db(rest / low) < -70.0, "{rate_hz} Hz: {} dB", db(rest / low));
    }
}

#[test]
fn pauses_do_not_count_towards_the_level() {
    assert_plays(
        &import(&wav(
            32_000,
            1,
            20.0,
            |time_s, _| if time_s < 2.0 { 0.1 * tone(440.0, time_s) } else { 0.0 },
        ))
        .unwrap(),
        440.0,
    );
}

#[test]
fn a_single_cycle_is_a_tone_and_a_longer_file_loops_without_a_click() {
    assert_plays(&import(&wav(44_100, 1, 1.0 / 441.0, |time_s, _| tone(441.0, time_s))).unwrap(), 441.0);
    let cut_at_a_crest = import(&wav(48_000, 1, 0.10125, |time_s, _| tone(200.0, time_s))).unwrap();
    let audio = playing(&cut_at_a_crest, RATE_HZ, PLAIN).render(0.5);
    assert!(roughness(audio.during(0.05..0.5)) < 0.002 * audio.peak());
}

#[test]
fn five_minutes_load_and_other_files_are_refused_with_the_reason() {
    let hum = |seconds: f64| wav(1000, 1, seconds, |time_s, _| tone(100.0, time_s));
    assert_eq!(sample(&import(&hum(300.0)).unwrap()).seconds(), 300.0);
    let mut unstated = hum(301.0);
    [4, 40].into_iter().for_each(|field| unstated[field..field + 4].fill(0xff));
    for (bytes, reason) in [
        (hum(301.0), "it lasts 5:01, and a sample may last up to 5 minutes"),
        (unstated, "up to 5 minutes"),
        (hum(0.0), "empty"),
        (Vec::new(), "not a WAV"),
        (wav(48_000, 2, 1.0, |_, _| 0.0), "silent"),
        (wav(96_000, 1, 1.0, |_, _| 0.5), "silent"),
        (wav(48_000, 1, 1.0, |_, _| f32::NAN), "not a number"),
        (hum(10.0)[..20_000].to_vec(), "cut off"),
        (b"shopping list: strings, rosin".repeat(100), "not a WAV"),
    ] {
        let error = import(&bytes).unwrap_err();
        assert!(error.contains(reason), "`{error}` does not say `{reason}`");
    }
}

#[test]
fn a_sample_replaces_the_bank_while_it_plays_and_gives_way_to_it_again() {
    let mut rig = bare("trigger=free offset=0.78 note_freq=0.01");
    let first = rig.render(0.5);
    rig.attach(Some(staircase()));
    let second = rig.render(0.5);
    rig.attach(None);
    let third = rig.render(0.5);
    assert!(
        (second.spectrum(0.0..0.5).peak_hz() - 600.0).abs() < 10.0 && third.left[400..] == first.left[400..]
    );
    let all = first.then(second).then(third);
    assert!(roughness(&all.left) < 0.2 * rms(&all.left));
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn a_tiny_or_mangled_file_plays_in_bounds_or_gives_a_reason(
        values in prop::collection::vec(prop_oneof![-1.0_f32..1.0, prop::num::f32::NORMAL], 1..60),
        rate_hz in prop::sample::select(vec![1000, 11_025, 44_100, 88_200, 768_000]),
        channels in 1_u32..4,
        damage in prop::option::of((0_usize..48, any::<u8>())),
    ) {
        let value = |time_s: f64, channel| values[((time_s * f64::from(rate_hz)).round() as usize + channel as usize) % values.len()];
        let mut bytes = wav(rate_hz, channels, values.len() as f64 / f64::from(rate_hz), value);
        damage.into_iter().for_each(|(place, byte)| bytes[place] = byte);
        match import(&bytes) {
            Ok(attachment) => {
                prop_assert!(playing(&attachment, RATE_HZ, "octave=7").render(0.02).peak() < 1.0);
                prop_assert!(sample(&attachment).outline().iter().all(|column| column.low <= column.high));
                prop_assert!((K88.attachment.unwrap().restore)(&attachment.to_bytes()).is_ok());
            }
            Err(reason) => prop_assert!(!reason.is_empty()),
        }
    }
}
