//! Algorithms that leave the harmonic series: Noise, Growl and Ring.

use super::{DETUNES, detuned};
use crate::{OPERATORS, Patch};

/// From 0 to 1, evenly spread and never repeating: steps of the golden ratio.
fn scattered(step: usize) -> f32 {
    (step as u32).wrapping_mul(0x9E37_79B9) as f32 / u32::MAX as f32
}

/// Every operator modulates all before it, both ways. No two frequencies are related, so the sidebands
/// multiply at each link until they close into noise.
pub(super) fn noise(patch: &mut Patch, operators: usize, [density, height]: [f32; 2]) {
    // In octaves from the key. The last ones rumble, which smears the lines of all the others.
    const OCTAVES: [f32; OPERATORS] = [
        0.0, -0.37, 0.69, 0.23, 1.13, -0.83, 1.57, 0.47, 1.91, -1.39, 2.33, -2.11, 2.71, -3.07, -4.19, -5.53,
    ];
    for (target, octaves) in OCTAVES.into_iter().enumerate() {
        patch.ratios[target] =
            (octaves * (0.45 + 0.75 * height) + if target > 0 { 1.3 * height } else { 0.0 }).exp2();
        patch.levels[target] = if target % 2 == 0 && octaves >= 0.0 { 1.0 - 0.2 * octaves } else { 0.0 };
        let share = (operators.saturating_sub(target + 1).max(1) as f32).sqrt().recip();
        for (source, octaves) in OCTAVES.into_iter().enumerate().skip(target + 1) {
            let link = OPERATORS * target + source;
            let sign = if scattered(link * link) < 0.5 { -share } else { share };
            // Low sources may push further for the same bandwidth.
            let reach = if octaves < 0.0 { 1.0 - 0.5 * octaves } else { 1.0 / (1.0 + octaves) };
            patch.fm[target][source] = sign * reach * (0.1 + 1.6 * density) * (0.3 + scattered(link));
            patch.am[target][source] =
                sign * reach.min(1.0) * (0.1 + 0.25 * density) * (scattered(7 * link) + 0.2);
        }
    }
}

/// The first carrier modulates its own modulator, an octave below, and the last operator shakes all the rest.
pub(super) fn growl(patch: &mut Patch, operators: usize, [snarl, flutter]: [f32; 2]) {
    // The carrier's and modulator's ratios, and the level.
    const THROATS: [([f32; 2], f32); 8] = [
        ([1.0, 0.5], 1.0),
        ([1.0, 0.5], 0.55),
        ([2.0, 0.5], 0.55),
        ([0.5, 0.5], 0.5),
        ([3.0, 0.25], 0.35),
        ([1.5, 0.5], 0.3),
        ([5.0, 0.5], 0.2),
        ([4.0, 1.0], 0.0),
    ];
    for (pair, (ratios, level)) in THROATS.into_iter().enumerate() {
        let ratios = ratios.map(|ratio| ratio * detuned(pair, 14.0));
        let (_, modulator) = patch.pair(pair, ratios, 0.8 + 2.8 * snarl, level);
        if pair % 2 == 0 {
            patch.fm[modulator][modulator + 2] = 0.85 * snarl;
        } else if pair > 1 {
            patch.fm[modulator][modulator] = 0.4 + 0.5 * snarl;
        }
    }
    // As the gain around the loop nears 1, the wave grows edges that would alias.
    patch.fm[1][0] = 0.2 / patch.fm[0][1];
    let shaker = if operators > 2 { operators - 1 } else { 1 };
    if operators > 2 {
        patch.slow(shaker, 0.0);
    }
    patch.offsets_hz[shaker] = 3.0 + 40.0 * flutter * flutter;
    for operator in (0..shaker).filter(|_| operators > 2) {
        let reach = if operator % 2 == 0 { 0.5 + 0.2 * DETUNES[operator / 2] } else { 0.25 };
        patch.am[operator][shaker] = flutter.sqrt() * reach;
    }
}

/// Each harmonic is amplitude-modulated at its own multiple of the ratio, and by the next one's modulator.
pub(super) fn ring(patch: &mut Patch, _: usize, [depth, ratio]: [f32; 2]) {
    const HARMONICS: [f32; 8] = [1.0, 2.0, 3.0, 4.0, 6.0, 5.0, 8.0, 7.0];
    let ratio = (8.0 * ratio - 6.0).exp2();
    for (pair, harmonic) in HARMONICS.into_iter().enumerate() {
        let ratios = [harmonic * detuned(pair, 4.0), ratio * harmonic.sqrt()];
        let (carrier, modulator) = patch.pair(pair, ratios, 0.0, harmonic.powf(-0.9));
        patch.am[carrier][modulator] = 2.0 * depth;
        if modulator + 2 < OPERATORS {
            patch.am[carrier][modulator + 2] = 0.7 * depth;
        }
    }
}
