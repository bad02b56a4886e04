use imago_core::Content;
use imago_k88::Sample;
use imago_testkit::{Spectrum, cents, db, peak, rms};

use super::*;
use crate::additive::MIDDLE_C_HZ;

/// What K88 unpacks, taken from the form in which it saves a sample.
fn unpacked() -> Vec<i16> {
    const HEADER_BYTES: usize = 24;
    let saved = Sample::bank().to_bytes();
    saved[HEADER_BYTES..].as_chunks().0.iter().map(|&pair| i16::from_le_bytes(pair)).collect()
}

fn shipped() -> Vec<f32> {
    unpacked().into_iter().map(|frame| f32::from(frame) / 32_768.0).collect()
}

#[test]
fn packing_loses_nothing() {
    assert!(pack(&unpacked()) == std::fs::read(FILE).unwrap());
}

#[test]
fn the_generator_makes_the_shipped_bank() {
    let (made, shipped) = (sixteen_bits(&bank()), unpacked());
    assert_eq!(made.len(), shipped.len());
    // Systems round their sines differently.
    let is_fresh = made.iter().zip(shipped).all(|(made, shipped)| made.abs_diff(shipped) <= 1);
    assert!(is_fresh, "the bank is stale: run `cargo xtask bank`");
    assert_eq!(Sample::bank().regions(), REGIONS.map(|(name, _)| name));
    assert_eq!(Sample::bank().seconds(), (REGIONS.len() * REGION_FRAMES) as f64 / RATE_HZ);
}

#[test]
fn every_region_is_a_middle_c_at_the_same_level() {
    for ((name, _), region) in REGIONS.iter().zip(shipped().chunks(REGION_FRAMES)) {
        let spectrum = Spectrum::new(region, RATE_HZ as f32);
        let near_c = || spectrum.bins().filter(|(hz, _)| cents(*hz, MIDDLE_C_HZ as f32).abs() < 100.0);
        let mean_hz =
            near_c().map(|(hz, x)| hz * x * x).sum::<f32>() / near_c().map(|(_, x)| x * x).sum::<f32>();
        let error_cents = cents(mean_hz, MIDDLE_C_HZ as f32);
        let share_db = db(spectrum.band_rms(247.0..277.0) / rms(region));
        let level_db =
            region.chunks(REGION_FRAMES / 8).map(|part| db(rms(part) / RMS as f32).abs()).fold(0.0, f32::max);
        println!(
            "{name}: {error_cents:+.1} cents, fundamental at {share_db:.1} dB, level within {level_db:.1} dB"
        );
        assert!(error_cents.abs() < 3.0 && share_db > -10.0 && level_db < 1.0, "{name}");
        assert!(peak(region) < 0.99, "{name} clips");
    }
}

/// A click at a border or at the loop's seam would reach above the band too.
#[test]
fn nothing_lies_above_10_khz_even_at_the_borders() {
    for (index, stretch) in shipped().windows(4096).step_by(1024).enumerate() {
        let above_db = db(Spectrum::new(stretch, RATE_HZ as f32).band_rms(10_000.0..24_000.0));
        assert!(above_db < -85.0, "{above_db} dB at frame {}", 1024 * index);
    }
}
