use imago_core::Attachment;
use imago_k88::K88;
use imago_testkit::cents;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::{RATE_HZ, playing, staircase};

/// One cycle of a sine in 100 frames at 44.1 kHz, with a gain of a quarter.
const VERSION_1: &[u8] = include_bytes!("version-1.k88s");

pub fn seeded(cases: u32) -> ProptestConfig {
    ProptestConfig { cases, rng_seed: RngSeed::Fixed(88), failure_persistence: None, ..Default::default() }
}

fn restore(bytes: &[u8]) -> Result<Attachment, String> {
    Ok(Attachment::new("saved", (K88.attachment.unwrap().restore)(bytes)?))
}

#[test]
fn version_1_plays_and_saves_as_it_was() {
    let sample = restore(VERSION_1).unwrap();
    let audio = playing(&sample, RATE_HZ, "grain_ms=2000 overlap=0 note_freq=0.01").render(0.3);
    assert!(cents(audio.spectrum(0.0..0.3).peak_hz(), 441.0).abs() < 0.1);
    // The sample's gain, both windows' make-up, the centre of the field and the volume.
    assert!((audio.peak() / (0.25 * 8.0 / 3.0 * 0.5_f32.sqrt() * 0.5) - 1.0).abs() < 0.02);
    assert_eq!(sample.to_bytes(), VERSION_1);
}

#[test]
fn a_restored_sample_sounds_the_same_to_the_bit() {
    let sample = staircase();
    let render = |sample| playing(sample, RATE_HZ, "mode=orchestra voices=16").render(0.5);
    assert!(render(&restore(&sample.to_bytes()).unwrap()) == render(&sample));
}

#[test]
fn what_cannot_be_restored_says_why() {
    let with =
        |place: usize, field: &[u8]| [&VERSION_1[..place], field, &VERSION_1[place + field.len()..]].concat();
    for (bytes, reason) in [
        (with(0, b"RIFF"), "not a K88 sample"),
        (with(4, &[2]), "newer Imago"),
        (with(8, &f64::NAN.to_le_bytes()), "damaged"),
        (with(16, &1e9_f32.to_le_bytes()), "damaged"),
        (with(20, &[0]), "damaged"),
        (with(20, &u32::MAX.to_le_bytes()), "damaged"),
        ([VERSION_1, &[0]].concat(), "damaged"),
    ] {
        assert!(restore(&bytes).unwrap_err().contains(reason), "{reason}");
    }
    assert!(
        (4..VERSION_1.len()).all(|length| restore(&VERSION_1[..length]).unwrap_err().contains("cut off"))
    );
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn changed_bytes_are_refused_or_play_in_bounds_and_save_unchanged(
        changes in prop::collection::vec((prop_oneof![0_usize..24, 0..VERSION_1.len()], any::<u8>()), 1..4),
    ) {
        let mut bytes = VERSION_1.to_vec();
        changes.into_iter().for_each(|(place, byte)| bytes[place] = byte);
        if let Ok(sample) = restore(&bytes) {
            prop_assert_eq!(sample.to_bytes(), bytes);
            prop_assert!(playing(&sample, RATE_HZ, "").render(0.01).peak() < 1.0);
        }
    }
}
