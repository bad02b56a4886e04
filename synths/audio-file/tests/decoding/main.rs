//! The files in `tones` hold half a second at 8 kHz: 440 Hz at 0.5 on the left, 660 Hz at 0.25 on the
//! right, encoded by FFmpeg.

use std::f32::consts::{FRAC_1_SQRT_2, TAU};

use imago_audio_file::{Decoder, Error};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

const FLAC: &[u8] = include_bytes!("tones/tone.flac");
const AIFF: &[u8] = include_bytes!("tones/tone.aiff");
const MP3: &[u8] = include_bytes!("tones/tone.mp3");
const OGG: &[u8] = include_bytes!("tones/tone.ogg");

fn decode(bytes: &[u8]) -> Result<Vec<[f32; 2]>, Error> {
    let mut decoder = Decoder::from_bytes(bytes.to_vec())?;
    let mut frames = Vec::new();
    while let Some(chunk) = decoder.next_chunk()? {
        frames.extend(chunk);
    }
    Ok(frames)
}

fn float_wav(channels: u16, rate_hz: u32, samples: &[f32]) -> Vec<u8> {
    let data: Vec<u8> = samples.iter().flat_map(|sample| sample.to_le_bytes()).collect();
    let parts: [&[u8]; _] = [
        b"RIFF",
        &(36 + data.len() as u32).to_le_bytes(),
        b"WAVEfmt \x10\0\0\0\x03\0",
        &channels.to_le_bytes(),
        &rate_hz.to_le_bytes(),
        &(rate_hz * 4 * u32::from(channels)).to_le_bytes(),
        &(4 * channels).to_le_bytes(),
        b"\x20\0data",
        &(data.len() as u32).to_le_bytes(),
        &data,
    ];
    parts.concat()
}

#[test]
fn every_format_gives_the_tone_at_its_length_and_phase() {
    for (name, bytes, tolerance) in
        [("FLAC", FLAC, 1e-3), ("AIFF", AIFF, 1e-3), ("MP3", MP3, 0.05), ("Ogg", OGG, 0.05)]
    {
        let decoder = Decoder::from_bytes(bytes).unwrap();
        assert_eq!((decoder.rate_hz(), decoder.channels()), (8_000, 2), "{name}");
        let frames = decode(bytes).unwrap();
        assert_eq!(frames.len(), 4_000, "{name}");
        for (index, [left, right]) in frames.iter().enumerate().take(3_500).skip(500) {
            let sine = |hz: f32| (TAU * hz * index as f32 / 8e3).sin();
            let error = (left - 0.5 * sine(440.0)).abs().max((right - 0.25 * sine(660.0)).abs());
            assert!(error < tolerance, "{name} is off by {error} at frame {index}");
        }
    }
}

#[test]
fn any_number_of_channels_becomes_stereo() {
    assert_eq!(decode(&float_wav(1, 44_100, &[0.5, -2.0])).unwrap(), [[0.5, 0.5], [-2.0, -2.0]]);
    assert_eq!(
        decode(&float_wav(3, 44_100, &[0.5, 0.0, 1.0])).unwrap(),
        [[0.5 + FRAC_1_SQRT_2, FRAC_1_SQRT_2]]
    );
}

#[test]
fn a_wav_written_to_a_pipe_is_read_to_its_end() {
    let mut bytes = float_wav(2, 44_100, &[0.25; 10_000]);
    bytes[4..8].fill(0xff);
    bytes[40..44].fill(0xff);
    assert_eq!(decode(&bytes).unwrap(), [[0.25; 2]; 5_000]);
}

#[test]
fn a_cut_off_file_is_an_error_and_not_a_shorter_sound() {
    for bytes in [FLAC, AIFF, &float_wav(2, 8_000, &[0.25; 8_000])] {
        let result = decode(&bytes[..bytes.len() - 300]).map(|frames| frames.len());
        assert!(matches!(result, Err(Error::CutOff { .. })), "{result:?}");
    }
}

#[test]
fn errors_name_their_cause() {
    assert!(matches!(decode(b""), Err(Error::Foreign)));
    assert!(matches!(decode(&b"some words ".repeat(50)), Err(Error::Foreign)));
    assert!(matches!(decode(&float_wav(1, 8, &[0.0])), Err(Error::Rate(8))));
    assert!(matches!(decode(&float_wav(1, 8_000, &[f32::NAN])), Err(Error::Damaged { .. })));
    assert!(matches!(Decoder::open("no such file.wav".as_ref()), Err(Error::Io(_))));
    assert!(decode(&float_wav(1, 0, &[0.0])).is_err() && decode(&float_wav(0, 8_000, &[0.0])).is_err());
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

    #[test]
    fn a_damaged_header_is_refused_or_gives_finite_sound(
        mut bytes in prop::sample::select([FLAC, AIFF, MP3, OGG, &float_wav(2, 8_000, &[0.5; 64])].map(Vec::from).to_vec()),
        damage in prop::collection::vec((0..80_usize, any::<u8>()), 1..4),
    ) {
        damage.into_iter().for_each(|(place, byte)| bytes[place] = byte);
        if let Ok(frames) = decode(&bytes) {
            prop_assert!(frames.as_flattened().iter().all(|sample| sample.is_finite()));
        }
    }
}
